// The Tap test workspace with no hammer, and the spindle that a hammer's tap refines.
#include "app/gui/shared/state/live_run.h"
#include "app/gui/shared/state/setup_document.h"
#include "app/gui/shared/state/spindle_memory.h"
#include "app/gui/workspaces/tap/tap_workspace.h"
#include "core/dynamics/weakest_mode.h"
#include "core/jobs/tap/tap_jobs.h"
#include "core/monitor/source.h"
#include "core/simulate/hammer.h"
#include "tests/support/dialogs.h"
#include "tests/support/engineer.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"
#include "widgets/controls/notice_bar.h"

#include <QCheckBox>
#include <QLabel>
#include <QMessageBox>
#include <QPushButton>
#include <QTemporaryDir>
#include <QTreeWidget>

#include <algorithm>
#include <fstream>
#include <iomanip>
#include <memory>
#include <optional>
#include <tuple>
#include <vector>

using namespace chatter;
using namespace Qt::StringLiterals;

namespace {

/// Three blows that pass for a real sensor's.
class StruckSensor : public Source {
public:
    StruckSensor(const std::vector<Mode>& modes, bool microphone)
        : hammer_(modes, {.interval = 0.6, .microphone = microphone}), info_{.stream = hammer_.info()} {}

    [[nodiscard]] const SourceInfo& info() const override { return info_; }
    std::optional<Block> read(const std::stop_token& /*stop*/) override {
        return blocks_++ < 20 ? std::optional(hammer_.next(5120)) : std::nullopt;
    }

private:
    Hammer hammer_;
    SourceInfo info_;
    int blocks_ = 0;
};

struct Striker : test::Engineer {
    explicit Striker(std::string_view example = "milling-from-tool") : Engineer({1280, 720}, example) {
        window.showWorkspace(QStringLiteral("Tap test"));
    }

    [[nodiscard]] TapJobs& jobs() const { return window.findChild<TapWorkspace*>()->jobs(); }
    [[nodiscard]] const Setup& setup() { return window.document().setup(); }
    [[nodiscard]] bool rests() const {
        return QTest::qWaitFor([this] { return !jobs().busy(); }, 60'000);
    }
    [[nodiscard]] bool press(const char* name) const {
        auto& button = named<QAbstractButton>(name);
        const bool enabled = button.isEnabled() && button.isVisible();
        button.click();
        return enabled && rests();
    }
    /// The setup's modes in x, but lower than it believes.
    [[nodiscard]] std::vector<Mode> trueModes() {
        std::vector<Mode> modes = setup().modes;
        std::erase_if(modes, [](const Mode& mode) { return mode.direction != Direction::X; });
        std::ranges::for_each(modes, [](Mode& mode) { mode.frequencyHz *= 0.94; });
        return modes;
    }
    [[nodiscard]] bool captures(const std::vector<Mode>& modes, bool microphone) const {
        jobs().capture({.title = u"sensor"_s, .sources = {[=](std::optional<double>) {
                                                  return std::make_unique<StruckSensor>(modes, microphone);
                                              }}});
        return rests();
    }
};

} // namespace

class RingWindowTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void simulatedStrikesAreCountedAndMarked() {
        Striker user;
        QVERIFY(!user.named<QTreeWidget>("Strikes").isVisible());
        QVERIFY(user.press("No hammer") && user.press("Simulate hits on the present setup"));
        auto& strikes = user.named<QTreeWidget>("Strikes");
        QVERIFY(strikes.isVisible() && !user.named<Plot>("Ring").isEmpty());
        QCOMPARE(user.label(u"strikeCount"_s).text(), u"5 of 5 strikes used"_s);
        QCOMPARE(user.window.size(), QSize(1280, 720));
        QCOMPARE(strikes.topLevelItem(0)->text(2), u"good"_s);
        QVERIFY(strikes.topLevelItem(2)->text(2).contains(u"bounce"));
        strikes.setCurrentItem(strikes.topLevelItem(2));
        QVERIFY(user.press("Remove the strike"));
        QCOMPARE(strikes.topLevelItemCount(), 4);
        QVERIFY(user.press("Use for stability") && user.setup().name.ends_with("(x from simulated hits)"));
    }

