// Detector profiles as TOML files: a table for each method.
#pragma once

#include "core/detect/tuning.h"

#include <filesystem>

namespace chatter {

inline constexpr int profileFormat = 1;

/// Throws Error with line and cause.
Profile loadProfile(const std::filesystem::path& file);
void saveProfile(const Profile& profile, const std::filesystem::path& file);

} // namespace chatter
