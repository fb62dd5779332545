#include "core/jobs/stability/practice_machine.h"
#include "core/process/parameters.h"
#include "core/setup_file/setup_file.h"
#include "core/shop/composition.h"
#include "core/stability/model.h"
#include "tests/support/dialogs.h"
#include "tests/support/machinist.h"
#include "tests/support/pdf_text.h"
#include "tests/support/sample_shop.h"
#include "tests/support/scratch_settings.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include "app/report/shop_place.h"

#include <QPrintDialog>
#include <QPrinter>
#include <QTabWidget>
#include <QTreeWidget>

using namespace chatter;
using namespace chatter::test;
using namespace Qt::StringLiterals;

class ShopWindowTest : public QObject {
    Q_OBJECT

    std::optional<ScratchSettings> settings_;
    QTemporaryDir folder_;

    static bool comes(const std::function<bool()>& condition) {
        return QTest::qWaitFor(condition, Machinist::patience);
    }

    /// A real mill with T1 and T2, of which this is the first.
    static ChosenTool stockedShop() {
        Shop shop(chosenShopFile());
        const ShopId mill = shop.put(sampleMill());
        ShopTool second = sampleEndMill(mill, 2);
        second.entry.teeth = 4;
        second.entry.name = "<b>Finisher</b>";
        const ShopId first = putCheckedTool(shop, sampleEndMill(mill), aluminium());
        putCheckedTool(shop, second, aluminium());
        return chooseTool(shop, first).value();
    }

    static std::vector<ShopCut> storedCuts(ShopId tool) {
        Shop shop(chosenShopFile());
        return cutsIn(shop, tool);
    }

    static OperatingPoint chatteringOn(const Setup& truth, double speedRpm) {
        return {speedRpm,
                std::ceil(2.0 * limitAt(*makeModel(truth), speedRpm, 0.1) / millimetre) * millimetre};
    }

    static void typeCut(Machinist& user, const OperatingPoint& point) {
        user.enter("Spindle speed", QByteArray::number(point.speedRpm).constData());
        user.enter("Present depth", QByteArray::number(point.depth / millimetre).constData());
    }

    static void enterMillAndFiveTools(Machinist& user) {
        user.trigger("Inches");
        user.window.showWorkspace(u"Tools"_s);
        user.click("beginShop");
        user.fill("Name", "Haas");
        user.fill("Spindle override step", "10");
        user.click("simulatedMachine");
        user.enter("Top speed", "8100");
        for (const auto& [diameter, flutes, stickOut] : {std::tuple{"1/2", "3", "2"},
                                                         {"3/8", "4", "1 1/4"},
                                                         {".25", "2", "1"},
                                                         {"3/4", "3", "2.5"},
                                                         {"6 mm", "4", "1"}}) {
            user.fill("Diameter", diameter);
            user.fill("Flutes", flutes);
            user.fill("Stick-out", stickOut);
            user.fill("Flute length", diameter == "1/2"_qba ? "1.25" : "0.75");
            user.click("addAnother");
        }
        QTest::keyClick(QApplication::activeModalWidget(), Qt::Key_Escape);
        user.settle();
    }

    /// Returns how many cuts it took.
    static int followTheGuide(Machinist& user) {
        int made = 0;
        for (; made < 20 && user.learns() && user.shows("guideListen"); ++made) {
            user.click("guideListen");
            if (!comes([&] { return user.shows("guideAgain") || user.shows("guideListen"); }) ||
                !user.shows("guideAgain")) {
                qWarning() << "No verdict:" << user.notices();
                return -1;
            }
            const QString heard = user.text("guideText");
            user.click(heard.contains(u"chatter at") ? "guideChatter"
                       : heard.contains(u"verge")    ? "guideVerge"
                                                     : "guideStable");
        }
        return made;
    }

private Q_SLOTS:
    void init() { settings_.emplace(); }

