// What every function of the library throws.
#pragma once

#include <stdexcept>

namespace chatterscope {

/// A file failed. The message names the file, the place and the cause.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The request itself is wrong: an unknown method or channel, an impossible speed, a value past a limit.
class UsageError : public Error {
public:
    using Error::Error;
};

} // namespace chatterscope
