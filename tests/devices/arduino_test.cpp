// The manual's sketch, compiled for an Uno and run in simavr, into the serial source.
#include "core/base/units.h"
#include "devices/open_source.h"
#include "listener.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"

#include <QProcess>
#include <QTemporaryDir>
#include <QTest>

#include <complex>
#include <numeric>

using namespace chatter;
using namespace Qt::StringLiterals;

namespace {

constexpr int patience = 120'000;
constexpr int notInstalled = 77;
constexpr double toneHz = 437.0;

} // namespace

class ArduinoTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

private Q_SLOTS:
    void initTestCase() {
        const int built = QProcess::execute(
            u"bash"_s, {QString::fromStdString(test::sourcePath("tests/devices/arduino/build.sh").string()),
                        folder_.path()});
        if (built == notInstalled) {
            QSKIP("The AVR compiler, Arduino's core or simavr is not installed.");
        }
        QCOMPARE(built, 0);
    }

    void aToneArrivesPureAtTheStatedRate_data() {
        QTest::addColumn<QByteArray>("parameters");
        QTest::addColumn<double>("rateHz");
        QTest::newRow("its own rate") << ""_ba << 4000.0;
        QTest::newRow("one that is asked for") << "&rate=2000"_ba << 2000.0;
    }

    void aToneArrivesPureAtTheStatedRate() {
        QFETCH(const QByteArray, parameters);
        QFETCH(const double, rateHz);
        QProcess board;
        board.start(folder_.filePath(u"uno"_s), {folder_.filePath(u"sketch.elf"_s), QString::number(toneHz)});
        QByteArray said;
        QTRY_VERIFY_WITH_TIMEOUT((said += board.readAllStandardOutput()).contains("port "), patience);
        const QByteArray port = said.mid(said.indexOf("port ") + 5).trimmed();
        test::Listener sensor{openSource(("serial:" + port + "?baud=500000" + parameters).toStdString())};
        QCOMPARE(sensor.source->info().stream.rateHz, rateHz);
        QCOMPARE(sensor.source->info().stream.channels.at(0).name, "vibration");

        // A whole second by the board's clock, which on a busy computer is not ours.
        std::vector<double> values;
        QVERIFY(sensor.readUntil([&] {
            for (const Block& block : std::exchange(sensor.blocks, {})) {
                values.insert(values.end(), block.channel(0).begin(), block.channel(0).end());
            }
            return static_cast<double>(values.size()) >= 1.25 * rateHz;
        }));
        board.kill();
        board.waitForFinished();
        const std::span second = std::span(values).last(static_cast<std::size_t>(rateHz));
        const double mean = std::reduce(second.begin(), second.end()) / rateHz;
        std::complex<double> tone;
        double power = 0.0;
        for (double index = 0.0; const double value : second) {
            tone += (value - mean) * std::polar(2.0 / rateHz, twoPi * toneHz * index++ / rateHz);
            power += std::pow(value - mean, 2.0) / rateHz;
        }
        const double restDb = 10.0 * std::log10(2.0 * power / std::norm(tone) - 1.0);
        qInfo("all but the tone: %.0f dB", restDb);
        // 2 V of 5, in 10 bits.
        QVERIFY2(std::abs(std::abs(tone) / (0.4 * 1023.0) - 1.0) < 0.01,
                 qPrintable(QString::number(std::abs(tone))));
        QVERIFY(restDb < -35.0);
    }
};

CHATTER_TEST(ArduinoTest)
#include "arduino_test.moc"