    void fromAChatteringCutToACardThatOutlastsARestart() {
        const QString card = folder_.filePath(u"card.pdf"_s);
        QString bestRow;
        std::size_t cuts = 0;
        {
            Machinist user;
            QVERIFY(!user.find<QWidget>("toolBar").isVisible());
            enterMillAndFiveTools(user);
            QCOMPARE(user.find<QTreeView>("Tools").model()->rowCount(), 5);

            user.window.showWorkspace(u"Live"_s);
            user.pick("Tool in use", "T1 1/2 in 3-flute end mill");
            QCOMPARE(user.find<QLineEdit>("Teeth").placeholderText(), u"3"_s);
            QCOMPARE(user.find<QLineEdit>("Highest speed").placeholderText(), u"8100"_s);
            user.enter("Spindle speed", "7500");
            user.enter("Present depth", "0.5");
            user.click("simulateTool");
            QVERIFY(comes([&] {
                return user.banner().look.word == u"CHATTER" &&
                       user.text("programLine").startsWith(u"Program S");
            }));
            const QRegularExpressionMatch advised =
                QRegularExpression(
                    uR"(S(\d+) F([\d.]+) \(in/min\).* SFM.*chip load 0.003 in.*depth to ([\d.]+) in)"_s)
                    .match(user.text("programLine"));
            QVERIFY2(advised.hasMatch(), qPrintable(user.text("programLine")));
            VERIFY_WITHIN(advised.captured(2).toDouble(), advised.captured(1).toDouble() * 3 * 0.003, 0.002);
            const double advisedInLive =
                advised.captured(2).toDouble() * advised.captured(3).toDouble() * 0.25;
            QVERIFY(comes([&] { return user.window.shop().chosen()->taught.size() == 1; }));
            // A recording that begins within a cut is that cut's.
            user.window.liveRun().record(folder_.filePath(u"late.chatter"_s));
            QVERIFY(comes([&] {
                return user.window.shop().chosen()->taught.front().recording.ends_with("late.chatter");
            }));
            user.window.liveRun().engine().stopRecording();
            QVERIFY(comes([&] { return user.banner().action == u"&Apply"; }));
            user.click("apply");
            QVERIFY(comes([&] { return user.banner().look.word == u"STABLE"; }));
            user.click("start");

            user.window.showWorkspace(u"Tools"_s);
            QVERIFY(user.learns());
            const double cubicInches = inch * inch * inch / 60.0;
            const double advisedInTools =
                user.lesson()->firstBest.value().load.removalRate.value() / cubicInches;
            user.click("findBest");
            const int made = followTheGuide(user);
            QVERIFY(made > 0 && made < 20);
            QVERIFY(user.text("guideHeading").startsWith(u"No further test"));
            const ProposedCut best = user.lesson()->proposal.best.value();
            const double rate = best.load.removalRate.value() / cubicInches;
            qInfo() << made << "test cuts; in³/min at first" << advisedInTools << "and in Live"
                    << advisedInLive << "; now" << rate;
            QVERIFY(rate >= 3.0 * std::max(advisedInTools, advisedInLive) && best.point.speedRpm <= 8100);
            const Setup truth = practiceMachine(*user.window.shop().chosen()->setup);
            QVERIFY(makeModel(truth)->solve(best.point).stability == Stability::Stable);
            QVERIFY(user.window.minimumSizeHint().width() <= 1280 &&
                    user.window.minimumSizeHint().height() <= 700);

            answer<QPrintDialog>([&](QPrintDialog& dialog) {
                const QString proposed = dialog.printer()->docName();
                dialog.printer()->setOutputFileName(proposed.contains(u'/') ? card + u".wrong"_s : card);
                dialog.done(QDialog::Accepted);
            });
            user.click("guideCard");
            QVERIFY(QFile::exists(card));
            const QStringList roughing = cutTable(user.lesson()->card).rows.at(1);
            bestRow = roughing.join(u'|');
            cuts = user.window.shop().chosen()->taught.size();
            if (const std::optional<QByteArray> text = pdfText(card)) {
                for (const QString& word :
                     {u"T1 1/2 in"_s, u"Haas"_s, u"SIMULATED"_s, roughing.at(1), roughing.at(2)}) {
                    QVERIFY2(text->contains(word.toUtf8()), qPrintable(word));
                }
            }
            user.window.showWorkspace(u"Live"_s);
            user.pick("Tool in use", "T3");
            QVERIFY(user.window.close());
        }
        Machinist user;
        QVERIFY(user.find<QComboBox>("Tool in use").currentText().startsWith(u"T3 1/4 in"));
        user.pick("Tool in use", "T1");
        QCOMPARE(user.window.liveRun().keptCuts().size(), cuts);
        user.window.showWorkspace(u"Tools"_s);
        QVERIFY(user.learns());
        QCOMPARE(cutTable(user.lesson()->card).rows.at(1).join(u'|'), bestRow);
        user.find<QTabWidget>("toolTabs").setCurrentIndex(2);
        user.settle();
        QVERIFY(std::size_t(user.find<QTreeWidget>("Cuts of the tool").topLevelItemCount()) >= cuts);
    }

