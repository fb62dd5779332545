#include "devices/machines/polled_machine.h"

#include "core/base/units.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <map>
#include <mutex>
#include <thread>

namespace chatter {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

constexpr auto pollPeriod = 200ms; // the most that Grbl asks to be polled
constexpr auto staleAfter = 1s;
constexpr auto retryPeriod = 500ms;
constexpr auto closingTime = 1s;
// Between steps that are not read back: long enough for Grbl to take equal bytes one by one.
constexpr auto hurriedStepGap = 25ms;
// Grbl may leave the overrides out of the first report after a change, and LinuxCNC shows it a cycle late.
constexpr int pollsForReadBack = 5;
// If so many reports lack the overrides, another client gets them, and the steps are counted instead.
constexpr int pollsBeforeCounting = 3;
// A control that is only read may be slow. Its state is then as old as two of its replies take.
constexpr std::chrono::milliseconds slowestReply(2000);

int percentOf(const MachineState& state, Knob knob) {
    return static_cast<int>(
        std::lround((knob == Knob::Spindle ? state.spindleOverride : state.feedOverride) / percent));
}

std::string_view nameOf(Knob knob) {
    return knob == Knob::Spindle ? "spindle" : "feed";
}

/// An override on its way, in percent.
struct Errand {
    int seen = 0;
    int sent = 0; ///< differs from `seen` until the last step is read back
    int target = 0;
    int pollsWaited = 0;
    bool counting = false; ///< steps are sent though those before have not been read back
};

struct Step {
    Knob knob = Knob::Spindle;
    int from = 0;
    int to = 0;
};

class PolledMachine final : public Machine {
public:
    explicit PolledMachine(ControlAdapter adapter)
        : adapter_(std::move(adapter)), thread_([this](const std::stop_token& stop) { run(stop); }) {}

    ~PolledMachine() override {
        std::unique_lock lock(mutex_);
        closing_ = true;
        changed_.wait_for(lock, closingTime, [this] { return errands_.empty(); });
    }

    [[nodiscard]] MachineInfo info() const override { return adapter_.info; }

    [[nodiscard]] MachineState state() const override {
        const std::scoped_lock lock(mutex_);
        if (!linked()) {
            return {.linked = false,
                    .problem = named(state_.linked ? "it does not answer" : state_.problem),
                    .abandoned = state_.abandoned};
        }
        MachineState state = state_;
        state.problem = named(failure_.empty() ? state_.problem : failure_);
        state.sending = !errands_.empty();
        return state;
    }

    void setOverrides(std::optional<double> spindle, std::optional<double> feed) override {
        const std::scoped_lock lock(mutex_);
        if (!linked()) {
            return;
        }
        // Clamping would send a value that nobody chose.
        if (!accepts(spindle) || !accepts(feed)) {
            failure_ =
                adapter_.info.takesOverrides ? "that override is outside its range" : "it takes no overrides";
            return;
        }
        failure_.clear();
        ask(Knob::Spindle, spindle);
        ask(Knob::Feed, feed);
    }

    void cancel() override {
        const std::scoped_lock lock(mutex_);
        dropUnsent();
    }

private:
    // The functions from here to run() need the lock to be held.

    [[nodiscard]] bool linked() const {
        return state_.linked && Clock::now() - askedAt_ < staleAfter + 2 * replyTime_;
    }

    [[nodiscard]] std::string named(const std::string& cause) const {
        return cause.empty() ? cause : fmt::format("{}: {}", adapter_.info.title, cause);
    }

    [[nodiscard]] bool accepts(std::optional<double> fraction) const {
        const MachineInfo& info = adapter_.info;
        const double rounding = percent / 2.0;
        return !fraction || (info.takesOverrides && *fraction > info.lowestOverride - rounding &&
                             *fraction < info.highestOverride + rounding);
    }

    void ask(Knob knob, std::optional<double> fraction) {
        if (fraction) {
            const int now = percentOf(state_, knob);
            errands_.try_emplace(knob, Errand{.seen = now, .sent = now}).first->second.target =
                static_cast<int>(std::lround(*fraction / percent));
        }
    }

    void dropUnsent() {
        for (auto& [knob, errand] : errands_) {
            errand.target = errand.sent;
        }
        dropFinished();
    }

    void dropFinished() {
        std::erase_if(errands_, [](const auto& entry) {
            const Errand& errand = entry.second;
            return errand.seen == errand.sent && errand.seen == errand.target;
        });
        changed_.notify_all();
    }

    /// The other override stops too, since the two keep the feed per tooth only together.
    void giveUp(Knob knob, std::string cause) {
        failure_ = std::move(cause);
        errands_.erase(knob);
        dropUnsent();
    }

