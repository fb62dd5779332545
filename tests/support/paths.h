// Where tests find the checkout, the built programs and the measured data.
#pragma once

#include <filesystem>
#include <optional>

namespace chatter::test {

/// A file of the checkout.
std::filesystem::path sourcePath(const std::filesystem::path& relative);

/// A program that ships. The test's target must depend on it.
std::filesystem::path programPath(const std::filesystem::path& name);

/// A file of the measured data, which is not part of the project: below $CHATTER_DATA, or else
/// ../shared/data beside the checkout. Nothing if it is absent; the test then skips and says so.
std::optional<std::filesystem::path> measuredData(const std::filesystem::path& relative);

} // namespace chatter::test
