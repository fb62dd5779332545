// A toy process joins the table, and nothing else is told of it.
#include "core/base/error.h"
#include "core/process/machine_load.h"
#include "core/setup_file/setup_file.h"
#include "core/simulate/short_simulation.h"
#include "core/stability/model.h"
#include "tests/support/test_table.h"
#include "tests/support/toy_process.h"

#include <QTest>

using namespace chatter;
using test::partingLimit;

class ProcessTableTest : public QObject {
    Q_OBJECT

    Setup setup_;
    double speedRpm_ = test::partingWorstSpeedRpm(12'000.0);

private Q_SLOTS:
    void initTestCase() {
        QVERIFY_THROWS_EXCEPTION(Error, parseSetup(test::partingSetup, "blade"));
        addProcess(test::Parting::kind());
        setup_ = parseSetup(test::partingSetup, "blade");
    }

    void itIsReadAndWritten() {
        QCOMPARE(setup_.process.as<test::Parting>().k, 1e9);
        QVERIFY(setupText(setup_).find("[parting]\nk_n_per_mm2 = 1000") != std::string::npos);
        QVERIFY(parseSetup(setupText(setup_), "again") == setup_);
    }

    void itIsSolved() {
        const std::unique_ptr<Model> model = makeModel(setup_);
        QVERIFY(model->traits().depthIsWidth);
        QCOMPARE(model->solve({speedRpm_, 0.995 * partingLimit}).stability, Stability::Stable);
        QCOMPARE(model->solve({speedRpm_, 1.005 * partingLimit}).stability, Stability::Unstable);
    }

    void itIsSimulated() {
        QCOMPARE(runShortSimulation(setup_, speedRpm_, 0.7 * partingLimit)->verdict, Outcome::Stable);
        QCOMPARE(runShortSimulation(setup_, speedRpm_, 1.4 * partingLimit)->verdict, Outcome::Chatter);
    }

    void itLoadsTheMachine() {
        // A chip of 2 by 0.1 mm takes 200 N, at a radius of 25 mm.
        QCOMPARE(machineLoad(setup_, {600.0, 0.002}).torque.value(), 5.0);
    }
};

CHATTER_TEST(ProcessTableTest)
#include "process_table_test.moc"
