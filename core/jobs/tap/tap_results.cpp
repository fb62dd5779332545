// What becomes of a finished tap test: it is kept for an average, or given to a setup.
#include "core/base/error.h"
#include "core/jobs/tap/tap_jobs.h"
#include "core/process/process_kind.h"
#include "core/process/structure_edit.h"
#include "core/wording/tap.h"

#include <algorithm>

namespace chatter {
namespace {

/// The uncertainty becomes at least the tests' spread.
Setup withAverage(Setup setup, TapPlace place, const AveragedModes& average) {
    Uncertainty& band = setup.uncertainty;
    band = {.frequency = std::max(band.frequency, average.spread.frequency),
            .damping = std::max(band.damping, average.spread.damping),
            .cutting = std::max(band.cutting, average.spread.cutting)};
    return withModes(std::move(setup), place, average.modes);
}

/// In the name, which is saved with the setup and stands in every report.
void markSimulated(Setup& setup, TapPlace place, bool simulated) {
    place.direction = setup.process.kind().threeDirections ? place.direction : Direction::X;
    const std::string mark = " (" + nameOf(place) + " from simulated hits)";
    if (const std::size_t at = setup.name.find(mark); at != std::string::npos) {
        setup.name.erase(at, mark.size());
    }
    if (simulated) {
        setup.name += mark;
    }
}

} // namespace

bool TapJobs::canKeep() const {
    return ready() && !isKept_ && !result_->fit.modes.empty();
}

void TapJobs::keep() {
    if (canKeep()) {
        kept_.push_back({input_.title, result_->fit, place_, simulated_});
        isKept_ = true;
        unsaved_ = false;
        keptUnused_ = true;
        closeInbox();
        reading_.cancel();
        averageKept();
    }
}

void TapJobs::dropKept(std::size_t index) {
    if (index < kept_.size()) {
        isKept_ = isKept_ && index + 1 < kept_.size();
        kept_.erase(kept_.begin() + static_cast<std::ptrdiff_t>(index));
        averageKept();
    }
}

void TapJobs::averageKept() {
    std::vector<ModalFit> fits;
    std::ranges::transform(kept_, std::back_inserter(fits), &KeptTest::fit);
    try {
        average_ = fits.empty() ? AveragedModes() : averageModes(fits);
    } catch (const Error& error) {
        average_ = {.warnings = {error.message()}};
    }
    if (std::ranges::adjacent_find(kept_, std::not_equal_to(), &KeptTest::place) != kept_.end()) {
        average_ = {.warnings = {say::noAverageOfXAndY()}};
    }
    Q_EMIT changed();
}

bool TapJobs::keptAtRisk() const {
    return keptUnused_ && !std::ranges::all_of(kept_, &KeptTest::simulated);
}

bool TapJobs::canGive(TapUse use) const {
    if (use == TapUse::Average) {
        return !average_.modes.empty();
    }
    return ready() && (use == TapUse::Response || !result_->fit.modes.empty());
}

bool TapJobs::givesSimulated(TapUse use) const {
    return use == TapUse::Average ? std::ranges::any_of(kept_, &KeptTest::simulated) : simulated_;
}

Setup TapJobs::giveTo(const Setup& setup, TapUse use) {
    Setup given;
    if (use == TapUse::Average) {
        given = withAverage(setup, place_, average_);
        keptUnused_ = false;
    } else {
        given = use == TapUse::Modes ? withModes(setup, place_, result_->fit.modes)
                                     : withResponse(setup, place_, result_->unwindowed);
        unsaved_ = false;
    }
    markSimulated(given, place_, givesSimulated(use));
    return given;
}

} // namespace chatter
