// Progress and a stop for calls that go through a whole file before they return: opening a format that is
// surveyed first, and copying a session. It spares every parser two arguments that only its file would use.
#pragma once

#include <functional>
#include <stdexcept>
#include <stop_token>

namespace chatter {

/// Not an Error, so that no reader takes it for damage.
class ReadStopped : public std::runtime_error {
public:
    ReadStopped() : std::runtime_error("stopped") {}
};

/// While it lives, what its thread reads is reported to it, and throws ReadStopped once a stop is requested.
class ReadWatch {
public:
    /// `progress` is told the furthest part of the file that was reached, from 0 to 1. It may be empty.
    ReadWatch(std::stop_token stop, std::function<void(double)> progress);
    ReadWatch(const ReadWatch&) = delete;
    ReadWatch& operator=(const ReadWatch&) = delete;
    ~ReadWatch();

    /// For the code that reads. Does nothing on a thread without a watch.
    static void reached(double part);

private:
    std::stop_token stop_;
    std::function<void(double)> progress_;
    double furthest_ = 0.0;
    ReadWatch* outer_;
};

} // namespace chatter
