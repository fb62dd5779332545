// The pages of a PDF file, as Poppler reads them.
#pragma once

#include <QProcess>

namespace chatter::test {

/// On one line, with such parts as "Pages: 1 " and "(A4)".
inline QString pdfInfo(const QString& file) {
    QProcess reader;
    reader.start(QStringLiteral("pdfinfo"), {file});
    reader.waitForFinished();
    return QString::fromUtf8(reader.readAllStandardOutput()).simplified();
}

} // namespace chatter::test
