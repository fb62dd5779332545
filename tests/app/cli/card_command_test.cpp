#include "tests/support/pdf_info.h"
#include "tests/support/pdf_text.h"
#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"

#include <QDate>
#include <QJsonArray>
#include <QStandardPaths>
#include <QTemporaryDir>
#include <QTest>

using namespace chatter::test;
using namespace Qt::StringLiterals;

class CardCommandTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;
    QString out_ = folder_.filePath(u"card.pdf"_s);

    QString file(const QString& name, const QByteArray& text) {
        QFile out(folder_.filePath(name));
        out.open(QIODevice::WriteOnly);
        out.write(text);
        return out.fileName();
    }

    QString lathe(const QByteArray& stiffness, const QByteArray& more = {}) {
        return file(u"lathe.toml"_s,
                    "format = 1\n[turning]\nkf_n_per_mm2 = 800\nkt_n_per_mm2 = 2000\ndiameter_mm = 30\n"
                    "feed_mm_per_rev = 0.2\n[machine]\nspeeds_rpm = [250, 560, 1120, 1800]\n[[mode]]\n"
                    "frequency_hz = 120\ndamping_ratio = 0.03\nstiffness_n_per_m = " +
                        stiffness + '\n' + more);
    }

    CliResult card(const QString& setup, const QStringList& more = {}) const {
        return runCli(QStringList{u"card"_s, setup, u"--out"_s, out_, u"--json"_s} + more);
    }

    [[nodiscard]] QString text() const {
        return QString::fromUtf8(pdfText(out_).value())
            .normalized(QString::NormalizationForm_KC)
            .simplified();
    }

    void expect(const QStringList& phrases) const {
        const QString all = text();
        for (const QString& phrase : phrases) {
            QVERIFY2(all.contains(phrase), qPrintable(phrase + u" is not in: "_s + all));
        }
    }

