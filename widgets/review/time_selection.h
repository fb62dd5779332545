// One selected stretch of time, drawn on several plots and made in any of them by mouse or keys.
#pragma once

#include "core/analysis/traces.h"

#include <QObject>

class QKeyEvent;
class QMouseEvent;

namespace chatter {

class Plot;

class TimeSelection : public QObject {
    Q_OBJECT

public:
    using QObject::QObject;

    /// The keys step by shares of what `view` shows. The plots must not be drawn once the selection is gone.
    void attach(Plot& plot, const Plot& view);
    /// Takes the selection away.
    void setLength(double seconds);

    [[nodiscard]] const std::optional<TimeSpan>& span() const { return span_; }
    /// The ends in any order. An empty stretch is none.
    void select(double from, double to);
    void clear() { select(0.0, 0.0); }

Q_SIGNALS:
    void changed();

private:
    bool eventFilter(QObject* watched, QEvent* event) override;
    bool followMouse(const Plot& plot, const QMouseEvent& event);
    bool followKey(const QKeyEvent& event);

    std::vector<Plot*> plots_;
    const Plot* view_ = nullptr;
    double length_ = 0.0;
    std::optional<TimeSpan> span_;
    std::optional<double> anchor_; ///< while the mouse drags
};

} // namespace chatter