    void aLatheWithSixGearsIsAdvisedAmongThem() {
        const QStringList gears = u"125 220 370 630 1050 1800"_s.split(u' ');
        Machinist user;
        user.window.showWorkspace(u"Tools"_s);
        user.click("beginShop");
        user.fill("Name", "Lathe");
        user.pick("Kind", "Lathe");
        user.click("simulatedMachine");
        user.enter("Or its gear speeds", "125, 220, 370, 630, 1050, 1800");
        user.pick("It cuts", "Mild steel");
        user.fill("Diameter of the work", "30");
        user.enter("Stick-out of the work", "200");
        QVERIFY(user.learns());
        for (const QStringList& row : cutTable(user.lesson()->card).rows) {
            QVERIFY2(gears.contains(row.at(1)) || row.at(2).isEmpty(), qPrintable(row.join(u'|')));
        }
        user.click("findBest");
        QVERIFY(gears.contains(user.find<QLineEdit>("Speed of the test cut").text()));

        user.click("useInLive");
        user.enter("Spindle speed", "500");
        user.click("start");
        QVERIFY(user.notices().contains(u"The nearest is 630 rpm") &&
                !user.window.liveRun().engine().running());
        typeCut(user, chatteringOn(practiceMachine(*user.window.shop().chosen()->setup), 630));
        user.click("simulateTool");
        QVERIFY(comes([&] { return user.text("programLine").startsWith(u"Program S"); }));
        QVERIFY2(gears.contains(user.text("programLine").mid(9).section(u' ', 0, 0)),
                 qPrintable(user.text("programLine")));
        QVERIFY(user.text("programLine").contains(u"(mm/rev)") &&
                user.text("programLine").contains(u"stick-out to"));
        const QString said = user.banner().headline + u' ' + user.banner().detail;
        for (const QRegularExpressionMatch& match :
             QRegularExpression(uR"(\b\d{3,4}\b(?![ .]\d*\s?(%|mm)))"_s).globalMatch(said)) {
            QVERIFY2(gears.contains(match.captured()), qPrintable(said));
        }
    }

