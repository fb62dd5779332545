#include "core/learn/belief.h"
#include "core/process/engagement.h"
#include "core/process/parameters.h"
#include "core/process/predicted_modes.h"
#include "core/process/process_kind.h"
#include "core/setup_file/examples.h"
#include "core/setup_file/setup_file.h"
#include "core/shop/composition.h"
#include "core/shop/cut_tracker.h"
#include "core/shop/shop_import.h"
#include "tests/support/refusal.h"
#include "tests/support/sample_shop.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <QTemporaryDir>
#include <QTest>

using namespace chatter;
using namespace chatter::test;
using namespace Qt::StringLiterals;

class CompositionTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> folder_;
    std::optional<Shop> shop_;
    ShopId mill_ = 0;
    ShopId tool_ = 0;

    ChosenTool chosen() { return chooseTool(*shop_, tool_).value(); }

    void edit(const std::function<void(ToolEntry&)>& change, const Material& material = aluminium()) {
        ToolEntry entry = chosen().tool.entry;
        change(entry);
        putCheckedTool(*shop_, withEntry(chosen().tool, entry), material);
    }

    /// Ten readings a second, in each state for so many seconds.
    static std::vector<Observation> tracked(const std::vector<std::pair<Reading, double>>& stretches) {
        CutTracker tracker;
        std::vector<Observation> cuts;
        int tenths = 0;
        for (auto [reading, seconds] : stretches) {
            for (const int end = tenths + static_cast<int>(10 * seconds); tenths < end; ++tenths) {
                reading.time = tenths / 10.0;
                std::ranges::copy(tracker.add(reading, 6000.0, 0.002), std::back_inserter(cuts));
            }
        }
        return cuts;
    }

