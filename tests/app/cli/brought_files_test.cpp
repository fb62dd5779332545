// What the commands make of files that are unfinished, too slow, or in another unit than they seem.
#include "core/base/units.h"
#include "tests/support/paths.h"
#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"

#include <QFile>
#include <QJsonArray>
#include <QTemporaryDir>
#include <QTest>
#include <QXmlStreamReader>

#include <cmath>
#include <random>

using namespace chatter;
using namespace Qt::StringLiterals;
using test::runCli;

namespace {

QString brought(const char* name) {
    return QString::fromStdString((test::sourcePath("tests/inputs") / name).string());
}

QJsonObject detected(const QStringList& arguments) {
    return runCli(QStringList{u"detect"_s, u"--json"_s} + arguments).jsonLines().value(0);
}

} // namespace

class BroughtFilesTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    /// Two teeth at 4000 samples a second. The speed steps from 6000 to 7200 rpm at 2 s, and chatter begins
    /// at 4 s.
    [[nodiscard]] QString cut(const QByteArray& names) const {
        QFile file(folder_.filePath(u"cut.csv"_s));
        file.open(QIODevice::WriteOnly);
        file.write(names + '\n');
        std::mt19937 random(1);
        std::normal_distribution noise(0.0, 0.05);
        double angle = 0.0;
        for (int row = 0; row < 24'000; ++row) {
            const double time = row / 4000.0;
            const double speedRpm = time < 2.0 ? 6000.0 : 7200.0;
            angle += twoPi * speedRpm / 60.0 / 4000.0;
            const double value = 0.2 * std::sin(angle) + std::sin(2 * angle) + 0.5 * std::sin(4 * angle) +
                                 (time > 4.0 ? 2.0 * std::sin(twoPi * 790.0 * time) : 0.0) + noise(random);
            file.write(u"%1,%2\n"_s.arg(value).arg(speedRpm + 100 * noise(random)).toLatin1());
        }
        return file.fileName();
    }

private Q_SLOTS:
    void chatterAfterAStaleHeaderOrAHoleIsFound() {
        for (const char* name : {"stale-header.wav", "hole.ogg", "vbr-no-xing.mp3", "phone.m4a"}) {
            const QJsonObject result = detected({brought(name), u"--rpm=6000"_s, u"--teeth=2"_s});
            QVERIFY2(result[u"verdict"] == u"chatter"_s &&
                         std::abs(result[u"chatter_hz"].toDouble() - 733.0) < 3.0,
                     name);
        }
    }

    void aSpeedColumnGivesTheDetectorsTheirSpeed() {
        const QStringList reading{cut("mic,tach"), u"--rate=4000"_s, u"--teeth=2"_s,
                                  u"--columns=sensor,speed"_s};
        const QJsonObject result = detected(reading);
        QCOMPARE(result[u"episodes"].toArray().size(), 1);
        QVERIFY(std::abs(result[u"chatter_hz"].toDouble() - 790.0) < 3.0);
        QVERIFY(std::abs(result[u"rpm"].toDouble() - 7200.0) < 20.0);
        // The speed at which teeth pass at a third of the tone.
        QVERIFY(std::ranges::any_of(result[u"speeds_rpm"].toArray(), [](const QJsonValue& speed) {
            return std::abs(speed.toDouble() - 60.0 * 790.0 / (2 * 3)) < 30.0;
        }));
    }

    void aSeriesOfLinesIsNoAllClearInTurningWithNoSpeed() {
        QFile file(folder_.filePath(u"lathe.csv"_s));
        QVERIFY(file.open(QIODevice::WriteOnly));
        std::mt19937 random(2);
        std::normal_distribution noise(0.0, 0.05);
        for (int row = 0; row < 16'000; ++row) {
            double value = noise(random);
            for (int overtone = 1; overtone <= 7; ++overtone) {
                value += std::sin(twoPi * 130.0 * overtone * row / 4000.0) * (overtone == 2 ? 1.0 : 0.5);
            }
            file.write(QByteArray::number(value) + '\n');
        }
        file.close();
        QCOMPARE(detected({file.fileName(), u"--rate=4000"_s, u"--teeth=1"_s})[u"reason_code"].toString(),
                 u"needs-speed"_s);
    }

    void aRateTooLowForTheSpeedGivesNoVerdictInAnyMethod() {
        for (const QString& method : {u"auto"_s, u"band-rms"_s}) {
            QStringList arguments{cut("mic,tach"), u"--rate=300"_s, u"--rpm=6000"_s, u"--channels=mic"_s,
                                  u"--method="_s + method};
            arguments << (method == u"auto" ? QStringList()
                                            : QStringList{u"--band=20:100"_s, u"--threshold=0.1"_s});
            const QJsonObject result = detected(arguments);
            QCOMPARE(result[u"verdict"].toString(), u"unknown"_s);
            QCOMPARE(result[u"reason_code"].toString(), u"rate-too-low"_s);
        }
    }

    void aLevelInDecibelsIsNeverJudged() {
        const QString file = cut("Level (dBA),tach");
        const test::CliResult chosen = runCli({u"detect"_s, file, u"--rate=4000"_s, u"--channels=1"_s});
        QVERIFY(chosen.exitCode == 1 && chosen.errors.contains("decibels"));
        QVERIFY(detected({file, u"--rate=4000"_s})[u"ignored_channels"].toArray().contains(u"Level"_s));
    }

    void aControlCharacterInANameLeavesAPictureWellFormed() {
        QFile picture(folder_.filePath(u"chart.svg"_s));
        QCOMPARE(runCli({u"chart"_s, brought("bell-in-name.toml"), u"--rpm=5000:9000:20"_s,
                         u"--depth=0.1:5:20"_s, u"--out"_s, picture.fileName()})
                     .exitCode,
                 0);
        QVERIFY(picture.open(QIODevice::ReadOnly));
        QXmlStreamReader xml(&picture);
        QString text;
        while (!xml.atEnd()) {
            xml.readNext();
            text += xml.text();
        }
        QVERIFY2(!xml.hasError(), qPrintable(xml.errorString()));
        QVERIFY(text.contains(u"a b"));
    }
};

CHATTER_TEST(BroughtFilesTest)
#include "brought_files_test.moc"
