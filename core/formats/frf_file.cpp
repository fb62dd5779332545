#include "core/formats/frf_file.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/formats/frf/frf_shape.h"
#include "core/formats/frf/frf_unit.h"
#include "core/formats/frf/stored_frf.h"
#include "core/formats/lvm/lvm_reader.h"
#include "core/formats/mat/mat_reader.h"
#include "core/formats/sound/sound_reader.h"
#include "core/formats/tdms/tdms_reader.h"
#include "core/formats/text/text_reader.h"
#include "core/formats/uff/uff_file.h"
#include "core/formats/workbook/workbook.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

// What an exported file notes in its header, each followed by a number.
constexpr std::string_view lowNote = "Trusted from (Hz):";
constexpr std::string_view highNote = "Trusted up to (Hz):";
constexpr std::string_view decayNote = "Decay added by the window (1/s):";

enum class Container { Uff, Text, Other };

Container containerOf(const std::filesystem::path& file) {
    constexpr std::size_t headBytes = 4096;
    const std::string head = InputFile(file).read(headBytes);
    if (head.empty()) {
        throw Error(file.string() + ": the file is empty");
    }
    if (isWorkbook(file, head)) {
        return Container::Text;
    }
    // A quiet stretch of binary samples can pass for text in UTF-16.
    if (isWav(file, head) || isTdms(file, head) || isLvm(file, head) || isMat(file, head)) {
        return Container::Other;
    }
    if (isUff(file, head)) {
        return Container::Uff;
    }
    return isText(file, head) && !isSound(file, head) ? Container::Text : Container::Other;
}

std::optional<double> noted(const StoredFrf& stored, std::string_view note) {
    for (const std::string& comment : stored.comments) {
        if (const std::string_view text = trimmed(comment); text.starts_with(note)) {
            // A spreadsheet pads the line with separators.
            return parseNumber(text.substr(note.size(), text.find_last_not_of(",;\t") + 1 - note.size()));
        }
    }
    return std::nullopt;
}

/// Leaves out 0 Hz, where a receptance cannot be had from an acceleration, and lines with no value.
void keepUsableLines(StoredFrf& stored, const std::string& name) {
    std::size_t kept = 0;
    std::size_t missing = 0;
    for (std::size_t line = 0; line < stored.values.size(); ++line) {
        if (stored.frequenciesHz[line] <= 0.0) {
            continue;
        }
        if (!std::isfinite(std::abs(stored.values[line]))) {
            ++missing;
            continue;
        }
        stored.frequenciesHz[kept] = stored.frequenciesHz[line];
        stored.values[kept] = stored.values[line];
        if (!stored.coherence.empty()) {
            stored.coherence[kept] = std::isfinite(stored.coherence[line]) ? stored.coherence[line] : 0.0;
        }
        ++kept;
    }
    stored.frequenciesHz.resize(kept);
    stored.values.resize(kept);
    stored.coherence.resize(std::min(kept, stored.coherence.size()));
    if (kept < 2) {
        throw Error(name + ": fewer than two frequencies above 0 Hz have a value; export the file again");
    }
    if (std::ranges::count(stored.values, std::complex<double>()) == std::ssize(stored.values)) {
        throw Error(name + ": the response is zero throughout; check the sensor and its cable");
    }
    if (missing > 0) {
        stored.warnings.push_back(
            fmt::format("{}: frequencies left out for having no value: {}", name, missing));
    }
}

/// A spectrum whose last line is real reaches half the sample rate. An analyser's filter passes less.
std::optional<double> aliasFreeHz(const StoredFrf& stored) {
    constexpr double guardBand = 1.28; // analysers sample at 2.56 times their span
    const auto last = stored.values.rbegin();
    if (last->imag() != 0.0 || last->real() == 0.0 || std::next(last)->imag() == 0.0) {
        return std::nullopt;
    }
    return stored.frequenciesHz.back() / guardBand;
}

FrfUnit settleUnit(const StoredFrf& stored, const FrfOptions& options, const std::string& name,
                   LoadedFrf& loaded) {
    const std::optional<FrfUnit> stated = frfUnit(stored.unit);
    if (options.responseUnit) {
        const std::optional<FrfUnit> given = motionUnit(*options.responseUnit);
        if (!given) {
            throw UsageError(
                fmt::format("\"{}\" is no unit of a response; use m/s2, g, m/s or m", *options.responseUnit));
        }
        if (stated && (stated->derivative != given->derivative || stated->factor != given->factor)) {
            loaded.warnings.push_back(fmt::format("{}: the file says {}, but is read as {} for each newton",
                                                  name, stored.unit, *options.responseUnit));
        }
        return {given->derivative, given->factor, stated && stated->inverse};
    }
    if (stated) {
        return *stated;
    }
    // A column headed "g" alone leaves only the newton unsaid.
    const std::string guess = motionUnit(stored.unit) ? stored.unit : guessResponseUnit(stored.values);
    loaded.guessedUnit = guess;
    loaded.warnings.push_back(fmt::format(
        "{}: {}, so it is taken as {} for each newton; if that is wrong, give the response's unit{}", name,
        stored.unit.empty() ? "the file states no unit"
                            : fmt::format("\"{}\" is no unit of motion over force", stored.unit),
        guess, guess == "m/s2" ? " (if it is g, every stiffness here is 9.8 times too high)" : ""));
    return motionUnit(guess).value_or(FrfUnit{});
}

