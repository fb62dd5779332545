#include "tests/support/run_cli.h"

#include "tests/support/paths.h"

#include <QJsonDocument>
#include <QProcess>

namespace chatter::test {

QList<QJsonObject> CliResult::jsonLines() const {
    QList<QJsonObject> lines;
    for (const QByteArray& line : output.split('\n')) {
        if (!line.isEmpty()) {
            lines.append(QJsonDocument::fromJson(line).object());
        }
    }
    return lines;
}

CliResult runCli(const QStringList& arguments, const QMap<QString, QString>& environment) {
    constexpr int patienceMs = 240'000; // only a hang takes this long, even on a loaded machine
    QProcessEnvironment variables = QProcessEnvironment::systemEnvironment();
    for (auto entry = environment.begin(); entry != environment.end(); ++entry) {
        variables.insert(entry.key(), entry.value());
    }
    QProcess process;
    process.setProcessEnvironment(variables);
    process.start(QString::fromStdString(programPath("chatterscope-cli").string()), arguments);
    const bool ended = process.waitForFinished(patienceMs) && process.exitStatus() == QProcess::NormalExit;
    return {ended ? process.exitCode() : -1, process.readAllStandardOutput(), process.readAllStandardError()};
}

} // namespace chatter::test
