// A field for one number of any size, or for a list, and the label that says why an entry was refused.
#pragma once

#include "widgets/look/units.h"

#include <QLineEdit>

#include <optional>
#include <vector>

class QLabel;

namespace chatter {

/// Takes what typedValues() reads. A refused entry stays in it until it is mended, or Escape takes it back.
class ValueField : public QLineEdit {
    Q_OBJECT

public:
    explicit ValueField(const QString& name, QWidget* parent = nullptr);

    /// Values are given and taken in a unit of `givenSize` in SI.
    void setUnit(const SizedUnit& shown, double givenSize = 1.0);
    [[nodiscard]] const SizedUnit& unit() const { return unit_; }
    /// What a percentage is a share of, in SI.
    void setWholeOfPercent(std::optional<double> whole) { wholeOfPercent_ = whole; }
    /// Shows every digit, and no exponent.
    void setWhole(bool whole) { whole_ = whole; }
    /// Also takes the mark away.
    void setValues(std::vector<double> values);
    /// The same, but an entry that is refused or half typed stays, unless the values have changed.
    void followValues(std::vector<double> values);
    [[nodiscard]] QString textOf(double value) const;
    [[nodiscard]] QString textOf(const std::vector<double>& values) const;

    /// Marks the field; an empty cause takes the mark away.
    void setProblem(const QString& cause);
    [[nodiscard]] const QString& problem() const { return problem_; }
    /// A label for the caller to place, which shows the problem while there is one.
    [[nodiscard]] QLabel* createProblemLabel();

Q_SIGNALS:
    void entered(const std::vector<double>& values);
    void problemChanged(const QString& cause);
    /// What was typed is no number.
    void unreadable();
    void takenBack();

private:
    bool event(QEvent* event) override;
    void take();

    std::vector<double> values_;
    SizedUnit unit_;
    double givenSize_ = 1.0;
    std::optional<double> wholeOfPercent_;
    bool whole_ = false;
    QString problem_;
};

/// Takes what is half typed in the field that has the keys, before a shortcut or a menu acts without it.
void finishTyping();

} // namespace chatter
