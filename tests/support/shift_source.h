// A shift of cutting whose chatter and lost samples come at known times, made as fast as it is read.
#pragma once

#include "core/base/units.h"
#include "core/monitor/source.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

namespace chatter::test {

/// Times are whole seconds, so that they are exact in samples too.
struct ShiftPlan {
    static constexpr std::int64_t rateHz = 12'800;
    static constexpr double speedRpm = 6000.0;
    static constexpr int teeth = 2;
    static constexpr double chatterHz = 930.0;
    /// After three forces comes a channel whose value is its sample's true time.
    static constexpr std::size_t clockChannel = 3;

    std::int64_t start = 0;
    std::int64_t cycles = 1;
    std::int64_t cycle = 180;
    // Within each cycle, which begins with the tool in the air. The gap lasts a second.
    std::int64_t entry = 2;
    std::int64_t chatterStart = 60;
    std::int64_t chatterEnd = 70;
    std::int64_t gap = 120;

    [[nodiscard]] std::int64_t end() const { return start + cycles * cycle; }

    /// How much later `time` is than the moment `known` of its cycle.
    [[nodiscard]] double error(double time, std::int64_t known) const {
        return std::fmod(time - static_cast<double>(start), static_cast<double>(cycle)) -
               static_cast<double>(known);
    }
};

class ShiftSource : public Source {
public:
    explicit ShiftSource(const ShiftPlan& plan)
        : plan_(plan),
          info_{.title = "shift",
                .stream = {ShiftPlan::rateHz, {{"Fx", "N"}, {"Fy", "N"}, {"Fz", "N"}, {"clock", "s"}}},
                .canWait = true,
                .teeth = ShiftPlan::teeth},
          next_(plan.start * ShiftPlan::rateHz) {}

    [[nodiscard]] const SourceInfo& info() const override { return info_; }

    std::optional<Block> read(const std::stop_token& /*stop*/) override {
        if (secondOfCycle() == plan_.gap) {
            next_ += ShiftPlan::rateHz;
        }
        if (next_ >= plan_.end() * ShiftPlan::rateHz) {
            return std::nullopt;
        }
        const std::int64_t second = secondOfCycle();
        const bool chatters = second >= plan_.chatterStart && second < plan_.chatterEnd;
        const Block& cut = chatters ? chattering_ : stable_;
        const Block block = (second < plan_.entry ? air_ : cut)
                                .slice(static_cast<std::size_t>(next_ % ShiftPlan::rateHz), blockFrames);
        Block timed(next_, block.channels() + 1, blockFrames);
        for (std::size_t channel = 0; channel < block.channels(); ++channel) {
            std::ranges::copy(block.channel(channel), timed.channel(channel).begin());
        }
        for (double& time : timed.channel(ShiftPlan::clockChannel)) {
            time = static_cast<double>(next_++) / ShiftPlan::rateHz;
        }
        return timed;
    }

private:
    static constexpr std::size_t blockFrames = ShiftPlan::rateHz / 20;

    /// A second of three forces: a mean, harmonics of the spindle, noise, and a tone that is strongest in x.
    static Block secondOf(double cutting, double chatter) {
        constexpr std::array tone{60.0, 20.0, 10.0};
        constexpr std::array offset{500.0, 500.0, 0.0}; // lets x and y pass for displacement probes too
        Block block(0, ShiftPlan::clockChannel, ShiftPlan::rateHz);
        std::mt19937 random(1);
        std::normal_distribution noise(0.0, 0.02);
        for (std::size_t channel = 0; channel < block.channels(); ++channel) {
            for (double index = 0; double& sample : block.channel(channel)) {
                const double phase = twoPi * index++ / ShiftPlan::rateHz;
                const double turn = phase * spindleHz(ShiftPlan::speedRpm) + static_cast<double>(channel);
                const double forced = 0.1 * std::sin(turn) + std::sin(2 * turn) + 0.5 * std::sin(4 * turn) +
                                      0.3 * std::sin(6 * turn);
                sample = offset.at(channel) + cutting * (20.0 + forced) +
                         chatter * tone.at(channel) * std::sin(ShiftPlan::chatterHz * phase) + noise(random);
            }
        }
        return block;
    }

    [[nodiscard]] std::int64_t secondOfCycle() const {
        return (next_ / ShiftPlan::rateHz - plan_.start) % plan_.cycle;
    }

    ShiftPlan plan_;
    SourceInfo info_;
    std::int64_t next_;
    Block air_ = secondOf(0.0, 0.0);
    Block stable_ = secondOf(1.0, 0.0);
    Block chattering_ = secondOf(1.0, 1.0);
};

} // namespace chatter::test
