#include "core/setup_file/modes_into_file.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/output_file.h"
#include "core/formats/text/toml_text.h"
#include "core/process/predicted_modes.h"
#include "core/process/process_kind.h"
#include "core/process/structure_edit.h"
#include "core/setup_file/setup_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace chatter {
namespace {

constexpr std::string_view exampleName = "Tapped modes with an example cut (edit it)";

constexpr std::string_view starterSetup = R"(format = 1
name = "{}"

[[mode]]
direction = "x"
frequency_hz = 1000
damping_ratio = 0.03
stiffness_n_per_m = 1e7

# EDIT THIS: only the modes are measured. This cut is an example, of an end mill in aluminium.
[milling]
teeth = 4
diameter_mm = 12
helix_deg = 30
radial_depth_mm = 6
direction = "down"
kt_n_per_mm2 = 800
kn_n_per_mm2 = 200
feed_mm_per_tooth = 0.1
)";

/// The text cut before each table, with the comments directly above a table as part of it.
struct Part {
    std::string table;
    std::string text;
};

std::vector<Part> partsOf(std::string_view text) {
    std::vector<Part> parts(1);
    std::string comments;
    for (const std::string_view line : split(text.substr(0, text.find_last_not_of("\r\n") + 1), '\n')) {
        const std::string_view bare = trimmed(line);
        if (bare.starts_with('[')) {
            parts.push_back({std::string(bare.substr(0, bare.find(']')))});
        }
        comments += fmt::format("{}\n", line);
        if (!bare.empty() && !bare.starts_with('#')) {
            parts.back().text += std::exchange(comments, {});
        }
    }
    parts.push_back({.text = comments});
    return parts;
}

/// `original` with only those tables written anew that differ, so that the user's comments stay.
std::string amendedText(std::string_view original, const Setup& before, const Setup& after) {
    const std::vector<Part> written = partsOf(original);
    const std::vector<Part> stale = partsOf(setupText(before));
    const std::vector<Part> fresh = partsOf(setupText(after));
    const auto select = [](const std::vector<Part>& parts, std::string_view table) {
        std::vector<std::string> texts;
        for (const Part& part : parts) {
            if (part.table == table) {
                texts.push_back(part.text);
            }
        }
        return texts;
    };
    const auto renewed = [&](std::string_view table) {
        const std::vector<std::string> users = select(written, table);
        const std::vector<std::string> olds = select(stale, table);
        std::string text;
        for (const std::string& part : select(fresh, table)) {
            const auto place = static_cast<std::size_t>(std::ranges::find(olds, part) - olds.begin());
            text += place < olds.size() && users.size() == olds.size() ? users[place] : part;
        }
        return text;
    };
    std::string text = written.front().text + renewed("[[mode") + renewed("[[frf");
    for (const Part& part : std::span(written).subspan(1)) {
        if (part.table != "[[mode" && part.table != "[[frf" && part.table != "[uncertainty" &&
            part.table != "[ring") {
            text += part.text;
        }
    }
    return text + renewed("[ring") + renewed("[uncertainty");
}

bool parsesTo(const std::string& text, const std::string& origin, const Setup& setup) {
    try {
        return parseSetup(text, origin) == setup;
    } catch (const Error&) {
        return false;
    }
}

/// Returns warnings.
std::vector<std::string> writeAmended(const std::filesystem::path& file, const std::string& original,
                                      const Setup& before, Setup setup) {
    const std::string name = file.string();
    // Refuses values that could not be loaded again, and rounds as the file will.
    setup = parseSetup(setupText(setup), name);

    std::vector<std::string> warnings;
    if (const std::string text = amendedText(original, before, setup); parsesTo(text, name, setup)) {
        OutputFile output(file);
        output.write(text);
        output.commit();
    } else {
        saveSetup(setup, file, parseNotes(original, name));
        warnings.push_back(name + ": written anew, with its values but not its layout or comments");
    }
    return warnings;
}

} // namespace

std::vector<std::string> putModesIntoFile(const std::filesystem::path& file, TapPlace place,
                                          std::span<const Mode> modes, const Uncertainty& spread) {
    const std::string name = file.string();
    if (modes.empty()) {
        throw Error(name + ": not written, as no mode was found");
    }
    std::error_code absent;
    const bool exists = std::filesystem::exists(file, absent);
    const std::string original =
        exists ? tomlFileText(file, "setup") : fmt::format(starterSetup, exampleName);
    const Setup before = parseSetup(original, name);
    Setup setup = before;
    if (!exists) {
        setup.modes.clear();
    }
    setup = withModes(std::move(setup), place, modes);
    setup.uncertainty = {std::max(before.uncertainty.frequency, spread.frequency),
                         std::max(before.uncertainty.damping, spread.damping),
                         std::max(before.uncertainty.cutting, spread.cutting),
                         std::max(before.uncertainty.stiffness, spread.stiffness)};
    std::vector<std::string> warnings = writeAmended(file, original, before, setup);
    if (setup.name == exampleName) {
        warnings.push_back(name +
                           ": its cut is an example; edit [milling] and the name before you trust a chart");
    }
    if (hasExampleModes(setup)) {
        warnings.push_back(
            name + ": some of its modes are still an example's; tap those directions too, or remove them");
    }
    if (place.direction != Direction::X && !setup.process.kind().threeDirections) {
        warnings.push_back(name + ": its process has one direction, whose modes have been replaced");
    }
    return warnings;
}

std::vector<std::string> putRingIntoFile(const std::filesystem::path& file, std::span<const Mode> heard) {
    const std::string name = file.string();
    if (std::error_code absent; !std::filesystem::exists(file, absent)) {
        throw Error(name +
                    ": no such setup. A ring gives no stiffness, so it needs one with the tool's dimensions");
    }
    const std::string original = tomlFileText(file, "setup");
    const Setup before = parseSetup(original, name);
    Setup rung;
    try {
        rung = withRing(before, heard);
    } catch (const Error& error) {
        throw Error(fmt::format("{}: not written: {}", name, error.what()));
    }
    return writeAmended(file, original, before, rung);
}

} // namespace chatter
