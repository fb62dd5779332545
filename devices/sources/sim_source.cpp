// sim: a simulated cut, with a machine whose overrides act on it.
#include "core/base/units.h"
#include "core/setup_file/setup_file.h"
#include "core/simulate/simulation.h"
#include "devices/pacer.h"
#include "devices/sources/schemes.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

class SimulatedMachine final : public Machine {
public:
    SimulatedMachine(double speedRpm, double feed) : speedRpm_(speedRpm), feed_(feed) {}

    [[nodiscard]] MachineState state() const override {
        const std::scoped_lock lock(mutex_);
        return {speedRpm_ * spindleOverride_, feed_ * feedOverride_, spindleOverride_, feedOverride_};
    }

    [[nodiscard]] MachineInfo info() const override {
        return {.title = "simulated",
                .simulated = true,
                .lowestOverride = simulatedSpindleOverride.low,
                .highestOverride = simulatedSpindleOverride.high};
    }

    void setOverrides(std::optional<double> spindle, std::optional<double> feed) override {
        if (std::isnan(spindle.value_or(0.0)) || std::isnan(feed.value_or(0.0))) {
            return;
        }
        const std::scoped_lock lock(mutex_);
        spindleOverride_ = std::clamp(spindle.value_or(spindleOverride_), simulatedSpindleOverride.low,
                                      simulatedSpindleOverride.high);
        feedOverride_ =
            std::clamp(feed.value_or(feedOverride_), simulatedFeedOverride.low, simulatedFeedOverride.high);
    }

private:
    const double speedRpm_;
    const double feed_;
    mutable std::mutex mutex_;
    double spindleOverride_ = 1.0;
    double feedOverride_ = 1.0;
};

class SimSource final : public Source {
public:
    SimSource(const Address& address, const Setup& setup, const CutPlan& plan)
        : simulation_(setup, plan),
          info_{.title = setup.name,
                .stream = simulation_.info(),
                .simulated = true,
                .canWait = true,
                .teeth = teethOf(setup),
                .setup = std::make_shared<const Setup>(setup),
                .depth = plan.depth},
          machine_(std::make_shared<SimulatedMachine>(plan.speedRpm, feedSpeed(setup, plan.speedRpm))),
          pacer_(address, plan.rateHz) {}

    [[nodiscard]] const SourceInfo& info() const override { return info_; }
    [[nodiscard]] std::shared_ptr<Machine> machine() override { return machine_; }

    std::optional<Block> read(const std::stop_token& stop) override {
        const std::size_t frames = pacer_.nextFrames(stop);
        if (frames == 0) {
            return std::nullopt;
        }
        const MachineState state = machine_->state();
        simulation_.setOverrides(state.spindleOverride, state.feedOverride);
        return simulation_.next(frames);
    }

private:
    Simulation simulation_;
    SourceInfo info_;
    std::shared_ptr<Machine> machine_;
    Pacer pacer_;
};

std::unique_ptr<Source> openSim(const Address& address, const SourceOptions& options) {
    const std::optional<double> speedRpm = address.number("rpm");
    const std::optional<double> depthMm = address.number("depth");
    if (address.target().empty() || !speedRpm || !depthMm) {
        address.refuse("give a setup, a speed and a depth in mm, as in " + demoAddress());
    }
    CutPlan plan{.speedRpm = *speedRpm, .depth = *depthMm * millimetre};
    plan.rateHz = address.number("rate").value_or(options.rateHz.value_or(plan.rateHz));
    plan.airTime = address.number("air").value_or(plan.airTime);
    plan.rampTime = address.number("entry").value_or(plan.rampTime);
    plan.cutTime = address.number("cut");
    if (const std::optional<int> seed = address.wholeNumber("seed")) {
        plan.seed = static_cast<std::uint64_t>(*seed);
    }
    return std::make_unique<SimSource>(address, loadSetup(address.target()), plan);
}

} // namespace

SourceScheme simScheme() {
    return {"sim",
            "sim:SETUP?rpm=N&depth=MM",
            {"rpm", "depth", "seed", "speed", "seconds", "rate", "air", "entry", "cut"},
            openSim};
}

std::string demoAddress() {
    // The tool ramps in, and passes the limit two thirds of the way down.
    return "sim:milling-demo?rpm=6000&depth=1.25&air=1&entry=1.5";
}

} // namespace chatter
