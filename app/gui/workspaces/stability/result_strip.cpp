#include "app/gui/workspaces/stability/result_strip.h"

#include "core/stability/planning/remedies.h"
#include "widgets/look/label_text.h"
#include "widgets/look/sentence_text.h"
#include "widgets/look/theme.h"

#include <QPainter>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

namespace chatter {
namespace {

constexpr int stripHeight = 88;
constexpr int verdictWidth = 204;
constexpr int figuresHeight = 44;
constexpr int padding = 12;
constexpr int shapeSize = 36;
constexpr int growthWidth = 74;
constexpr int kindWidth = 190;

QString figureText(std::optional<double> value, const QString& unit, std::optional<int> decimals = {}) {
    if (!value) {
        return QStringLiteral("–");
    }
    const double size = std::abs(*value);
    QString number = QStringLiteral("∞");
    if (std::isfinite(size)) {
        number = decimals || size >= 100.0 ? fixedText(size, decimals.value_or(0)) : shortText(size, 3);
    }
    return (*value < 0.0 ? QStringLiteral("−") : QString()) + number + unit;
}

QString kindText(Bifurcation kind) {
    switch (kind) {
    case Bifurcation::Flip:
        return QObject::tr("period doubling (flip)");
    case Bifurcation::Fold:
        return QObject::tr("in step with the cut (fold)");
    case Bifurcation::Hopf:
        break;
    }
    return QObject::tr("a tone of its own (Hopf)");
}

void useFont(QPainter& painter, int pixels, bool bold) {
    QFont font = painter.font();
    font.setPixelSize(pixels);
    font.setBold(bold);
    painter.setFont(font);
}

} // namespace

ResultStrip::ResultStrip(QWidget* parent) : QWidget(parent) {
    setObjectName(QStringLiteral("result"));
    setFixedHeight(stripHeight);
    expiry_.setSingleShot(true);
    expiry_.setInterval(outdatedPatience);
    connect(&expiry_, &QTimer::timeout, this, [this] { setMessage(tr("Solving…").toStdString()); });
}

void ResultStrip::setResult(const PointResult& result, const ModelTraits& traits) {
    using enum StateLook::Tone;
    expiry_.stop();
    kind_.clear();
    switch (result.stability) {
    case Stability::Stable:
        look_ = result.burstGain > harmfulBurstGain ? StateLook{Caution, tr("BURSTS")}
                                                    : StateLook{Good, tr("STABLE")};
        break;
    case Stability::Unstable:
        look_ = {traits.banded ? Caution : Danger, tr("UNSTABLE")};
        kind_ = traits.banded ? tr("finitely") : QString();
        break;
    case Stability::InfinitelyUnstable:
        look_ = {Danger, tr("UNSTABLE")};
        kind_ = tr("infinitely");
        break;
    case Stability::Undecided:
        look_ = {Neutral, tr("UNDECIDED")};
        break;
    }
    listFigures(result, traits);
    setSentence(result.doubt);
}

void ResultStrip::setAssumption(const Message& assumption) {
    assumption_ = inWords(assumption);
    setSentence(given_);
}

void ResultStrip::listFigures(const PointResult& result, const ModelTraits& traits) {
    figures_.clear();
    if (result.stability == Stability::Undecided) {
        return;
    }
    // A figure that the model has keeps its place even where this point lacks it.
    const auto has = [&](Layer layer) { return std::ranges::count(traits.layers, layer) > 0; };
    if (result.multiplier) {
        figures_.push_back({tr("Multiplier"), figureText(result.multiplier, {}, 3)});
    }
    if (result.growthRate || has(Layer::Growth)) {
        figures_.push_back({tr("Growth"), figureText(result.growthRate, tr(" /s")), growthWidth});
    }
    if (result.chatterHz || has(Layer::Frequency)) {
        figures_.push_back({tr("Frequency"), figureText(result.chatterHz, tr(" Hz"), 1)});
    }
    if (result.kind) {
        figures_.push_back(
            {result.stability == Stability::Stable ? tr("Slowest to die away") : tr("Kind of chatter"),
             kindText(*result.kind), kindWidth});
    }
    if (result.burstGain) {
        figures_.push_back({tr("Bursts grow"),
                            figureText(std::min(*result.burstGain, 9999.0),
                                       *result.burstGain > 9999.0 ? tr("+ times") : tr(" times")),
                            100});
    }
    if (has(Layer::Waves)) {
        figures_.push_back({tr("Waves"), figureText(result.waves, {}, 0), 0});
        figures_.push_back({tr("Precession"), figureText(result.precession, {}, 4)});
    }
    if (result.unstableRoots && !result.multiplier) {
        figures_.push_back({tr("Unstable roots"), figureText(result.unstableRoots, {}, 0)});
    }
    if (result.gainMarginDb || has(Layer::GainMargin)) {
        figures_.push_back({tr("Gain margin"), figureText(result.gainMarginDb, tr(" dB"), 2)});
    }
    if (result.phaseMarginDeg || has(Layer::PhaseMargin)) {
        figures_.push_back({tr("Phase margin"), figureText(result.phaseMarginDeg, tr("°"))});
        figures_.push_back({tr("Damping est."), figureText(result.dampingEstimate, {}, 4)});
    }
}

void ResultStrip::setMessage(const Message& message) {
    expiry_.stop();
    look_ = {StateLook::Tone::Neutral, tr("NO RESULT")};
    kind_.clear();
    figures_.clear();
    setSentence(message);
}

void ResultStrip::expire() {
    setSentence({});
    if (!expiry_.isActive()) {
        expiry_.start();
    }
}

void ResultStrip::setInches(bool inches) {
    inches_ = inches;
    setSentence(given_);
}

void ResultStrip::setSentence(const Message& sentence) {
    given_ = sentence;
    sentence_ = inWords(sentence, inches_);
    QStringList parts;
    for (const Figure& figure : figures_) {
        parts << figure.caption + u' ' + figure.value;
    }
    if (!figures_.empty() && !assumption_.isEmpty()) {
        parts << assumption_;
    }
    parts << sentence_;
    setAccessibleName((look_.word + u' ' + kind_).trimmed());
    setAccessibleDescription(parts.join(u'\n'));
    setToolTip(figures_.empty() ? QString() : parts.first(parts.size() - 1).join(u'\n'));
    update();
}

void ResultStrip::paintEvent(QPaintEvent*) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(theme().panel);
    painter.drawRoundedRect(rect(), 8, 8);
    drawVerdict(painter, {0, 0, verdictWidth, height()});

