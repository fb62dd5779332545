// A field for a number that may be left empty. It takes a decimal point or comma in any locale.
#pragma once

#include <QLineEdit>

#include <optional>

namespace chatter {

class NumberField : public QLineEdit {
    Q_OBJECT

public:
    /// Takes whole numbers only if `decimals` is 0. Keep it below 3, since "1.656" may mean 1656.
    NumberField(const QString& name, double least, double most, int decimals, QWidget* parent = nullptr);

    /// The last valid entry.
    [[nodiscard]] std::optional<double> value() const { return value_; }
    void setValue(std::optional<double> value);

Q_SIGNALS:
    /// When an entry is finished, or has rested a moment.
    void valueChanged();
    /// A finished entry is not a number in range; the value stays as it was.
    void refused(const QString& message);

private:
    /// Returns whether the text was valid.
    bool take();

    double least_;
    double most_;
    int decimals_;
    std::optional<double> value_;
};

} // namespace chatter
