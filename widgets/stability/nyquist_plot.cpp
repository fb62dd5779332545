// What a Nyquist plot holds and how it answers the user. How it looks is in nyquist_drawing.cpp.
#include "widgets/stability/nyquist_plot.h"

#include "core/base/round_numbers.h"
#include "core/base/units.h"
#include "widgets/look/label_text.h"

#include <QMenu>
#include <QMouseEvent>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// A gain r is drawn at 2 rᵖ / (1 + rᵖ). This p keeps four decades about 1 apart.
constexpr double compression = 0.45;
/// Beside a larger lap, −1 could not be told from the origin.
constexpr double largestLinear = 20.0;

} // namespace

NyquistView::NyquistView(QWidget* parent) : Plot(tr("Nyquist plot"), parent) {
    setAxes(Axes::Equal);
    frame();
}

void NyquistView::setLoop(NyquistPlot loop, const PointResult& result) {
    loop_ = std::move(loop);
    result_ = result;
    reading_ = isEmpty() ? NyquistReading() : readNyquist(loop_, result);
    frame();
}

void NyquistView::setRadius(Radius radius) {
    chosenRadius_ = radius;
    frame();
}

void NyquistView::setBrush(std::optional<Interval> rangeHz) {
    brush_ = rangeHz;
    frame();
}

std::span<const NyquistView::Sample> NyquistView::boldPart(std::size_t locus) const {
    if (isEmpty() || (!brush_ && locus != reading_.locus)) {
        return {};
    }
    const std::vector<Sample>& samples = loop_.loci.at(locus);
    const auto bold = [range = boldHz()](const Sample& sample) {
        return frequencyOf(sample) >= range.low && frequencyOf(sample) <= range.high;
    };
    const auto first = std::ranges::find_if(samples, bold);
    return {first,
            first == samples.end() ? first : std::find_if(samples.rbegin(), samples.rend(), bold).base()};
}

void NyquistView::frame() {
    // In steps, so that the frame stands still while the depth is dragged and the lap is seen to grow.
    constexpr double roomForTicks = 1.2;
    constexpr double aroundMinusOne = 1.3;
    QPolygonF bold{{-aroundMinusOne, -aroundMinusOne}, {1.0, aroundMinusOne / 2.0}};
    double largest = 0.0;
    for (std::size_t locus = 0; locus < loop_.loci.size(); ++locus) {
        for (const Sample& sample : boldPart(locus)) {
            bold << roomForTicks * QPointF(sample.loop.real(), sample.loop.imag());
            largest = std::max(largest, sample.detour ? INFINITY : std::abs(sample.loop));
        }
    }
    const Radius before = std::exchange(
        radius_, chosenRadius_.value_or(largest > largestLinear ? Radius::Compressed : Radius::Linear));
    const bool linear = radius_ == Radius::Linear;
    const auto side = [&](double reach) {
        return linear ? roundedUp(std::min(reach, largest > largestLinear ? rim : INFINITY),
                                  {1.0, 1.5, 2.2, 3.3, 5.0, 7.0})
                      : rim + 1.3 * arcBand;
    };
    const QRectF box = bold.boundingRect();
    const double reach = linear ? 1000.0 : 1.5 * rim;
    setHome(Qt::Horizontal, {-side(-box.left()), side(box.right())});
    setHome(Qt::Vertical, {-side(-box.top()), side(box.bottom())});
    setReach(Qt::Horizontal, {-reach, reach});
    setReach(Qt::Vertical, {-reach, reach});
    QStringList remarks;
    if (loop_.averaged) {
        remarks << tr("mean force");
    }
    if (!linear) {
        remarks << tr("compressed");
    }
    setSubtitle(remarks.join(QStringLiteral(", ")));
    before == radius_ ? replot() : resetView();
}

void NyquistView::addActions(QMenu& menu) {
    const auto addSwitch = [&](const QString& text, bool on, const auto& take) {
        QAction* action = menu.addAction(text, this, take);
        action->setCheckable(true);
        action->setChecked(on);
    };
    addSwitch(tr("&Compress the radius"), radius_ == Radius::Compressed,
              [this](bool on) { setRadius(on ? Radius::Compressed : Radius::Linear); });
    addSwitch(tr("&Show the rest faintly"), showsRest_, [this](bool on) {
        showsRest_ = on;
        replot();
    });
}

bool NyquistView::eventFilter(QObject* watched, QEvent* event) {
    if (watched == canvas() && (event->type() == QEvent::MouseMove || event->type() == QEvent::Leave)) {
        const Sample* sample = event->type() == QEvent::Leave
                                   ? nullptr
                                   : nearest(valueAt(static_cast<const QMouseEvent*>(event)->position()));
        Q_EMIT hovered(sample != nullptr ? std::optional(frequencyOf(*sample)) : std::nullopt);
    }
    return Plot::eventFilter(watched, event);
}

QPointF NyquistView::shown(std::complex<double> loop) const {
    const double gain = std::sqrt(std::norm(loop));
    if (radius_ == Radius::Compressed && gain > 0.0) {
        loop *= rim / (1.0 + std::pow(gain, -compression)) / gain;
    }
    return {loop.real(), loop.imag()};
}

bool NyquistView::isEmpty() const {
    return loop_.loci.empty();
}

PlotTable NyquistView::table() const {
    PlotTable table{.headers = {QStringLiteral("frequency_hz"), QStringLiteral("real"),
                                QStringLiteral("imaginary"), QStringLiteral("detour"),
                                QStringLiteral("locus")}};
    for (double number = 0.0; const std::vector<Sample>& locus : loop_.loci) {
        ++number;
        for (const Sample& sample : locus) {
            table.rows.push_back({frequencyOf(sample), sample.loop.real(), sample.loop.imag(),
                                  sample.detour ? 1.0 : 0.0, number});
        }
    }
    return table;
}

const NyquistView::Sample* NyquistView::nearest(QPointF point) const {
    // The faint loci are named only where the cursor is much nearer to them than to the bold part.
    constexpr double faintCountsAs = 25.0;
    const Sample* found = nullptr;
    double least = std::numeric_limits<double>::infinity();
    const auto search = [&](std::span<const Sample> part, double weight) {
        for (const Sample& sample : part) {
            const QPointF apart = shown(sample.loop) - point;
            if (const double distance = weight * QPointF::dotProduct(apart, apart);
                distance < least && !sample.detour) {
                least = distance;
                found = &sample;
            }
        }
    };
    for (std::size_t locus = 0; locus < loop_.loci.size(); ++locus) {
        search(boldPart(locus), 1.0);
        if (showsRest_) {
            search(loop_.loci[locus], faintCountsAs);
        }
    }
    return found;
}

std::optional<QPointF> NyquistView::cursorMark(QPointF point) const {
    const Sample* sample = nearest(point);
    return sample != nullptr ? std::optional(shown(sample->loop)) : std::nullopt;
}

QString NyquistView::readOut(QPointF point) const {
    const Sample* sample = nearest(point);
    return sample == nullptr
               ? QString()
               : tr("%1 Hz   gain %2   %3°")
                     .arg(fixedText(frequencyOf(*sample), 2), shortText(std::abs(sample->loop), 3),
                          fixedText(std::arg(sample->loop) / degree));
}

} // namespace chatter
