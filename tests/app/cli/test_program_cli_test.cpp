// The command test-program.
#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"

#include <QFile>
#include <QJsonArray>
#include <QTemporaryDir>
#include <QTest>

using namespace chatter;
using namespace Qt::StringLiterals;

class TestProgramCliTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void theProgramBeginsWithTheCutThatLearnProposes() {
        const QTemporaryDir folder;
        QFile cuts(folder.filePath(u"cuts.csv"_s));
        QVERIFY(cuts.open(QIODevice::WriteOnly));
        cuts.write("rpm,depth_mm,observed\n12000,1,stable\n9000,4,chatter\n");
        cuts.close();
        QFile file(folder.filePath(u"test.ngc"_s));
        const QStringList common{u"milling-from-tool"_s, u"--cuts"_s, cuts.fileName(), u"--json"_s};
        const test::CliResult result =
            test::runCli(QStringList{u"test-program"_s} + common +
                         u"--stock 150:60:40 --passes 2 --tool-number 7 --out"_s.split(u' ') +
                         QStringList{file.fileName()});
        QVERIFY2(result.exitCode == 0, result.errors.constData());
        const QJsonArray passes = result.jsonLines().at(0)[u"passes"].toArray();
        const QJsonValue next = test::runCli(QStringList{u"learn"_s} + common).jsonLines().at(0)[u"next"];
        QCOMPARE(passes.size(), 2);
        for (const QString& field :
             {u"rpm"_s, u"depth_mm"_s, u"width_mm"_s, u"feed_mm_per_min"_s, u"p_stable"_s}) {
            QCOMPARE(passes.at(0)[field].toDouble(-1.0), next[field].toDouble());
        }
        QVERIFY(file.open(QIODevice::ReadOnly));
        const QByteArray text = file.readAll();
        QVERIFY(text.contains("\nG21\n") && text.contains("\nT7 M6\n"));
        QVERIFY(text.contains("\nS" + QByteArray::number(next[u"rpm"].toInt()) + " M3\n"));
    }

    void wrongUsageWritesNothing() {
        const QTemporaryDir folder;
        const QString out = folder.filePath(u"test.ngc"_s);
        const QList<std::pair<QString, QByteArray>> cases{
            {u"milling-from-tool --stock 150:60"_s, "--stock 150:60: give"},
            {u"milling-from-tool --stock 150:0:40"_s, "--stock 150:0:40: give"},
            {u"milling-from-tool --stock 150:4:40 --passes 1"_s, "too narrow"},
            {u"milling-from-tool --stock 150:60:40 --passes 0"_s, "--passes 0"},
            {u"milling-from-tool --stock 150:60:40 --units feet"_s, "mm or inch"},
            {u"turning-bar-30 --stock 150:60:40"_s, "only for milling"}};
        for (const auto& [words, cause] : cases) {
            const test::CliResult result =
                test::runCli(QStringList{u"test-program"_s, u"--out"_s, out} + words.split(u' '));
            QVERIFY2(result.exitCode == 2 && result.errors.contains(cause), result.errors.constData());
            QVERIFY(!QFile::exists(out));
        }
    }
};

CHATTER_TEST(TestProgramCliTest)
#include "test_program_cli_test.moc"
