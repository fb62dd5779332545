// Frequency responses as datasets 58 of a universal file.
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/formats/frf/frf_unit.h"
#include "core/formats/frf/stored_frf.h"
#include "core/formats/uff/dataset_writer.h"
#include "core/formats/uff/uff_file.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

bool holdsFrf(const UffDataset& dataset) {
    return dataset.header.function == UffFunction::Frf;
}

bool isAtDrivingPoint(const UffDataset* dataset) {
    const UffHeader& header = dataset->header;
    return header.response.node == header.reference.node &&
           std::abs(header.response.direction) == std::abs(header.reference.direction);
}

const UffDataset& chooseFrf(const UffFile& file, const std::string& name,
                            std::vector<std::string>& warnings) {
    std::vector<const UffDataset*> found;
    for (const UffDataset& dataset : file.datasets()) {
        if (holdsFrf(dataset)) {
            found.push_back(&dataset);
        }
    }
    if (found.empty()) {
        throw Error(name + ": no dataset 58 in it is a frequency response (function type 4)");
    }
    const auto driving = std::ranges::find_if(found, isAtDrivingPoint);
    const auto chosen = driving == found.end() ? found.begin() : driving;
    if (found.size() > 1) {
        warnings.push_back(
            fmt::format("{}: of {} frequency responses, number {} is read (\"{}\"); for another, "
                        "export it alone",
                        name, found.size(), chosen - found.begin() + 1, (*chosen)->header.text[0]));
    }
    if (!(*chosen)->header.complex) {
        throw Error((*chosen)->start.at("the frequency response has no phase; export it as complex values"));
    }
    return **chosen;
}

std::vector<double> coherenceOf(const UffFile& file, const UffHeader& frf) {
    const auto dataset = std::ranges::find_if(file.datasets(), [&frf](const UffDataset& other) {
        const UffHeader& header = other.header;
        return header.function == UffFunction::Coherence && header.response == frf.response &&
               header.reference == frf.reference && header.count == frf.count && header.start == frf.start &&
               header.step == frf.step;
    });
    if (dataset == file.datasets().end()) {
        return {};
    }
    std::vector<double> coherence(static_cast<std::size_t>(frf.count));
    UffValues values(*dataset);
    std::ranges::generate(coherence, [&values] { return values.next().y.real(); });
    return coherence;
}

/// The step, if the lines are evenly spaced.
std::optional<double> evenStep(const std::vector<double>& hz) {
    constexpr double tolerance = 1e-6; // of a step
    const double step = (hz.back() - hz.front()) / static_cast<double>(hz.size() - 1);
    const auto uneven = std::ranges::adjacent_find(
        hz, [step](double low, double high) { return std::abs(high - low - step) > tolerance * step; });
    return hz.size() > 1 && uneven == hz.end() ? std::optional(step) : std::nullopt;
}

} // namespace

bool isFrfUff(const std::filesystem::path& path) {
    std::vector<std::string> warnings;
    return std::ranges::any_of(UffFile(path, warnings).datasets(), holdsFrf);
}

StoredFrf readFrfUff(const std::filesystem::path& path) {
    StoredFrf stored;
    const UffFile file(path, stored.warnings);
    const UffDataset& dataset = chooseFrf(file, path.string(), stored.warnings);
    const UffHeader& header = dataset.header;
    if (static_cast<std::size_t>(header.count) > mostFrfLines) {
        throw Error(fmt::format("{}: a frequency response has at most {} lines, not {}", path.string(),
                                mostFrfLines, header.count));
    }
    const UffScale motion = uffScale(header.numerator, dataset.units);
    const UffScale force = uffScale(header.denominator, dataset.units);
    // Some analysers write the whole quotient as the numerator's unit.
    const bool isWhole = frfUnit(motion.unit) || motion.unit.empty();
    stored.unit =
        isWhole ? motion.unit : fmt::format("({})/{}", motion.unit, force.unit.empty() ? "N" : force.unit);
    const double factor = isWhole ? 1.0 : motion.factor / force.factor;
    const double hertz = lowerCase(header.abscissa.unit) == "rad/s" ? 1.0 / twoPi : 1.0;
    UffValues values(dataset);
    for (std::int64_t line = 0; line < header.count; ++line) {
        const UffValue value = values.next();
        if (!std::isfinite(value.x) || (line > 0 && hertz * value.x <= stored.frequenciesHz.back())) {
            throw Error(values.at("the frequencies do not rise; export the file again"));
        }
        stored.frequenciesHz.push_back(hertz * value.x);
        stored.values.push_back(factor * value.y);
    }
    stored.coherence = coherenceOf(file, header);
    stored.comments.assign(header.text.begin(), header.text.end());
    return stored;
}

void writeFrfUff(const Frf& frf, const std::vector<std::string>& comments,
                 const std::filesystem::path& path) {
    const std::vector<double>& hz = frf.frequenciesHz;
    const std::optional<double> step = evenStep(hz);
    UffHeader header{.text = {"Receptance", "ChatterScope"},
                     .function = UffFunction::Frf,
                     .response = {.node = 1},
                     .reference = {.node = 1},
                     .complex = true,
                     .even = step.has_value(),
                     .count = std::ssize(hz),
                     .start = step ? hz.front() : 0.0,
                     .step = step.value_or(0.0),
                     .abscissa = {UffQuantity::Frequency, "Frequency", "Hz"},
                     .numerator = {UffQuantity::Displacement, "Displacement", "m"},
                     .denominator = {UffQuantity::ExcitationForce, "Force", "N"}};
    std::ranges::copy(comments, header.text.end() - std::ssize(comments));
    OutputFile file(path);
    const auto writeDataset = [&](const auto& values) {
        UffDatasetWriter dataset(file, header, UffEncoding::Text);
        for (std::size_t line = 0; line < hz.size(); ++line) {
            dataset.add({hz[line], values[line]});
        }
        dataset.finish();
    };
    writeDataset(frf.receptance);
    if (!frf.coherence.empty()) {
        header.text = {"Coherence", "ChatterScope"};
        header.function = UffFunction::Coherence;
        header.complex = false;
        header.numerator = header.denominator = {};
        writeDataset(frf.coherence);
    }
    file.commit();
}

} // namespace chatter
