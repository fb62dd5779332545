#include "core/setup_file/setup_notes.h"
#include "tests/support/paths.h"
#include "tests/support/run_cli.h"
#include "tests/support/stand_in_controls.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <QJsonArray>
#include <QProcess>
#include <QTemporaryDir>
#include <QTest>

using namespace chatter;
using namespace chatter::test;
using namespace Qt::StringLiterals;

class ShopCommandTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> folder_;
    QString shop_;

    [[nodiscard]] CliResult run(const QString& words, const QStringList& more = {}) const {
        return runCli(words.split(u' ') + more, {{u"CHATTERSCOPE_SHOP"_s, shop_}});
    }

    [[nodiscard]] QString written(const QString& name, const QByteArray& text) const {
        QFile file(folder_->filePath(name));
        file.open(QIODevice::WriteOnly);
        file.write(text);
        return file.fileName();
    }

    [[nodiscard]] QJsonArray tools(const QString& machine) const {
        const QJsonObject listed = run(u"shop list --json --machine "_s + machine).jsonLines().at(0);
        return listed[u"machines"][0][u"tools"].toArray();
    }

    /// The example whose simulation chatters, as T1 of this machine.
    void addDemo(const QString& options) const {
        QCOMPARE(run(u"shop add-machine --machine Mill --max-rpm 12000"_s + options).exitCode, 0);
        const QString example =
            QString::fromStdString(sourcePath("resources/examples/milling-demo.toml").string());
        QCOMPARE(run(u"shop import --number 1"_s, {example}).exitCode, 0);
    }

    static QString demoCut(int speedRpm) {
        return u"sim:milling-demo?rpm=%1&depth=2&air=1&cut=3&seconds=5&speed=0"_s.arg(speedRpm);
    }

