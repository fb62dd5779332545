// The default detector on real recordings as a user would open them, with all their channels, and with a
// shop's tones mixed in. Skipped where they are absent.
#include "core/calibrate/score.h"
#include "core/formats/reader.h"
#include "core/recordings/format_table.h"
#include "tests/core/detect/made_signal.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <numeric>

using namespace chatter;
using namespace chatter::test;

namespace {

MadeSignal loaded(const std::string& file) {
    const auto reader = openRecording(measuredData("cuts").value() / file);
    std::vector<double> samples;
    while (const std::optional<Block> block = reader->read(8192)) {
        samples.insert(samples.end(), block->channel(0).begin(), block->channel(0).end());
    }
    const double rateHz = reader->info().rateHz;
    MadeSignal signal(static_cast<double>(samples.size()) / rateHz, 0.0, rateHz);
    signal.block = Block(0, 1, samples.size());
    std::ranges::copy(samples, signal.block.channel(0).begin());
    return signal;
}

/// Of a sine with the power that the signal has from `from` to `to`.
double amplitudeOf(const MadeSignal& signal, double from, double to) {
    const auto place = [&](double time) { return static_cast<std::size_t>(time * signal.stream.rateHz); };
    const auto part = signal.block.channel(0).subspan(place(from), place(to) - place(from));
    return std::sqrt(2.0 * std::inner_product(part.begin(), part.end(), part.begin(), 0.0) /
                     static_cast<double>(part.size()));
}

MadeSignal disturbed(MadeSignal signal, const QString& kind, double hz, double amplitude, double start) {
    if (kind == u"beeper") {
        return signal.tone(constant(hz), [=](double time) {
            return time > start && std::fmod(time - start, 1.0) < 0.5 ? amplitude : 0.0;
        });
    }
    if (kind == u"hum") {
        for (const int multiple : {1, 2, 3, 5, 7}) {
            signal.tone(constant(multiple * hz), constant(0.84 * amplitude / multiple));
        }
        return signal;
    }
    const Course on = between(kind == u"running pump" ? -1.0 : start, 999.0, 0.96 * amplitude);
    return signal.tone(constant(hz), on).tone(constant(2.0 * hz), [&](double time) {
        return 0.3 * on(time);
    });
}

} // namespace

class FieldCutsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void initTestCase() {
        if (!measuredData("field.csv")) {
            QSKIP("The measured recordings are not here.");
        }
    }

    void withTheSpeedEveryChatterIsAlarmedAndNothingElse() {
        int unknowns = 0;
        for (const LabelledCut& listed : loadScoreList(measuredData("field.csv").value())) {
            const ListedScore score = scoreCut(listed, {});
            QVERIFY2(score.chatters ? score.properHit() : score.shown.alarms == 0,
                     listed.observed.name.c_str());
            unknowns += score.outcome == CutOutcome::Unknown ? 1 : 0;
        }
        QVERIFY(unknowns <= 1);
    }

    // Its lines fit 4500 rpm, by the list's note.
    void aWrongPublishedSpeedIsCorrected() {
        const auto reader = openRecording(measuredData("field/wrong-speed-chatter.mat").value(), {10'000.0});
        Analysis analysis(reader->info(), {.conditions = {5000.0, 4}});
        while (const std::optional<Block> block = reader->read(8192)) {
            analysis.push(*block);
        }
        QVERIFY(std::abs(analysis.summary().misfit.value().speedRpm / 4500.0 - 1.0) < 0.005);
    }

    void withNoSpeedNothingIsConfidentlyWrong() {
        for (const LabelledCut& listed : loadScoreList(measuredData("field.csv").value())) {
            const CutOutcome outcome = scoreCut(listed, {.withSpeed = false}).outcome;
            QVERIFY2(outcome != CutOutcome::CalledStable && outcome != CutOutcome::FalseAlarm,
                     listed.observed.name.c_str());
        }
    }

    void aShortExcerptOfChatterIsNeverGreen() {
        const auto reader = openRecording(measuredData("cuts/boring-chatter.csv").value());
        const Block block = reader->read(1 << 20).value();
        for (const CutConditions& conditions : {CutConditions{770.0, 1}, {770.0, 1, true}, {}}) {
            const AnalysisStep step = Analysis(reader->info(), {.conditions = conditions}).push(block);
            QVERIFY(!step.readings.empty());
            QCOMPARE(std::ranges::count(step.readings, CutState::Stable, &Reading::state), 0);
        }
    }

    void aShopToneAsLoudAsTheCutChangesNothing_data() {
        QTest::addColumn<QString>("kind");
        QTest::addColumn<double>("hz");
        for (const auto& [kind, hz] : {std::pair{"beeper", 2730.0},
                                       {"beeper", 1000.0},
                                       {"running pump", 487.0},
                                       {"starting pump", 293.0},
                                       {"starting pump", 1180.0},
                                       {"hum", 50.0},
                                       {"hum", 60.0}}) {
            QTest::addRow("%s at %.0f Hz", kind, hz) << QString::fromUtf8(kind) << hz;
        }
    }
    void aShopToneAsLoudAsTheCutChangesNothing() {
        QFETCH(QString, kind);
        QFETCH(double, hz);
        const auto analyse = [&](const std::string& file, const CutConditions& conditions, double from,
                                 double to) {
            const MadeSignal signal = loaded(file);
            return disturbed(signal, kind, hz, amplitudeOf(signal, from, to), (from + to) / 2.0)
                .analyse(conditions);
        };
        QCOMPARE(analyse("face-mill-stable.wav", {4500.0, 6}, 3.0, 7.0).episodes.size(), 0U);
        const AnalysisSummary normal = analyse("twenty-normal-cuts.wav", {4500.0, 5}, 25.0, 73.0);
        // The last cut has no sure label.
        QVERIFY(normal.episodes.empty() || normal.episodes.front().alarm > 73.0);
        const AnalysisSummary chatter = analyse("face-mill-chatter.wav", {1656.0, 6}, 2.0, 15.0);
        QVERIFY(std::abs(chatter.chatterHz.value_or(0.0) / 899.0 - 1.0) < 0.01);
    }
};

CHATTER_TEST(FieldCutsTest)
#include "field_cuts_test.moc"
