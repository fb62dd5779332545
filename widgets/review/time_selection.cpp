#include "widgets/review/time_selection.h"

#include "widgets/look/theme.h"
#include "widgets/plot/plot.h"

#include <QKeyEvent>
#include <QPainter>
#include <qwt_plot_item.h>

#include <algorithm>

namespace chatter {
namespace {

constexpr double timeStepPerKey = 0.02;

class Band : public QwtPlotItem {
public:
    explicit Band(const TimeSelection& selection) : selection_(selection) {}

    void draw(QPainter* painter, const QwtScaleMap& x, const QwtScaleMap& /*y*/,
              const QRectF& rect) const override {
        if (const std::optional<TimeSpan>& span = selection_.span()) {
            const auto edge = [&](double time) {
                return std::clamp(x.transform(time), rect.left() - 2, rect.right() + 2);
            };
            // A middle grey shows on the spectrogram and on both themes.
            painter->setBrush(QColor(150, 160, 175, 40));
            painter->setPen(QPen(theme().second, 1.5));
            painter->drawRect(QRectF(QPointF(edge(span->start), rect.top() - 2),
                                     QPointF(edge(span->end), rect.bottom() + 2)));
        }
    }

private:
    const TimeSelection& selection_;
};

} // namespace

void TimeSelection::attach(Plot& plot, const Plot& view) {
    plots_.push_back(&plot);
    view_ = &view;
    (new Band(*this))->attach(&plot);
    plot.installEventFilter(this);
    plot.canvas()->installEventFilter(this);
}

void TimeSelection::setLength(double seconds) {
    length_ = seconds;
    clear();
}

void TimeSelection::select(double from, double to) {
    const TimeSpan span{std::clamp(std::min(from, to), 0.0, length_),
                        std::clamp(std::max(from, to), 0.0, length_)};
    span_ = span.end > span.start ? std::optional(span) : std::nullopt;
    for (Plot* plot : plots_) {
        plot->canvas()->update();
    }
    Q_EMIT changed();
}

bool TimeSelection::eventFilter(QObject* watched, QEvent* event) {
    switch (event->type()) {
    case QEvent::MouseButtonPress:
    case QEvent::MouseMove:
    case QEvent::MouseButtonRelease: {
        const auto* plot = qobject_cast<const Plot*>(watched->parent());
        return plot != nullptr && followMouse(*plot, static_cast<const QMouseEvent&>(*event));
    }
    case QEvent::KeyPress:
        return followKey(static_cast<const QKeyEvent&>(*event));
    default:
        return false;
    }
}

bool TimeSelection::followMouse(const Plot& plot, const QMouseEvent& event) {
    const double time = plot.invTransform(QwtAxis::XBottom, event.position().x());
    if (event.type() == QEvent::MouseButtonPress) {
        const bool begins = event.button() == Qt::LeftButton && event.modifiers().testFlag(Qt::ShiftModifier);
        anchor_ = begins ? std::optional(time) : std::nullopt;
    }
    if (!anchor_) {
        return false;
    }
    select(*anchor_, time);
    if (event.type() == QEvent::MouseButtonRelease) {
        anchor_.reset();
    }
    return true;
}

bool TimeSelection::followKey(const QKeyEvent& event) {
    const QwtInterval view = view_->view(Qt::Horizontal);
    const bool arrow = event.key() == Qt::Key_Left || event.key() == Qt::Key_Right;
    if (arrow && event.modifiers().testFlag(Qt::ShiftModifier)) {
        const double middle = view.minValue() + view.width() / 2;
        TimeSpan span = span_.value_or(TimeSpan{middle, middle});
        (event.modifiers().testFlag(Qt::ControlModifier) ? span.start : span.end) +=
            (event.key() == Qt::Key_Left ? -timeStepPerKey : timeStepPerKey) * view.width();
        select(span.start, span.end);
    } else if (event.matches(QKeySequence::SelectAll)) {
        select(view.minValue(), view.maxValue());
    } else if (event.key() == Qt::Key_Escape) {
        clear();
    } else {
        return false;
    }
    return true;
}

} // namespace chatter
