#include "devices/discovery.h"

#include "devices/audio/audio_source.h"
#include "devices/ni/ni_source.h"
#include "devices/transports/qt_bluetooth.h"
#include "devices/transports/system_ports.h"

namespace chatter {

std::vector<FoundKind> findSources(std::chrono::seconds scan, const std::stop_token& stop) {
    std::vector<FoundKind> kinds;
    kinds.push_back(findAudioInputs());
    kinds.push_back(findNiDevices());
    kinds.push_back(findSerialPorts());
    kinds.push_back(findBluetoothDevices(scan, stop));
    return kinds;
}

} // namespace chatter
