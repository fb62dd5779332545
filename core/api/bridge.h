// Between the installed types, which never change, and the core's own, which may.
#pragma once

#include "core/base/error.h"
#include "core/formats/reader.h"

#include <chatterscope/recording.h>
#include <chatterscope/setup.h>

namespace chatter {
struct Setup;
}

namespace chatterscope {

/// Few enough to stay in the processor's cache.
inline constexpr std::size_t framesRead = 4096;

struct SetupAccess {
    static const chatter::Setup& of(const Setup& setup);
};

inline chatter::ReadOptions toCore(const ReadOptions& options) {
    return {.rateHz = options.rateHz, .group = options.group};
}

/// Runs `work`, and throws the core's errors as the installed ones.
template <class Work>
auto translated(const Work& work) {
    try {
        return work();
    } catch (const chatter::UsageError& failure) {
        throw UsageError(failure.what());
    } catch (const chatter::Error& failure) {
        throw Error(failure.what());
    }
}

} // namespace chatterscope
