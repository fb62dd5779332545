// A machinist at the Tools workspace of the real window, and a machine that cuts when told to.
#pragma once

#include "app/gui/shared/shop/shop_link.h"
#include "app/gui/shell/main_window.h"
#include "app/gui/workspaces/tools/tools_workspace.h"
#include "core/simulate/simulation.h"
#include "widgets/controls/banner.h"
#include "widgets/controls/notice_bar.h"

#include <QApplication>
#include <QComboBox>
#include <QDialog>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QTest>

namespace chatter::test {

/// For the program it is a real sensor at a real control. The signal pauses between the passes.
class ShopFloor : public Machine, public std::enable_shared_from_this<ShopFloor> {
public:
    /// With a second of air before and after.
    void cut(const Setup& truth, const OperatingPoint& point) {
        CutPlan plan{.speedRpm = point.speedRpm, .depth = point.depth};
        plan.airTime = 1.0;
        plan.cutTime = 2.5;
        const std::scoped_lock lock(mutex_);
        passes_.push_back(std::make_unique<Simulation>(truth, plan));
    }

    void load(int toolNumber) {
        const std::scoped_lock lock(mutex_);
        toolNumber_ = toolNumber;
    }

    [[nodiscard]] MachineState state() const override {
        const std::scoped_lock lock(mutex_);
        return {.toolNumber = toolNumber_};
    }
    [[nodiscard]] MachineInfo info() const override { return {.title = "floor", .takesOverrides = false}; }
    void setOverrides(std::optional<double> /*spindle*/, std::optional<double> /*feed*/) override {}

    /// Its channels are those of this setup's simulation.
    [[nodiscard]] SourceChoice sensor(const Setup& like) {
        SourceChoice choice{.label = QStringLiteral("floor"), .device = QStringLiteral("floor")};
        choice.open = [self = shared_from_this(),
                       stream = Simulation(like, {.speedRpm = 1000, .depth = 1e-3}).info()](
                          std::optional<double>) { return std::make_unique<Sensor>(self, stream); };
        return choice;
    }

private:
    class Sensor : public Source {
    public:
        Sensor(std::shared_ptr<ShopFloor> floor, const StreamInfo& stream)
            : floor_(std::move(floor)), info_{.title = "floor", .stream = stream, .canWait = true} {}

        [[nodiscard]] const SourceInfo& info() const override { return info_; }
        [[nodiscard]] std::shared_ptr<Machine> machine() override { return floor_; }

        std::optional<Block> read(const std::stop_token& stop) override {
            constexpr int blocksOfPass = 45;
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
            const std::scoped_lock lock(floor_->mutex_);
            if (stop.stop_requested()) {
                return std::nullopt;
            }
            if (floor_->passes_.empty()) {
                return Block(next_, info_.stream.channels.size(), 0);
            }
            const Block made =
                floor_->passes_.front()->next(static_cast<std::size_t>(info_.stream.rateHz / 10));
            Block block(next_, made.channels(), made.frames());
            for (std::size_t channel = 0; channel < made.channels(); ++channel) {
                std::ranges::copy(made.channel(channel), block.channel(channel).begin());
            }
            next_ = block.endIndex();
            if (++blocks_ % blocksOfPass == 0) {
                floor_->passes_.pop_front();
            }
            return block;
        }

    private:
        std::shared_ptr<ShopFloor> floor_;
        SourceInfo info_;
        std::int64_t next_ = 0;
        int blocks_ = 0;
    };

    mutable std::mutex mutex_;
    std::deque<std::unique_ptr<Simulation>> passes_;
    std::optional<int> toolNumber_;
};

/// As the program starts, with whatever the settings and the shop hold.
struct Machinist {
    static constexpr int patience = 120'000;

    Machinist() {
        window.resize(1366, 740);
        window.show();
        settle();
    }

    /// The open dialog's, if there is one. Of several, one that is visible.
    template <typename Widget>
    [[nodiscard]] Widget& find(const char* name) const {
        const QWidget* modal = QApplication::activeModalWidget();
        Widget* found = nullptr;
        for (Widget* widget : (modal != nullptr ? modal : &window)->findChildren<Widget*>()) {
            const QString wanted = QString::fromUtf8(name);
            if ((widget->accessibleName() == wanted || widget->objectName() == wanted) &&
                (!found || widget->isVisible())) {
                found = widget;
            }
        }
        if (found == nullptr) {
            qFatal("nothing is named %s", name);
        }
        return *found;
    }

    [[nodiscard]] QString text(const char* label) const {
        const QLabel& found = find<QLabel>(label);
        return found.isVisible() ? found.text().replace(u'\u00A0', u' ') : QString();
    }
    [[nodiscard]] bool shows(const char* button) const { return find<QAbstractButton>(button).isVisible(); }
    [[nodiscard]] const BannerContent& banner() const { return window.findChild<Banner*>()->content(); }
    [[nodiscard]] QString notices() const { return window.findChild<NoticeBar*>()->text(); }
    [[nodiscard]] const ToolLesson* lesson() const {
        return dynamic_cast<ToolsWorkspace&>(window.workspaceInView()).chart().lesson();
    }

    /// Until the store has answered.
    void settle() {
        QVERIFY(QTest::qWaitFor([&] { return !window.shop().jobs().busy(); }, patience));
        QTest::qWait(10);
    }
    [[nodiscard]] bool learns() {
        settle();
        return QTest::qWaitFor([&] { return !window.shop().jobs().busy() && lesson() != nullptr; }, patience);
    }

    void click(const char* name) {
        auto& button = find<QAbstractButton>(name);
        QVERIFY2(button.isVisible() && button.isEnabled(), name);
        button.click();
        settle();
    }
    void fill(const char* name, const char* entry) const {
        auto& field = find<QLineEdit>(name);
        QVERIFY2(field.isVisible(), name);
        field.selectAll();
        QTest::keyClicks(&field, QLatin1String(entry));
    }
    void enter(const char* name, const char* entry) {
        fill(name, entry);
        QTest::keyClick(&find<QLineEdit>(name), Qt::Key_Return);
        settle();
    }
    void pick(const char* name, const char* start) {
        auto& box = find<QComboBox>(name);
        QVERIFY2(box.isVisible(), name);
        box.setCurrentIndex(box.findText(QString::fromUtf8(start), Qt::MatchStartsWith));
        QVERIFY2(box.currentIndex() >= 0, start);
        Q_EMIT box.activated(box.currentIndex());
        settle();
    }
    /// The first action whose text, less its ampersand, begins so.
    void trigger(const char* start) {
        for (QAction* action : window.findChildren<QAction*>()) {
            if (action->text().remove(u'&').startsWith(QString::fromUtf8(start)) && action->isEnabled()) {
                action->trigger();
                settle();
                return;
            }
        }
        QFAIL(start);
    }

    MainWindow window;
};

} // namespace chatter::test
