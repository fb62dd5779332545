#include "widgets/form/value_field.h"

#include "core/base/text.h"
#include "widgets/controls/number_field.h"
#include "widgets/look/label_text.h"

#include <QKeyEvent>
#include <QLabel>
#include <QRegularExpression>
#include <QStyle>

namespace chatter {

std::optional<double> typedNumber(QString word) {
    if (mayBeThousands(word)) {
        return std::nullopt;
    }
    return parseNumber(word.replace(u',', u'.').replace(u'−', u'-').toStdString());
}

ValueField::ValueField(const QString& name, QWidget* parent) : QLineEdit(parent) {
    setAccessibleName(name);
    setAlignment(Qt::AlignRight);
    // The default would cut a wheel's list of pitches short.
    setMaxLength(std::numeric_limits<int>::max());
    connect(this, &QLineEdit::editingFinished, this, &ValueField::take);
}

void ValueField::setUnitSize(double size) {
    unitSize_ = size;
    setValues(values_);
}

QString ValueField::textOf(double value) const {
    if (whole_) {
        return fixedText(value);
    }
    constexpr int digits = 6;
    constexpr int convertedDigits = 4;
    const double shown = shortText(value / unitSize_, digits).size() > digits + 1 || unitSize_ != 1.0
                             ? QString::number(value / unitSize_, 'g', convertedDigits).toDouble()
                             : value;
    return shortText(shown, digits).replace(QStringLiteral("e+0"), QStringLiteral("e")).remove(u'+');
}

void ValueField::setValues(std::vector<double> values) {
    values_ = std::move(values);
    QStringList words;
    for (const double value : values_) {
        words << textOf(value);
    }
    if (const QString shown = words.join(QStringLiteral("; ")); shown != text()) {
        setText(shown);
        setCursorPosition(0);
    }
    setModified(false);
    setProblem({});
}

void ValueField::setProblem(const QString& cause) {
    if (std::exchange(problem_, cause) != cause) {
        setProperty("invalid", !cause.isEmpty());
        setAccessibleDescription(cause);
        style()->polish(this);
        Q_EMIT problemChanged(cause);
    }
}

QLabel* ValueField::createProblemLabel() {
    auto* label = new QLabel;
    label->setProperty("problem", true);
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    label->hide();
    connect(this, &ValueField::problemChanged, label, [label](const QString& cause) {
        label->setText(cause);
        label->setVisible(!cause.isEmpty());
    });
    return label;
}

bool ValueField::event(QEvent* event) {
    if (event->type() == QEvent::ShortcutOverride && !isModified()) {
        // With nothing being typed, Undo and Redo are the window's.
        const auto* key = static_cast<const QKeyEvent*>(event);
        if (key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo)) {
            return false;
        }
    }
    if (event->type() == QEvent::KeyPress && static_cast<const QKeyEvent*>(event)->key() == Qt::Key_Escape) {
        setValues(values_);
        return true;
    }
    return QLineEdit::event(event);
}

void ValueField::take() {
    if (!isModified()) {
        return;
    }
    setModified(false);
    static const QRegularExpression gap(QStringLiteral(",?[;\\s]+"));
    std::vector<double> values;
    for (const QString& word : text().split(gap, Qt::SkipEmptyParts)) {
        const std::optional<double> number = typedNumber(word);
        if (!number) {
            setProblem(
                tr("“%1” is not a number. Write it without a unit or thousands separators.").arg(word));
            return;
        }
        values.push_back(*number * unitSize_);
    }
    setProblem({});
    Q_EMIT entered(values);
}

} // namespace chatter
