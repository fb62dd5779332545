#include "core/formats/tdms/scaling.h"

#include "core/base/error.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace chatter::tdms {
namespace {

double needed(const Properties& properties, const std::string& name) {
    const std::optional<double> value = numberOf(properties, name);
    if (!value) {
        throw Error(fmt::format("its property {} is missing", name));
    }
    return *value;
}

std::vector<double> listOf(const Properties& properties, const std::string& name) {
    constexpr double usualSize = 4;
    const double size = numberOf(properties, name + "_Size").value_or(usualSize);
    std::vector<double> values;
    while (static_cast<double>(values.size()) < size) {
        values.push_back(needed(properties, fmt::format("{}[{}]", name, values.size())));
    }
    return values;
}

std::function<double(double)> tableScale(std::vector<double> from, std::vector<double> to) {
    if (!std::ranges::is_sorted(from)) {
        std::ranges::reverse(from);
        std::ranges::reverse(to);
    }
    if (from.size() < 2 || from.size() != to.size() || !std::ranges::is_sorted(from)) {
        throw Error("its scaling table is not in order");
    }
    return [from, to](double raw) {
        const auto above =
            static_cast<std::size_t>(std::upper_bound(from.begin() + 1, from.end() - 1, raw) - from.begin());
        const double part = std::clamp((raw - from[above - 1]) / (from[above] - from[above - 1]), 0.0, 1.0);
        return to[above - 1] + part * (to[above] - to[above - 1]);
    };
}

/// `key` is what the names of the scale's properties start with.
std::function<double(double)> scaleOf(const Properties& properties, const std::string& type,
                                      const std::string& key) {
    if (type == "Linear") {
        return [slope = needed(properties, key + "Slope"),
                intercept = needed(properties, key + "Y_Intercept")](double raw) {
            return slope * raw + intercept;
        };
    }
    if (type == "Polynomial") {
        return [terms = listOf(properties, key + "Coefficients")](double raw) {
            return std::accumulate(terms.rbegin(), terms.rend(), 0.0,
                                   [raw](double sum, double term) { return sum * raw + term; });
        };
    }
    if (type == "Table") {
        // NI's names are from the view of an output: the "scaled" values are the ones that go in.
        return tableScale(listOf(properties, key + "Scaled_Values"),
                          listOf(properties, key + "Pre_Scaled_Values"));
    }
    if (type == "AdvancedAPI") {
        return std::identity{};
    }
    throw Error(fmt::format("its scale of type \"{}\" cannot be applied", type));
}

} // namespace

std::optional<double> numberOf(const Properties& properties, std::string_view name) {
    const auto found = properties.find(name);
    const double* const number = found == properties.end() ? nullptr : std::get_if<double>(&found->second);
    return number != nullptr ? std::optional(*number) : std::nullopt;
}

std::string textOf(const Properties& properties, std::string_view name) {
    const auto found = properties.find(name);
    const auto* const text = found == properties.end() ? nullptr : std::get_if<std::string>(&found->second);
    return text != nullptr ? *text : "";
}

Scaling scalingOf(const Properties& properties) {
    constexpr int mostScales = 32;
    const auto typeOf = [&](double scale) {
        return textOf(properties, fmt::format("NI_Scale[{}]_Scale_Type", scale));
    };
    if (textOf(properties, "NI_Scaling_Status") == "scaled") {
        return {};
    }
    double scale = mostScales;
    while (scale > 0 && typeOf(scale).empty()) {
        --scale;
    }
    scale = numberOf(properties, "NI_Number_Of_Scales").value_or(scale + 1) - 1;
    Scaling scaling;
    // The chain ends at the raw data, whose number has no type.
    for (std::string type = typeOf(scale); !type.empty(); type = typeOf(scale)) {
        if (scaling.steps.size() == mostScales) {
            throw Error("its scales feed each other in a circle");
        }
        const std::string key = fmt::format("NI_Scale[{}]_{}_", scale, type);
        scaling.steps.insert(scaling.steps.begin(), scaleOf(properties, type, key));
        scaling.hasTable = scaling.hasTable || type == "Table";
        scale = numberOf(properties, key + "Input_Source").value_or(-1);
    }
    return scaling;
}

} // namespace chatter::tdms
