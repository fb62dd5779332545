// A field for a number that may be left empty. It takes a decimal point or comma in any locale.
#pragma once

#include <QLineEdit>

#include <optional>

namespace chatter {

/// "10,000" must not quietly become ten, where the comma is not the locale's decimal mark.
bool mayBeThousands(const QString& word);

class NumberField : public QLineEdit {
    Q_OBJECT

public:
    /// Takes whole numbers only if `decimals` is 0. Below 3, "1.656" is refused in every locale.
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
