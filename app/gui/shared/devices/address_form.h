// A source's address, with a field for each parameter that its kind commonly needs. Each follows the other.
#pragma once

#include <QWidget>

class QComboBox;
class QFormLayout;
class QLineEdit;

namespace chatter {

class AddressForm : public QWidget {
    Q_OBJECT

public:
    AddressForm();

    /// As of the last finished entry: nothing is to connect to half a host's name.
    [[nodiscard]] const QString& address() const { return address_; }
    void setAddress(const QString& address);
    /// Takes the entry that is being typed.
    void finish();
    /// What the user has yet to give; empty if nothing.
    [[nodiscard]] QString lacking() const;
    void offerRates(const std::vector<double>& ratesHz);

Q_SIGNALS:
    void changed();

private:
    void take(const QString& address);
    void takeField(std::size_t index);

    QString address_;
    QLineEdit* line_;
    QFormLayout* form_;
    std::vector<QComboBox*> fields_;
};

} // namespace chatter
