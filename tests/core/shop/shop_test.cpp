#include "core/session/database.h"
#include "core/setup_file/setup_file.h"
#include "core/shop/shop_import.h"
#include "tests/support/paths.h"
#include "tests/support/refusal.h"
#include "tests/support/sample_shop.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <QTemporaryDir>
#include <QTest>

#include <csignal>
#include <fstream>
#include <sys/resource.h>
#include <sys/wait.h>
#include <thread>
#include <unistd.h>

using namespace chatter;
using namespace chatter::test;
using namespace Qt::StringLiterals;

class ShopTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> folder_;
    std::filesystem::path file_;

    [[nodiscard]] QByteArray bytes() const {
        QFile file(QString::fromStdString(file_.string()));
        return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
    }

    static ChosenTool equipped(Shop& shop) {
        return chooseTool(shop, putCheckedTool(shop, sampleEndMill(shop.put(sampleMill())), aluminium()))
            .value();
    }

    /// In a process of its own, which ends with 0 unless it throws.
    static pid_t spawn(const std::function<void()>& work) {
        const pid_t child = fork();
        if (child == 0) {
            _exit(refusalOf(work).isEmpty() ? 0 : 1);
        }
        return child;
    }

    static int endOf(pid_t child) {
        int status = 0;
        waitpid(child, &status, 0);
        return status;
    }

