// chart: writes a stability chart as a picture or a table.
#include "app/cli/chart_output.h"
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/json.h"
#include "app/cli/picture_options.h"
#include "app/cli/stability_options.h"
#include "app/report/chart_figure.h"
#include "core/base/error.h"
#include "core/base/units.h"
#include "core/formats/output_file.h"
#include "core/setup_file/setup_notes.h"
#include "core/setup_file/test_cuts_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

std::string layerNames() {
    std::string names;
    for (const LayerInfo& info : layerTable()) {
        names += fmt::format("{}{}", names.empty() ? "" : ", ", info.name);
    }
    return names;
}

Layer layerOf(const Arguments& arguments) {
    const std::string name = arguments.text("--layer").value_or("class");
    const auto found = std::ranges::find(layerTable(), name, &LayerInfo::name);
    if (found == layerTable().end()) {
        throw UsageError(fmt::format("--layer takes one of {}, not \"{}\"", layerNames(), name));
    }
    return found->layer;
}

void checkLayer(Layer layer, const ModelTraits& traits) {
    if (layer != Layer::Chance && std::ranges::count(traits.layers, layer) == 0) {
        std::vector<std::string_view> names(traits.layers.size());
        std::ranges::transform(traits.layers, names.begin(), [](Layer own) { return layerInfo(own).name; });
        throw UsageError(fmt::format("--layer {}: for this setup the solver {} has only {}",
                                     layerInfo(layer).name, solverInfo(traits.solver).name,
                                     fmt::join(names, ", ")));
    }
}

struct Counts {
    std::size_t cells = 0;
    std::ptrdiff_t stable = 0;
    std::ptrdiff_t undecided = 0;
};

void printSummary(const Arguments& arguments, const Setup& setup, const Counts& counts,
                  const std::vector<JudgedCut>& cuts) {
    const std::string file = arguments.text("--out").value();
    const auto [right, judged, others] = scoreOf(cuts);
    if (counts.undecided > 0) {
        printWarning(
            fmt::format("{} cells have no result, as the cut is impossible or cannot be solved there; "
                        "they count as not stable",
                        counts.undecided));
    }
    // A belief has learnt from its cuts, so they are no test of it.
    const bool scored = arguments.has("--cuts") && layerOf(arguments) != Layer::Chance;
    if (arguments.has("--json")) {
        const Json score = Json::object({{"count", cuts.size()}, {"judged", judged}, {"right", right}});
        printLine(Json::object({{"file", file},
                                {"cells", counts.cells},
                                {"stable_cells", counts.stable},
                                {"cuts", scored ? score : Json()},
                                {"assumptions", assumptionsOf(setup)}})
                      .text());
        return;
    }
    printLine(fmt::format("{}: {} of {} cells are stable{}", file, counts.stable, counts.cells,
                          assumptionsText(setup)));
    if (scored) {
        printLine(
            fmt::format("The model is right on {} of {} test cuts{}", right, judged,
                        others > 0 ? fmt::format("; {} more are transitional or unsolved", others) : ""));
    }
}

GridAxis verticalAxisOf(const Arguments& arguments) {
    const bool ofWidth = arguments.has("--width");
    if (ofWidth == arguments.has("--depth") || ofWidth != arguments.has("--at-depth")) {
        throw UsageError("--depth is required, or else both --width and --at-depth");
    }
    if (ofWidth && arguments.has("--cuts") && layerOf(arguments) != Layer::Chance) {
        throw UsageError("--cuts are drawn over the depth only; leave them out with --width");
    }
    return gridAxisOf(arguments, ofWidth ? "--width" : "--depth", millimetre);
}

/// Those of --cuts, or else the setup's own: to learn from, or for a picture over the depth.
std::vector<Observation> cutsOf(const Arguments& arguments, SetupNotes notes, bool picture) {
    if (const std::optional<std::string> file = arguments.text("--cuts")) {
        refuseToOverwrite("--out", arguments.text("--out").value(), *file);
        return loadTestCuts(*file);
    }
    const bool wanted = layerOf(arguments) == Layer::Chance || (picture && !arguments.has("--width"));
    return wanted && !arguments.has("--no-cuts") ? std::move(notes.cuts) : std::vector<Observation>();
}

int runChart(const Arguments& arguments) {
    const ChartGrid grid{speedsOf(arguments), verticalAxisOf(arguments)};
    checkGrid(grid);
    const Layer layer = layerOf(arguments);
    const std::filesystem::path path = arguments.text("--out").value();
    const std::optional<PictureFormat> format = chartFormatOf(path);
    if (format && (grid.speedsRpm.step() <= 0.0 || grid.depths.step() <= 0.0)) {
        throw UsageError(
            "a picture needs at least two different speeds and depths; give more, or write a .csv");
    }
    const PictureLook look = pictureLookOf(arguments, format.has_value());
    if (look.inLines && layer != Layer::Class && layer != Layer::Chance) {
        throw UsageError("--layer is drawn by --style map only; leave out one of the two");
    }
    NotedSetup loaded = loadNotedSetup(arguments.text("SETUP").value());
    ChartRequest request;
    request.setup = std::move(loaded.setup);
    request.solver = solverOf(arguments);
    request.grid = grid;
    request.layer = layer;
    request.cellsAlone = !format;
    if (arguments.has("--at-depth")) {
        request.atDepth = positiveNumber(arguments, "--at-depth") * millimetre;
    }
    checkLayer(layer, modelOf(request.setup, arguments)->traits());
    request.cuts = cutsOf(arguments, std::move(loaded.notes), format.has_value());

    OutputFile file(path);
    const ChartFigure figure = solveFigure(request).value();
    const Chart& chart = *figure.chart;
    writeChart(file, figure, format, look, arguments.has("--layer"));
    printSummary(arguments, request.setup,
                 {chart.cells.size(), std::ranges::count(chart.cells, Stability::Stable, &Cell::stability),
                  std::ranges::count(chart.cells, Stability::Undecided, &Cell::stability)},
                 figure.cuts);
    return exitDone;
}

} // namespace

Command chartCommand() {
    return {"chart", "Write a stability chart over speed and depth",
            stabilityOptions(withPictureOptions({
                {"--rpm", "A:B:N", "N spindle speeds from A to B", true},
                {"--depth", "A:B:N", "N depths from A to B, in mm"},
                {"--width", "A:B:N", "In place of --depth: N radial depths from A to B, in mm"},
                {"--at-depth", "MM", "With --width: the axial depth"},
                {"--out", "F", "The file to write: .png, .svg, .pdf or .csv", true},
                {"--layer", "L", "What the cells show: " + layerNames()},
                {"--cuts", "F.csv",
                 "Test cuts to draw and to hold against the model, in place of the setup's own"},
                {"--no-cuts", "", "Leave the setup's own test cuts out of the picture"},
            })),
            runChart};
}

} // namespace chatter
