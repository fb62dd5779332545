// The real window on its Stability workspace, and the hands that work it.
#pragma once

#include "app/gui/shell/main_window.h"
#include "core/jobs/stability/learning_jobs.h"
#include "core/jobs/stability/stability_jobs.h"
#include "tests/support/scratch_settings.h"
#include "widgets/form/value_field.h"
#include "widgets/stability/chart_plot.h"

#include <QAction>
#include <QComboBox>
#include <QLabel>
#include <QMouseEvent>
#include <QSlider>
#include <QTabWidget>
#include <QTest>

namespace chatter::test {

/// As the program starts, with whatever the settings hold.
struct Desk {
    template <typename Widget>
    [[nodiscard]] Widget& named(const char* name) const {
        for (Widget* widget : window.findChildren<Widget*>()) {
            if (widget->accessibleName() == QString::fromUtf8(name)) {
                return *widget;
            }
        }
        qFatal("nothing is named %s", name);
    }

    [[nodiscard]] ChartPlot& chart() const {
        const QList<ChartPlot*> charts = jobs().parent()->findChildren<ChartPlot*>();
        return **std::ranges::find(charts, QStringLiteral("Stability chart"), &Plot::name);
    }
    [[nodiscard]] const QWidget& strip() const {
        return *window.findChild<QWidget*>(QStringLiteral("result"));
    }
    [[nodiscard]] QLabel& label(const QString& objectName) const {
        return *window.findChild<QLabel*>(objectName);
    }
    [[nodiscard]] StabilityJobs& jobs() const { return *window.findChild<StabilityJobs*>(); }

    /// Waits until nothing is being computed.
    [[nodiscard]] bool settles() const {
        return QTest::qWaitFor(
            [this] {
                QTest::qWait(20);
                return !jobs().busy() && !jobs().parent()->findChild<LearningJobs*>()->busy();
            },
            120'000);
    }

    void type(const char* name, const char* text) const {
        auto& field = named<ValueField>(name);
        field.selectAll();
        QTest::keyClicks(&field, QLatin1String(text));
        QTest::keyClick(&field, Qt::Key_Return);
    }

    /// The first action whose text begins so.
    void trigger(const QString& text) const {
        const auto actions = window.findChildren<QAction*>();
        (*std::ranges::find_if(actions, [&](const QAction* action) {
            return action->text().startsWith(text);
        }))->trigger();
    }

    void chooseMaterial(const QString& name) const {
        auto& materials = named<QComboBox>("Typical material");
        Q_EMIT materials.activated(materials.findText(name, Qt::MatchContains));
    }

    /// Brings up every tab that it lies in.
    static void reveal(QWidget& widget) {
        for (QWidget* outer = widget.parentWidget(); outer != nullptr; outer = outer->parentWidget()) {
            auto* tabs = qobject_cast<QTabWidget*>(outer);
            for (int tab = 0; tabs != nullptr && tab < tabs->count(); ++tab) {
                if (tabs->widget(tab) == &widget || tabs->widget(tab)->isAncestorOf(&widget)) {
                    tabs->setCurrentIndex(tab);
                }
            }
        }
    }

    /// A step of a drag with the left button: its press, a move or its release.
    static void mouse(QWidget& widget, QEvent::Type type, QPointF place) {
        QMouseEvent event(type, place, widget.mapToGlobal(place),
                          type == QEvent::MouseMove ? Qt::NoButton : Qt::LeftButton,
                          type == QEvent::MouseButtonRelease ? Qt::NoButton : Qt::LeftButton, {});
        QCoreApplication::sendEvent(&widget, &event);
    }

    static QPointF handleOf(const QSlider& slider) {
        return {1.0 * slider.width() * slider.value() / slider.maximum(), slider.height() / 2.0};
    }

    MainWindow window;
};

struct Engineer : ScratchSettings, Desk {
    explicit Engineer(QSize size = {1280, 720}, std::string_view example = "wheel-basic") {
        window.document().openExample(example);
        window.resize(size);
        window.show();
        window.showWorkspace(QStringLiteral("Stability"));
    }
};

} // namespace chatter::test