private Q_SLOTS:
    void init() {
        folder_.emplace();
        file_ = folder_->filePath(u"new folder/shop?#.sqlite"_s).toStdString();
    }

    void aShopThatIsOnlyReadMakesNoFile() {
        Shop shop(file_);
        QVERIFY(shop.machines().empty() && shop.tools().empty() && shop.deleted().empty() && !shop.tool(1));
        QVERIFY(!std::filesystem::exists(file_.parent_path()));
    }

    void everyValueComesBackAfterARestart() {
        ShopMachine machine = sampleLathe();
        machine.name = "Drehbank \"Ü\"; DROP TABLE cuts; --";
        machine.limits.curveSpeedsRpm = {100, 1000};
        machine.limits.curvePowers = {500, 3700};
        machine.limits.spindleOverride = {0.5, 1.25};
        machine.limits.spindleOverrideStep = 0.05;
        machine.fit.spindle = SpindleKind::Lathe;
        machine.fit.bearingLoss = {0.04, 0.06};
        machine.control = "linuxcnc:lathe";
        machine.sensor = "audio:USB";
        ShopTool tool;
        ShopCut cut;
        {
            Shop shop(file_);
            machine.id = shop.put(machine);
            tool = sampleEndMill(machine.id, 99'999);
            tool.entry.helix = 0.6;
            tool.entry.material = ToolMaterial::Hss;
            tool.entry.width = 0.003;
            tool.entry.topSpeed = 2.5;
            tool.workMaterial = mildSteel().name;
            tool.details = loadSetup("milling-4-flutes");
            tool.id = shop.put(tool);
            shop.put(mildSteel());
            cut.tool = tool.id;
            cut.cut = cutAt(7200, 3.5, Outcome::Chatter);
            cut.cut.chatterHz = 2140.5;
            cut.cut.from = 12.5;
            cut.cut.to = 15.0;
            cut.cut.settings = {{"radial_depth_mm", 6.35}, {"direction", 1.0}};
            cut.time = 1'800'000'000;
            cut.job = {"J-7\nrush", "bracket", "", "=Sam"};
            cut.material = "Brass";
            cut.build = {0.0127, 3, 0.0508, ToolHolder::Shrink};
            cut.recording = "/shift/one.chatter";
            cut.id = shop.put(cut);
        }
        Shop shop(file_);
        QVERIFY(shop.machines() == std::vector{machine});
        QVERIFY(shop.tool(tool.id) == tool);
        QVERIFY(shop.materials() == std::vector{mildSteel()});
        QVERIFY(cutsIn(shop, tool.id) == std::vector{cut});
        QCOMPARE(shop.tools().at(0).cuts, 1);
        QCOMPARE(QDir(folder_->filePath(u"new folder"_s)).entryList(QDir::Files).size(), 1);
    }

    void theFixtureOfFormatOneOpensWhole() {
        std::filesystem::create_directories(file_.parent_path());
        std::filesystem::copy_file(sourcePath("tests/fixtures/shop-format-1.sqlite"), file_);
        const QByteArray before = bytes();
        Shop shop(file_);
        const std::vector<ShopMachine> machines = shop.machines();
        QCOMPARE(machines.size(), 2U);
        QVERIFY(machines[0].name == "Lathe" && machines[0].isLathe());
        QVERIFY(machines[0].limits.speedsRpm == std::vector<double>({125, 220, 370, 630, 1050, 1800}));
        QVERIFY(machines[1].limits.maxRpm == 8100.0 && machines[1].limits.spindleOverrideStep == 0.1);
        QVERIFY(machines[1].limits.curvePowers == std::vector<double>({5000, 15'000}));
        QVERIFY(machines[1].control == "mtconnect:mill" && machines[1].sensor == "audio:default");
        QVERIFY(machines[1].fit.bearingLoss == std::vector{0.05});

        const ChosenTool first = chooseTool(shop, shop.toolNumbered(machines[1].id, 1).value()).value();
        QCOMPARE(teethOf(*first.setup), 3);
        VERIFY_NEAR(first.setup->tool.stickOut.value(), 0.0508, 1e-12);
        QCOMPARE(first.material.kt, 700e6);
        QVERIFY(first.setup->material.topSpeed == 10.0);
        const std::vector<ShopCut> cuts = cutsIn(shop, first.tool.id);
        QCOMPARE(cuts.size(), 2U);
        QVERIFY(cuts[0].cut.outcome == Outcome::Stable && cuts[0].cut.judge == Judge::User);
        QVERIFY(cuts[1].cut.speedRpm == 8000.0 && cuts[1].cut.depth == 0.006 &&
                cuts[1].cut.chatterHz == 2140.0);
        QVERIFY((cuts[1].job == JobDetails{"J-100", "Bracket", "", "Day shift"}) &&
                cuts[1].time == 1'798'000'000);
        QVERIFY(cuts[1].recording == "cut.chatter" && cuts[1].cut.from == 12.0 &&
                cuts[1].cut.settings.size() == 3);
        QCOMPARE(first.taught.size(), 2U);

        const ChosenTool tapped = chooseTool(shop, shop.toolNumbered(machines[1].id, 2).value()).value();
        QCOMPARE(tapped.setup->modes.at(0).frequencyHz, 922.0);
        QVERIFY(chooseTool(shop, shop.toolNumbered(machines[0].id, 1).value()).value().setup);
        QCOMPARE(shop.deleted().at(0).name, "T3 Broken");
        QCOMPARE(bytes(), before);
    }

    void aNewerFormatIsRefusedUntouched() {
        Shop open(file_);
        equipped(open);
        Database(file_, Database::Access::Write, "newer").execute("PRAGMA user_version = 2");
        const QByteArray before = bytes();
        QVERIFY(refusalOf([&] { Shop{file_}; }).contains(u"format 2, from a newer"));
        // Also by a program that had it open already.
        QVERIFY(refusalOf([&] { open.put(sampleLathe()); }).contains(u"format 2"));
        QVERIFY(refusalOf([&] { (void)open.tools(); }).contains(u"format 2"));
        QCOMPARE(bytes(), before);
    }

    void anotherKindOfFileIsRefusedUntouched() {
        std::filesystem::create_directories(file_.parent_path());
        for (const char* name : {"format-1.chatter", "format-1.toml"}) {
            std::filesystem::remove(file_);
            std::filesystem::copy_file(sourcePath("tests/fixtures") / name, file_);
            const QByteArray before = bytes();
            QVERIFY(refusalOf([&] {
                        Shop(file_).put(sampleMill());
                    }).endsWith(u"this is not a ChatterScope shop"));
            QCOMPARE(bytes(), before);
        }
        QVERIFY(refusalOf([&] { Shop{file_.parent_path()}; }).endsWith(u"it is a folder"));
    }

    void aDamagedRowIsNamed() {
        Shop shop(file_);
        equipped(shop);
        Database(file_, Database::Access::Write, "").execute("UPDATE machines SET limits = 'max_rpm=fast'");
        QVERIFY(refusalOf([&] {
                    (void)shop.machines();
                }).contains(u"the shop is damaged: the value \"max_rpm=fast\""));
    }

    void aKillLosesNothingThatWasCommitted() {
        ChosenTool tool;
        {
            Shop shop(file_);
            tool = equipped(shop);
        }
        std::size_t before = 0;
        for (int round = 0; round < 6; ++round) {
            int told[2] = {};
            QCOMPARE(pipe(told), 0);
            const pid_t child = spawn([&] {
                Shop shop(file_);
                for (bool heard = true; heard; heard = write(told[1], "+", 1) == 1) {
                    shop.atOnce([&] {
                        shop.put(tool.made(cutAt(5000, 1, Outcome::Stable)));
                        shop.put(tool.made(cutAt(6000, 1, Outcome::Stable)));
                    });
                }
            });
            close(told[1]);
            char sign = 0;
            std::size_t committed = read(told[0], &sign, 1) == 1 ? 2 : 0;
            std::this_thread::sleep_for(std::chrono::microseconds(3100 * round + 700));
            kill(child, SIGKILL);
            endOf(child);
            while (read(told[0], &sign, 1) == 1) {
                committed += 2;
            }
            close(told[0]);
            Shop shop(file_);
            const std::size_t count = cutsIn(shop, tool.tool.id).size();
            QVERIFY(committed > 0 && count >= before + committed && count % 2 == 0);
            QCOMPARE(shop.tools().at(0).cuts, std::int64_t(count));
            before = count;
        }
    }

    void aFullDiskKeepsWhatWasCommittedAndTheShopGoesOn() {
        Shop shop(file_);
        const ChosenTool tool = equipped(shop);
        ShopCut cut = tool.made(cutAt(5000, 1, Outcome::Stable));
        cut.job.job.assign(3000, 'x');
        rlimit limit{};
        getrlimit(RLIMIT_FSIZE, &limit);
        const rlimit small{std::filesystem::file_size(file_) + 30'000, limit.rlim_max};
        const auto handler = std::signal(SIGXFSZ, SIG_IGN);
        setrlimit(RLIMIT_FSIZE, &small);
        std::size_t committed = 0;
        const QString failure = refusalOf([&] {
            for (; committed < 1000; ++committed) {
                shop.put(cut);
            }
        });
        setrlimit(RLIMIT_FSIZE, &limit);
        QVERIFY(std::signal(SIGXFSZ, handler) != SIG_ERR);
        QVERIFY2(failure.contains(u"cannot be written: the disk is full"), qPrintable(failure));
        Shop other(file_);
        QVERIFY(committed > 2);
        QCOMPARE(cutsIn(other, tool.tool.id).size(), committed);
        shop.put(cut);
        QCOMPARE(cutsIn(other, tool.tool.id).size(), committed + 1);
    }

    void severalProgramsBeginAndShareOneFile() {
        constexpr int programs = 4;
        constexpr int cutsEach = 20;
        std::vector<pid_t> children;
        for (int program = 0; program < programs; ++program) {
            children.push_back(spawn([&] {
                Shop shop(file_);
                const ShopId machine = shop.put(sampleMill("Mill " + std::to_string(program)));
                const ShopId id = putCheckedTool(shop, sampleEndMill(machine), aluminium());
                for (int cut = 0; cut < cutsEach; ++cut) {
                    shop.put(chooseTool(shop, id).value().made(cutAt(4000 + 100 * cut, 1, Outcome::Stable)));
                }
            }));
        }
        for (const pid_t child : children) {
            QCOMPARE(endOf(child), 0);
        }
        Shop shop(file_);
        QCOMPARE(shop.tools().size(), std::size_t{programs});
        for (const ToolRow& row : shop.tools()) {
            QCOMPARE(cutsIn(shop, row.id).size(), std::size_t{cutsEach});
        }
        QVERIFY(!shop.changedElsewhere());
        Shop(file_).put(sampleLathe());
        QVERIFY(shop.changedElsewhere() && !shop.changedElsewhere());
    }

    void whatIsDeletedComesBackWithItsCuts() {
        Shop shop(file_);
        const ChosenTool tool = equipped(shop);
        const ShopId cut = shop.put(tool.made(cutAt(5000, 1, Outcome::Stable)));
        shop.remove(ShopPart::Cut, cut);
        QVERIFY(cutsIn(shop, tool.tool.id).empty() && shop.tools().at(0).cuts == 0);
        shop.restore(ShopPart::Cut, cut);
        shop.remove(ShopPart::Machine, tool.machine.id);
        QVERIFY(shop.machines().empty() && shop.tools().empty() && !chooseTool(shop, tool.tool.id));
        shop.put(sampleMill());
        shop.restore(ShopPart::Machine, tool.machine.id);
        QCOMPARE(shop.machine(tool.machine.id).value().name, "Haas (2)");

        shop.remove(ShopPart::Tool, tool.tool.id);
        const ShopId successor = shop.put(sampleEndMill(tool.machine.id));
        QCOMPARE(Shop(file_).deleted().at(0).name, "T1 1/2 in rougher");
        shop.restore(ShopPart::Tool, tool.tool.id);
        QVERIFY(shop.toolNumbered(tool.machine.id, 1) == successor &&
                !shop.tool(tool.tool.id).value().entry.number);
        QCOMPARE(chooseTool(shop, tool.tool.id).value().taught.size(), 1U);
    }

    void whatMakesNoSenseIsRefusedAndNothingChanges() {
        Shop shop(file_);
        const ChosenTool tool = equipped(shop);
        const QByteArray before = bytes();
        QVERIFY(refusalOf([&] {
                    shop.put(sampleEndMill(tool.machine.id));
                }).startsWith(u"T1 is taken on this machine by 1/2 in"));
        QVERIFY(refusalOf([&] { shop.put(sampleMill("haas")); }).contains(u"already"));
        QVERIFY(refusalOf([&] { shop.put(sampleMill(" ")); }).contains(u"needs a name"));
        ShopMachine absurd = sampleMill("Fast");
        absurd.limits.maxRpm = 1e9;
        QVERIFY(refusalOf([&] { shop.put(absurd); }).startsWith(u"Highest speed must be from"));
        ShopTool stubby = sampleEndMill(tool.machine.id, 2);
        stubby.entry.stickOut = inch;
        QVERIFY(refusalOf([&] { putCheckedTool(shop, stubby, mildSteel()); }).startsWith(u"Flute length"));
        QCOMPARE(bytes(), before);
    }
};

CHATTER_TEST(ShopTest)
#include "shop_test.moc"