private Q_SLOTS:
    void init() {
        folder_.emplace();
        shop_ = folder_->filePath(u"shop.sqlite"_s);
    }

    void aListGoesInAndComesOutTheSame() {
        QVERIFY(run(u"shop"_s).output.contains("the shop is empty") && !QFile::exists(shop_));
        const QString list = written(
            u"tools.csv"_s, "T,Name,Diameter,Flutes,Stickout\n1,=Rougher,1/2,3,2\n7,Finisher,0.25,4,\n");
        QVERIFY(run(u"shop import --units inch"_s, {list}).errors.contains("the shop has no machine"));
        for (const char* name : {"Haas", "Copy"}) {
            QCOMPARE(run(u"shop add-machine --max-rpm 8100 --machine "_s + QLatin1String(name)).exitCode, 0);
        }
        QCOMPARE(run(u"shop import --machine Haas"_s, {list}).exitCode, 2);
        const CliResult imported =
            run(u"shop import --json --machine haas --units inch --material"_s, {u"brass c360"_s, list});
        QCOMPARE(imported.jsonLines().at(0)[u"added"], 2);
        QCOMPARE(imported.jsonLines().at(0)[u"incomplete"], 1);
        const QJsonArray own = tools(u"Haas"_s);
        QVERIFY(own[0][u"diameter_mm"] == 12.7 && own[0][u"stickout_mm"] == 50.8 &&
                own[0][u"lacks"].isNull());
        QVERIFY(own[1][u"lacks"].toString().contains(u"stick-out"));

        const QString out = folder_->filePath(u"out.csv"_s);
        QCOMPARE(run(u"shop export --machine Haas"_s, {out}).exitCode, 0);
        QCOMPARE(run(u"shop import --machine Copy --material"_s, {u"Brass C360"_s, out}).exitCode, 0);
        QCOMPARE(tools(u"Copy"_s), own);

        const QString setup = folder_->filePath(u"t1.toml"_s);
        QVERIFY(
            run(u"shop export --tool T1"_s, {setup}).errors.contains("2 tools are \"T1\"; name the machine"));
        QCOMPARE(run(u"shop export --tool Haas/T1"_s, {setup}).exitCode, 0);
        QVERIFY(loadNotedSetup(setup.toStdString()).setup.machine.maxRpm == 8100.0);
        QCOMPARE(run(u"shop export --tool Haas/T7"_s, {setup}).exitCode, 1);

        QCOMPARE(run(u"shop delete --machine Haas --tool Finisher"_s).exitCode, 0);
        QCOMPARE(tools(u"Haas"_s).size(), 1);
        QCOMPARE(run(u"shop restore"_s).output, "T7 Finisher: restored\n");
        QCOMPARE(tools(u"Haas"_s), own);
    }

    void severalMonitorsKeepTheirCutsInOneShop() {
        addDemo(u" --simulated"_s);
        QProcess monitors[3];
        for (int index = 0; index < 3; ++index) {
            monitors[index].start(QString::fromStdString(programPath("chatterscope-cli").string()),
                                  {u"monitor"_s, u"--shop"_s, shop_, u"--tool"_s, u"T1"_s, u"--job"_s,
                                   u"J-%1"_s.arg(index), u"--record"_s,
                                   folder_->filePath(u"%1.chatter"_s.arg(index)), u"--source"_s,
                                   demoCut(6000 + 10 * index)});
        }
        for (QProcess& monitor : monitors) {
            QVERIFY(monitor.waitForFinished(120'000) && monitor.exitCode() == 0);
            const QList<QJsonObject> events = CliResult{0, monitor.readAllStandardOutput(), {}}.jsonLines();
            QCOMPARE(std::ranges::count_if(
                         events, [](const QJsonObject& line) { return line[u"event"] == u"cut"_s; }),
                     1);
            QCOMPARE(events.last()[u"event"], u"summary"_s);
        }
        const QList<QJsonObject> cuts = run(u"shop cuts --tool 1 --json"_s).jsonLines();
        QCOMPARE(cuts.size(), 3);
        for (const QJsonObject& cut : cuts) {
            const int index = cut[u"job"].toString().right(1).toInt();
            QVERIFY(cut[u"observed"] == u"chatter"_s && cut[u"depth_mm"] == 2.0 &&
                    cut[u"judge"] == u"simulation"_s);
            QCOMPARE(cut[u"rpm"].toInt(), 6000 + 10 * index);
            QCOMPARE(cut[u"session"], folder_->filePath(u"%1.chatter"_s.arg(index)));
            VERIFY_NEAR(cut[u"start_s"].toDouble(), 1.5, 0.8);
            QVERIFY(std::abs(QDateTime::fromString(cut[u"clock"].toString(), Qt::ISODate)
                                 .secsTo(QDateTime::currentDateTime())) < 600);
        }
        QVERIFY(run(u"info"_s, {folder_->filePath(u"0.chatter"_s)}).output.contains("T1 "));
    }

    void aSimulationTeachesNoRealMachineAndARecordingIsKeptOnce() {
        addDemo({});
        QVERIFY(run(u"monitor --tool T1 --source"_s, {demoCut(6000)}).errors.contains("no cut is kept"));
        QCOMPARE(tools(u"Mill"_s)[0][u"cuts"], 0);

        const QString sound = folder_->filePath(u"cut.csv"_s);
        QCOMPARE(run(u"simulate milling-demo --rpm 6000 --depth 2 --seconds 4 --out"_s, {sound}).exitCode, 0);
        const QJsonObject found =
            run(u"detect --json --tool T1 --rpm 6000 --depth 2"_s, {sound}).jsonLines().at(0);
        QCOMPARE(found[u"verdict"], u"chatter"_s);
        const QJsonObject program = found[u"program"].toObject();
        QVERIFY(program[u"rpm"].toDouble() <= 12'000);
        const Setup demo = loadNotedSetup("milling-demo").setup;
        VERIFY_WITHIN(program[u"feed_mm_per_min"].toDouble(),
                      program[u"rpm"].toDouble() * teethOf(demo) * program[u"feed_mm_per_edge"].toDouble(),
                      1e-6);
        QCOMPARE(tools(u"Mill"_s)[0][u"cuts"], 0);
        for (int replay = 0; replay < 2; ++replay) {
            QCOMPARE(run(u"monitor --tool T1 --rpm 6000 --depth 2 --width 1 --source"_s,
                         {u"file:%1?speed=0"_s.arg(sound)})
                         .exitCode,
                     0);
        }
        const QList<QJsonObject> cuts = run(u"shop cuts --tool 1 --json"_s).jsonLines();
        QVERIFY(cuts.size() == 1 && cuts[0][u"width_mm"] == 1.0 && cuts[0][u"session"] == sound);
    }

    void monitorTakesEachToolThatTheControlReports() {
        addDemo(u" --simulated"_s);
        StandIn<LinuxCnc> control;
        control.codes.set("G1 G17 G21 G94 G97 F600 S6000");
        control.toolReply.set("TOOL 1");
        QProcess monitor;
        monitor.start(QString::fromStdString(programPath("chatterscope-cli").string()),
                      {u"monitor"_s, u"--shop"_s, shop_, u"--tool"_s, u"follow"_s, u"--seconds"_s, u"60"_s,
                       u"--machine"_s, u"linuxcnc:"_s + QString::fromStdString(control.end.hostAndPort()),
                       u"--source"_s, u"sim:milling-demo?rpm=6000&depth=2&air=2"_s});
        QByteArray output;
        const auto prints = [&](const char* text) {
            return QTest::qWaitFor([&] { return (output += monitor.readAllStandardOutput()).contains(text); },
                                   50'000);
        };
        QVERIFY(prints(R"("event":"tool","number":1,"tool":"T1 )") && prints(R"("event":"cut")") &&
                prints(R"("program":{)"));
        control.toolReply.set("TOOL 4");
        QVERIFY(prints(R"("number":4,"tool":null)"));
        monitor.terminate();
        QVERIFY(monitor.waitForFinished() &&
                monitor.readAllStandardError().contains("The control reports T4"));
        QCOMPARE(tools(u"Mill"_s)[0][u"cuts"], 1);
    }

    void wrongRequestsAreToldAndChangeNothing() {
        addDemo({});
        for (const auto& [words, code, text] :
             {std::tuple{"shop lst", 2, "list"},
              {"shop delete", 2, "needs --machine"},
              {"shop list --tool T1", 2, "takes no --tool"},
              {"shop cuts --tool T9", 1, "no tool \"T9\""},
              {"shop add-machine --machine Mill --max-rpm 1", 1, "already"},
              {"shop add-machine --machine New", 2, "needs --max-rpm"},
              {"shop export tools.txt", 2, ".csv"},
              {"detect x.wav --tool T1 --setup milling-demo", 2, "not both"},
              {"detect x.wav --width 3", 2, "give --tool"},
              {"detect x.wav --tool T1 --width 500", 1, "Width of cut"},
              {"detect x.wav --tool T1 --material Cheese", 2, "Brass C360"},
              {"monitor --source sim: --tool follow", 2, "--machine"}}) {
            const CliResult result = run(QLatin1String(words));
            QVERIFY2(result.exitCode == code && result.errors.contains(text),
                     (words + (": " + result.errors)).constData());
        }
        QCOMPARE(tools(u"Mill"_s).size(), 1);
    }
};

CHATTER_TEST(ShopCommandTest)
#include "shop_command_test.moc"
