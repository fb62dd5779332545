#include "app/cli/command.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <fmt/core.h>

#include <cmath>

namespace chatter {

void Arguments::add(const std::string& name, std::vector<std::string> values) {
    values_[name] = std::move(values);
}

bool Arguments::has(std::string_view name) const {
    return values_.contains(name);
}

std::vector<std::string> Arguments::texts(std::string_view name) const {
    const auto found = values_.find(name);
    return found == values_.end() ? std::vector<std::string>{} : found->second;
}

std::optional<std::string> Arguments::text(std::string_view name) const {
    const std::vector<std::string> values = texts(name);
    return values.empty() ? std::nullopt : std::optional(values.back());
}

std::optional<double> Arguments::number(std::string_view name) const {
    const std::optional<std::string> given = text(name);
    if (!given) {
        return std::nullopt;
    }
    const std::optional<double> value = parseNumber(*given);
    if (!value) {
        throw UsageError(fmt::format("{} takes a number such as 1200 or 0.5, not \"{}\"", name, *given));
    }
    return value;
}

std::optional<int> Arguments::wholeNumber(std::string_view name, int most) const {
    const std::optional<std::string> given = text(name);
    if (!given) {
        return std::nullopt;
    }
    const std::optional<double> value = parseNumber(*given);
    if (!value || *value != std::floor(*value) || std::abs(*value) > most) {
        throw UsageError(
            fmt::format("{} takes a whole number up to the limit of {}, not \"{}\"", name, most, *given));
    }
    return static_cast<int>(*value);
}

void refuseToOverwrite(std::string_view option, const std::filesystem::path& output,
                       const std::filesystem::path& input) {
    if (std::error_code absent; std::filesystem::equivalent(output, input, absent)) {
        throw UsageError(
            fmt::format("{} would overwrite the input {}; give another name", option, output.string()));
    }
}

} // namespace chatter
