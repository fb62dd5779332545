#include "core/setup_file/toml_values.h"

#include "core/base/encoding.h"
#include "core/base/spelling.h"
#include "core/formats/text/toml_text.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

/// readToml() adds the origin.
struct Refusal {
    toml::source_index line;
    std::string cause;
};

} // namespace

void refuse(const toml::node& node, std::string cause) {
    throw Refusal{node.source().begin.line, std::move(cause)};
}

double numberOf(const toml::node& node, std::string_view key) {
    if (!node.is_number()) {
        refuse(node, fmt::format("{} must be a number, without quotes or unit", key));
    }
    return node.is_integer() ? static_cast<double>(node.as_integer()->get())
                             : node.as_floating_point()->get();
}

void refuseUnknown(const toml::table& given, std::span<const std::string_view> known) {
    for (const auto& [name, node] : given) {
        if (std::ranges::find(known, name.str()) == known.end()) {
            throw Refusal{name.source().begin.line,
                          fmt::format("{} is not known here; {}", name.str(), suggestion(name.str(), known))};
        }
    }
}

void readToml(std::string_view text, const std::string& origin,
              const std::function<void(const toml::table&)>& read) {
    try {
        read(toml::parse(text));
    } catch (const toml::parse_error& failure) {
        throw Error(tomlSyntaxFault(origin, failure.source().begin.line, failure.description()));
    } catch (const Refusal& refusal) {
        throw Error(fmt::format("{}, line {}: {}", origin, std::max(refusal.line, 1U), refusal.cause));
    }
}

std::string tomlString(std::string_view text) {
    std::string result = "\"";
    for (const char letter : toUtf8(text)) {
        const auto code = static_cast<unsigned char>(letter);
        if (code < ' ' || letter == '\x7f') {
            result += fmt::format("\\u{:04X}", code);
        } else {
            result += letter == '"' || letter == '\\' ? std::string{'\\', letter} : std::string{letter};
        }
    }
    return result + '"';
}

} // namespace chatter
