// The text of a PDF file, as Poppler reads it.
#pragma once

#include <QProcess>

#include <optional>

namespace chatter::test {

/// Nothing if pdftotext is not installed.
inline std::optional<QByteArray> pdfText(const QString& file) {
    QProcess reader;
    reader.start(QStringLiteral("pdftotext"), {file, QStringLiteral("-")});
    if (!reader.waitForStarted()) {
        return std::nullopt;
    }
    reader.waitForFinished();
    return reader.readAllStandardOutput();
}

} // namespace chatter::test
