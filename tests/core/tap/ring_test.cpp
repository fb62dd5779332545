// Modes from a ring alone, on sounds written from the formula of a damped oscillator.
#include "core/tap/ring.h"
#include "core/wording/ring.h"
#include "shop_rings.h"
#include "tests/support/refusal.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <QTest>

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

using namespace chatter;
using namespace Qt::StringLiterals;
using test::Shop;
using test::Trouble;

namespace {

Shop twoModeShop() {
    return {.modes = {{820.0, 0.02, 1.0}, {2350.0, 0.035, 0.6}}, .rateHz = 16000.0};
}

bool hearsOnly(const Ring& ring, const Shop& shop) {
    return std::ranges::equal(ring.modes(), shop.modes, [](const Mode& found, const test::RingingPart& own) {
        return std::abs(found.frequencyHz / own.hz - 1.0) < 0.003 &&
               std::abs(found.dampingRatio / own.damping - 1.0) < 0.06;
    });
}

bool warnsOf(const Ring& ring, const Message& message) {
    return std::ranges::count(ring.warnings, message) == 1;
}

} // namespace

class RingTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void findsTheModesInAShop_data() {
        QTest::addColumn<Shop>("shop");
        const auto row = [](const char* name, const std::function<void(Shop&)>& change) {
            Shop shop = twoModeShop();
            change(shop);
            QTest::newRow(name) << shop;
        };
        row("8 kHz", [](Shop& shop) { shop.rateHz = 8000.0; });
        row("96 kHz", [](Shop& shop) { shop.rateHz = 96000.0; });
        row("no noise at all", [](Shop& shop) { shop.noise = 0.0; });
        row("a loud click", [](Shop& shop) { shop.click = 3.0; });
        row("hum louder than the ring",
            [](Shop& shop) { shop.tones = {{60.0, 0.0, 2.0}, {180.0, 0.0, 0.5}}; });
        row("a fan beside a mode", [](Shop& shop) { shop.tones = {{850.0, 0.0005, 0.05}}; });
        row("clipped", [](Shop& shop) { shop.clipAt = 0.4; });
        row("double strikes", [](Shop& shop) { shop.bounce = 0.6; });
        row("strong and weak", [](Shop& shop) { shop.strengths = {0.1, 10.0, 1.0}; });
        row("quick strikes", [](Shop& shop) { shop.interval = 0.2; });
        row("a close pair", [](Shop& shop) { shop.modes[1] = {845.0, 0.02, 0.7}; });
        row("low and lightly damped", [](Shop& shop) { shop.modes = {{140.0, 0.005, 1.0}}; });
        row("a record that is only the ring", [](Shop& shop) {
            shop.strengths = {1.0};
            shop.first = 0.0;
            shop.interval = 0.1;
        });
    }

    void findsTheModesInAShop() {
        QFETCH(const Shop, shop);
        const Ring ring = test::ringIn(shop);
        QCOMPARE(ring.usedStrikes(), shop.strengths.size());
        QVERIFY(hearsOnly(ring, shop));
    }

    void tellsTheStrikerFromTheToolUnlessOverruled() {
        Shop shop = twoModeShop();
        shop.striker = {{3100.0, 0.001, 0.8}};
        const Ring ring = test::ringIn(shop);
        QVERIFY(hearsOnly(ring, shop));
        QCOMPARE(ring.heard.size(), 3U);
        QVERIFY(warnsOf(ring, say::strikerRings(3100.0)));
        HeardChoices choices;
        choices.choose(ring.heard[2], true);
        choices.choose(ring.heard[0], false);
        const std::vector<Mode> chosen = ring.modes({Direction::Y}, choices);
        QVERIFY(chosen.size() == 2 && chosen[1].direction == Direction::Y);
        VERIFY_WITHIN(chosen[1].dampingRatio, 0.001, 0.05);
    }

    void leavesOutAClankOfSomethingElse() {
        const Shop shop = twoModeShop();
        auto strikes = test::strikesIn(test::soundOf(shop), shop.rateHz);
        const Shop clank{.modes = {{1400.0, 0.01, 2.0}}, .rateHz = shop.rateHz, .strengths = {1.0}};
        strikes.push_back(test::strikesIn(test::soundOf(clank), shop.rateHz).at(0));
        const Ring ring = ringOf(strikes);
        QVERIFY(hearsOnly(ring, shop) && warnsOf(ring, say::ringInOneStrike(1400.0)));
    }

    void doesNotTakeALimitersOvertonesForModes() {
        const Shop shop = twoModeShop();
        std::vector<double> sound = test::soundOf(shop);
        std::ranges::for_each(sound, [](double& value) { value = std::tanh(value); });
        const Ring ring = ringOf(test::strikesIn(sound, shop.rateHz));
        QVERIFY(hearsOnly(ring, shop) && warnsOf(ring, say::ringDistorted()));
    }

    void doesNotTakeAnEarlyEchoForACombOfModes() {
        const Shop shop{.modes = {{3756.0, 0.03, 1.0}}};
        const std::vector<double> direct = test::soundOf(shop);
        for (const std::size_t delay : {150U, 180U, 300U, 480U}) {
            std::vector<double> sound = direct;
            for (std::size_t at = delay; at < sound.size(); ++at) {
                sound[at] += 0.2 * direct[at - delay];
            }
            QVERIFY(hearsOnly(ringOf(test::strikesIn(sound, shop.rateHz)), shop));
        }
    }

    void inventsNothing() {
        Shop shop{.tones = {{50.0, 0.0, 0.3}, {730.0, 0.002, 0.1}}, .rateHz = 16000.0, .interval = 4.0};
        QVERIFY(test::ringIn(shop).failure == say::noStrikeFound());
        shop.interval = 0.7;
        shop.click = 2.0;
        for (const double room : {0.0, 0.1, 1.0}) {
            shop.room = room;
            const Ring clicks = test::ringIn(shop);
            QVERIFY(clicks.usedStrikes() > 0 && clicks.modes().empty() &&
                    warnsOf(clicks, say::noRingStandsOut()));
        }
        std::vector<double> fanStarts(32000);
        for (std::size_t at = 24000; at < fanStarts.size(); ++at) {
            fanStarts[at] = std::sin(0.3 * static_cast<double>(at));
        }
        QVERIFY(ringOf(test::strikesIn(fanStarts, 16000.0)).modes().empty());
    }

    void saysWhatIsDoubtful() {
        Shop shop{.modes = {{820.0, 0.02, 1.0}}, .rateHz = 16000.0, .strengths = {1.0}, .noise = 0.3};
        const Ring faint = test::ringIn(shop);
        QVERIFY(faint.heard.size() == 1 && faint.heard[0].dampingDoubtful &&
                warnsOf(faint, say::onlyOneStrike()));
        shop = twoModeShop();
        QVERIFY(test::ringIn(shop).warnings.empty());
        shop.room = 0.2;
        QVERIFY(warnsOf(test::ringIn(shop), say::ringEchoes()));
    }

    void isBlindToBlocksAndLeavesOutAStrikeWithAHole() {
        const Shop shop = twoModeShop();
        std::vector<double> sound = test::soundOf(shop);
        sound[static_cast<std::size_t>(1.22 * shop.rateHz)] = NAN;
        const auto strikes = test::strikesIn(sound, shop.rateHz, 37);
        QVERIFY(std::ranges::equal(
            strikes, test::strikesIn(sound, shop.rateHz, sound.size()),
            [](const auto& one, const auto& other) { return one->samples == other->samples; }));
        VERIFY_NEAR(strikes.at(2)->time, 1.9, 0.006);
        const Ring ring = ringOf(strikes);
        QVERIFY(ring.strikes.at(1).remark == say::strikeLostSamples() && ring.usedStrikes() == 4);
        QVERIFY(hearsOnly(ring, shop));
    }

    void refusesWhatCannotHoldARing() {
        const auto refusal = [](const StreamInfo& stream) {
            return test::refusalOf([&] { const StrikeFinder finder(stream, std::nullopt); });
        };
        QVERIFY(refusal({100.0, {{"sound", "", {}, {}}}}).contains(u"not 100 Hz"));
        QVERIFY(refusal({8000.0, {{"hammer", "N", {}, {}}}}).contains(u"only forces"));
        auto strikes = test::strikesIn(test::soundOf(twoModeShop()), 16000.0);
        strikes.push_back(test::strikesIn(test::soundOf(twoModeShop()), 22050.0).at(0));
        QVERIFY(test::refusalOf([&] { std::ignore = ringOf(strikes); }).contains(u"one rate"));
    }

    /// The figures of docs/tap-test.md are this with RING_SURVEY=100.
    void survey_data() {
        QTest::addColumn<int>("trouble");
        QTest::addColumn<double>("leastRight");
        const std::vector<std::pair<const char*, double>> rows{
            {"quiet", 0.95}, {"noise", 0.9}, {"tones", 0.9}, {"clipping", 0.7},  {"bounces", 0.85},
            {"wrench", 0.9}, {"pair", 0.9},  {"room", 0.5},  {"loud room", 0.0}, {"all", 0.25}};
        for (int index = 0; const auto& [name, share] : rows) {
            QTest::newRow(name) << index++ << share;
        }
    }

    void survey() {
        QFETCH(const int, trouble);
        QFETCH(const double, leastRight);
        const int count = std::max(8, qEnvironmentVariableIntValue("RING_SURVEY"));
        test::RingScore score;
        for (int seed = 9000; seed < 9000 + count; ++seed) {
            const Shop shop =
                test::randomShop(static_cast<std::uint64_t>(seed), static_cast<Trouble>(trouble));
            score.add(shop, test::ringIn(shop));
        }
        qInfo("%d modes: %d found, %d with their damping, %d invented, %d wrong with no warning", score.modes,
              score.found, score.wellDamped, score.invented, score.unwarned);
        QCOMPARE_GE(score.wellDamped, leastRight * score.modes);
        QCOMPARE_LE(score.unwarned, 0.03 * score.modes);
    }
};

CHATTER_TEST(RingTest)
#include "ring_test.moc"
