// Which file is the shop, the same for both programs.
#pragma once

#include <filesystem>

namespace chatter {

/// That of the variable CHATTERSCOPE_SHOP, or the one that the window was pointed at, or the usual one.
std::filesystem::path chosenShopFile();
void rememberShopFile(const std::filesystem::path& file);

} // namespace chatter
