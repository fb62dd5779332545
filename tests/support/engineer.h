// The real window on its Stability workspace, and the hands that work it.
#pragma once

#include "app/gui/shell/main_window.h"
#include "core/jobs/stability/stability_jobs.h"
#include "tests/support/scratch_settings.h"
#include "widgets/form/value_field.h"
#include "widgets/stability/chart_plot.h"

#include <QMouseEvent>
#include <QSlider>
#include <QTest>

namespace chatter::test {

struct Engineer {
    explicit Engineer(QSize size = {1280, 720}, std::string_view example = "wheel-basic") {
        window.document().openExample(example);
        window.resize(size);
        window.show();
        window.showWorkspace(QStringLiteral("Stability"));
    }

    template <typename Widget>
    [[nodiscard]] Widget& named(const char* name) const {
        for (Widget* widget : window.findChildren<Widget*>()) {
            if (widget->accessibleName() == QString::fromUtf8(name)) {
                return *widget;
            }
        }
        qFatal("nothing is named %s", name);
    }

    [[nodiscard]] ChartPlot& chart() const { return *jobs().parent()->findChild<ChartPlot*>(); }
    [[nodiscard]] StabilityJobs& jobs() const { return *window.findChild<StabilityJobs*>(); }

    /// Waits until nothing is being computed.
    [[nodiscard]] bool settles() const {
        return QTest::qWaitFor(
            [this] {
                QTest::qWait(20);
                return !jobs().busy();
            },
            120'000);
    }

    void type(const char* name, const char* text) const {
        auto& field = named<ValueField>(name);
        field.selectAll();
        QTest::keyClicks(&field, QLatin1String(text));
        QTest::keyClick(&field, Qt::Key_Return);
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

    ScratchSettings settings;
    MainWindow window;
};

} // namespace chatter::test