private Q_SLOTS:
    void init() {
        shop_.reset();
        folder_.emplace();
        shop_.emplace(folder_->filePath(u"shop.sqlite"_s).toStdString());
        mill_ = shop_->put(sampleMill());
        tool_ = putCheckedTool(*shop_, sampleEndMill(mill_), aluminium());
    }

    void aToolComposesTheSetupThatOneWouldTypeForIt() {
        const Setup typed = parseSetup(R"(format = 1
            name = "T1 1/2 in rougher on Haas"
            [milling]
            teeth = 3
            diameter_mm = 12.7
            radial_depth_mm = 6.35
            direction = "down"
            kt_n_per_mm2 = 700
            kn_n_per_mm2 = 210
            feed_mm_per_tooth = 0.0762
            [tool]
            stickout_mm = 50.8
            flute_length_mm = 31.75
            holder = "collet"
            spindle = "40"
            [material]
            top_speed_m_per_min = 1000
            [machine]
            max_rpm = 8100)",
                                       "typed");
        QCOMPARE(setupText(*chosen().setup), setupText(typed));
        QVERIFY(chosen().setup->modes == typed.modes && hasPredictedModes(typed));
    }

    void aChangeOfTheMachineReachesItsTools() {
        const double before = weakestResonance(*chosen().setup).stiffness;
        ShopMachine router = chosen().machine;
        router.spindle = SpindleKind::Router;
        router.limits.maxRpm = 24'000;
        shop_->put(router);
        QVERIFY(chosen().setup->machine.maxRpm == 24'000.0);
        QVERIFY(weakestResonance(*chosen().setup).stiffness != before);
    }

    void whatAListLeavesOutIsAskedForAndNeverGuessed() {
        edit([](ToolEntry& entry) { entry.teeth.reset(), entry.stickOut.reset(); });
        QVERIFY(!chosen().setup);
        QCOMPARE(english(chosen().lack),
                 "This tool has no chart until it is given its number of flutes and its stick-out.");
    }

    void withNoFluteLengthTheShankStaysOutOfTheWork() {
        edit([](ToolEntry& entry) { entry.fluteLength.reset(); });
        VERIFY_NEAR(chosen().setup->tool.fluteLength.value(), 0.75 * inch, 1e-9);
    }

    void cuttingSpeedsSuitTheToolAndItsMaterial() {
        edit([](ToolEntry& entry) { entry.material = ToolMaterial::Hss; }, mildSteel());
        VERIFY_NEAR(topCuttingSpeed(*chosen().setup).value() * 60.0, 33.0, 1e-6);
        edit([](ToolEntry& entry) { entry.material = ToolMaterial::Carbide; }, mildSteel());
        VERIFY_NEAR(topCuttingSpeed(*chosen().setup).value() * 60.0, 150.0, 1e-6);
        // One that was typed for steel is not for titanium.
        edit([](ToolEntry& entry) { entry.topSpeed = 3.0; }, mildSteel());
        QVERIFY(topCuttingSpeed(*chosen().setup) == 3.0);
        const ChosenTool titanium = chooseTool(*shop_, tool_, {typicalMaterials().at(9)}).value();
        VERIFY_NEAR(topCuttingSpeed(*titanium.setup).value() * 60.0, 45.0, 1e-6);
    }

    void everyExampleOfMillingAndTurningComesBackAsItWent() {
        for (const ExampleSetup& example : exampleSetups()) {
            const NotedSetup noted = loadExample(example.name);
            if (noted.setup.process.kind().grinding) {
                QVERIFY(refusalOf([&] { importSetup(*shop_, mill_, noted, {}); }).contains(u"grinding"));
                continue;
            }
            const ShopId machine = shop_->put(machineOf(noted.setup, std::string(example.name)));
            const ChosenTool tool = chooseTool(*shop_, importSetup(*shop_, machine, noted, 1)).value();
            QVERIFY2(tool.setup, example.name.data());
            Setup back = *tool.setup;
            back.name = noted.setup.name;
            back.tool.spindle = noted.setup.tool.spindle;
            QCOMPARE(setupText(back), setupText(noted.setup));
            QVERIFY2(back.modes == noted.setup.modes, example.name.data());
        }
    }

    void tapsHoldOnlyAtTheirStickOut() {
        Setup tapped = *chosen().setup;
        tapped.modes = loadSetup("milling-4-flutes").modes;
        storeChangedSetup(*shop_, chosen(), tapped, {});
        QVERIFY(chosen().setup->modes == tapped.modes);
        edit([](ToolEntry& entry) { entry.stickOut = 3.0 * inch; });
        QVERIFY(tapsAreOutdated(chosen().tool) &&
                std::ranges::all_of(chosen().setup->modes, &Mode::fromDimensions));
        edit([](ToolEntry& entry) { entry.stickOut = 50.8 * millimetre, entry.width = 2 * millimetre; });
        QVERIFY(chosen().setup->modes == tapped.modes);
        VERIFY_NEAR(engagementOf(*chosen().setup).sweptWidth.value(), 0.002, 1e-12);
    }

    void cutsTeachOnlyTheToolAndMaterialThatMadeThem() {
        shop_->put(chosen().made(cutAt(7000, 4, Outcome::Chatter)));
        shop_->put(chosen().made(cutAt(6000, 1, Outcome::Stable, Judge::Simulation)));
        shop_->put(chosen().made({.outcome = Outcome::Stable, .speedRpm = 5000.0}));
        QCOMPARE(chosen().taught.size(), 1U);
        edit([](ToolEntry& entry) { entry.stickOut = 1.5 * inch; });
        QVERIFY(chosen().taught.empty());
        edit([](ToolEntry& entry) { entry.stickOut = 2.0 * inch; }, mildSteel());
        QVERIFY(chosen().taught.empty());
        // A cut keeps the width at which it was made.
        edit([](ToolEntry& entry) { entry.width = 1 * millimetre; });
        VERIFY_NEAR(widthOf(chosen().cuts().at(0)).value(), 0.25 * inch, 1e-12);
        QCOMPARE(Belief(*chosen().setup, chosen().cuts()).learntCount(), 1U);

        ShopMachine simulated = chosen().machine;
        simulated.simulated = true;
        shop_->put(simulated);
        QVERIFY(chosen().taught.size() == 1 && chosen().cuts().at(0).speedRpm == 6000.0);
    }

    void aShiftOfOneCutDoesNotCrowdOutTheTestCuts() {
        const ChosenTool tool = chosen();
        shop_->atOnce([&] {
            shop_->put(tool.made(cutAt(7000, 4, Outcome::Chatter)));
            for (int pass = 0; pass < 3000; ++pass) {
                shop_->put(tool.made(cutAt(6000 + pass % 7, 2, Outcome::Stable)));
            }
        });
        QCOMPARE(chosen().taught.size(), 2U);
        QCOMPARE(shop_->tools().at(0).cuts, 3001);
    }

    void theUsersWordReplacesWhatWasHeardButNotLaterChatter() {
        shop_->put(chosen().made(cutAt(7000, 4, Outcome::Chatter)));
        shop_->put(chosen().made(cutAt(7010, 4, Outcome::Stable, Judge::User)));
        QVERIFY(chosen().taught.size() == 1 && chosen().cuts()[0].outcome == Outcome::Stable);
        shop_->put(chosen().made(cutAt(7000, 4, Outcome::Chatter)));
        QVERIFY(chosen().taught.size() == 2 && chosen().cuts()[1].outcome == Outcome::Chatter);
    }

    void aChangedSetupGoesBackAndCutsThatCameMeanwhileStay() {
        shop_->put(chosen().made(cutAt(7000, 4, Outcome::Chatter), {.job = "J-1"}));
        for (int repeat = 0; repeat < 2; ++repeat) {
            shop_->put(chosen().made(cutAt(5000, 1, Outcome::Stable)));
        }
        const ChosenTool lent = chosen();
        shop_->put(chosen().made(cutAt(3000, 1, Outcome::Stable)));
        std::vector<Observation> cuts = lent.cuts();
        cuts[0].outcome = Outcome::Stable;
        cuts[1] = cutAt(8000, 2, Outcome::Chatter, Judge::User);
        storeChangedSetup(*shop_, lent,
                          withValue(withMaterial(*lent.setup, aluminium()).value(), "max_rpm", 7500), cuts);

        QVERIFY(chosen().machine.limits.maxRpm == 7500.0 && chosen().material == aluminium());
        const std::vector<ShopCut> kept = chosen().taught;
        QCOMPARE(kept.size(), 3U);
        QVERIFY(kept[0].cut.outcome == Outcome::Stable && kept[0].job.job == "J-1");
        QVERIFY(kept[1].cut.speedRpm == 3000.0 && kept[2].cut.speedRpm == 8000.0);
        QCOMPARE(shop_->tools().at(0).cuts, 3);
    }

    void aListThatIsImportedAgainKeepsWhatTheUserAdded() {
        shop_->put(chosen().made(cutAt(7000, 4, Outcome::Chatter)));
        const std::vector<ToolEntry> listed{
            {.number = 1, .name = "From the control", .diameter = 12.7 * millimetre},
            {.number = 2, .diameter = 0.006},
            {.number = 3, .diameter = 0.006, .teeth = 2, .stickOut = 0.01, .fluteLength = 0.02}};
        const ImportResult result = importTools(*shop_, mill_, listed, mildSteel());
        QVERIFY(result.added.size() == 1 && result.updated.size() == 1 && result.incomplete == 1);
        QVERIFY(result.notes.size() == 1 && result.notes[0].starts_with("T3 is left out. Flute length"));
        QVERIFY(chosen().tool.entry.teeth == 3 && chosen().material == aluminium() &&
                chosen().taught.size() == 1);

        importTools(*shop_, mill_, std::vector<ToolEntry>{{.number = 1, .diameter = 0.02}}, mildSteel());
        QVERIFY(!chosen().tool.entry.number && chosen().setup && chosen().taught.size() == 1);
        QVERIFY(shop_->tool(shop_->toolNumbered(mill_, 1).value()).value().entry.diameter == 0.02);
    }

    void eachPassIsOneCutAndAQuietEntryIsNone() {
        const Reading air{.state = CutState::NoCut};
        const Reading quiet{.state = CutState::Stable, .speedRpm = 5995.0};
        const Reading gliding{.state = CutState::Chatter, .speedRpm = 5995.0, .chatterHz = 700.0};
        const Reading loud{.state = CutState::Chatter, .speedRpm = 5995.0, .chatterHz = 930.0};
        const std::vector<Observation> cuts = tracked({{air, 1},
                                                       {quiet, 3},
                                                       {air, 1},
                                                       {quiet, 3},
                                                       {air, 1},
                                                       {quiet, 2},
                                                       {gliding, 0.3},
                                                       {loud, 5},
                                                       {quiet, 2},
                                                       {air, 1},
                                                       {quiet, 0.5},
                                                       {air, 1}});
        QCOMPARE(cuts.size(), 3U);
        QVERIFY(cuts[0].outcome == Outcome::Stable && cuts[0].speedRpm == 6000.0 && cuts[0].depth == 0.002);
        QVERIFY(cuts[1].from == 5.0 && cuts[1].to == 7.9);
        QVERIFY(cuts[2].outcome == Outcome::Chatter && cuts[2].chatterHz == 930.0 && cuts[2].from == 11.0);
    }

    void aQuietCutWithADoubtfulToneProvesNothing() {
        const Reading quiet{.state = CutState::Stable};
        const Reading air{.state = CutState::NoCut};
        const Reading ringing{.reasonCode = "tone-unexplained"};
        QVERIFY(tracked({{quiet, 1.5}, {ringing, 1.5}, {quiet, 0.5}, {air, 1}}).empty());
        QCOMPARE(tracked({{ringing, 2}, {air, 1}, {quiet, 5}, {ringing, 0.3}, {quiet, 3}, {air, 1}}).size(),
                 1U);
    }

    void aLongCutIsKeptBeforeItEndsAndAnotherToolsIsNot() {
        QCOMPARE(tracked({{{.state = CutState::Stable}, 100}}).size(), 1U);
        const Reading other{.state = CutState::Stable, .misfit = Misfit{6000.0, 4}};
        QVERIFY(tracked({{other, 40}, {{.state = CutState::NoCut}, 1}}).empty());
    }
};

CHATTER_TEST(CompositionTest)
#include "composition_test.moc"