    void aSimulationTeachesOnlyTheToolThatItSimulates() {
        ChosenTool first = stockedShop();
        first.machine.simulated = true;
        Shop(chosenShopFile()).put(first.machine);
        Machinist user;
        const auto chatters = [&] { return comes([&] { return user.banner().look.word == u"CHATTER"; }); };
        user.window.liveRun().openDemo();
        QVERIFY(chatters());
        user.pick("Tool in use", "T1");
        QTest::qWait(500);
        user.click("simulateTool");
        QVERIFY(storedCuts(first.tool.id).empty() && chatters());

        user.pick("Tool in use", "T2");
        QVERIFY(comes([&] { return user.window.liveRun().source()->label.startsWith(u"T2"); }));
        user.enter("Present depth", "0.2");
        QVERIFY(comes([&] { return user.find<QLineEdit>("Present depth").placeholderText() == u"0.2"; }));
        QCOMPARE(storedCuts(first.tool.id).size(), 1U);
        QVERIFY(storedCuts(first.tool.id + 1).empty());
    }

    void liveFollowsTheControlAndKeepsEachCutUnderItsTool() {
        const ChosenTool first = stockedShop();
        const Setup truth = practiceMachine(*first.setup);
        const auto floor = std::make_shared<ShopFloor>();
        Machinist user;
        user.window.liveRun().setJob({"J-9", "Lid", "", "Night shift"});
        floor->load(1);
        user.window.liveRun().open(floor->sensor(truth));
        QVERIFY(comes([&] { return user.find<QComboBox>("Tool in use").currentText().startsWith(u"T1"); }));
        const QString session = folder_.filePath(u"shift.chatter"_s);
        user.window.liveRun().record(session);
        const OperatingPoint point = chatteringOn(truth, 7500);
        typeCut(user, point);
        // Looking at another tool leaves the cut with its own.
        user.window.showWorkspace(u"Tools"_s);
        user.window.shop().choose(first.tool.id + 1);
        user.settle();
        QVERIFY(user.text("toolRemark").startsWith(u"Live goes on with T1") &&
                user.text("toolHeading").contains(u"<b>"));
        floor->cut(truth, point);
        QVERIFY(comes([&] { return storedCuts(first.tool.id).size() == 1; }));
        const ShopCut kept = storedCuts(first.tool.id).front();
        QVERIFY(kept.cut.outcome == Outcome::Chatter && kept.cut.speedRpm == 7500.0 &&
                kept.cut.judge == Judge::Detector);
        VERIFY_NEAR(kept.cut.depth.value(), point.depth, 1e-12);
        QVERIFY((kept.job == JobDetails{"J-9", "Lid", "", "Night shift"}) &&
                kept.recording == session.toStdString());
        user.window.showWorkspace(u"Live"_s);
        QVERIFY(comes([&] { return user.text("programLine").startsWith(u"Program S"); }));

        // The depth and the advice were the first tool's.
        floor->load(2);
        QVERIFY(comes([&] {
            return user.find<QLineEdit>("Teeth").placeholderText() == u"4" &&
                   user.text("programLine").contains(u"Type the depth");
        }));
        floor->cut(withValue(truth, "teeth", 4), {7500, 0.3 * millimetre});
        QVERIFY(comes([&] { return storedCuts(first.tool.id + 1).size() == 1; }));
        QVERIFY(!storedCuts(first.tool.id + 1).front().cut.depth && storedCuts(first.tool.id).size() == 1);
        floor->load(7);
        QVERIFY(comes([&] { return user.find<QComboBox>("Tool in use").currentText() == u"No tool"; }));
        QVERIFY(user.notices().contains(u"T7") && !user.window.liveRun().setup());
        user.click("start");
        QVERIFY(comes([&] { return !user.window.liveRun().engine().writing(); }));

        user.pick("Tool in use", "T1");
        user.window.showWorkspace(u"Tools"_s);
        user.find<QTabWidget>("toolTabs").setCurrentIndex(2);
        user.settle();
        user.find<QTreeWidget>("Cuts of the tool").selectAll();
        user.click("openCutSession");
        QVERIFY(comes([&] { return user.window.windowTitle().contains(u"shift"); }));
    }

