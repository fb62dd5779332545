// The default detector on real, labelled recordings. Skipped where they are absent.
#include "core/analysis/analysis.h"
#include "core/base/text.h"
#include "core/formats/reader.h"
#include "core/recordings/format_table.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"

#include <QFile>
#include <QRegularExpression>
#include <QTest>

#include <cmath>

using namespace chatter;

namespace {

AnalysisSummary analyse(const QString& file, const AnalysisSettings& settings) {
    const auto reader = openRecording(test::measuredData("cuts").value() / file.toStdString());
    Analysis analysis(reader->info(), settings);
    while (const std::optional<Block> block = reader->read(8192)) {
        analysis.push(*block);
    }
    return analysis.summary();
}

std::vector<std::string> channelsOf(const QString& list) {
    std::vector<std::string> channels;
    for (const QString& name : list.split(u',', Qt::SkipEmptyParts)) {
        channels.push_back(name.toStdString());
    }
    return channels;
}

QStringList cellsOf(const QString& line) {
    static const QRegularExpression commaOutsideQuotes(QStringLiteral(R"(,(?=(?:[^"]*"[^"]*")*[^"]*$))"));
    return line.trimmed().split(commaOutsideQuotes).replaceInStrings(u"\"", u"");
}

} // namespace

class MeasuredCutsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void initTestCase() {
        if (!test::measuredData("cuts.csv")) {
            QSKIP("The measured recordings are not here.");
        }
    }

    void agreesWithTheLabel_data() {
        QTest::addColumn<QVariantMap>("row");
        QFile table(test::measuredData("cuts.csv").value());
        QVERIFY(table.open(QIODevice::ReadOnly));
        const QStringList names = cellsOf(QString::fromUtf8(table.readLine()));
        while (!table.atEnd()) {
            const QStringList cells = cellsOf(QString::fromUtf8(table.readLine()));
            QVariantMap row;
            for (qsizetype index = 0; index < names.size(); ++index) {
                row[names[index]] = cells.value(index);
            }
            QTest::addRow("%s", qPrintable(cells[0])) << row;
        }
    }
    void agreesWithTheLabel() {
        QFETCH(QVariantMap, row);
        const auto text = [&](const char* name) { return row[QLatin1String(name)].toString(); };
        const auto number = [&](const char* name) { return parseNumber(text(name).toStdString()); };
        const AnalysisSummary found =
            analyse(text("file"), {.channels = channelsOf(text("channels")),
                                   .conditions = {number("rpm"), text("teeth").toInt()}});

        if (const std::optional<double> trueRpm = number("true_rpm")) {
            QVERIFY(std::abs(found.speedRpm.value_or(0.0) / *trueRpm - 1.0) <= 0.005);
        }
        if (text("label") == u"none") {
            QCOMPARE(found.episodes.size(), 0U);
            return;
        }
        const double from = number("from_s").value();
        const double to = number("to_s").value();
        double alarmed = 0.0;
        for (const Episode& episode : found.episodes) {
            alarmed += std::max(0.0, std::min(episode.end, to) - std::max(episode.alarm, from));
        }
        QVERIFY(alarmed >= 0.8 * (to - from));
        QVERIFY(found.episodes.front().alarm <= from + 0.5);
        if (const std::optional<double> hz = number("chatter_hz")) {
            QVERIFY(std::abs(found.chatterHz.value() / *hz - 1.0) <= 0.02);
        }
    }

    void needsNoSpeed() {
        QCOMPARE(analyse(QStringLiteral("face-mill-chatter.wav"), {}).verdict, CutState::Chatter);
        QCOMPARE(analyse(QStringLiteral("steel-chatter.csv"), {.channels = {"1", "2"}}).verdict,
                 CutState::Chatter);
        QCOMPARE(analyse(QStringLiteral("steel-stable.csv"), {.channels = {"1", "2"}}).episodes.size(), 0U);
    }

    // The publisher's stable cut with the same cutter turns at 4489 rpm.
    void advisesTheSpeedThatWasStableInMetal() {
        const AnalysisSummary found = analyse(QStringLiteral("face-mill-chatter.wav"),
                                              {.conditions = {1656.0, 6}, .limits = {.maxRpm = 6000.0}});
        QVERIFY(std::ranges::any_of(found.advice.value().speedsRpm,
                                    [](double speed) { return std::abs(speed / 4495.0 - 1.0) <= 0.01; }));
    }
};

CHATTER_TEST(MeasuredCutsTest)
#include "measured_cuts_test.moc"
