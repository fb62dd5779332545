#include "devices/address.h"

#include "core/base/error.h"
#include "core/base/spelling.h"
#include "core/base/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace chatter {
namespace {

std::string unescapeTarget(std::string_view escaped) {
    std::string target;
    while (!escaped.empty()) {
        const std::string code = lowerCase(escaped.substr(0, 3));
        target += code == "%3f" ? '?' : escaped.front();
        escaped.remove_prefix(code == "%3f" || code == "%25" ? code.size() : 1);
    }
    return target;
}

} // namespace

Address::Address(std::string_view text) : text_(text) {
    const std::size_t colon = text.find(':');
    if (colon == std::string_view::npos) {
        return;
    }
    scheme_ = lowerCase(trimmed(text.substr(0, colon)));
    text.remove_prefix(colon + 1);
    const std::size_t mark = text.find('?');
    target_ = unescapeTarget(text.substr(0, mark));
    if (mark == std::string_view::npos) {
        return;
    }
    for (const std::string_view parameter : split(text.substr(mark + 1), '&')) {
        const std::vector<std::string_view> parts = split(parameter, '=');
        if (parts.size() != 2) {
            refuse("write the parameters as ?name=value&name=value, and a ? in a file's name as %3F");
        }
        if (!parameters_.emplace(parts[0], parts[1]).second) {
            refuse(fmt::format("{} is given twice; remove one", parts[0]));
        }
    }
}

void Address::allowOnly(std::span<const std::string_view> known) const {
    for (const auto& [name, value] : parameters_) {
        if (std::ranges::find(known, name) == known.end()) {
            refuse(fmt::format("there is no parameter {}; {}", name, suggestion(name, known)));
        }
    }
}

std::optional<std::string> Address::text(std::string_view name) const {
    const auto found = parameters_.find(name);
    return found == parameters_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<double> Address::number(std::string_view name) const {
    const auto found = parameters_.find(name);
    if (found == parameters_.end()) {
        return std::nullopt;
    }
    const std::optional<double> value = parseNumber(found->second);
    if (!value || *value < 0.0) {
        refuse(fmt::format("{} must be a number such as 2.5, and not negative", name));
    }
    return value;
}

std::optional<int> Address::wholeNumber(std::string_view name) const {
    const std::optional<double> value = number(name);
    if (!value) {
        return std::nullopt;
    }
    constexpr int largest = std::numeric_limits<int>::max();
    if (*value != std::floor(*value) || *value > largest) {
        refuse(fmt::format("{} must be a whole number up to {}", name, largest));
    }
    return static_cast<int>(*value);
}

void Address::refuse(std::string_view cause) const {
    throw UsageError(fmt::format("{}: {}", text_, cause));
}

std::string escapeTarget(std::string_view target) {
    std::string escaped;
    for (const char letter : target) {
        if (letter == '%' || letter == '?') {
            escaped += letter == '%' ? "%25" : "%3F";
        } else {
            escaped += letter;
        }
    }
    return escaped;
}

} // namespace chatter
