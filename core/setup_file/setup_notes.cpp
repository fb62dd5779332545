#include "core/setup_file/setup_notes.h"

#include "core/setup_file/test_cuts_file.h"
#include "core/setup_file/toml_values.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace chatter {
namespace {

/// In the order of the enumerations.
constexpr std::array<std::string_view, 4> observedWords{"stable", "chatter", "", "transitional"};
constexpr std::array<std::string_view, 3> judgeWords{"user", "detector", "simulation"};
/// Far past any machine, and far within what a chart can compute with.
constexpr Interval notedNumbers{1e-9, 1e9};

double numberWithin(const toml::node& node, std::string_view key, Interval allowed = notedNumbers) {
    const double value = numberOf(node, key);
    if (!(value >= allowed.low && value <= allowed.high)) {
        refuse(node,
               fmt::format("{} must be from {:g} to {:g}, not {:g}", key, allowed.low, allowed.high, value));
    }
    return value;
}

const toml::node& needed(const toml::table& table, std::string_view key) {
    if (!table.contains(key)) {
        refuse(table, fmt::format("this table lacks {}", key));
    }
    return *table.get(key);
}

std::string textIn(const toml::table& table, std::string_view key) {
    const toml::node* node = table.get(key);
    if (node != nullptr && !node->is_string()) {
        refuse(*node, fmt::format("{} must be text in quotes", key));
    }
    return table[key].value_or(std::string());
}

std::ptrdiff_t wordIn(const toml::node& node, std::string_view key, std::span<const std::string_view> words) {
    const auto found = std::ranges::find(words, node.value_or(std::string_view()));
    if (found == words.end() || found->empty()) {
        std::string all;
        for (const std::string_view word : words) {
            all += word.empty() ? "" : fmt::format("{}\"{}\"", all.empty() ? "" : " or ", word);
        }
        refuse(node, fmt::format("{} must be {}", key, all));
    }
    return found - words.begin();
}

Observation notedCut(const toml::table& given) {
    std::vector<std::string_view> known{"name", "rpm", "depth_mm", "observed", "measured_hz", "judged_by"};
    const std::vector<std::string_view> settings = settingNames();
    known.insert(known.end(), settings.begin(), settings.end());
    refuseUnknown(given, known);
    Observation cut;
    cut.name = textIn(given, "name");
    cut.speedRpm = numberWithin(needed(given, "rpm"), "rpm");
    cut.depth = numberWithin(needed(given, "depth_mm"), "depth_mm") * millimetre;
    cut.outcome = static_cast<Outcome>(wordIn(needed(given, "observed"), "observed", observedWords));
    if (const toml::node* node = given.get("measured_hz")) {
        cut.chatterHz = numberWithin(*node, "measured_hz");
    }
    if (const toml::node* node = given.get("judged_by")) {
        cut.judge = static_cast<Judge>(wordIn(*node, "judged_by", judgeWords));
    }
    for (const auto& [name, node] : given) {
        if (const SetupKey* key = settingNamed(name.str())) {
            cut.settings.emplace_back(
                key->name, key->choices.empty() ? numberOf(node, key->name)
                                                : static_cast<double>(wordIn(node, key->name, key->choices)));
        }
    }
    return cut;
}

std::optional<Interval> rangeIn(const toml::table& table, std::string_view key, double least, double toSi) {
    const toml::node* node = table.get(key);
    if (node == nullptr) {
        return std::nullopt;
    }
    const toml::array* ends = node->as_array();
    const auto end = [&](std::size_t index) {
        return numberWithin((*ends)[index], key, {least, notedNumbers.high});
    };
    if (ends == nullptr || ends->size() != 2 || end(0) >= end(1)) {
        refuse(*node, fmt::format("{} must be two numbers, [low, high]", key));
    }
    return Interval{end(0) * toSi, end(1) * toSi};
}

ChartView notedView(const toml::table& given) {
    constexpr std::string_view known[] = {"rpm",     "depth_mm",      "point_rpm", "point_depth_mm",
                                          "layer",   "solver",        "harmonics", "safety_margin_percent",
                                          "compare", "compare_values"};
    refuseUnknown(given, known);
    ChartView view;
    view.speedsRpm = rangeIn(given, "rpm", notedNumbers.low, 1.0);
    view.depths = rangeIn(given, "depth_mm", 0.0, millimetre);
    view.layer = textIn(given, "layer");
    view.solver = textIn(given, "solver");
    if (given.contains("point_rpm") || given.contains("point_depth_mm")) {
        view.point = {numberWithin(needed(given, "point_rpm"), "point_rpm"),
                      numberWithin(needed(given, "point_depth_mm"), "point_depth_mm") * millimetre};
    }
    if (const toml::node* node = given.get("harmonics")) {
        view.harmonics = static_cast<int>(numberWithin(*node, "harmonics", {0.0, 200.0}));
    }
    if (const toml::node* node = given.get("safety_margin_percent")) {
        view.safetyMargin = numberWithin(*node, "safety_margin_percent", {0.0, 90.0}) * percent;
    }
    view.compared = textIn(given, "compare");
    if (const toml::node* node = given.get("compare_values")) {
        if (!node->is_array()) {
            refuse(*node, "compare_values must be a list of numbers");
        }
        for (const toml::node& value : *node->as_array()) {
            view.comparedValues.push_back(numberWithin(value, "compare_values", {-1e30, 1e30}));
        }
    }
    return view;
}

/// Without the noise of a change of units.
std::string numberLine(std::string_view key, double value) {
    return fmt::format("{} = {:.12g}\n", key, value);
}

std::string wordLine(std::string_view key, std::string_view word) {
    return word.empty() ? std::string() : fmt::format("{} = {}\n", key, tomlString(word));
}

std::string cutText(const Observation& cut) {
    std::string text = fmt::format("\n[[{}]]\n", testCutTable) + wordLine("name", cut.name) +
                       numberLine("rpm", cut.speedRpm.value()) +
                       numberLine("depth_mm", cut.depth.value() / millimetre) +
                       wordLine("observed", observedWords.at(static_cast<std::size_t>(cut.outcome)));
    if (cut.chatterHz) {
        text += numberLine("measured_hz", *cut.chatterHz);
    }
    if (cut.judge != Judge::User) {
        text += wordLine("judged_by", judgeWords.at(static_cast<std::size_t>(cut.judge)));
    }
    for (const auto& [name, value] : cut.settings) {
        const SetupKey& key = *settingNamed(name);
        text += key.choices.empty() ? numberLine(name, value)
                                    : wordLine(name, key.choices.at(static_cast<std::size_t>(value)));
    }
    return text;
}

std::string viewText(const ChartView& view) {
    const auto rangeLine = [](std::string_view key, const std::optional<Interval>& range, double unit) {
        return range ? fmt::format("{} = [{:.12g}, {:.12g}]\n", key, range->low / unit, range->high / unit)
                     : "";
    };
    std::string text = rangeLine("rpm", view.speedsRpm, 1.0) + rangeLine("depth_mm", view.depths, millimetre);
    if (view.point) {
        text += numberLine("point_rpm", view.point->speedRpm) +
                numberLine("point_depth_mm", view.point->depth / millimetre);
    }
    text += wordLine("layer", view.layer) + wordLine("solver", view.solver);
    if (view.harmonics) {
        text += numberLine("harmonics", *view.harmonics);
    }
    if (view.safetyMargin) {
        text += numberLine("safety_margin_percent", *view.safetyMargin / percent);
    }
    text += wordLine("compare", view.compared);
    if (!view.comparedValues.empty()) {
        text += fmt::format("compare_values = [{:.12g}]\n", fmt::join(view.comparedValues, ", "));
    }
    return text.empty() ? text : fmt::format("\n[{}]\n{}", viewTable, text);
}

} // namespace

SetupNotes parseNotes(std::string_view text, const std::string& origin) {
    SetupNotes notes;
    readToml(text, origin, [&](const toml::table& root) {
        if (const toml::node* cuts = root.get(testCutTable)) {
            if (!cuts->is_array_of_tables()) {
                refuse(*cuts, "each test cut must be headed [[test_cut]], with double brackets");
            }
            for (const toml::node& item : *cuts->as_array()) {
                if (notes.cuts.size() == maxKeptCuts) {
                    refuse(item, fmt::format("a setup holds at most {} test cuts", maxKeptCuts));
                }
                notes.cuts.push_back(notedCut(*item.as_table()));
            }
        }
        if (const toml::node* view = root.get(viewTable)) {
            if (!view->is_table()) {
                refuse(*view, "view must be one table, headed [view]");
            }
            notes.view = notedView(*view->as_table());
        }
    });
    return notes;
}

std::string notesText(const SetupNotes& notes) {
    std::string text;
    for (const Observation& cut : notes.cuts) {
        text += cutText(cut);
    }
    return text + viewText(notes.view);
}

} // namespace chatter
