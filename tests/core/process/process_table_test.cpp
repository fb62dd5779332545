// A toy process joins the table, and nothing else is told of it.
#include "core/base/error.h"
#include "core/process/machine_load.h"
#include "core/setup_file/setup_file.h"
#include "core/simulate/short_simulation.h"
#include "core/stability/model.h"
#include "tests/support/test_table.h"
#include "tests/support/toy_process.h"

#include <QTest>

#include <cmath>

using namespace chatter;
using test::partingLimit;

namespace {

/// The bottom of the third lobe, where the tone is fn √(1 + 2ζ).
double worstSpeedRpm() {
    const double ratio = std::sqrt(1.0 + 2.0 * 0.05);
    return 60.0 * 500.0 * ratio / (2.0 + 0.5 + std::atan(ratio) / pi);
}

} // namespace

class ProcessTableTest : public QObject {
    Q_OBJECT

    Setup setup_;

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
        QCOMPARE(model->solve({worstSpeedRpm(), 0.995 * partingLimit}).stability, Stability::Stable);
        QCOMPARE(model->solve({worstSpeedRpm(), 1.005 * partingLimit}).stability, Stability::Unstable);
    }

    void itIsSimulated() {
        QCOMPARE(runShortSimulation(setup_, worstSpeedRpm(), 0.7 * partingLimit)->verdict, Outcome::Stable);
        QCOMPARE(runShortSimulation(setup_, worstSpeedRpm(), 1.4 * partingLimit)->verdict, Outcome::Chatter);
    }

    void itLoadsTheMachine() {
        // A chip of 2 by 0.1 mm takes 200 N, at a radius of 25 mm.
        QCOMPARE(machineLoad(setup_, {600.0, 0.002}).torque.value(), 5.0);
    }
};

CHATTER_TEST(ProcessTableTest)
#include "process_table_test.moc"
