// What the readers of TOML files share.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace chatter {

/// Far above any such file; keeps a recording given by mistake from being read whole.
inline constexpr std::size_t maxTomlBytes = 1 << 20;

/// As UTF-8, whatever its encoding. Throws Error; `kind` is what it should be, such as "setup".
std::string tomlFileText(const std::filesystem::path& path, std::string_view kind);

/// For an Error: that the text at this place cannot be parsed, and how TOML is written.
std::string tomlSyntaxFault(const std::string& origin, std::size_t line, std::string_view description);

} // namespace chatter
