// Failures meant for the user. A message names the file or device, the place, the cause and what to do.
#pragma once

#include "core/base/message.h"

#include <stdexcept>

namespace chatter {

/// A file or device failed. The command line exits with 1.
class Error : public std::runtime_error {
public:
    explicit Error(Message message) : std::runtime_error(english(message)), message_(std::move(message)) {}

    [[nodiscard]] const Message& message() const { return message_; }

private:
    Message message_;
};

/// The request itself is wrong: an option, an address, a channel that does not exist. Exits with 2.
class UsageError : public Error {
public:
    using Error::Error;
};

/// A recording states no sample rate and none was given. The window answers by asking for it.
class RateNeeded : public Error {
public:
    using Error::Error;
};

inline Message messageOf(const std::exception& failure) {
    const auto* const own = dynamic_cast<const Error*>(&failure);
    return own != nullptr ? own->message() : Message(failure.what());
}

} // namespace chatter
