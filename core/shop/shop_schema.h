// The tables of the shop's file, and what must hold before one is trusted.
#pragma once

#include "core/session/database.h"

namespace chatter {

/// Null if there is no such file, or nothing in it yet. Throws Error for any other file than a shop that this
/// version can read, and leaves it as it was.
std::unique_ptr<Database> openShopFile(const std::filesystem::path& file);
/// The same, but it makes what is not there.
std::unique_ptr<Database> createShopFile(const std::filesystem::path& file);

/// A newer program may change the format while this one has the file open.
void checkShopFormat(const Database& database, const std::filesystem::path& file);

} // namespace chatter
