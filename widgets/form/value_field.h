// A field for one number of any size, or for a list, and the label that says why an entry was refused.
#pragma once

#include <QLineEdit>

#include <optional>
#include <vector>

class QLabel;

namespace chatter {

/// With a decimal point or comma. Nothing for what may hold a thousands separator.
std::optional<double> typedNumber(QString word);

/// Takes a decimal point or comma, and exponents. Blanks or semicolons part a list. Escape takes an entry
/// back.
class ValueField : public QLineEdit {
    Q_OBJECT

public:
    explicit ValueField(const QString& name, QWidget* parent = nullptr);

    /// Values are given and taken in a unit of which the shown one holds `size`.
    void setUnitSize(double size);
    /// Shows every digit, and no exponent.
    void setWhole(bool whole) { whole_ = whole; }
    /// Also takes the mark away.
    void setValues(std::vector<double> values);
    [[nodiscard]] QString textOf(double value) const;

    /// Marks the field; an empty cause takes the mark away.
    void setProblem(const QString& cause);
    [[nodiscard]] const QString& problem() const { return problem_; }
    /// A label for the caller to place, which shows the problem while there is one.
    [[nodiscard]] QLabel* createProblemLabel();

Q_SIGNALS:
    void entered(const std::vector<double>& values);
    void problemChanged(const QString& cause);

private:
    bool event(QEvent* event) override;
    void take();

    std::vector<double> values_;
    double unitSize_ = 1.0;
    bool whole_ = false;
    QString problem_;
};

} // namespace chatter