    void aMicrophoneNarrowsThePriorUndoably() {
        Striker user;
        const Setup before = user.setup();
        const Mode tool = weakestMode(user.trueModes());
        QVERIFY(user.captures({tool}, true));
        QVERIFY(user.named<QCheckBox>("No hammer").isChecked());
        // The tool, and the wrench.
        auto& heard = user.named<QTreeWidget>("Heard modes");
        QCOMPARE(heard.topLevelItemCount(), 2);
        QTreeWidgetItem* own =
            heard.topLevelItem(heard.topLevelItem(0)->text(3).contains(u"striker") ? 1 : 0);
        own->setCheckState(0, Qt::Unchecked);
        QVERIFY(!user.named<QPushButton>("Use for stability").isEnabled());
        own->setCheckState(0, Qt::Checked);
        QVERIFY(user.press("Use for stability") && user.chart().isVisible());
        const auto rung = std::ranges::find(user.setup().modes, Basis::Rung, &Mode::basis);
        QVERIFY(rung != user.setup().modes.end());
        VERIFY_WITHIN(rung->frequencyHz, tool.frequencyHz, 0.002);
        VERIFY_WITHIN(rung->dampingRatio, tool.dampingRatio, 0.05);
        user.window.document().history().undo();
        QVERIFY(user.setup() == before);
    }

    void aMonoRecordingIsTakenAsARingAndCanBeLeftAgain() {
        const QTemporaryDir folder;
        const QString file = folder.filePath(u"phone.csv"_s);
        Striker user;
        Hammer hammer(user.trueModes(), {.microphone = true});
        const Block sound = hammer.next(40000);
        std::ofstream table(file.toStdString());
        table << "time (s),sound\n" << std::setprecision(10);
        for (int index = 0; const double value : sound.channel(0)) {
            table << index++ / hammer.info().rateHz << ',' << value << '\n';
        }
        table.close();
        user.window.findChild<TapWorkspace*>()->openHits({file});
        QVERIFY(user.rests() && user.jobs().canGiveRing());
        QVERIFY(user.press("No hammer") && !user.jobs().ringing());
    }

    void saysWhereToTypeTheDimensions() {
        Striker user("milling-4-flutes");
        Setup example = user.setup();
        example.tool = {};
        std::ranges::for_each(example.modes, [](Mode& mode) { mode.basis = Basis::Example; });
        user.window.document().edit(example, u"an example"_s);
        QVERIFY(user.captures(user.trueModes(), true));
        QVERIFY(user.label(u"ringStiffness"_s).text().contains(u"In Stability"));
        QVERIFY(user.press("Use for stability") && user.setup() == example);
        QVERIFY(user.named<QLabel>("Tap test messages").text().contains(u"type the stick-out"));
    }

    void strikesAndChoicesAreNotLost() {
        const QTemporaryDir folder;
        const QString file = folder.filePath(u"ring.tap"_s);
        Striker first;
        QVERIFY(first.captures(first.trueModes(), true));
        auto& heard = first.named<QTreeWidget>("Heard modes");
        const std::vector<Mode> usual = first.jobs().heardModes();
        heard.topLevelItem(0)->setCheckState(0, Qt::Unchecked);
        QCOMPARE(first.jobs().heardModes().size(), usual.size() - 1);
        QVERIFY(test::asks(QMessageBox::Cancel, [&] { first.named<QCheckBox>("No hammer").click(); }));
        QVERIFY(first.named<QCheckBox>("No hammer").isChecked() && first.jobs().ring());
        QVERIFY(test::asks(QMessageBox::Cancel,
                           [&] { std::ignore = first.window.findChild<TapWorkspace*>()->mayClose(); }));
        test::answerWith(file);
        QVERIFY(first.press("Save the hits and the kept tests"));

        Striker second;
        second.window.openFile(file);
        QVERIFY(second.rests() && second.jobs().ringing());
        QCOMPARE(second.named<QTreeWidget>("Strikes").topLevelItemCount(), 3);
        QVERIFY(second.jobs().heardModes() == first.jobs().heardModes());
    }

    void aHammersTapRefinesTheSpindleForOtherTools() {
        Striker user;
        const Setup before = user.setup();
        QVERIFY(user.press("Simulate hits on the present setup") && user.press("Use for stability"));
        QVERIFY(!withRememberedSpindle(before));
        user.window.document().history().undo();

        user.window.showWorkspace(QStringLiteral("Tap test"));
        QVERIFY(user.captures(user.trueModes(), false) && user.press("Use for stability"));
        QVERIFY(user.window.findChild<NoticeBar*>()->text().contains(u"refined the spindle"));
        QVERIFY(user.setup().tool.fit != before.tool.fit);
        const Setup other = withRememberedSpindle(before).value_or(before);
        QCOMPARE_LT(weakestMode(other.modes).frequencyHz, 0.98 * weakestMode(before.modes).frequencyHz);
        user.window.document().history().undo();
        QVERIFY(user.setup() == before);
    }
};

CHATTER_TEST(RingWindowTest)
#include "ring_window_test.moc"