private Q_SLOTS:
    void initTestCase() {
        if (QStandardPaths::findExecutable(u"pdftotext"_s).isEmpty()) {
            QSKIP("Poppler's utilities are not installed.");
        }
    }

    void aMillsCardHasItsFactsAndNumbersThatAgree_data() {
        QTest::addColumn<QStringList>("options");
        QTest::addColumn<double>("unitMm");
        QTest::addColumn<QString>("paper");
        QTest::addColumn<QStringList>("phrases");
        QTest::newRow("mm") << QStringList() << 1.0 << "(A4)" << QStringList{u"50 mm"_s, u"mm/min"_s};
        QTest::newRow("inch") << QStringList{u"--units"_s, u"inch"_s} << 25.4 << "(letter)"
                              << QStringList{u"1.969 in"_s, u"in/min"_s, u"SFM"_s};
        QTest::newRow("inch on A4") << QStringList{u"--units"_s, u"inch"_s, u"--paper"_s, u"a4"_s} << 25.4
                                    << "(A4)" << QStringList{u"in/tooth"_s};
    }

    void aMillsCardHasItsFactsAndNumbersThatAgree() {
        QFETCH(QStringList, options);
        QFETCH(double, unitMm);
        QFETCH(QString, paper);
        QFETCH(QStringList, phrases);
        const QString cuts = file(u"cuts.csv"_s, "rpm,depth_mm,observed,measured_hz\n12000,2,stable,\n"
                                                 "14000,2.4,stable,\n9000,2.5,chatter,2900\n");
        const CliResult result =
            card(u"milling-from-tool"_s, options + QStringList{u"--cuts"_s, cuts, u"--tool"_s, u"T7"_s,
                                                               u"--machine"_s, u"<b>Mill 2"_s});
        QCOMPARE(result.exitCode, 0);
        QVERIFY(pdfInfo(out_).contains(u"Pages: 1 ") && pdfInfo(out_).contains(paper));
        expect(phrases + QStringList{u"Slotting"_s, u"Roughing"_s, u"Finishing"_s, u"collet"_s,
                                     u"<b>Mill 2"_s, u"climb"_s, u"Speeds to avoid"_s,
                                     u"predicted from dimensions"_s, u"3 cuts: 2 stable, 1 chattering"_s,
                                     QDate::currentDate().toString(u"yyyy-"_s)});
        QVERIFY(!text().contains(u"SIMULATED") && !text().contains(u"EXAMPLE") &&
                !text().contains(u"NOT PROVED"));
        QCOMPARE(text().contains(u" mm"), unitMm == 1.0);
        const QJsonArray rows = result.jsonLines().at(0)[u"cuts"].toArray();
        QCOMPARE(rows.size(), 3);
        const QStringList words = text().split(u' ');
        for (const QJsonValue& row : rows) {
            const double feed = row[u"feed_mm_per_min"].toDouble();
            QVERIFY(std::abs(row[u"rpm"].toDouble() * 3 * row[u"feed_mm_per_tooth"].toDouble() / feed - 1) <
                    1e-7);
            for (const double shown :
                 {row[u"rpm"].toDouble(), feed / unitMm, row[u"depth_mm"].toDouble() / unitMm}) {
                QVERIFY2(words.contains(QString::number(shown)), qPrintable(QString::number(shown)));
            }
        }
    }

    void aCardThatIsNotOfARealToolSaysSo() {
        QCOMPARE(card(u"milling-demo"_s).jsonLines().at(0)[u"real"], false);
        expect({u"EXAMPLE"_s});
        const CliResult simulated = card(lathe(
            "2.5e7",
            "[[test_cut]]\nrpm = 1120\ndepth_mm = 1\nobserved = \"stable\"\njudged_by = \"simulation\"\n"));
        QVERIFY2(simulated.errors.contains("SIMULATED"), simulated.errors.constData());
        expect({u"SIMULATED"_s, u"1 simulated"_s});
    }

    void aLathesCardHasTheFeedARevolutionAndSaysThatItIsUnproved() {
        const QJsonObject answer = card(lathe("2.5e7")).jsonLines().at(0);
        QCOMPARE(answer[u"cuts"][0][u"feed_mm_per_rev"], 0.2);
        QCOMPARE(answer[u"cuts"][1][u"feed_mm_per_rev"], 0.1);
        QVERIFY(answer[u"avoid"].isNull());
        expect({u"mm/rev"_s, u"Carbon steel 1045"_s, u"4 gears"_s, u"typed modes"_s, u"NOT PROVED"_s,
                u"Not known yet"_s});
        QVERIFY(!text().contains(u"Slotting"));
    }

    void aRowWithNoSafeCutHasNoNumbers() {
        const QJsonValue row = card(lathe("1e5")).jsonLines().at(0).value(u"cuts")[0];
        QVERIFY(row[u"safe"] == false && row[u"rpm"].isNull() && row[u"depth_mm"].isNull());
        QCOMPARE(text().count(u"No cut is 90 % safe"_s), 2);
    }

    void wrongOptionsAreNamedAndWriteNothing() {
        QFile::remove(out_);
        for (const QStringList& wrong : {QStringList{u"--paper"_s, u"a3"_s}, {u"--units"_s, u"feet"_s}}) {
            const CliResult result = card(u"milling-demo"_s, wrong);
            QCOMPARE(result.exitCode, 2);
            QVERIFY(result.errors.contains(wrong[0].toUtf8()) && result.errors.contains(wrong[1].toUtf8()));
        }
        QCOMPARE(card(lathe("2.5e7"), {u"--rpm"_s, u"600:1000"_s}).exitCode, 2);
        QCOMPARE(card(u"milling-demo"_s, {u"--cuts"_s, folder_.filePath(u"absent.csv"_s)}).exitCode, 1);
        QCOMPARE(runCli({u"card"_s, u"milling-demo"_s, u"--out"_s, folder_.filePath(u"card.png"_s)}).exitCode,
                 2);
        QVERIFY(!QFile::exists(out_));
    }
};

CHATTER_TEST(CardCommandTest)
#include "card_command_test.moc"
