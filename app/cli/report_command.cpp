// report: a PDF on a recording or session.
#include "app/cli/analysis_options.h"
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/features_file.h"
#include "app/cli/headless.h"
#include "app/cli/recording_input.h"
#include "app/report/report.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/review/scratch_folder.h"
#include "core/session/session.h"

#include <algorithm>

namespace chatter {
namespace {

/// Those of `detect`, less the one that writes another file.
std::vector<Option> judgingOptions() {
    std::vector<Option> options = withAnalysisOptions({});
    std::erase_if(options, [](const Option& option) { return option.name == "--features"; });
    return options;
}

/// On a copy, as a report leaves its input as it is. Returns the main detector's run.
std::int64_t judgeAgain(Reviewed& reviewed, const AnalysisSettings& settings, const ScratchFolder& scratch,
                        const Progress& progress) {
    const std::filesystem::path copy = scratch.path() / "copy.chatter";
    reviewed.session->saveAs(copy);
    reviewed.session = std::make_shared<Session>(copy);
    const std::size_t before = reviewed.session->runs().size();
    runAgain(*reviewed.session, settings, {}, progress);
    return reviewed.session->runs().at(before).id;
}

std::shared_ptr<const ReportContents> gather(const std::string& file, const Arguments& arguments) {
    const std::optional<ToolRequest> tool = toolRequestOf(arguments);
    const AnalysisSettings settings = analysisSettings(arguments, tool, storedSettingsOf(file));
    std::optional<ScratchFolder> scratch;
    ProgressLine line(file);
    const Progress progress = [&](double done) { line.show(done); };
    Reviewed reviewed;
    std::optional<std::int64_t> run;
    if (isSession(file)) {
        reviewed.session = std::make_shared<Session>(file);
        if (const std::optional<std::string> cutShort = reviewed.session->warning()) {
            reviewed.warnings.push_back(*cutShort);
        }
        const auto given = [&](const Option& option) { return arguments.has(option.name); };
        if (reviewed.session->runs().empty() || std::ranges::any_of(judgingOptions(), given)) {
            run = judgeAgain(reviewed, settings, scratch.emplace(), progress);
        }
    } else {
        reviewed = openForReview(file, readOptions(arguments), settings, {}, progress).value();
    }
    std::ranges::for_each(reviewed.warnings, printWarning);
    return gatherReport(reviewed, run, givenSetup(arguments, tool));
}

int runReport(const Arguments& arguments) {
    const std::string path = arguments.text("--out").value();
    for (const std::string_view input : {"FILE", "--profile", "--setup"}) {
        refuseToOverwrite("--out", path, arguments.text(input).value_or(""));
    }
    if (!lowerCase(path).ends_with(".pdf")) {
        throw UsageError("--out " + path + ": end the name with .pdf");
    }
    OutputFile out(path);
    const std::shared_ptr<const ReportContents> contents = gather(arguments.text("FILE").value(), arguments);
    out.write(drawHeadless([&] { return drawReport(*contents); }));
    out.commit();
    printLine(arguments.has("--json") ? Json::object({{"file", path}}).text() : path + ": written");
    return exitDone;
}

} // namespace

Command reportCommand() {
    std::vector<Option> options{{.name = "FILE", .help = "A recording or session", .required = true},
                                {"--out", "F.pdf", "The report to write", true},
                                rateOption(),
                                groupOption(),
                                columnsOption()};
    std::ranges::move(judgingOptions(), std::back_inserter(options));
    return {"report", "Write a PDF report on a recording or session", std::move(options), runReport};
}

} // namespace chatter
