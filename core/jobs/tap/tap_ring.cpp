// The tap test that has no hammer, and the results that take work before they go into a setup.
#include "core/base/error.h"
#include "core/jobs/tap/tap_jobs.h"
#include "core/process/predicted_modes.h"
#include "core/process/tool_assembly.h"
#include "core/wording/ring.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>
#include <vector>

namespace chatter {

void TapJobs::setRinging(bool ringing) {
    if (test_.ringing == ringing) {
        return;
    }
    TapInput recorded = input_.file.empty() || channels_.size() == 1 ? TapInput() : input_;
    test_.ringing = ringing;
    clear();
    if (!recorded.sources.empty()) {
        capture(std::move(recorded));
    }
}

void TapJobs::takeStrikes(const std::vector<Strike>& strikes) {
    for (const Strike& strike : strikes) {
        if (!hasRoomFor(strike, test_.strikes)) {
            problem_ = say::enoughStrikes();
            reading_.cancel();
            break;
        }
        test_.strikes.push_back(std::make_shared<const Strike>(strike));
    }
    unsaved_ = unsaved_ || !input_.replayable;
    averageAgain();
}

void TapJobs::fitRing() {
    if (test_.strikes.empty()) {
        fitting_.cancel();
        ring_.reset();
        return;
    }
    fitting_.run([this, strikes = test_.strikes](const std::stop_token& stop) -> JobRunner::Delivery {
        return [this, ring = std::make_shared<const Ring>(ringOf(strikes, stop))] {
            ring_ = ring;
            Q_EMIT changed();
        };
    });
}

void TapJobs::removeStrike(const std::shared_ptr<const Strike>& strike) {
    constexpr double sameBlow = 0.02; // s, between channels
    std::erase_if(test_.strikes, [&](const auto& other) {
        return other == strike ||
               (other->channel != strike->channel && std::abs(other->time - strike->time) < sameBlow);
    });
    problem_ = {};
    averageAgain();
    Q_EMIT changed();
}

void TapJobs::chooseHeard(const HeardMode& mode, bool taken) {
    test_.choices.choose(mode, taken);
    unsaved_ = unsaved_ || !test_.simulated;
    problem_ = {};
    touch();
}

std::vector<Mode> TapJobs::heardModes() const {
    return ring_ ? ring_->modes(test_.place, test_.choices) : std::vector<Mode>();
}

void TapJobs::giveRingTo(const Setup& setup) {
    problem_ = {};
    giving_.run([this, setup, heard = heardModes(), place = test_.place,
                 simulated = test_.simulated](const std::stop_token&) -> JobRunner::Delivery {
        Setup rung = withRing(setup, heard);
        markSimulated(rung, place, simulated);
        return [this, setup, rung = std::move(rung)] { Q_EMIT ringGiven(setup, rung); };
    });
}

void TapJobs::refineSpindle(const Setup& setup, TapUse use) {
    if (givesSimulated(use) || !canPredictModes(setup)) {
        return;
    }
    const TapPlace place = use == TapUse::Average ? kept_.at(0).place : test_.place;
    const ToolDimensions dimensions = dimensionsOf(setup);
    std::vector<Mode> tapped = use == TapUse::Average ? average_.modes : test_.fit.modes;
    if (tapped.empty() || place.direction == Direction::Z || place.body != dimensions.body() ||
        (dimensions.spindle == SpindleKind::Rigid && dimensions.holder == ToolHolder::Rigid)) {
        return;
    }
    for (Mode& mode : tapped) {
        mode.direction = place.direction;
        mode.body = place.body;
    }
    giving_.run([this, setup, tapped](const std::stop_token&) -> JobRunner::Delivery {
        try {
            return [this, setup, refined = withSpindleFrom(setup, tapped)] {
                Q_EMIT spindleRefined(setup, refined);
            };
        } catch (const Error& error) {
            return [this, why = error.message()] { Q_EMIT spindleNotRefined(why); };
        }
    });
}

} // namespace chatter
