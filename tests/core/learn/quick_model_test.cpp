// The quick models of a belief, against formulas and the solvers.
#include "core/base/statistics.h"
#include "core/learn/contact.h"
#include "core/learn/prior.h"
#include "core/process/parameters.h"
#include "core/process/turning/turning.h"
#include "core/setup_file/setup_file.h"
#include "core/stability/model.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <QTest>

#include <cmath>

using namespace chatter;

namespace {

learn::Onset onsetOf(const learn::Contact& contact, const Setup& setup, double speedRpm, double depth) {
    const learn::Probe probe{speedRpm, depth, contact.loadAt(depth), true};
    learn::Onset onset;
    contact.solve(learn::Prior(setup, 0.1).nominal(), {&probe, 1}, {&onset, 1});
    return onset;
}

Setup oneModeLathe() {
    return {.modes = {{Direction::X, 600.0, 0.04, 4e6}},
            .process = Turning{.kf = 8e8, .feedPerRev = 1e-4, .diameter = 0.03}};
}

} // namespace

class QuickModelTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    // It lies at 2kζ(1 + ζ) / K, with the tone f √(1 + 2ζ) and ½ + atan(√(1 + 2ζ)) / π of a wave left over.
    void findsTheBottomOfATurningLobe() {
        const Setup lathe = oneModeLathe();
        const double ratio = std::sqrt(1.08);
        const double speedRpm = 60.0 * 600.0 * ratio / (5.5 + std::atan(ratio) / pi);
        const learn::Onset onset = onsetOf(*learn::makeLobeContact({&lathe, 1}), lathe, speedRpm, 1e-3);
        VERIFY_WITHIN(1e-3 * std::exp(onset.margin), 2.0 * 4e6 * 0.04 * 1.04 / 8e8, 0.025);
        VERIFY_WITHIN(double{onset.hz}, 600.0 * ratio, 0.002);
    }

    void followsTheZeroOrderSolver_data() {
        QTest::addColumn<QString>("example");
        QTest::addColumn<double>("lowestRpm");
        QTest::addColumn<bool>("uneven");
        QTest::newRow("x and y") << "milling-4-flutes" << 4000.0 << false;
        QTest::newRow("x alone") << "milling-1dof-slot" << 5000.0 << false;
        QTest::newRow("eight modes") << "milling-from-tool" << 4000.0 << false;
        QTest::newRow("uneven pitch") << "milling-4-flutes" << 4000.0 << true;
        QTest::newRow("two modes in turning") << "turning-two-modes" << 800.0 << false;
        QTest::newRow("process damping") << "turning-process-damping" << 2500.0 << false;
    }

    void followsTheZeroOrderSolver() {
        const QFETCH(QString, example);
        const QFETCH(double, lowestRpm);
        const QFETCH(bool, uneven);
        Setup setup = loadSetup(example.toStdString());
        if (uneven) {
            setup = withValues(setup, "pitch_deg", std::array{80.0, 100.0, 80.0, 100.0});
        }
        const std::unique_ptr<Model> model = makeModel(setup, {Solver::ZeroOrder});
        const std::unique_ptr<learn::Contact> contact = learn::makeLobeContact({&setup, 1});
        std::vector<double> errors;
        for (double speedRpm = lowestRpm; speedRpm < 4.0 * lowestRpm; speedRpm *= 1.013) {
            errors.push_back(
                std::abs(onsetOf(*contact, setup, speedRpm, limitAt(*model, speedRpm, 1.0)).margin));
        }
        qInfo("median %.3f, nine in ten within %.3f", median(errors), quantile(errors, 0.9));
        QVERIFY(median(errors) < 0.03);
        // Process damping cancels most of the gain, and so magnifies the error of the rest.
        QVERIFY(quantile(errors, 0.9) < (engagementOf(setup).law.damping > 0.0 ? 0.12 : 0.05));
    }

    // The quick model lets pass what grows more slowly than 0.01 a second.
    void aWheelChattersWhereItsWavesGrow() {
        const Setup setup = loadSetup("wheel-makino-g7");
        const std::unique_ptr<Model> model = makeModel(setup);
        const std::unique_ptr<learn::Contact> contact = learn::makeWheelContact(setup);
        std::array<int, 2> seen{};
        for (double speedRpm = 1100.0; speedRpm < 3300.0; speedRpm += 130.0) {
            for (double depth = 0.3e-3; depth < 3e-3; depth += 0.35e-3) {
                const PointResult result = model->solve({speedRpm, depth});
                const double growth = result.growthRate.value();
                if (growth < 0.005 || growth > 0.02) {
                    const learn::Onset onset = onsetOf(*contact, setup, speedRpm, depth);
                    QCOMPARE(onset.margin > 0.0F, growth < 0.01);
                    ++seen.at(growth < 0.01 ? 0 : 1);
                }
            }
        }
        QVERIFY(seen[0] > 10 && seen[1] > 10);
    }
};

CHATTER_TEST(QuickModelTest)
#include "core/process/engagement.h"
#include "quick_model_test.moc"
