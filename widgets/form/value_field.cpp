#include "widgets/form/value_field.h"

#include "core/process/values.h"
#include "widgets/form/typed_values.h"
#include "widgets/look/label_text.h"

#include <QApplication>
#include <QKeyEvent>
#include <QLabel>
#include <QStyle>

namespace chatter {

ValueField::ValueField(const QString& name, QWidget* parent) : QLineEdit(parent) {
    setAccessibleName(name);
    setAlignment(Qt::AlignRight);
    // The default would cut a wheel's list of pitches short.
    setMaxLength(std::numeric_limits<int>::max());
    connect(this, &QLineEdit::editingFinished, this, &ValueField::take);
}

void ValueField::setUnit(const SizedUnit& shown, double givenSize) {
    unit_ = shown;
    givenSize_ = givenSize;
    setValues(values_);
}

QString ValueField::textOf(double value) const {
    if (whole_) {
        return fixedText(value);
    }
    // What was typed shows whole. What was converted or computed has digits without end.
    constexpr int typedDigits = 6;
    constexpr double noise = 1e-9;
    const double shown = value * givenSize_ / unit_.size;
    const int computedDigits = std::abs(shown) < 1e-3 ? 2 : 4;
    const bool typed = std::abs(roundedToDigits(shown, typedDigits) - shown) <= noise * std::abs(shown);
    return shortText(roundedToDigits(shown, typed ? typedDigits : computedDigits), typedDigits)
        .replace(QStringLiteral("e+0"), QStringLiteral("e"))
        .remove(u'+');
}

QString ValueField::textOf(const std::vector<double>& values) const {
    QStringList words;
    for (const double value : values) {
        words << textOf(value);
    }
    return words.join(QStringLiteral("; "));
}

void ValueField::setValues(std::vector<double> values) {
    values_ = std::move(values);
    if (const QString shown = textOf(values_); shown != text()) {
        setText(shown);
        setCursorPosition(0);
    }
    setModified(false);
    setProblem({});
}

void ValueField::followValues(std::vector<double> values) {
    if (values != values_ || (problem_.isEmpty() && !isModified())) {
        setValues(std::move(values));
    }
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
    if (event->type() == QEvent::KeyPress && static_cast<const QKeyEvent*>(event)->key() == Qt::Key_Escape &&
        (isModified() || !problem_.isEmpty())) {
        setValues(values_);
        Q_EMIT takenBack();
        return true;
    }
    if (event->type() == QEvent::KeyPress && text() != textOf(values_)) {
        // Enter tries an entry again that was refused.
        const int key = static_cast<const QKeyEvent*>(event)->key();
        setModified(isModified() || key == Qt::Key_Return || key == Qt::Key_Enter);
    }
    return QLineEdit::event(event);
}

void ValueField::take() {
    if (!isModified()) {
        return;
    }
    setModified(false);
    TypedValues typed = typedValues(text(), unit_, wholeOfPercent_);
    setProblem(typed.problem);
    if (!typed.problem.isEmpty()) {
        Q_EMIT unreadable();
        return;
    }
    // A change of units leaves noise in the last digits.
    constexpr int meantDigits = 13;
    for (double& value : typed.values) {
        value = roundedToDigits(value / givenSize_, meantDigits);
    }
    Q_EMIT entered(typed.values);
}

void finishTyping() {
    if (auto* field = qobject_cast<QLineEdit*>(QApplication::focusWidget());
        field != nullptr && field->isModified()) {
        Q_EMIT field->editingFinished();
    }
}

} // namespace chatter
