#include "devices/discovery.h"

#include "devices/audio/audio_source.h"
#include "devices/ni/ni_source.h"

namespace chatter {

std::vector<FoundKind> findSources([[maybe_unused]] std::chrono::seconds scan,
                                   [[maybe_unused]] const std::stop_token& stop) {
    std::vector<FoundKind> kinds;
    kinds.push_back(findAudioInputs());
    kinds.push_back(findNiDevices());
    return kinds;
}

} // namespace chatter
