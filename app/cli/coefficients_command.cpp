// coefficients: fits the cutting coefficients to measured forces.
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/headless.h"
#include "app/cli/json.h"
#include "app/cli/picture_options.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/output_file.h"
#include "core/process/engagement.h"
#include "core/setup_file/setup_file.h"
#include "widgets/stability/cut_series.h"

#include <fmt/core.h>

namespace chatter {
namespace {

struct NamedEstimate {
    std::string_view name;
    std::string_view label;
    std::optional<Estimate> estimate;
    bool ofEdge = false;

    [[nodiscard]] double unit() const { return ofEdge ? newtonPerMm : newtonPerMm2; }
    [[nodiscard]] std::optional<double> value() const {
        return estimate ? std::optional(estimate->value / unit()) : std::nullopt;
    }
    [[nodiscard]] std::optional<double> error() const {
        return estimate && estimate->error ? std::optional(*estimate->error / unit()) : std::nullopt;
    }
};

std::vector<NamedEstimate> estimatesOf(const CoefficientFit& fit, bool turning) {
    return {{"kt", "tangential", fit.kt},
            {"kn", turning ? "feed" : "radial", fit.kn},
            {"ka", "axial", fit.ka},
            {"kte", "tangential edge", fit.kte, true},
            {"kne", turning ? "feed edge" : "radial edge", fit.kne, true},
            {"kae", "axial edge", fit.kae, true}};
}

Json coefficientsJson(const CoefficientFit& fit, bool turning) {
    std::vector<NamedEstimate> estimates = estimatesOf(fit, turning);
    if (turning) {
        estimates.insert(estimates.end(), {{"kf", {}, fit.kn}, {"kfe", {}, fit.kne, true}});
    }
    std::vector<std::pair<std::string, Json>> named;
    for (const NamedEstimate& each : estimates) {
        const char* unit = each.ofEdge ? "n_per_mm" : "n_per_mm2";
        named.emplace_back(fmt::format("{}_{}", each.name, unit), each.value());
        named.emplace_back(fmt::format("{}_error_{}", each.name, unit), each.error());
    }
    Json::Members members(named.begin(), named.end());
    members.insert(
        members.end(),
        {{"axes", fit.axes.text(fit.axisCount)}, {"cuts", fit.points.size()}, {"warnings", fit.warnings}});
    return Json::object(members);
}

void printCoefficients(const CoefficientFit& fit, bool turning) {
    printLine(fmt::format("From {} cuts, with the measured axes taken as {}:", fit.points.size(),
                          fit.axes.text(fit.axisCount)));
    for (const NamedEstimate& each : estimatesOf(fit, turning)) {
        if (const std::optional<double> value = each.value()) {
            const std::optional<double> error = each.error();
            printLine(fmt::format("  {:<18}{:.4g}{} {}", each.label, *value,
                                  error ? fmt::format(" ± {:.3g}", *error) : "",
                                  each.ofEdge ? "N/mm" : "N/mm²"));
        }
    }
}

int runCoefficients(const Arguments& arguments) {
    const std::filesystem::path table = arguments.text("TABLE").value();
    const std::optional<std::string> output = arguments.text("--out");
    const std::optional<std::string> picture = arguments.text("--plot");
    const std::optional<PictureFormat> format = picture ? pictureFormatOf(*picture) : std::nullopt;
    if (output && !lowerCase(*output).ends_with(".toml")) {
        throw UsageError(fmt::format("--out {}: end the name with .toml", *output));
    }
    if (picture && !format) {
        throw UsageError(fmt::format("--plot {}: end the name with .png, .svg or .pdf", *picture));
    }
    const std::optional<std::string> axes = arguments.text("--axes");
    const std::optional<ForceAxes> given = axes ? std::optional(parseForceAxes(*axes)) : std::nullopt;
    const PictureLook look = pictureLookOf(arguments, picture.has_value());
    const NotedSetup loaded = loadNotedSetup(arguments.text("--setup").value());
    const Setup& setup = loaded.setup;
    const CoefficientFit fit = fitCoefficients(setup, loadForceTable(table, teethOf(setup)), given);
    for (const std::string& warning : fit.warnings) {
        printWarning(warning);
    }
    if (picture && format) {
        OutputFile file(*picture);
        file.write(drawHeadless([&] {
            SeriesPlot plot(QObject::tr("Cutting coefficients"));
            plot.setSubtitle(QString::fromStdString(table.filename().string()));
            showCoefficientFit(plot, fit, look.inches);
            return plotPicture(plot, *format, look.style).toStdString();
        }));
        file.commit();
    }
    if (output) {
        saveSetup(withCoefficients(setup, fit), *output, loaded.notes);
    }
    const bool turning = engagementOf(setup).contact == ContactKind::Continuous;
    if (arguments.has("--json")) {
        printLine(coefficientsJson(fit, turning).text());
    } else {
        printCoefficients(fit, turning);
    }
    return exitDone;
}

} // namespace

Command coefficientsCommand() {
    return {"coefficients", "Fit the cutting coefficients to forces measured at several feeds",
            withPictureOptions(
                {{.name = "TABLE",
                  .help = "A row for each cut, with its mean forces or its recording",
                  .required = true},
                 {"--setup", "S", "The setup with the cutter and the radial depth of these cuts", true},
                 {"--axes", "X,Y,Z",
                  "The measured axes that are the cut's x, y and z, as in y,-x,z; else they are worked out"},
                 {"--out", "F.toml", "Write the setup with these coefficients"},
                 {"--plot", "F", "Write a picture of the fit: .png, .svg or .pdf"}}),
            runCoefficients};
}

} // namespace chatter
