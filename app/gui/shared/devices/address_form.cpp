#include "app/gui/shared/devices/address_form.h"

#include "app/gui/shared/state/device_memory.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>

#include <array>

namespace chatter {
namespace {

struct Part {
    const char* schemes = ""; ///< these and the choices are parted by spaces
    const char* key = "";     ///< empty for what stands before the parameters
    const char* label = "";
    const char* hint = "";
    const char* choices = "";
    const char* request = ""; ///< if it is needed
};

constexpr std::array parts{
    Part{"tcp", "", "Host and port", "HOST:PORT", "", "Type the sensor's host and port."},
    Part{"ni", "", "Channels", "such as Dev1/ai0:3", "", "Type the device and its channels."},
    Part{"serial tcp bluetooth", "rate", "Sample rate, Hz", "empty if the device states it"},
    Part{"audio ni", "rate", "Device rate, Hz", "the usual one"},
    Part{"audio", "channels", "Number of channels", "the usual one", "1 2"},
    Part{"serial", "baud", "Baud rate", "115200", "9600 57600 115200 230400 460800 921600 1000000 2000000"},
    Part{"bluetooth", "link", "Link", "rfcomm", "rfcomm ble"},
    Part{"ni", "kind", "Kind", "voltage; or one for each channel, with commas",
         "voltage accelerometer force microphone"},
    Part{"ni", "sensitivity", "IEPE sensitivity", "mV/g, mV/N or mV/Pa; or one for each channel"}};

QStringList wordsOf(const char* text) {
    return QString::fromLatin1(text).split(u' ', Qt::SkipEmptyParts);
}

bool belongs(const Part& part, const QString& address) {
    return wordsOf(part.schemes).contains(schemeOf(address));
}

QStringList parametersOf(const QString& address) {
    return address.section(u'?', 1).split(u'&', Qt::SkipEmptyParts);
}

QString valueOf(const Part& part, const QString& address) {
    if (*part.key == '\0') {
        return address.section(u'?', 0, 0).section(u':', 1);
    }
    for (const QString& parameter : parametersOf(address)) {
        if (parameter.section(u'=', 0, 0) == QLatin1String(part.key)) {
            return parameter.section(u'=', 1);
        }
    }
    return {};
}

QString withValue(const Part& part, const QString& address, const QString& value) {
    QString head = address.section(u'?', 0, 0);
    QStringList parameters = parametersOf(address);
    if (*part.key == '\0') {
        head = schemeOf(address) + u':' + value;
    } else {
        const QString start = QString::fromLatin1(part.key) + u'=';
        parameters.removeIf([&](const QString& parameter) { return parameter.startsWith(start); });
        if (!value.isEmpty()) {
            parameters << start + value;
        }
    }
    return parameters.isEmpty() ? head : head + u'?' + parameters.join(u'&');
}

} // namespace

AddressForm::AddressForm() : line_(new QLineEdit), form_(new QFormLayout(this)) {
    form_->setContentsMargins({});
    line_->setAccessibleName(tr("Source address"));
    line_->setPlaceholderText(tr("such as tcp:HOST:PORT?rate=8000, or file:cut.wav?speed=4"));
    form_->addRow(tr("&Address"), line_);
    setFocusProxy(line_);
    connect(line_, &QLineEdit::editingFinished, this, [this] { take(line_->text().trimmed()); });
    // Enter tries a device again that has refused.
    connect(line_, &QLineEdit::returnPressed, this, [this] {
        if (line_->text().trimmed() == address_) {
            Q_EMIT changed();
        }
    });
    for (std::size_t index = 0; index < parts.size(); ++index) {
        const Part& part = parts.at(index);
        auto* field = new QComboBox;
        field->setEditable(true);
        field->setInsertPolicy(QComboBox::NoInsert);
        field->setCompleter(nullptr);
        field->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
        field->addItems(wordsOf(part.choices));
        field->setAccessibleName(tr(part.label));
        field->lineEdit()->setPlaceholderText(tr(part.hint));
        form_->addRow(tr(part.label), field);
        fields_.push_back(field);
        connect(field, &QComboBox::activated, this, [this, index] { takeField(index); });
        connect(field->lineEdit(), &QLineEdit::editingFinished, this, [this, index] { takeField(index); });
    }
    setAddress({});
}

void AddressForm::setAddress(const QString& address) {
    address_ = address;
    line_->setText(address);
    // All texts first: a field that is hidden while it has the focus finishes its entry.
    for (std::size_t index = 0; index < parts.size(); ++index) {
        fields_[index]->setEditText(valueOf(parts.at(index), address));
    }
    for (std::size_t index = 0; index < parts.size(); ++index) {
        form_->setRowVisible(fields_[index], belongs(parts.at(index), address));
    }
}

void AddressForm::finish() {
    take(line_->text().trimmed());
    for (std::size_t index = 0; index < parts.size(); ++index) {
        takeField(index);
    }
}

QString AddressForm::lacking() const {
    for (const Part& part : parts) {
        if (belongs(part, address_) && *part.request != '\0' && valueOf(part, address_).isEmpty()) {
            return tr(part.request);
        }
    }
    return {};
}

void AddressForm::offerRates(const std::vector<double>& ratesHz) {
    for (std::size_t index = 0; index < parts.size(); ++index) {
        if (std::string_view(parts.at(index).key) == "rate") {
            QComboBox* field = fields_[index];
            const QString typed = field->currentText();
            field->clear();
            for (const double rateHz : ratesHz) {
                field->addItem(QString::number(rateHz));
            }
            field->setCurrentIndex(-1);
            field->setEditText(typed);
        }
        fields_[index]->setStyleSheet(fields_[index]->count() > 0
                                          ? QString()
                                          : QStringLiteral("QComboBox::down-arrow { image: none }"));
    }
}

void AddressForm::take(const QString& address) {
    if (address != address_) {
        setAddress(address);
        Q_EMIT changed();
    }
}

void AddressForm::takeField(std::size_t index) {
    const Part& part = parts.at(index);
    const QString value = fields_[index]->currentText().trimmed();
    if (belongs(part, address_) && value != valueOf(part, address_)) {
        take(withValue(part, address_, value));
    }
}

} // namespace chatter
