// Detector profiles as TOML files: a table for each method.
#pragma once

#include "core/detect/tuning.h"

#include <filesystem>

namespace chatter {

inline constexpr int profileFormat = 1;

/// Throws Error with line and cause.
Profile loadProfile(const std::filesystem::path& file);
void saveProfile(const Profile& profile, const std::filesystem::path& file);

/// What the file holds, or nothing if it is new. One that is no profile is refused, and so stays.
Profile profileToExtend(const std::filesystem::path& file);

} // namespace chatter
