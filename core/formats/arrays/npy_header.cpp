#include "core/formats/arrays/npy_header.h"

#include "core/base/encoding.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <charconv>

namespace chatter {
namespace {

/// More than any file holds, and so little that products with an item's size cannot overflow.
constexpr std::uint64_t mostNpyItems = std::uint64_t{1} << 42U;
constexpr std::uint64_t largestNpyItem = 1U << 20U;

/// Python's literals differ from JSON only in spelling.
std::string asJson(std::string_view python) {
    std::string json;
    for (std::size_t index = 0; index < python.size(); ++index) {
        const char letter = python[index];
        if (letter == '\'' || letter == '"') {
            const std::size_t close = std::min(python.find(letter, index + 1), python.size());
            json += nlohmann::json(toUtf8(python.substr(index + 1, close - index - 1)))
                        .dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
            index = close;
        } else if (letter == ')' || letter == ']' || letter == '}') {
            json.erase(json.find_last_not_of(',') + 1) += letter == '}' ? '}' : ']';
        } else if (letter != ' ' && letter != 'L') { // Python 2 marks long numbers
            json += letter == '(' ? '[' : letter == 'T' ? 't' : letter == 'F' ? 'f' : letter;
        }
    }
    return json;
}

/// Of a type such as "<f8" or "|S12".
std::optional<NpyField> fieldOfType(std::string_view type) {
    using enum NumberType;
    constexpr std::array<std::pair<std::string_view, NumberType>, 10> numbers{{{"f4", Float},
                                                                               {"f8", Double},
                                                                               {"i1", Int8},
                                                                               {"i2", Int16},
                                                                               {"i4", Int32},
                                                                               {"i8", Int64},
                                                                               {"u1", UInt8},
                                                                               {"u2", UInt16},
                                                                               {"u4", UInt32},
                                                                               {"u8", UInt64}}};
    if (type.size() < 2) {
        return std::nullopt;
    }
    NpyField field{.kind = type[1], .bigEndian = type[0] == '>'};
    std::from_chars(type.data() + 2, type.data() + type.size(), field.bytes);
    if (field.bytes > largestNpyItem) {
        return std::nullopt;
    }
    field.bytes *= field.kind == 'U' ? 4 : 1;
    for (const auto& [name, number] : numbers) {
        field.number = type.substr(1) == name ? number : field.number;
    }
    return field;
}

std::optional<std::uint64_t> productOf(const nlohmann::json& shape) {
    std::uint64_t product = 1;
    for (const nlohmann::json& length : shape) {
        if (!length.is_number_unsigned() ||
            (product > 0 && length.get<std::uint64_t>() > mostNpyItems / product)) {
            return std::nullopt;
        }
        product *= length.get<std::uint64_t>();
    }
    return product;
}

/// A field is its name, its type, and perhaps a shape of its own.
bool addField(const nlohmann::json& entry, NpyHeader& header) {
    const bool isPlain =
        entry.is_array() && entry.size() >= 2 && entry[0].is_string() && entry[1].is_string();
    std::optional<NpyField> field = isPlain ? fieldOfType(entry[1].get<std::string>()) : std::nullopt;
    const std::optional<std::uint64_t> count = isPlain && entry.size() > 2 ? productOf(entry[2]) : 1;
    if (!field || !count || *count > largestNpyItem) {
        return false;
    }
    field->name = entry[0].get<std::string>();
    field->number = *count == 1 ? field->number : std::nullopt;
    field->offset = header.itemBytes;
    header.itemBytes += field->bytes * *count;
    header.fields.push_back(*field);
    return header.itemBytes <= largestNpyItem;
}

} // namespace

std::optional<NpyHeader> parseNpyHeader(std::string_view text) {
    const nlohmann::json found = nlohmann::json::parse(asJson(text), nullptr, false);
    if (!found.is_object() || !found.contains("descr") || !found.contains("shape") ||
        !found["shape"].is_array() || !found.contains("fortran_order") ||
        !found["fortran_order"].is_boolean()) {
        return std::nullopt;
    }
    NpyHeader header;
    const nlohmann::json& type = found["descr"];
    const auto add = [&header](const nlohmann::json& entry) { return addField(entry, header); };
    const bool typeIsKnown =
        type.is_string() ? add(nlohmann::json::array({"", type})) : std::ranges::all_of(type, add);
    const std::optional<std::uint64_t> items = productOf(found["shape"]);
    if (!typeIsKnown || header.fields.empty() || !items) {
        return std::nullopt;
    }
    header.items = *items;
    for (const nlohmann::json& length : found["shape"]) {
        if (length.get<std::uint64_t>() > 1) {
            header.longAxes.push_back(length.get<std::uint64_t>());
        }
    }
    if (!found["fortran_order"].get<bool>()) {
        std::ranges::reverse(header.longAxes);
    }
    return header;
}

} // namespace chatter