    void readBack(Knob knob, bool told) {
        const auto found = errands_.find(knob);
        if (found == errands_.end()) {
            return;
        }
        Errand& errand = found->second;
        errand.pollsWaited += errand.sent != errand.seen ? 1 : 0;
        if (!told) {
            errand.counting = errand.counting || errand.pollsWaited >= pollsBeforeCounting;
            return;
        }
        const int now = percentOf(state_, knob);
        const bool onTheWay = errand.counting && (now - errand.seen) * (errand.sent - now) > 0;
        if (now == errand.sent) {
            errand = {.seen = now, .sent = now, .target = errand.target};
        } else if (now != errand.seen && !onTheWay) {
            giveUp(knob, fmt::format("the {} override was moved to {} % at the machine", nameOf(knob), now));
        } else if (errand.pollsWaited >= pollsForReadBack) {
            giveUp(knob, fmt::format("it ignored the {} override, which stays at {} %", nameOf(knob), now));
        }
    }

    void take(MachineState state, Clock::time_point askedAt, bool toldOverrides) {
        if (!linked() || !state.linked) {
            errands_.clear();
        }
        state_ = std::move(state);
        askedAt_ = askedAt;
        if (!adapter_.info.takesOverrides) {
            // One quick reply among slow ones does not take the allowance away.
            replyTime_ = std::min<Clock::duration>(std::max(Clock::now() - askedAt, replyTime_ * 9 / 10),
                                                   slowestReply);
        }
        readBack(Knob::Spindle, toldOverrides);
        readBack(Knob::Feed, toldOverrides);
        if (state_.synchronised && !errands_.empty()) {
            failure_ = "it may be threading or tapping, so no override is sent";
            dropUnsent();
        }
        dropFinished();
    }

    /// Marks it as sent. When closing there is no time to wait for the last step to be read back.
    std::optional<Step> takeStep(const ControlLink& link, Knob knob) {
        const auto found = errands_.find(knob);
        if (found == errands_.end() || !linked()) {
            return std::nullopt;
        }
        Errand& errand = found->second;
        if (errand.sent == errand.target || (errand.sent != errand.seen && !closing_ && !errand.counting)) {
            return std::nullopt;
        }
        const int from = errand.sent;
        errand.sent = link.nextStep(from, errand.target);
        errand.pollsWaited = 0;
        return Step{knob, from, errand.sent};
    }

    void run(const std::stop_token& stop) {
        bool harmless = !adapter_.connectsOnce;
        while (!stop.stop_requested()) {
            std::unique_ptr<ControlLink> link;
            try {
                link = adapter_.connect(stop);
                serve(*link, stop);
            } catch (const std::exception& error) {
                harmless = harmless || (link && link->provedHarmless());
                const std::string rest =
                    harmless ? "" : ". It is not connected again unasked, as that can stop a job";
                const std::scoped_lock lock(mutex_);
                take({.linked = false, .problem = error.what() + rest, .abandoned = !harmless}, Clock::now(),
                     false);
            }
            link.reset();
            if (!harmless) {
                return;
            }
            sleepUntil(Clock::now() + retryPeriod, stop);
        }
    }

    void serve(ControlLink& link, const std::stop_token& stop) {
        while (!stop.stop_requested()) {
            const Clock::time_point askedAt = Clock::now();
            if (std::optional<MachineState> state = link.poll()) {
                std::unique_lock lock(mutex_);
                take(std::move(*state), askedAt, link.toldOverrides());
                while (sendSteps(link, lock) && closing_) {
                    changed_.wait_for(lock, stop, hurriedStepGap, [] { return false; });
                }
            }
            sleepUntil(askedAt + pollPeriod, stop);
        }
    }

    /// One step for each override that is due; false if none was. The lock is open while it sends.
    bool sendSteps(ControlLink& link, std::unique_lock<std::mutex>& lock) {
        // In this order the chip is never thicker in between than it is before or after.
        const auto spindle = errands_.find(Knob::Spindle);
        const bool slowing = spindle != errands_.end() && spindle->second.target < spindle->second.sent;
        bool sent = false;
        for (const Knob knob : {slowing ? Knob::Feed : Knob::Spindle, slowing ? Knob::Spindle : Knob::Feed}) {
            if (const std::optional<Step> step = takeStep(link, knob)) {
                sent = true;
                lock.unlock();
                try {
                    link.send(step->knob, step->from, step->to);
                    lock.lock();
                } catch (const OverrideRefused& refusal) {
                    lock.lock();
                    giveUp(knob, refusal.what());
                }
            }
        }
        return sent;
    }

    void sleepUntil(Clock::time_point time, const std::stop_token& stop) {
        std::unique_lock lock(mutex_);
        changed_.wait_until(lock, stop, time, [] { return false; });
    }

    const ControlAdapter adapter_;
    mutable std::mutex mutex_;
    std::condition_variable_any changed_;
    MachineState state_{.linked = false, .problem = "connecting"};
    Clock::time_point askedAt_; ///< for state_, which is at least as young
    Clock::duration replyTime_{};
    std::map<Knob, Errand> errands_;
    std::string failure_; ///< of the last request
    bool closing_ = false;
    std::jthread thread_; ///< last, so that it ends before the rest does
};

} // namespace

std::shared_ptr<Machine> pollMachine(ControlAdapter adapter) {
    return std::make_shared<PolledMachine>(std::move(adapter));
}

} // namespace chatter
