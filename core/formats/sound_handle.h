// Ownership of a libsndfile handle.
#pragma once

#include <sndfile.h>

#include <memory>

namespace chatter {

struct CloseSound {
    void operator()(SNDFILE* sound) const { sf_close(sound); }
};

using SoundHandle = std::unique_ptr<SNDFILE, CloseSound>;

} // namespace chatter
