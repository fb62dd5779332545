// devices: the sources that can be opened now.
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/json.h"
#include "core/base/error.h"
#include "devices/discovery.h"

#include <QCoreApplication>
#include <QLoggingCategory>
#include <fmt/format.h>

namespace chatter {
namespace {

void printDevicesJson(const std::vector<FoundKind>& found) {
    std::vector<Json> kinds;
    for (const FoundKind& kind : found) {
        std::vector<Json> sources;
        for (const FoundSource& source : kind.sources) {
            sources.push_back(Json::object({{"address", source.address},
                                            {"label", source.label},
                                            {"channels", source.channels},
                                            {"rates_hz", source.ratesHz}}));
        }
        kinds.push_back(Json::object({{"scheme", kind.scheme},
                                      {"label", kind.label},
                                      {"sources", sources},
                                      {"missing", Json::textOrNull(kind.missing)}}));
    }
    printLine(Json::object({{"kinds", kinds}}).text());
}

void printDevicesText(const std::vector<FoundKind>& found) {
    for (const FoundKind& kind : found) {
        printLine(kind.label);
        for (const FoundSource& source : kind.sources) {
            std::string line = fmt::format("  {}  {}", source.address, source.label);
            if (const std::size_t count = source.channels.size(); count > 0) {
                line += fmt::format(", {} channel{}", count, count == 1 ? "" : "s");
            }
            if (!source.ratesHz.empty()) {
                line += fmt::format(", {:g} Hz", fmt::join(source.ratesHz, " or "));
            }
            printLine(line);
        }
        if (kind.sources.empty()) {
            printLine("  none: " + kind.missing);
        }
    }
}

int runDevices(const Arguments& arguments) {
    const std::chrono::seconds scan(arguments.wholeNumber("--scan").value_or(0));
    if (scan.count() < 0) {
        throw UsageError("--scan must be a number of seconds, such as 10");
    }
    // Qt warns of each absent service, which the list says in plainer words.
    QLoggingCategory::setFilterRules(QStringLiteral("*.warning=false"));
    int count = 1;
    std::string name = "chatterscope-cli";
    char* words = name.data();
    const QCoreApplication application(count, &words);
    (arguments.has("--json") ? printDevicesJson : printDevicesText)(findSources(scan));
    return exitDone;
}

} // namespace

Command devicesCommand() {
    return {"devices",
            "List the sources that can be opened now, and what is missing for the others",
            {{"--scan", "S", "Also search for Bluetooth devices, for this many seconds"}},
            runDevices};
}

} // namespace chatter
