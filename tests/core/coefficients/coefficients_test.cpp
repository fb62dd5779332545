#include "core/base/error.h"
#include "core/base/random.h"
#include "core/coefficients/coefficient_fit.h"
#include "core/process/milling/milling.h"
#include "core/setup_file/setup_file.h"
#include "tests/support/paths.h"
#include "tests/support/refusal.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <QTemporaryDir>
#include <fmt/core.h>

#include <fstream>

using namespace chatter;

namespace {

namespace fs = std::filesystem;

/// Tangential, radial and axial in N/mm², then their edge terms in N/mm.
using Six = std::array<double, 6>;
constexpr Six truth{1800.0, 650.0, 300.0, 25.0, 30.0, 6.0};

Setup twoFlutes(double widthMm, CutDirection direction = CutDirection::Down) {
    return {.modes = {{Direction::X, 900, 0.03, 1e7}},
            .process = Milling{.teeth = 2,
                               .diameter = 0.01,
                               .radialDepth = widthMm * millimetre,
                               .direction = direction,
                               .kt = 8e8,
                               .kn = 2e8,
                               .feedPerTooth = 1e-4}};
}

void compare(const CoefficientFit& fit, const Six& expected, double share) {
    const Six found{fit.kt.value / newtonPerMm2,         fit.kn.value / newtonPerMm2,
                    fit.ka.value().value / newtonPerMm2, fit.kte.value / newtonPerMm,
                    fit.kne.value / newtonPerMm,         fit.kae.value().value / newtonPerMm};
    for (std::size_t i = 0; i < found.size(); ++i) {
        VERIFY_WITHIN(found.at(i), expected.at(i), share);
    }
}

/// On two straight teeth 2 mm deep, that cut the second half of a slot.
Vector3 forceOnTool(double angle, double feedMm) {
    const double phi = std::fmod(angle, pi);
    const double chip = feedMm * std::sin(phi);
    const double length = phi > pi / 2.0 ? 2.0 : 0.0;
    const double tangential = length * (truth[0] * chip + truth[3]);
    const double radial = length * (truth[1] * chip + truth[4]);
    return {-tangential * std::cos(phi) - radial * std::sin(phi),
            tangential * std::sin(phi) - radial * std::cos(phi), -length * (truth[2] * chip + truth[5])};
}

/// Air, a ramp, the cut, a ramp and air, on a table that is turned by 90° and whose zero drifts.
void record(const fs::path& file, double feedMm) {
    constexpr int rate = 8000;
    Random random(3);
    std::ofstream out(file);
    out << "Time [s],Fx [N],Fy [N],Fz [N]\n";
    for (int sample = 0; sample < 3 * rate; ++sample) {
        const double time = 1.0 * sample / rate;
        const double share = std::clamp(std::min(time - 0.6, 2.4 - time) / 0.25, 0.0, 1.0);
        const Vector3 force = forceOnTool(angularSpeed(1237.0) * time, feedMm);
        const auto read = [&](double value, double zero) {
            return share * value + zero + random.uniform(-3, 3);
        };
        out << fmt::format("{:.6f},{:.2f},{:.2f},{:.2f}\n", time, read(-force[1], 40.0 + 9.0 * time),
                           read(force[0], -25.0 - 6.0 * time), read(-force[2], 12.0 * time));
    }
}

} // namespace

class CoefficientsTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    fs::path table(const std::string& text) {
        const fs::path file = fs::path(folder_.path().toStdString()) / "forces.csv";
        std::ofstream(file) << text;
        return file;
    }

    QString refusalOf(const std::string& text) {
        return test::refusalOf([&] { fitCoefficients(twoFlutes(10), loadForceTable(table(text), 2)); });
    }

private Q_SLOTS:
    void givesThePublishedCoefficientsOfARealSlot() {
        for (const char* name : {"forces/slot-means.csv", "forces/slots.csv"}) {
            const auto file = test::measuredData(name);
            if (!file) {
                QSKIP("The measured data is absent.");
            }
            const CoefficientFit fit = fitCoefficients(twoFlutes(10), loadForceTable(*file, 2));
            compare(fit, {958.9, 250.9, 146.4, 15.76, 19.43, 18.21}, 0.02);
            QVERIFY(QString::fromStdString(fit.warnings.back()).contains(u"x and z is curved"));
        }
    }

    void findsTheCutTheDriftAndTheAxes() {
        std::string text = "file,rpm,depth_mm,feed_mm_per_tooth\n";
        for (const double feedMm : {0.04, 0.08, 0.12, 0.16}) {
            const std::string name = fmt::format("cut {}.csv", feedMm);
            record(table("").parent_path() / name, feedMm);
            text += fmt::format("{},1237,2,{}\n", name, feedMm);
        }
        const CoefficientFit fit = fitCoefficients(twoFlutes(5), loadForceTable(table(text), 2));
        QCOMPARE(fit.axes.text(3), "y,-x,-z");
        compare(fit, truth, 0.02);
        const double edge = withCoefficients(twoFlutes(5), fit).process.as<Milling>().kte;
        VERIFY_WITHIN(edge, truth[3] * newtonPerMm, 0.02);
    }

    /// Forces of 2 (1000 f + 20) and 2 (2500 f + 40), the second with residuals of +1, −2 and +1 N.
    void fitsALatheWithItsErrors() {
        const ForceTable forces = loadForceTable(
            table("feed_mm_per_rev;depth_mm;Fx [N];Fy [N]\n0,1;2;240;581\n0,2;2;440;1078\n0,3;2;640;1581\n"),
            1);
        const CoefficientFit fit = fitCoefficients(loadSetup("turning-process-damping"), forces);
        VERIFY_WITHIN(fit.kn.value, 1000.0 * newtonPerMm2, 1e-9);
        VERIFY_WITHIN(fit.kne.value, 20.0 * newtonPerMm, 1e-9);
        VERIFY_WITHIN(fit.kt.value, 2500.0 * newtonPerMm2, 1e-9);
        VERIFY_WITHIN(fit.kte.value, 40.0 * newtonPerMm, 1e-9);
        VERIFY_WITHIN(fit.kt.error.value(), std::sqrt(1.5 / 0.02) * newtonPerMm2, 1e-6);
        QVERIFY(fit.warnings.empty());
    }

    void namesTheLineAndTheCauseOfABadTable() {
        const std::string head = "feed_mm_per_tooth,depth_mm,fx_n,fy_n\n0.05,3,-60,107\n";
        QVERIFY(refusalOf(head + "0.05,3,-61,108\n").contains(u"same feed"));
        const QString word = refusalOf(head + "0.1,3,much,180\n");
        QVERIFY2(word.contains(u"3") && word.contains(u"fx_n"), qPrintable(word));
        QVERIFY(refusalOf(head + "-0.1,3,-90,180\n").contains(u"feed_mm_per_tooth"));
        QVERIFY(refusalOf("file,depth_mm,feed_mm_per_tooth\nnone.csv,3,0.1\n").contains(u"none.csv"));
        QVERIFY_THROWS_EXCEPTION(UsageError, parseForceAxes("x,x,z"));
    }
};

CHATTER_TEST(CoefficientsTest)
#include "coefficients_test.moc"
