#include "widgets/controls/number_field.h"

#include "widgets/look/label_text.h"

#include <QRegularExpression>
#include <QStyle>
#include <QTimer>

#include <cmath>

namespace chatter {
namespace {

/// Long enough that the "16" of "1656" is not taken for a speed.
constexpr std::chrono::milliseconds typingRest(1200);
constexpr int allDigits = 10;

} // namespace

bool mayBeThousands(const QString& word) {
    static const QRegularExpression grouped(QStringLiteral("^[1-9]\\d{0,2}([.,])\\d{3}$"));
    const QRegularExpressionMatch match = grouped.match(word);
    return match.hasMatch() && match.captured(1) != QLocale().decimalPoint();
}

NumberField::NumberField(const QString& name, double least, double most, int decimals, QWidget* parent)
    : QLineEdit(parent), least_(least), most_(most), decimals_(decimals) {
    setAccessibleName(name);
    setAlignment(Qt::AlignRight);
    setFixedWidth(fontMetrics().horizontalAdvance(fixedText(most)) + 28);
    auto* rest = new QTimer(this);
    rest->setSingleShot(true);
    rest->setInterval(typingRest);
    connect(this, &QLineEdit::textEdited, rest, qOverload<>(&QTimer::start));
    connect(rest, &QTimer::timeout, this, &NumberField::take);
    connect(this, &QLineEdit::editingFinished, this, [this] {
        if (!take()) {
            const QString rule =
                decimals_ == 0 ? tr("%1: “%2” is not a whole number from %3 to %4.")
                               : tr("%1: “%2” is not a number from %3 to %4 without thousands separators.");
            Q_EMIT refused(rule.arg(accessibleName(), text(), fixedText(least_), fixedText(most_)));
        }
    });
}

void NumberField::setValue(std::optional<double> value) {
    const double scale = std::pow(10.0, decimals_);
    setText(value ? shortText(std::round(*value * scale) / scale, allDigits) : QString());
    take();
}

bool NumberField::take() {
    const QString entry = text().trimmed().replace(u',', u'.');
    const qsizetype point = entry.indexOf(u'.');
    bool valid = false;
    double number = entry.toDouble(&valid);
    if (!valid) {
        number = QLocale().toDouble(text(), &valid);
    }
    valid = valid && !mayBeThousands(text().trimmed()) && number >= least_ && number <= most_ &&
            (point < 0 || entry.size() - point - 1 <= decimals_) &&
            (decimals_ > 0 || number == std::floor(number));
    const bool accepted = valid || entry.isEmpty();
    setProperty("invalid", !accepted);
    style()->polish(this);
    const std::optional<double> entered = valid ? std::optional(number) : std::nullopt;
    if (accepted && entered != value_) {
        value_ = entered;
        Q_EMIT valueChanged();
    }
    return accepted;
}

} // namespace chatter