    void theGuideListensToARealSensorAndKeepsEachTestCutOnce() {
        const ChosenTool tool = stockedShop();
        const Setup truth = practiceMachine(*tool.setup);
        const auto floor = std::make_shared<ShopFloor>();
        Machinist user;
        user.window.liveRun().open(floor->sensor(truth));
        user.pick("Tool in use", "T1");
        user.window.showWorkspace(u"Tools"_s);
        QVERIFY(user.learns());
        user.click("findBest");
        user.enter("Depth of the test cut", "90");
        user.click("guideListen");
        QVERIFY(!user.shows("guideStop"));
        user.enter("Depth of the test cut", "0.3");
        user.click("guideListen");
        for (std::size_t made = 1; made <= 2; ++made) {
            QVERIFY(comes([&] { return user.text("guideText").startsWith(u"Listening"); }));
            const OperatingPoint point{user.find<QLineEdit>("Speed of the test cut").text().toDouble(),
                                       user.find<QLineEdit>("Depth of the test cut").text().toDouble() *
                                           millimetre};
            floor->cut(truth, point);
            QVERIFY(comes([&] { return user.shows("guideAgain"); }));
            QVERIFY(made > 1 || user.text("guideText").startsWith(u"It heard: stable"));
            user.click("guideStable");
            const std::vector<ShopCut> cuts = storedCuts(tool.tool.id);
            QVERIFY(cuts.size() == made && cuts.front().cut.judge == Judge::User &&
                    cuts.front().cut.speedRpm == point.speedRpm);
            VERIFY_NEAR(cuts.front().cut.depth.value(), point.depth, 1e-9);
        }
        QVERIFY(user.learns());
        user.click("guideStop");
        // The next cut is no test cut, and must not be taken for one.
        floor->cut(truth, {6000, 0.3 * millimetre});
        QTest::qWait(1500);
        QCOMPARE(chooseTool(*std::make_unique<Shop>(chosenShopFile()), tool.tool.id).value().taught.size(),
                 2U);
    }

    void aRefusedEntryStaysInItsDialogAndDeletingIsUndone() {
        const ChosenTool tool = stockedShop();
        Shop(chosenShopFile()).put(tool.made(cutAt(7000, 4, Outcome::Chatter)));
        Machinist user;
        user.window.showWorkspace(u"Tools"_s);
        user.click("addTool");
        QCOMPARE(user.find<QLineEdit>("T number").text(), u"3"_s);
        for (const auto& [field, entry, problem] :
             {std::tuple{"Diameter", "twelve", "Diameter: “twelve” is not a number"},
              {"Diameter", "1200", "Diameter: That is more than 320"},
              {"Diameter", "12", "Flutes: It is needed"},
              {"Flutes", "2.5", "Flutes: It must be a whole"},
              {"Flutes", "2", "Stick-out: It is needed"},
              {"T number", "2", "Stick-out: It is needed"},
              {"Stick-out", "30", "T2 is taken"},
              {"Flute length", "40", "Flute length"}}) {
            user.enter(field, entry);
            QVERIFY2(user.text("entryProblem").startsWith(QString::fromUtf8(problem)),
                     qPrintable(user.text("entryProblem")));
        }
        user.fill("T number", "3");
        user.enter("Flute length", "20");
        QVERIFY(QApplication::activeModalWidget() == nullptr);
        QCOMPARE(user.text("toolHeading"), u"T3 12 mm 2-flute end mill"_s);

        user.window.shop().choose(tool.tool.id);
        user.settle();
        user.trigger("Delete the tool");
        QVERIFY(!user.window.shop().chosen() && !user.window.liveRun().setup());
        user.trigger("Undo");
        QCOMPARE(user.window.shop().chosen()->taught.size(), 1U);
        user.trigger("Delete the machine");
        QVERIFY(user.shows("beginShop"));
        user.trigger("Undo");
        QCOMPARE(user.find<QTreeView>("Tools").model()->rowCount(), 3);
    }

