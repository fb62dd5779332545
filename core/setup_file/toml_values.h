// What the readers and writers of a setup file's tables share.
#pragma once

#include "core/base/error.h"
#include "core/process/keys.h"

#include <toml++/toml.h>

#include <functional>

namespace chatter {

inline constexpr std::string_view testCutTable = "test_cut";
inline constexpr std::string_view viewTable = "view";

/// Only within readToml(), which adds the origin.
[[noreturn]] void refuse(const toml::node& node, std::string cause);
void refuseUnknown(const toml::table& given, std::span<const std::string_view> known);
double numberOf(const toml::node& node, std::string_view key);

/// Throws Error, naming the origin and the line.
void readToml(std::string_view text, const std::string& origin,
              const std::function<void(const toml::table&)>& read);

std::string tomlString(std::string_view text);

} // namespace chatter
