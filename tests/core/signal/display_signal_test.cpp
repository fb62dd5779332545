#include "core/signal/envelope.h"
#include "core/signal/spectrum_scale.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <cmath>

using namespace chatter;

namespace {

constexpr double rateHz = 48000;

std::vector<double> sine(double hz, double amplitude, double offset = 0.0) {
    std::vector<double> samples(48000);
    for (double index = 0; double& sample : samples) {
        sample = offset + amplitude * std::sin(2 * M_PI * hz * index++ / rateHz);
    }
    return samples;
}

SpectrumColumns columnsOf(std::span<const double> samples, std::size_t blockFrames = 48000) {
    Spectrogram spectrogram(rateHz);
    SpectrumColumns columns;
    for (std::size_t at = 0; at < samples.size(); at += blockFrames) {
        spectrogram.push(static_cast<std::int64_t>(at),
                         samples.subspan(at, std::min(blockFrames, samples.size() - at)), columns);
    }
    return columns;
}

} // namespace

class DisplaySignalTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aSineShowsItsAmplitudeAndAnOffsetNothing() {
        const SpectrumColumn mean = meanSpectrum(columnsOf(sine(900, 3.0, 100.0)), 1.0);
        QVERIFY(std::abs(mean.peakBetween(890, 910) - 3.0) < 1e-3);
        QVERIFY(mean.peakBetween(0, 800) < 1e-3);
        QCOMPARE(mean.peakBetween(30000, 40000), 0.0F);
    }

    void columnsDoNotDependOnTheBlockSize() {
        const auto samples = sine(899, 1.0);
        const SpectrumColumns whole = columnsOf(samples);
        const SpectrumColumns cut = columnsOf(samples, 77);
        QCOMPARE(cut.size(), whole.size());
        QCOMPARE(cut.back()->time, whole.back()->time);
        QVERIFY(cut.back()->amplitudes == whole.back()->amplitudes);
    }

    void noWindowSpansAMissingValue() {
        auto samples = sine(899, 1.0);
        samples[24000] = NAN;
        const SpectrumColumns columns = columnsOf(samples);
        QVERIFY(columns.front()->time < 0.5 && columns.back()->time > 0.5);
        for (const auto& column : columns) {
            QVERIFY(std::abs(column->time - 0.5) > 0.0799);
        }
    }

    void theEnvelopeKeepsASingleSpikeAndSkipsAGap() {
        std::vector<double> samples(48, 1.0);
        samples[30] = -7.0;
        Envelope envelope(rateHz);
        std::deque<EnvelopePoint> points;
        envelope.push(0, samples, points);
        envelope.push(48000, samples, points);
        QCOMPARE(std::ssize(points), 3);
        QCOMPARE(points[1].low, -7.0);
        QCOMPARE(points[1].high, 1.0);
        QCOMPARE(points[2].time, 1.0);
    }

    void theScaleOpensOnTheContentAtAnyLevel_data() {
        QTest::addColumn<double>("amplitude");
        QTest::newRow("nanometres") << 2e-9;
        QTest::newRow("kilonewtons") << 2e4;
    }
    void theScaleOpensOnTheContentAtAnyLevel() {
        QFETCH(double, amplitude);
        SpectrumScaler scaler;
        for (const auto& column : columnsOf(sine(899, amplitude))) {
            scaler.push(*column, std::nullopt);
        }
        QVERIFY(scaler.scale().maxHz > 1000 && scaler.scale().maxHz <= 2000);
        const double room = scaler.scale().topDb - 20 * std::log10(amplitude);
        QVERIFY(room >= 0 && room <= 10);
    }
};

CHATTER_TEST(DisplaySignalTest)
#include "display_signal_test.moc"
