// A source of known sines in noise, with the habits of a replay or of a device.
#pragma once

#include "core/base/error.h"
#include "core/base/units.h"
#include "core/monitor/source.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <condition_variable>
#include <mutex>
#include <random>

namespace chatter::test {

struct TonePlan {
    enum class Then { End, Silence, Failure };

    double rateHz = 8000.0;
    std::size_t channels = 1;
    double seconds = 1.0;
    bool canWait = true;
    bool realTime = false;
    Then then = Then::End;
    std::shared_ptr<Machine> machine;
};

/// Harmonics of 100 Hz and a tone at 930 Hz. One second is computed ahead, so reading costs only a copy.
class ToneSource : public Source {
public:
    explicit ToneSource(const TonePlan& plan)
        : plan_(plan),
          info_{.title = "tones", .stream = {.rateHz = plan.rateHz}, .canWait = plan.canWait},
          second_(0, plan.channels, static_cast<std::size_t>(plan.rateHz)) {
        std::mt19937 random(1);
        std::normal_distribution noise(0.0, 0.05);
        for (std::size_t channel = 0; channel < plan.channels; ++channel) {
            info_.stream.channels.push_back({.name = "F" + std::to_string(channel + 1), .unit = "N"});
            for (double index = 0; double& sample : second_.channel(channel)) {
                const double phase = twoPi * index++ / plan.rateHz;
                sample = std::sin(200 * phase) + 0.5 * std::sin(400 * phase) + 0.3 * std::sin(600 * phase) +
                         2.0 * std::sin(930 * phase) + noise(random);
            }
        }
    }

    [[nodiscard]] const SourceInfo& info() const override { return info_; }
    [[nodiscard]] std::shared_ptr<Machine> machine() override { return plan_.machine; }

    std::optional<Block> read(const std::stop_token& stop) override {
        const std::size_t frames = second_.frames() / 100;
        if (next_ == 0) {
            start_ = Clock::now();
        }
        if (static_cast<double>(next_) >= plan_.seconds * plan_.rateHz) {
            if (plan_.then == TonePlan::Then::Failure) {
                throw Error("the cable was pulled");
            }
            if (plan_.then == TonePlan::Then::Silence) {
                sleepUntil(Clock::now() + std::chrono::hours(1), stop);
            }
            return std::nullopt;
        }
        if (plan_.realTime) {
            sleepUntil(start_ + std::chrono::milliseconds(10) * static_cast<long>(next_ / frames + 1), stop);
        }
        Block block(static_cast<std::int64_t>(next_), plan_.channels, frames);
        for (std::size_t channel = 0; channel < plan_.channels; ++channel) {
            std::copy_n(&second_.channel(channel)[next_ % second_.frames()], frames,
                        block.channel(channel).begin());
        }
        next_ += frames;
        return block;
    }

private:
    using Clock = std::chrono::steady_clock;

    static void sleepUntil(Clock::time_point time, const std::stop_token& stop) {
        std::mutex mutex;
        std::unique_lock lock(mutex);
        std::condition_variable_any().wait_until(lock, stop, time, [] { return false; });
    }

    TonePlan plan_;
    SourceInfo info_;
    Block second_;
    std::size_t next_ = 0;
    Clock::time_point start_;
};

} // namespace chatter::test
