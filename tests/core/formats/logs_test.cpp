// Text as loggers, terminals, phones and instruments write it.
#include "core/formats/text/table_preview.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"
#include "tests/support/whole_recording.h"

#include <QTest>
#include <fmt/core.h>

#include <cmath>
#include <random>

using namespace chatter;
using namespace chatter::test;

namespace {

using Columns = std::vector<std::vector<double>>;

std::string rowsOf(int count, const std::function<std::string(int)>& line) {
    std::string text;
    for (int row = 0; row < count; ++row) {
        text += line(row) + '\n';
    }
    return text;
}

int countsAt(int row) {
    return 500 + row * 7 % 11;
}

std::string namesOf(const WholeRecording& whole) {
    std::string names;
    for (const Channel& channel : whole.info.channels) {
        names += fmt::format("{}({})", channel.name, channel.unit);
    }
    return names;
}

/// Samples at 203.4 Hz, stamped in milliseconds when they arrive: a little late, and now and then after a
/// stall.
std::string deliveredRows(unsigned seed, int count, int lostFrom = 0, int lost = 0) {
    std::mt19937 random(seed);
    std::exponential_distribution delay(1000.0);
    std::string text = "time,ax\n";
    double arrival = 0.0;
    for (int row = 0; row < count + lost; ++row) {
        const double stall = random() % 1000 == 0 ? 0.3 : random() % 50 == 0 ? 0.02 : 0.0;
        arrival = std::max(arrival, row / 203.4 + delay(random) + stall);
        if (row < lostFrom || row >= lostFrom + lost) {
            text += fmt::format("{:.3f},{}\n", arrival, countsAt(row));
        }
    }
    return text;
}

} // namespace

class LogsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void readsTheHeadersOfInstruments_data() {
        QTest::addColumn<QString>("file");
        QTest::addColumn<QString>("channels");
        QTest::newRow("micros") << "micros-header.csv" << "a0()";
        QTest::newRow("a counter that runs over") << "micros-wrap.csv" << "a0()";
        QTest::newRow("Rigol") << "rigol-increment.csv" << "CH1(Volt)";
        QTest::newRow("Audacity") << "audacity-linear.txt" << "Channel 1()";
        QTest::newRow("catman") << "catman.asc" << "Fx(N)Fy(N)";
    }

    void readsTheHeadersOfInstruments() {
        QFETCH(const QString, file);
        QFETCH(const QString, channels);
        const WholeRecording whole = readWhole(sourcePath("tests/inputs") / file.toStdString());
        QCOMPARE((whole.error + whole.warnings).c_str(), "");
        QCOMPARE(whole.info.rateHz, 2000.0);
        QCOMPARE(whole.indices.size(), 200U);
        QCOMPARE(whole.indices.back(), 199);
        QCOMPARE(QString::fromStdString(namesOf(whole)), channels);
    }

    void findsNamesAboveManyRowsOfSettings() {
        const WholeRecording whole = readBytes("Time  1 - default sample rate CH=1\tFx CH=2\ns\tN\n" +
                                               rowsOf(30, [](int) { return "Filter: none\tZero 0"; }) +
                                               "0\t1,5\n0,001\t2\n0,002\t0,5\n");
        QCOMPARE(namesOf(whole).c_str(), "Fx(N)");
        QCOMPARE(whole.info.rateHz, 1000.0);
    }

    void takesTheRateFromAStatedInterval() {
        for (const char* line : {"Sample Interval,5e-4", "# dt = 0,5 ms", "Delta t [µs]: 500"}) {
            QCOMPARE(readBytes(fmt::format("{}\na\n1.5\n0.25\n2.5\n", line)).info.rateHz, 2000.0);
        }
    }

    void aUnitOfTimeNamesTheFirstColumnIfNoNamesStandAbove() {
        for (const char* names :
             {"us,left,right", "micros(),left,right", "ready, set, go\nmicros,left,right"}) {
            const WholeRecording whole = readBytes(fmt::format("{}\n1000,5,6\n1500,4,7\n2000,6,5\n", names));
            QCOMPARE(namesOf(whole).c_str(), "left()right()");
            QCOMPARE(whole.info.rateHz, 2000.0);
        }
    }

    void refusesWhatIsNoWaveform() {
        const ReadOptions rate{.rateHz = 2000.0};
        QVERIFY(mentions(readWhole(sourcePath("tests/inputs/only-time.csv"), rate).error, "no samples"));
        QVERIFY(mentions(readBytes("Sample Rate: 8000 Hz. Sample values on dB scale.\n-82.0\n-48.5\n").error,
                         "line 1: the values are in decibels"));
        QVERIFY(mentions(readBytes("Left and right channels on alternate lines.\n0.5\n0.25\n", rate).error,
                         "side by side"));
        QVERIFY(mentions(readBytes("Frequency (CPM),a\n60,1.5\n120,2.5\n180,0.5\n", rate).error, "spectrum"));
    }

    void wholeTimesWithNoUnitAreNotTakenForSeconds() {
        const std::string text = "time,a0\n" + rowsOf(400, [](int row) {
                                     return fmt::format("{},{}", 1234 + row / 2, countsAt(row));
                                 });
        QVERIFY(readBytes(text).neededRate);
        QCOMPARE(readBytes(text, {.columns = parseColumnPlan("time:ms,sensor")}).info.rateHz, 2000.0);
        QCOMPARE(readBytes("time_ms" + text.substr(4)).info.rateHz, 2000.0);
    }

    void countersRunOverWithNoLoss() {
        for (const auto& [range, least] :
             {std::pair{65'536LL, 0LL}, {1LL << 32, 0LL}, {1LL << 32, -(1LL << 31)}}) {
            const WholeRecording whole =
                readBytes("t_us,a\n" + rowsOf(300, [range, least](int row) {
                              return fmt::format("{},{}", least + (range - 20'100 + 500LL * row) % range,
                                                 countsAt(row));
                          }));
            QCOMPARE((whole.error + whole.warnings).c_str(), "");
            QCOMPARE(whole.info.rateHz, 2000.0);
            QCOMPARE(whole.indices.back(), 299);
        }
    }

    void readsATerminalsCapture_data() {
        QTest::addColumn<QByteArray>("stamp");
        QTest::addColumn<QByteArray>("start");
        QTest::addColumn<QByteArray>("names");
        const QByteArray arduino = "14:03:{:06.3f} -> ";
        const QByteArray unnamed = "Channel 1()Channel 2()";
        QTest::newRow("Arduino") << arduino << QByteArray() << unnamed;
        QTest::newRow("minicom") << QByteArray("[2024-03-01 14:03:{:06.3f}] ") << QByteArray() << unnamed;
        QTest::newRow("PlatformIO") << QByteArray("14:03:{:06.3f} > ") << QByteArray() << unnamed;
        QTest::newRow("banner and names")
            << arduino << QByteArray("14:03:07.000 -> MPU6050 ready\n14:03:07.000 -> ax,ay\n")
            << QByteArray("ax()ay()");
        QTest::newRow("half a line") << arduino << QByteArray("14:03:07.000 -> 12\n") << unnamed;
        QTest::newRow("half a number") << arduino << QByteArray("14:03:07.000 -> 2,100\n") << unnamed;
        QTest::newRow("noise") << arduino << QByteArray("\x03\x01r\x02l\x12\n") << unnamed;
    }

    void readsATerminalsCapture() {
        QFETCH(const QByteArray, stamp);
        QFETCH(const QByteArray, start);
        QFETCH(const QByteArray, names);
        const WholeRecording whole = readBytes(start.toStdString() + rowsOf(3000, [&](int row) {
                                                   return fmt::format(fmt::runtime(stamp.toStdString()),
                                                                      7.0 + 0.033 * std::floor(row / 66.0)) +
                                                          fmt::format("{},{}", countsAt(row), 100 + row % 2);
                                               }));
        QCOMPARE(whole.error.c_str(), "");
        QCOMPARE(whole.info.rateHz, 2000.0);
        QCOMPARE(namesOf(whole).c_str(), names.constData());
        QCOMPARE(whole.indices.size(), 3000U);
        QCOMPARE(whole.indices.back(), 2999);
        QCOMPARE(whole.channels[0][0], countsAt(0));
        QCOMPARE(whole.channels[1][1], 101.0);
    }

    void batchesOfUnevenSizeAreNoLoss() {
        std::mt19937 random(11);
        int batchEnd = 0;
        double stamp = 0.0;
        const WholeRecording whole = readBytes(rowsOf(30'000, [&](int row) {
            if (row == batchEnd) {
                batchEnd += 30 + static_cast<int>(random() % 70);
                stamp = std::max(stamp, batchEnd / 2000.0 + 0.001 * static_cast<double>(random() % 15));
            }
            return fmt::format("14:03:{:06.3f} -> {},{}", stamp, countsAt(row), countsAt(row + 1));
        }));
        QCOMPARE(whole.error.c_str(), "");
        QCOMPARE(whole.info.rateHz, 2000.0);
        QCOMPARE(whole.indices.back(), 29'999);
    }

    void lateStampsLoseNothingAndStillShowATrueLoss() {
        for (unsigned seed = 100; seed < 110; ++seed) {
            const WholeRecording whole = readBytes(deliveredRows(seed, 12'000));
            QCOMPARE(whole.error.c_str(), "");
            QVERIFY(mentions(whole.warnings, "times of delivery"));
            QVERIFY(std::abs(whole.info.rateHz - 203.4) < 0.02);
            QCOMPARE(whole.indices.back(), 11'999);

            const int lost = seed % 2 == 0 ? 3 : 400;
            const WholeRecording broken = readBytes(deliveredRows(seed, 12'000, 5000, lost));
            QVERIFY(mentions(broken.warnings, "a jump in time"));
            QCOMPARE(broken.indices.back(), 11'999 + lost);
            // The longest stall is 61 samples.
            QCOMPARE(broken.indices[4930], 4930);
            QCOMPARE(broken.indices[5000], 5000 + lost);
        }
    }

    void readsEverySpellingOfAClock() {
        for (const char* form :
             {"14:03:07:{:03}", "14:03:07:{:04}", "14:03:07:{}", "14.03.07.{:03}",
              "2024-03-01_14-03-07-{:03}", "2024-03-01 14:03:07.{:03} +0100",
              "3/1/2024 2:03:07.{:03}\u202fPM", "14:03:07.{:03} GMT+01:00",
              "2024-03-01T14:03:07.{:03}+01:00[Europe/Berlin]", "2:03:07.{:03} p.m. CET"}) {
            const WholeRecording whole = readBytes("time,a\n" + rowsOf(100, [form](int row) {
                                                       return fmt::format(fmt::runtime(form), 5 * row) +
                                                              fmt::format(",{}.5", countsAt(row));
                                                   }));
            QVERIFY2(whole.error.empty() && whole.warnings.empty(), form);
            QCOMPARE(whole.info.rateHz, 200.0);
        }
    }

    void aMessageBetweenRowsIsSkippedWithItsLine() {
        const WholeRecording hal =
            readWhole(sourcePath("tests/inputs/halsampler-overrun.txt"), {.rateHz = 2000.0});
        QVERIFY(mentions(hal.warnings, "line 101: \"overrun\""));
        QCOMPARE(hal.indices[99], 99);
        QCOMPARE(hal.indices[100], 120);

        const WholeRecording early =
            readBytes("t,a,b\n0,1.5,2\nSD card slow, 3 retries\n0.001,2.5,3\n0.002,0.5,1\n0.003,1,1\n");
        QVERIFY((early.channels == Columns{{1.5, 2.5, 0.5, 1}, {2, 3, 1, 1}}));
        QCOMPARE(namesOf(early).c_str(), "a()b()");
        QVERIFY(mentions(early.warnings, "line 3"));

        const WholeRecording untimed = readBytes("a\n1.5\n2\n0.5\nbuffer full\n3\n1\n2\n", {.rateHz = 100.0});
        QCOMPARE(untimed.indices.size(), 6U);
        QVERIFY(mentions(untimed.warnings, "line 5") && mentions(untimed.warnings, "cannot be seen"));
    }

    void aTimeColumnBeforeEachChannelIsNoChannel() {
        for (const char* names :
             {"Time (s),Fx,Time (s),Fy\n", "t1,Fx,t2,Fy\n", "Time - Plot 0,Fx,Time - Plot 1,Fy\n", ""}) {
            const WholeRecording whole =
                readBytes(names + rowsOf(50, [](int row) {
                              return fmt::format("{0:.3f},{1},{0:.3f},{2}", row / 1000.0, countsAt(row),
                                                 -countsAt(row));
                          }));
            QCOMPARE((whole.error + whole.warnings).c_str(), "");
            QCOMPARE(whole.info.rateHz, 1000.0);
            QCOMPARE(whole.channels.size(), 2U);
            QCOMPARE(whole.channels[1][1], -countsAt(1));
        }
    }

    void channelsWithOtherTimesAreGroups() {
        const std::string text =
            "Time (s),Fx,Time (ms),Mic\n" + rowsOf(80, [](int row) {
                return (row < 20 ? fmt::format("{},{}", row / 1000.0, countsAt(row)) : ",") +
                       fmt::format(",{},{}", row / 4.0, countsAt(row));
            });
        const WholeRecording slow = readBytes(text);
        QCOMPARE(slow.info.rateHz, 1000.0);
        QCOMPARE(slow.indices.size(), 20U);
        QVERIFY(mentions(slow.warnings, "\"Mic\" (1 × 80 samples at 4000 Hz)"));
        const WholeRecording fast = readBytes(text, {.group = "Mic"});
        QCOMPARE(fast.warnings.c_str(), "");
        QCOMPARE(fast.info.rateHz, 4000.0);
        QCOMPARE(fast.indices.size(), 80U);
    }

    void aGivenRateRescuesAnyTimeColumn_data() {
        QTest::addColumn<QByteArray>("text");
        const auto add = [](const char* name, const std::function<std::string(int)>& time) {
            QTest::newRow(name) << QByteArray::fromStdString(
                "Time (s),a\n" +
                rowsOf(10'000, [&](int row) { return fmt::format("{},{}", time(row), countsAt(row)); }));
        };
        add("starts again", [](int row) { return fmt::format("{}", row % 9000 / 1000.0); });
        add("changes its pace",
            [](int row) { return fmt::format("{:.4f}", row < 9000 ? row / 1000.0 : 1.8 + row / 1250.0); });
        add("never changes", [](int) { return "0"; });
        add("ticks once", [](int row) { return row < 700 ? "11" : "12"; });
        add("noise", [](int row) { return fmt::format("{}", row * 7919 % 1013); });
        add("only now and then",
            [](int row) { return row % 10 == 0 ? fmt::format("{}", row / 1000.0) : ""; });
        add("overflows its field",
            [](int row) { return row < 9000 ? fmt::format("{}", row / 1000.0) : "****"; });
    }

    void aGivenRateRescuesAnyTimeColumn() {
        QFETCH(const QByteArray, text);
        const WholeRecording whole = readBytes(text.toStdString(), {.rateHz = 1000.0});
        QCOMPARE(whole.error.c_str(), "");
        QVERIFY2(mentions(whole.warnings, "the times are not used"), whole.warnings.c_str());
        QCOMPARE(whole.channels.size(), 1U);
        QCOMPARE(whole.indices.back(), 9999);
        for (std::size_t row = 0; row < whole.indices.size(); ++row) {
            QCOMPARE(whole.channels[0][row], countsAt(static_cast<int>(row)));
        }
    }

    void followsTheUsersPlanOfTheColumns() {
        const QTemporaryDir folder;
        const std::filesystem::path path = folder.filePath(QStringLiteral("log.csv")).toStdString();
        std::ofstream(path) << "a,b,rpm,c\n"
                            << rowsOf(1000, [](int row) {
                                   const double speedHz = (row < 600 ? 100.0 : 120.0) + 0.01 * (row % 3 - 1);
                                   return fmt::format("{},{},{},7", countsAt(row), row,
                                                      row % 5 == 0 ? fmt::format("{}", speedHz) : "");
                               });
        QVERIFY((previewTables(path).front().guess[2].use == ColumnUse::Speed));
        const auto reader =
            openRecording(path, {.columns = parseColumnPlan("sensor:g, time:ms, speed:Hz, skip")});
        QCOMPARE(reader->info().rateHz, 1000.0);
        QCOMPARE(reader->info().channels.size(), 1U);
        QCOMPARE(reader->info().channels[0].unit.c_str(), "g");
        const std::vector<SpeedChange> speeds = reader->speeds();
        QCOMPARE(speeds.size(), 2U);
        QVERIFY(std::abs(speeds[0].speedRpm - 6000.0) < 1.0 && std::abs(speeds[1].speedRpm - 7200.0) < 1.0);
        QCOMPARE(speeds[1].index, 600);

        QVERIFY(mentions(readWhole(path, {.columns = parseColumnPlan("time,sensor")}).error,
                         "has 4 columns, but 2"));
        for (const char* plan :
             {"time,skip", "time,time,sensor", "time:weeks,sensor", "speed:knots,sensor", "sensor,,time"}) {
            QVERIFY_THROWS_EXCEPTION(UsageError, parseColumnPlan(plan));
        }
    }
};

CHATTER_TEST(LogsTest)
#include "logs_test.moc"
