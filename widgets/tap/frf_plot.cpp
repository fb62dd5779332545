#include "widgets/tap/frf_plot.h"

#include "core/tap/tap_result.h"
#include "widgets/look/label_text.h"
#include "widgets/look/theme.h"

#include <QMenu>
#include <QMouseEvent>
#include <QPainter>
#include <qwt_scale_engine.h>

#include <algorithm>
#include <numbers>

namespace chatter {
namespace {

using Part = FrfPlot::Part;

constexpr double grabPixels = 6.0;
/// Around the curve, as a share of its extent.
constexpr double peakHeadroom = 0.12;
/// Above a peak, for its mode's number.
constexpr double tagRoom = 0.15;
/// A line this many times the fit is noise, and does not set the scale.
constexpr double mostOverFit = 1.5;
/// A logarithmic scale shows four decades, has a factor's room around the curve, and cannot show zero.
constexpr double deepestLog = 1e4;
constexpr double logHeadroom = 1.8;
constexpr double tiniest = 1e-30;
constexpr int planeDivisions = 8;

QString nameOf(Part part) {
    return QStringList{QObject::tr("Magnitude"),      QObject::tr("Phase"),     QObject::tr("Real part"),
                       QObject::tr("Imaginary part"), QObject::tr("Coherence"), QObject::tr("Nyquist plot")}
        .at(static_cast<int>(part));
}

QwtInterval padded(double low, double high) {
    return {low - peakHeadroom * (high - low), high + peakHeadroom * (high - low)};
}

bool trusted(const Frf& frf, double frequencyHz) {
    return frequencyHz >= frf.lowHz && frequencyHz <= frf.highHz;
}

QPolygonF placed(const Canvas& canvas, QPolygonF curve) {
    for (QPointF& point : curve) {
        point = canvas.place(point);
    }
    return curve;
}

} // namespace

FrfPlot::FrfPlot(Part part) : Plot(nameOf(part)), part_(part) {
    if (part == Part::Nyquist) {
        setAxes(Axes::Equal);
    } else {
        setTickUnit(QwtAxis::XBottom, tr("Hz"));
    }
}

void FrfPlot::setResult(std::shared_ptr<const TapResult> result, Quantity quantity, bool simulated,
                        bool inches) {
    result_ = std::move(result);
    quantity_ = quantity;
    unit_ =
        shownUnit(std::array{"µm/N", "(mm/s)/N", "(m/s²)/N"}.at(static_cast<std::size_t>(quantity)), inches);
    grabbedHz_.reset();
    trace();
    if (!isEmpty()) {
        frame();
    }
    for (const int axis : {QwtAxis::XBottom, QwtAxis::YLeft}) {
        setAxisVisible(axis, !isEmpty() && part_ != Part::Nyquist);
    }
    setSubtitle(simulated && !isEmpty() ? tr("simulated") : QString());
    setAxisLabel(QwtAxis::YLeft, unit(), {});
    replot();
}

void FrfPlot::setLogarithmic(bool logarithmic) {
    logarithmic_ = logarithmic;
    if (logarithmic) {
        setAxisScaleEngine(QwtAxis::YLeft, new QwtLogScaleEngine);
    } else {
        setAxisScaleEngine(QwtAxis::YLeft, new QwtLinearScaleEngine);
    }
    if (!isEmpty()) {
        frame();
    }
    resetView();
}

QString FrfPlot::unit() const {
    if (part_ == Part::Phase || part_ == Part::Coherence) {
        return part_ == Part::Phase ? tr("degrees") : tr("0 to 1");
    }
    return unit_.name;
}

QPointF FrfPlot::pointOf(double frequencyHz, std::complex<double> receptance) const {
    const auto order = static_cast<std::size_t>(quantity_);
    std::complex<double> value = receptance / unit_.size;
    for (std::size_t taken = 0; taken < order; ++taken) {
        value *= std::complex(0.0, 2.0 * std::numbers::pi * frequencyHz);
    }
    switch (part_) {
    case Part::Magnitude:
        return {frequencyHz, std::max(std::abs(value), tiniest)};
    case Part::Phase: {
        // Wrapped opposite the phase at resonance, so that noise does not make it jump between modes.
        const double resonance = 90.0 * (static_cast<double>(order) - 1.0);
        const double degrees = std::arg(value) * 180.0 / std::numbers::pi;
        return {frequencyHz, resonance + std::remainder(degrees - resonance, 360.0)};
    }
    case Part::Real:
        return {frequencyHz, value.real()};
    case Part::Imaginary:
        return {frequencyHz, value.imag()};
    default:
        return {value.real(), value.imag()};
    }
}

void FrfPlot::trace() {
    frequenciesHz_.clear();
    measured_.clear();
    fitted_.clear();
    if (!result_ || (part_ == Part::Coherence && result_->frf.coherence.empty())) {
        return;
    }
    const Frf& frf = result_->frf;
    for (std::size_t line = 0; line < frf.frequenciesHz.size(); ++line) {
        const double hz = frf.frequenciesHz[line];
        if (part_ == Part::Nyquist && !trusted(frf, hz)) {
            continue;
        }
        frequenciesHz_.push_back(hz);
        if (part_ == Part::Coherence) {
            measured_ << QPointF(hz, frf.coherence[line]);
            continue;
        }
        measured_ << pointOf(hz, frf.receptance[line]);
        if (!result_->fitted.empty() && trusted(frf, hz)) {
            fitted_ << pointOf(hz, result_->fitted[line]);
        }
    }
}

void FrfPlot::frame() {
    const Frf& frf = result_->frf;
    // At the band's low end the noise and the fit's residual mass, both divided by ω², can dwarf the modes.
    const std::vector<Mode>& modes = result_->fit.modes;
    const double fromHz = modes.empty() ? 0.0 : std::min(modes.front().frequencyHz, frf.highHz) / 2;
    QPolygonF inBand;
    qsizetype place = 0;
    for (std::size_t line = 0; line < frequenciesHz_.size(); ++line) {
        if (trusted(frf, frequenciesHz_[line])) {
            const QPointF point = measured_[static_cast<qsizetype>(line)];
            const QPointF fit = fitted_.value(place++, point);
            if (frequenciesHz_[line] >= fromHz) {
                inBand << (std::abs(point.y()) > mostOverFit * std::abs(fit.y()) ? fit : point);
            }
        }
    }
    const QRectF bounds = QPolygonF(inBand + QPolygonF{{0.0, 0.0}}).boundingRect();
    QwtInterval height = padded(bounds.top(), bounds.bottom());
    if (hasHandles()) {
        height.setMaxValue(height.maxValue() + tagRoom * height.width());
    }
    if (logarithmic_) {
        const double top = std::max(bounds.bottom(), tiniest);
        const double least = std::clamp(inBand.boundingRect().top(), top / deepestLog, top);
        height = {least / logHeadroom, top * logHeadroom * logHeadroom};
    } else if (part_ == Part::Magnitude) {
        height.setMinValue(0.0);
    } else if (part_ == Part::Coherence) {
        height = {0.0, 1.05};
    } else if (part_ == Part::Phase) {
        const double resonance = 90.0 * (static_cast<int>(quantity_) - 1);
        height = {resonance - 180.0, resonance + 180.0};
    }
    setHome(Qt::Vertical, height);
    if (part_ == Part::Nyquist) {
        setHome(Qt::Horizontal, padded(bounds.left(), bounds.right()));
    } else {
        setHome(Qt::Horizontal, {0.0, std::min(frequenciesHz_.back(), (1.0 + peakHeadroom) * frf.highHz)});
        setReach(Qt::Horizontal, {0.0, frequenciesHz_.back()});
    }
}

PlotTable FrfPlot::table() const {
    PlotTable table{.headers = {QStringLiteral("frequency_hz")}};
    const bool plane = part_ == Part::Nyquist;
    for (const Part part : plane ? std::vector{Part::Real, Part::Imaginary} : std::vector{part_}) {
        table.headers << QStringLiteral("%1 [%2]").arg(nameOf(part), unit());
    }
    for (std::size_t line = 0; line < frequenciesHz_.size(); ++line) {
        const QPointF point = measured_[static_cast<qsizetype>(line)];
        if (plane) {
            table.rows.push_back({frequenciesHz_[line], point.x(), point.y()});
        } else if (view(Qt::Horizontal).contains(point.x())) {
            table.rows.push_back({point.x(), point.y()});
        }
    }
    return table;
}

QString FrfPlot::readOut(QPointF point) const {
    if (isEmpty()) {
        return {};
    }
    const bool plane = part_ == Part::Nyquist;
    const auto nearest = std::ranges::min_element(measured_, {}, [&](QPointF at) {
        return std::abs(at.x() - point.x()) + (plane ? std::abs(at.y() - point.y()) : 0.0);
    });
    const double hz = frequenciesHz_[static_cast<std::size_t>(nearest - measured_.begin())];
    const QString value = plane ? tr("%1, %2 i").arg(shortText(nearest->x(), 3), shortText(nearest->y(), 3))
                                : shortText(nearest->y(), 3);
    return tr("%1 Hz   %2 %3").arg(fixedText(hz, 1), value, part_ == Part::Coherence ? QString() : unit());
}

std::vector<LegendEntry> FrfPlot::legendEntries() const {
    if (isEmpty() || part_ == Part::Phase || part_ == Part::Imaginary || part_ == Part::Coherence) {
        return {};
    }
    std::vector<LegendEntry> entries{{{Glyph::Line, theme().accent}, tr("measured")}};
    if (!fitted_.isEmpty()) {
        entries.push_back({{Glyph::Line, theme().second}, tr("fit")});
    }
    if (part_ != Part::Nyquist) {
        entries.push_back({{Glyph::Patch, withAlpha(theme().good, 70)}, tr("trusted band")});
    }
    return entries;
}

void FrfPlot::drawContent(const Canvas& canvas) const {
    const QRectF& rect = canvas.rect;
    if (part_ == Part::Nyquist) {
        drawPlane(canvas);
    } else {
        const QRectF band(QPointF(canvas.x.transform(result_->frf.lowHz), rect.top()),
                          QPointF(canvas.x.transform(result_->frf.highHz), rect.bottom()));
        canvas.painter.fillRect(band & rect, withAlpha(theme().good, 30));
        drawGrid(canvas);
    }
    canvas.drawCurve(placed(canvas, measured_), QPen(theme().accent, fitted_.isEmpty() ? 1.5 : 3.4));
    if (!fitted_.isEmpty()) {
        canvas.drawCurve(placed(canvas, fitted_), QPen(theme().second, 1.7));
    }
    if (hasHandles()) {
        drawModes(canvas);
    } else if (part_ == Part::Nyquist) {
        int number = 0;
        for (const Mode& mode : result_->fit.modes) {
            const auto line =
                std::ranges::lower_bound(frequenciesHz_, mode.frequencyHz) - frequenciesHz_.begin();
            const QPointF at = canvas.place(fitted_.value(line));
            const QString text = tr("%1: %2 Hz").arg(++number).arg(fixedText(mode.frequencyHz));
            if (line < fitted_.size() && rect.contains(at)) {
                canvas.drawTag(text, at, theme().neutral, Qt::white);
            }
        }
    }
}

void FrfPlot::drawPlane(const Canvas& canvas) const {
    QPainter& painter = canvas.painter;
    const QRectF& rect = canvas.rect;
    const double step = QwtScaleArithmetic::divideInterval(canvas.y.sDist(), planeDivisions, 10);
    const auto ticks = [step](const QwtScaleMap& map) {
        return QwtLinearScaleEngine()
            .divideScale(map.s1(), map.s2(), 0, 0, step)
            .ticks(QwtScaleDiv::MajorTick);
    };
    const auto rule = [&](double value, const QLineF& line, QPointF label) {
        painter.setPen(value == 0.0 ? theme().mutedText : theme().grid);
        painter.drawLine(line);
        painter.setPen(theme().mutedText);
        painter.drawText(label + QPointF(3.0, -3.0), shortText(value));
    };
    const double lowest = rect.bottom() - 2 * painter.fontMetrics().height();
    for (const double value : ticks(canvas.y)) {
        if (const double y = canvas.y.transform(value); y < lowest) {
            rule(value, {rect.left(), y, rect.right(), y}, {rect.left(), y});
        }
    }
    // Every other number, since they are wider than high.
    for (const double value : ticks(canvas.x)) {
        const double x = canvas.x.transform(value);
        if (std::lround(value / step) % 2 == 0) {
            rule(value, {x, rect.top(), x, rect.bottom()}, {x, rect.bottom()});
        }
    }
    painter.drawText(rect, Qt::AlignRight | Qt::AlignTop,
                     tr("Real part across, imaginary part up, in %1").arg(unit()));
}

void FrfPlot::drawModes(const Canvas& canvas) const {
    int number = 0;
    for (const Mode& mode : result_->fit.modes) {
        ++number;
        const double x = canvas.x.transform(grabbedHz_ == mode.frequencyHz ? pointerHz_ : mode.frequencyHz);
        if (x >= canvas.rect.left() && x <= canvas.rect.right()) {
            canvas.painter.setPen(QPen(theme().mutedText, 1.0, Qt::DashLine));
            canvas.painter.drawLine(QLineF(x, canvas.rect.top(), x, canvas.rect.bottom()));
            canvas.drawTag(QString::number(number), {x, canvas.rect.top()}, theme().neutral, Qt::white);
        }
    }
}

bool FrfPlot::hasHandles() const {
    return !isEmpty() && part_ != Part::Nyquist && part_ != Part::Coherence;
}

std::optional<double> FrfPlot::modeAt(double pixel) const {
    std::optional<double> found;
    double nearest = grabPixels;
    for (const Mode& mode : result_->fit.modes) {
        if (const double off = std::abs(transform(QwtAxis::XBottom, mode.frequencyHz) - pixel);
            off <= nearest) {
            nearest = off;
            found = mode.frequencyHz;
        }
    }
    return found;
}

void FrfPlot::addActions(QMenu& menu) {
    if (!hasHandles() || !modeMoved) {
        return;
    }
    menu.addAction(tr("&Add a mode at %1 Hz").arg(fixedText(pointerHz_)), this,
                   [this, hz = pointerHz_] { modeMoved(std::nullopt, hz); })
        ->setEnabled(trusted(result_->frf, pointerHz_));
    if (const std::optional<double> hz = modeAt(transform(QwtAxis::XBottom, pointerHz_))) {
        menu.addAction(tr("&Drop the mode at %1 Hz").arg(fixedText(*hz)), this,
                       [this, hz] { modeMoved(hz, std::nullopt); });
    }
}

bool FrfPlot::drag(const QMouseEvent& event) {
    pointerHz_ = valueAt(event.position()).x();
    const std::optional<double> under = modeAt(event.position().x());
    if (event.type() == QEvent::MouseButtonPress && event.button() == Qt::LeftButton) {
        grabbedHz_ = under;
    }
    if (!grabbedHz_) {
        canvas()->setCursor(under ? Qt::SizeHorCursor : Qt::CrossCursor);
        return false;
    }
    pointerHz_ = std::clamp(pointerHz_, result_->frf.lowHz, result_->frf.highHz);
    if (event.type() == QEvent::MouseButtonRelease) {
        if (const std::optional<double> from = std::exchange(grabbedHz_, std::nullopt); from != under) {
            modeMoved(from, pointerHz_);
        }
    }
    replot();
    return true;
}

bool FrfPlot::eventFilter(QObject* watched, QEvent* event) {
    const QEvent::Type type = event->type();
    const bool mouse =
        type == QEvent::MouseButtonPress || type == QEvent::MouseMove || type == QEvent::MouseButtonRelease;
    if (mouse && watched == canvas() && hasHandles() && modeMoved &&
        drag(static_cast<const QMouseEvent&>(*event))) {
        return true;
    }
    return Plot::eventFilter(watched, event);
}

} // namespace chatter
