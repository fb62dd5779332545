#include "app/cli/monitor_control.h"

#include "app/cli/console.h"
#include "core/base/error.h"
#include "core/base/units.h"
#include "devices/address.h"
#include "devices/open_machine.h"

#include <cmath>

namespace chatter {
namespace {

using Kind = ControlEvent::Kind;

std::string_view kindName(Kind kind) {
    switch (kind) {
    case Kind::Armed:
        return "armed";
    case Kind::Sent:
        return "sent";
    case Kind::ReadBack:
        return "read-back";
    case Kind::Refused:
        return "refused";
    case Kind::GaveUp:
        return "gave-up";
    case Kind::Disarmed:
        return "disarmed";
    case Kind::LinkLost:
        return "link-lost";
    case Kind::Restored:
        return "restored";
    case Kind::LeftAsIs:
        break;
    }
    return "left-as-is";
}

/// Rounded, so that a limit of 120 % does not read 120.00000000000001.
Json inPercent(std::optional<double> fraction) {
    constexpr double perPercent = 1000.0;
    return fraction ? Json(std::round(*fraction / percent * perPercent) / perPercent) : Json();
}

} // namespace

std::shared_ptr<Machine> chosenMachine(const Arguments& arguments) {
    const std::optional<std::string> address = arguments.text("--machine");
    if (const Message hazard = connectionHazard(address.value_or("")); !hazard.empty()) {
        printWarning(english(hazard));
    }
    std::shared_ptr<Machine> machine = address ? openMachine(*address) : nullptr;
    if (machine && arguments.has("--auto") && !machine->info().takesOverrides) {
        throw UsageError("--auto needs a machine that takes overrides, and this one only reports");
    }
    const bool wanted = address || arguments.has("--auto") || arguments.has("--follow-program");
    if (wanted && !machine && Address(arguments.text("--source").value()).scheme() != "sim") {
        throw UsageError(address ? "--machine sim: belongs to a sim: source"
                                 : "--auto and --follow-program need a machine; give --machine");
    }
    return machine;
}

std::string_view eventName(const ControlEvent& event) {
    if (event.kind == Kind::Sent) {
        return "command";
    }
    return event.kind == Kind::Refused || event.kind == Kind::LinkLost ? "error" : "control";
}

Json::Members controlMembers(const ControlEvent& event) {
    return {{"kind", kindName(event.kind)},
            {"spindle_percent", inPercent(event.spindleOverride)},
            {"feed_percent", inPercent(event.feedOverride)},
            {"message", english(event.text)}};
}

} // namespace chatter