    QRect box = rect().adjusted(verdictWidth + padding, 4, -padding, -2);
    if (!figures_.empty()) {
        drawFigures(painter, {box.topLeft(), QSize(box.width(), figuresHeight)});
        box.setTop(box.top() + figuresHeight);
    }
    constexpr int flags = Qt::AlignLeft | Qt::AlignVCenter | Qt::TextWordWrap;
    painter.setPen(theme().text);
    for (int pixels = 14; pixels >= 10; --pixels) {
        useFont(painter, pixels, false);
        if (painter.boundingRect(box, flags, sentence_).height() <= box.height()) {
            break;
        }
    }
    painter.drawText(box, flags, sentence_);
}

void ResultStrip::drawVerdict(QPainter& painter, const QRect& box) const {
    painter.setBrush(look_.fill());
    painter.drawRoundedRect(box, 8, 8);
    drawShape(painter, look_, QPointF(padding + shapeSize / 2.0, box.height() / 2.0), shapeSize);
    const QRect words = box.adjusted(shapeSize + 2 * padding - 2, 0, 0, 0);
    painter.setPen(look_.ink());
    useFont(painter, 21, true);
    if (painter.fontMetrics().horizontalAdvance(look_.word) > words.width() - padding) {
        useFont(painter, 19, true);
    }
    painter.drawText(words.translated(0, kind_.isEmpty() ? 0 : -10), Qt::AlignVCenter, look_.word);
    useFont(painter, 15, false);
    painter.drawText(words.translated(0, 14), Qt::AlignVCenter, kind_);
    if (!figures_.empty()) {
        useFont(painter, 12, false);
        painter.drawText(box.adjusted(0, 0, 0, -6), Qt::AlignHCenter | Qt::AlignBottom, assumption_);
    }
}

void ResultStrip::drawFigures(QPainter& painter, const QRect& box) const {
    // Columns go by their captions, so that they stand still while the digits change.
    constexpr int gap = 12;
    constexpr double widestStretch = 1.5;
    constexpr double tightestStretch = 0.93;
    useFont(painter, 11, false);
    const auto need = [captions = painter.fontMetrics()](const Figure& figure) {
        return gap + std::max(captions.horizontalAdvance(figure.caption), figure.width);
    };
    // Rather than run into each other, the last ones are left to the tooltip.
    std::span<const Figure> shown = figures_;
    int needed = std::transform_reduce(shown.begin(), shown.end(), 0, std::plus(), need);
    while (shown.size() > 1 && tightestStretch * needed > box.width()) {
        needed -= need(shown.back());
        shown = shown.first(shown.size() - 1);
    }
    const double stretch = std::min(widestStretch, 1.0 * box.width() / needed);
    const bool roomy = stretch > 1.15;
    QRect cell(box.topLeft(), QSize(0, box.height() / 2));
    for (const Figure& figure : shown) {
        cell.setWidth(qRound(stretch * need(figure)));
        painter.setPen(theme().mutedText);
        useFont(painter, 11, false);
        painter.drawText(cell, Qt::AlignVCenter,
                         painter.fontMetrics().elidedText(figure.caption, Qt::ElideRight, cell.width()));
        painter.setPen(theme().text);
        useFont(painter, roomy ? 15 : 13, true);
        painter.drawText(cell.translated(0, cell.height() - 3), Qt::AlignVCenter, figure.value);
        cell.translate(cell.width(), 0);
    }
}

} // namespace chatter
