// hammer: simulated hits on a setup's modes.
#include "devices/sources/hammer_source.h"

#include "core/setup_file/setup_file.h"
#include "core/simulate/hammer.h"
#include "devices/pacer.h"
#include "devices/sources/schemes.h"

namespace chatter {
namespace {

HammerPlan planOf(const Address& address, Direction direction) {
    HammerPlan plan{.direction = direction};
    plan.rateHz = address.number("rate").value_or(plan.rateHz);
    plan.faults = address.wholeNumber("faults").value_or(0) != 0;
    plan.microphone = address.wholeNumber("ring").value_or(0) != 0;
    if (const std::optional<int> seed = address.wholeNumber("seed")) {
        plan.seed = static_cast<std::uint64_t>(*seed);
    }
    return plan;
}

class HammerSource final : public Source {
public:
    HammerSource(const Address& address, const Setup& setup, Direction direction)
        : hammer_(setup.modes, planOf(address, direction)),
          info_{.title = setup.name, .stream = hammer_.info(), .simulated = true, .canWait = true},
          pacer_(address, info_.stream.rateHz) {}

    [[nodiscard]] const SourceInfo& info() const override { return info_; }

    std::optional<Block> read(const std::stop_token& stop) override {
        const std::size_t frames = pacer_.nextFrames(stop);
        return frames == 0 ? std::nullopt : std::optional(hammer_.next(frames));
    }

private:
    Hammer hammer_;
    SourceInfo info_;
    Pacer pacer_;
};

std::unique_ptr<Source> openNamed(const Address& address, const SourceOptions& /*options*/) {
    const std::optional<Direction> direction = directionNamed(address.text("direction").value_or("x"));
    if (address.target().empty() || !direction) {
        address.refuse("give a setup and the direction x, y or z, as in hammer:milling-demo?direction=x");
    }
    return std::make_unique<HammerSource>(address, loadSetup(address.target()), *direction);
}

} // namespace

SourceScheme hammerScheme() {
    return {"hammer",
            "hammer:SETUP",
            {"direction", "faults", "ring", "seed", "speed", "seconds", "rate"},
            openNamed};
}

std::unique_ptr<Source> openHammer(const Setup& setup, Direction direction, std::string_view parameters) {
    const Address address(parameters.empty() ? "hammer:" : "hammer:?" + std::string(parameters));
    address.allowOnly(hammerScheme().parameters);
    return std::make_unique<HammerSource>(address, setup, direction);
}

} // namespace chatter