    void stabilityShowsTheChosenToolAndSavesIntoTheShop() {
        const ChosenTool tool = stockedShop();
        Machinist user;
        user.pick("Tool in use", "T1");
        user.window.showWorkspace(u"Stability"_s);
        SetupDocument& document = user.window.document();
        QVERIFY(document.setup() == *tool.setup);
        Setup tapped = document.setup();
        tapped.modes = loadSetup("milling-4-flutes").modes;
        document.edit(tapped, {cutAt(5000, 1, Outcome::Stable, Judge::User)}, u"tap"_s);
        // Another program's cut comes meanwhile.
        Shop(chosenShopFile()).put(tool.made(cutAt(7000, 4, Outcome::Chatter)));
        QVERIFY(comes([&] { return user.window.shop().chosen()->taught.size() == 1; }));
        QVERIFY(document.modified() && user.window.liveRun().setup()->modes == tool.setup->modes);
        for (int saving = 0; saving < 2; ++saving) {
            user.trigger("Save setup");
            QVERIFY(!document.modified() && document.cuts().size() == 2 &&
                    storedCuts(tool.tool.id).size() == 2);
        }
        QVERIFY(user.window.liveRun().setup()->modes == tapped.modes);

        document.openExample("milling-demo");
        user.settle();
        QVERIFY(!user.window.shop().chosen() && user.window.liveRun().setup()->name == document.setup().name);
    }

    void aShopThatHasGoneIsMissedAndComesBack() {
        const ChosenTool tool = stockedShop();
        Machinist().pick("Tool in use", "T1");
        const std::filesystem::path away = folder_.filePath(u"away"_s).toStdString();
        std::filesystem::rename(chosenShopFile(), away);
        Machinist user;
        QVERIFY(user.notices().contains(u"is no longer there") && !user.window.liveRun().setup());
        std::filesystem::rename(away, chosenShopFile());
        QVERIFY(comes(
            [&] { return user.window.liveRun().setup() && *user.window.liveRun().setup() == *tool.setup; }));
    }

    void aListIsImportedAndTheShopCanBePointedElsewhere() {
        stockedShop();
        QFile list(folder_.filePath(u"mill.tbl"_s));
        QVERIFY(list.open(QIODevice::WriteOnly) && list.write("T1 P1 D0.375 Z+3.2 ;3/8 end mill\n") > 0 &&
                list.flush());
        {
            Machinist user;
            answer<QMessageBox>([](QMessageBox& box) {
                for (QAbstractButton* button : box.buttons()) {
                    if (button->text() == u"&Inches") {
                        button->click();
                    }
                }
            });
            user.window.openFile(list.fileName());
            QVERIFY(comes([&] { return user.notices().startsWith(u"Tools added: 1"); }));
            if (QWidget* notes = QApplication::activeModalWidget()) {
                notes->close();
            }
            VERIFY_NEAR(user.window.shop().chosen()->tool.entry.diameter.value(), 0.375 * inch, 1e-12);
            QVERIFY(user.text("toolRemark").contains(u"its number of flutes and its stick-out"));
            user.trigger("Undo");
            QCOMPARE(user.window.shop().catalogue().tools.size(), 2U);
            QVERIFY(user.window.shop().catalogue().tools.at(0).number == 1);

            user.window.shop().openFile(list.fileName());
            user.settle();
            QVERIFY(user.notices().contains(u"not a ChatterScope shop") &&
                    user.window.shop().catalogue().tools.size() == 2);
            answerWith(folder_.filePath(u"other.sqlite"_s));
            user.trigger("Use another shop file");
            QVERIFY2(user.shows("beginShop"),
                     qPrintable(user.notices() +
                                QString::fromStdString(user.window.shop().jobs().file().string())));
        }
        QCOMPARE(chosenShopFile().filename().string(), "other.sqlite");
        QVERIFY(Machinist().window.shop().catalogue().machines.empty());
    }
};

CHATTER_TEST(ShopWindowTest)
#include "shop_window_test.moc"
