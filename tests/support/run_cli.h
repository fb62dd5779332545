// Runs the real chatterscope-cli. The test's target must depend on it.
#pragma once

#include <QByteArray>
#include <QJsonObject>
#include <QList>
#include <QMap>
#include <QStringList>

namespace chatter::test {

struct CliResult {
    int exitCode = -1; ///< -1 if the program crashed or did not end
    QByteArray output;
    QByteArray errors;

    /// Each line of the output; one that is not a JSON object is an empty object.
    [[nodiscard]] QList<QJsonObject> jsonLines() const;
};

/// `environment` is added to the test's own.
CliResult runCli(const QStringList& arguments, const QMap<QString, QString>& environment = {});

} // namespace chatter::test
