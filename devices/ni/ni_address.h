// What an address such as "ni:Dev1/ai0:3?rate=25600&kind=accelerometer&sensitivity=100" asks for.
//
// The target lists channels and ranges of them, between commas. `rate` is in Hz. Each other parameter has one
// value for all channels, or one for each between commas, where an empty one is the default:
//   kind         voltage (default), accelerometer, force, microphone; the last three are IEPE sensors
//   sensitivity  mV/g, mV/N or mV/Pa; needed for a sensor, and refused for a voltage
//   range        the largest input in volts; 5
//   coupling     ac, dc; ac for an excited sensor, else the device's own
//   excitation   a sensor's current in mA; 2. With 0 the sensor has a supply of its own
//   terminal     rse, nrse, differential, pseudodifferential; the device's own
#pragma once

#include "devices/address.h"

#include <vector>

namespace chatter {

enum class NiKind { Voltage, Accelerometer, Force, Microphone };
enum class NiCoupling { Ac, Dc };
enum class NiTerminal { Rse, Nrse, Differential, Pseudodifferential };

struct NiChannel {
    std::string physical; ///< such as "Dev1/ai0"
    NiKind kind = NiKind::Voltage;
    double sensitivity = 1.0; ///< V for one g, N, Pa or V
    double range = 0.0;       ///< V
    double excitation = 0.0;  ///< A
    std::optional<NiCoupling> coupling;
    std::optional<NiTerminal> terminal;
};

struct NiRequest {
    std::string title;
    std::vector<NiChannel> channels;
    double rateHz = 0.0;
};

/// Throws UsageError.
NiRequest parseNiAddress(const Address& address);

} // namespace chatter
