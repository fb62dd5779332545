// Numbers and users' text as the window shows them.
#pragma once

#include <QLocale>

#include <cmath>

namespace chatter {

/// The user's locale without group separators: "1.656 rpm" would be misread abroad.
inline QLocale numberLocale() {
    QLocale locale;
    locale.setNumberOptions(QLocale::OmitGroupSeparator);
    return locale;
}

inline QString fixedText(double value, int decimals = 0) {
    return numberLocale().toString(value, 'f', decimals);
}

inline QString shortText(double value, int digits = 6) {
    return numberLocale().toString(value, 'g', digits);
}

/// As shortText(), for a value that may be infinite.
inline QString amountText(double value, int digits) {
    return std::isinf(value) ? QStringLiteral("%1∞").arg(QChar(value < 0.0 ? u'−' : u'+'))
                             : shortText(value, digits);
}

/// For a button or menu, which would take an ampersand for a shortcut.
inline QString literalLabel(QString text) {
    return text.replace(u'&', QLatin1String("&&")).replace(u'\t', u' ');
}

/// A tooltip would take markup in a name for its own.
inline QString literalTip(const QString& text) {
    return QStringLiteral("<qt>%1</qt>").arg(text.toHtmlEscaped());
}

} // namespace chatter
