// chatterscope [FILE] [--source URL] [--rpm N] [--teeth N]
#include "app/gui/shell/main_window.h"
#include "app/gui/shell/welcome_dialog.h"
#include "core/base/abandoned_threads.h"
#include "core/base/error.h"
#include "core/base/platform.h"
#include "core/base/text.h"
#include "core/base/version.h"

#include <QApplication>
#include <QCommandLineParser>
#include <QThreadPool>

#include <algorithm>
#include <cmath>
#include <cstdio>

namespace chatter {
namespace {

constexpr int wrongUsage = 2;

struct Launch {
    std::optional<SourceChoice> source;
    std::optional<QString> file;
    CutConditions conditions;
};

std::optional<double> numberOption(const QCommandLineParser& parser, const QString& name, double least,
                                   double most, bool whole) {
    if (!parser.isSet(name)) {
        return std::nullopt;
    }
    const std::optional<double> number = parseNumber(parser.value(name).toStdString());
    if (!number || *number < least || *number > most || (whole && *number != std::floor(*number))) {
        throw UsageError(QStringLiteral("--%1 takes a %2number from %3 to %4, not \"%5\"")
                             .arg(name, whole ? QStringLiteral("whole ") : QString(), QString::number(least),
                                  QString::number(most), parser.value(name))
                             .toStdString());
    }
    return number;
}

/// Exits after --help or --version. Throws UsageError.
Launch parseArguments(const QStringList& arguments) {
    const QString source = QStringLiteral("source");
    const QString rpm = QStringLiteral("rpm");
    const QString teeth = QStringLiteral("teeth");
    QCommandLineParser parser;
    parser.setApplicationDescription(QStringLiteral("Watches a cut for chatter and advises a speed."));
    parser.addHelpOption();
    parser.addVersionOption();
    parser.addPositionalArgument(
        QStringLiteral("FILE"),
        QStringLiteral("A recording to replay, a session (.chatter) to review, or a setup (.toml) to chart."),
        QStringLiteral("[FILE]"));
    parser.addOptions(
        {{source, QStringLiteral("The address of a source, in place of FILE."), QStringLiteral("URL")},
         {rpm, QStringLiteral("The spindle speed."), QStringLiteral("N")},
         {teeth, QStringLiteral("The cutter's teeth; 1 for turning."), QStringLiteral("N")}});
    if (!parser.parse(arguments)) {
        throw UsageError(parser.errorText().toStdString());
    }
    parser.process(arguments);

    const QStringList files = parser.positionalArguments();
    if (files.size() + parser.values(source).size() > 1) {
        throw UsageError("give one FILE or one --source, not more");
    }
    Launch launch;
    launch.conditions.speedRpm = numberOption(parser, rpm, minSpeedRpm, maxSpeedRpm, false);
    if (const std::optional<double> count = numberOption(parser, teeth, 1, maxTeeth, true)) {
        launch.conditions.teeth = static_cast<int>(*count);
    }
    if (parser.isSet(source)) {
        launch.source = addressChoice(parser.value(source));
    } else if (!files.isEmpty()) {
        launch.file = files.first();
    }
    return launch;
}

/// So that --help and --version answer where there is no display.
bool wantsTextOnly(std::span<char*> arguments) {
    return std::ranges::any_of(arguments, [](std::string_view word) {
        return word == "--help" || word == "-h" || word == "--help-all" || word == "--version" ||
               word == "-v";
    });
}

int runWindow(const Launch& launch) {
    // Before the window stores anything.
    const bool first = isFirstStart();
    MainWindow window;
    window.showFitted();
    if (launch.file) {
        window.openFile(*launch.file, launch.conditions);
    } else {
        window.liveRun().setConditions(launch.conditions);
    }
    if (launch.source) {
        window.liveRun().open(*launch.source);
    } else if (!launch.file && launch.conditions == CutConditions()) {
        window.showLastWorkspace();
        if (first) {
            window.welcomeNewUser();
        }
    }
    return QApplication::exec();
}

} // namespace
} // namespace chatter

int main(int argc, char** argv) {
    using namespace chatter;
    removeUnfinishedFilesOnSignals();
    if (wantsTextOnly({argv, static_cast<std::size_t>(argc)})) {
        qputenv("QT_QPA_PLATFORM", "minimal");
    }
    const QApplication application(argc, argv);
    QApplication::setOrganizationName(QStringLiteral("chatterscope"));
    QApplication::setApplicationName(QStringLiteral("chatterscope"));
    QApplication::setApplicationDisplayName(QStringLiteral("ChatterScope"));
    QApplication::setDesktopFileName(QStringLiteral("org.chatterscope.ChatterScope"));
    QApplication::setApplicationVersion(QString::fromUtf8(version()));

    Launch launch;
    try {
        launch = parseArguments(QApplication::arguments());
    } catch (const UsageError& error) {
        std::fprintf(stderr, "chatterscope: %s\nSee chatterscope --help.\n", error.what());
        return wrongUsage;
    }
    const int exitCode = runWindow(launch);
    // A plot may still be on its way into a file.
    QThreadPool::globalInstance()->waitForDone();
    exitIfAbandonedThreadsRun(exitCode);
    return exitCode;
}
