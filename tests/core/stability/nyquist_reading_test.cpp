#include "core/base/units.h"
#include "core/setup_file/setup_file.h"
#include "core/stability/model.h"
#include "core/stability/nyquist_reading.h"
#include "tests/support/random_cutter.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <QTest>

using namespace chatter;

class NyquistReadingTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    // One mode in turning has its lowest limit, 2 k ζ (1 + ζ) / Kf, at the tone f √(1 + 2ζ).
    void turningCrossesAtTheDepthOverTheLimit() {
        const auto model = makeModel(parseSetup(
            "format = 1\n[[mode]]\nfrequency_hz = 500\ndamping_ratio = 0.02\nstiffness_n_per_m = 1e7\n"
            "[turning]\nkf_n_per_mm2 = 1000\nfeed_mm_per_rev = 0.1\n",
            ""));
        const double limit = 2.0 * 1e7 * 0.02 * 1.02 / 1e9;
        const double toneHz = 500.0 * std::sqrt(1.04);
        const double waves = 5.0 + 1.0 - std::atan(1.0 / std::sqrt(1.04)) / pi;
        for (const double share : {0.5, 0.98, 1.02, 1.5}) {
            const OperatingPoint point{secondsPerMinute * toneHz / waves, share * limit};
            const NyquistReading reading = readNyquist(model->nyquist(point), model->solve(point));
            VERIFY_WITHIN(-reading.crossing.value().loop.real(), share, 0.003);
            VERIFY_WITHIN(reading.crossing.value().s.imag() / twoPi, toneHz, 0.001);
            QCOMPARE(reading.encirclements, share < 1.0 ? 0 : 2);
        }
    }

    // The multipliers come from the time domain, and the loci from the harmonics of the force.
    void theLociOfRealCuttersEncircleWhereAMultiplierIsOutside() {
        int judged = 0;
        int agreeing = 0;
        int sameTone = 0;
        int chattering = 0;
        for (const std::uint64_t seed : test::seeds(16)) {
            const auto [setup, speedRpm] = test::randomCutter(seed);
            const auto model = makeModel(setup);
            const std::vector<StableBand> bands = model->stableBands(speedRpm, 0.05, {});
            if (setup.variation.active() || bands.empty() || !bands.front().upperHz) {
                continue;
            }
            for (const double share : {0.85, 1.15}) {
                const OperatingPoint point{speedRpm, share * bands.front().upper.value()};
                const PointResult result = model->solve(point);
                const NyquistReading reading = readNyquist(model->nyquist(point), result);
                const bool chatters = result.multiplier.value() > 1.0;
                const double toneHz = result.chatterHz.value_or(0.0);
                ++judged;
                agreeing += (reading.encirclements > 0) == chatters ? 1 : 0;
                chattering += chatters ? 1 : 0;
                sameTone += chatters && reading.decidingHz.low <= 1.01 * toneHz &&
                                    0.99 * toneHz <= reading.decidingHz.high
                                ? 1
                                : 0;
            }
        }
        qInfo("%d of %d verdicts agree; the tone is bold in %d of %d", agreeing, judged, sameTone,
              chattering);
        QCOMPARE_GE(judged, 16);
        QCOMPARE_GE(agreeing, 0.95 * judged);
        QCOMPARE_GE(sameTone, 0.85 * chattering);
    }
};

CHATTER_TEST(NyquistReadingTest)
#include "nyquist_reading_test.moc"
