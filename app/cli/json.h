// JSON values for output. Keeps the JSON library, which is slow to compile, in one file.
#pragma once

#include "core/base/message.h"

#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace chatter {

/// Converts implicitly, so that a result reads as a list: Json::object({{"rpm", speed}, {"file", name}}).
class Json {
public:
    using Members = std::vector<std::pair<std::string_view, Json>>;

    /// null
    Json() = default;
    /// null unless finite
    Json(double number);
    /// Bytes that are not UTF-8 become U+FFFD.
    Json(std::string_view text);
    Json(const std::string& text) : Json(std::string_view(text)) {}
    Json(const char* text) : Json(std::string_view(text)) {}

    template <std::integral Whole>
    Json(Whole number) {
        if constexpr (std::same_as<Whole, bool>) {
            text_ = number ? "true" : "false";
        } else {
            text_ = std::to_string(number);
        }
    }

    template <typename Value>
    Json(const std::optional<Value>& value) : Json(value ? Json(*value) : Json()) {}

    template <typename Value>
    Json(const std::vector<Value>& values) : text_("[") {
        for (const Value& value : values) {
            text_ += (text_.size() > 1 ? "," : "") + Json(value).text();
        }
        text_ += ']';
    }

    static Json object(const Members& members);

    /// null for empty text
    static Json textOrNull(std::string_view text) { return text.empty() ? Json() : Json(text); }

    /// In English, whoever runs the program.
    static Json messageOrNull(const Message& message) { return textOrNull(english(message)); }

    /// On one line.
    [[nodiscard]] const std::string& text() const { return text_; }

private:
    std::string text_ = "null";
};

} // namespace chatter
