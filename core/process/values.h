// Moves one key's values between a Setup and the numbers of its file. A choice is the index of its word.
#pragma once

#include "core/base/message.h"
#include "core/process/keys.h"

namespace chatter {

/// Stores them, or says what is wrong with them, reading on from the key's name.
std::optional<Message> storeValues(Setup& setup, std::size_t index, const SetupKey& key,
                                   std::span<const double> values);

/// In the fewest digits that store the same again. Empty for an optional member that has no value.
std::vector<double> storedValues(const Setup& setup, std::size_t index, const SetupKey& key);

double roundedToDigits(double value, int digits);

} // namespace chatter