std::vector<std::complex<double>> receptanceOf(const StoredFrf& stored, const FrfUnit& unit) {
    std::vector<std::complex<double>> receptance = stored.values;
    for (std::size_t line = 0; line < receptance.size(); ++line) {
        std::complex<double>& value = receptance[line];
        value = unit.factor * (unit.inverse && value != 0.0 ? 1.0 / value : value);
        for (int order = 0; order < unit.derivative; ++order) {
            value /= std::complex(0.0, twoPi * stored.frequenciesHz[line]);
        }
    }
    return receptance;
}

/// By the values alone: programs differ in whether they have applied the directions that they list.
void putSignRight(LoadedFrf& loaded, int derivative, const std::string& name) {
    std::vector<std::complex<double>>& values = loaded.frf.receptance;
    if (turnsBackwards(loaded.frf)) {
        // The other convention differentiates by -iω, too.
        const double sign = derivative == 1 ? -1.0 : 1.0;
        std::ranges::transform(values, values.begin(),
                               [sign](auto value) { return sign * std::conj(value); });
        loaded.warnings.push_back(name + ": the phase rises through the resonances, and has been mirrored");
    }
    if (givesOutEnergy(loaded.frf)) {
        std::ranges::transform(values, values.begin(), std::negate());
        loaded.warnings.push_back(name +
                                  ": hammer and sensor point opposite ways, so the sign has been reversed");
    }
}

} // namespace

bool isFrfFile(const std::filesystem::path& file) {
    try {
        const Container container = containerOf(file);
        if (container == Container::Text) {
            return lowerCase(file.extension().string()) == ".frf" || isFrfText(file);
        }
        return container == Container::Uff && isFrfUff(file);
    } catch (const Error&) {
        // Opening it as a recording names the cause.
        return false;
    }
}

LoadedFrf loadFrf(const std::filesystem::path& file, const FrfOptions& options) {
    const std::string name = file.string();
    const Container container = containerOf(file);
    if (container == Container::Other) {
        throw Error(
            name +
            ": a frequency response is read from UFF 58, text or a workbook; export it as one of them");
    }
    requireWholeIfPacked(file);
    StoredFrf stored = container == Container::Uff ? readFrfUff(file) : readFrfText(file, options.sheet);
    keepUsableLines(stored, name);
    LoadedFrf loaded{.warnings = stored.warnings};
    const FrfUnit unit = settleUnit(stored, options, name, loaded);
    Frf& frf = loaded.frf;
    frf = {stored.frequenciesHz, receptanceOf(stored, unit), stored.coherence};
    frf.addedDecay = std::max(0.0, noted(stored, decayNote).value_or(0.0));
    const std::optional<double> low = noted(stored, lowNote);
    const std::optional<double> high = noted(stored, highNote);
    if (low && high && *low < *high) {
        frf.lowHz = *low;
        frf.highHz = *high;
    } else {
        frf.lowHz = endOfDrift(frf);
        const double last = frf.frequenciesHz.back();
        const double usable = stored.usableHz.value_or(aliasFreeHz(stored).value_or(last));
        frf.highHz = usable > frf.lowHz ? std::min(usable, last) : last;
    }
    putSignRight(loaded, unit.derivative, name);
    return loaded;
}

void saveFrf(const Frf& frf, const std::filesystem::path& file) {
    const std::string ending = lowerCase(file.extension().string());
    if (ending != ".uff" && ending != ".csv") {
        throw UsageError(file.string() + ": the name of a frequency response must end in .uff or .csv");
    }
    if (frf.frequenciesHz.empty()) {
        throw Error(file.string() + ": there is no frequency response to write");
    }
    std::vector<std::string> notes{fmt::format("{} {}", lowNote, frf.lowHz),
                                   fmt::format("{} {}", highNote, frf.highHz)};
    if (frf.addedDecay > 0.0) {
        notes.push_back(fmt::format("{} {}", decayNote, frf.addedDecay));
    }
    (ending == ".uff" ? writeFrfUff : writeFrfCsv)(frf, notes, file);
}

} // namespace chatter
