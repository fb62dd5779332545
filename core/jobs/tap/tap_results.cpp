// What becomes of a finished tap test: it is kept for an average, saved, or given to a setup.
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

} // namespace

void TapJobs::markSimulated(Setup& setup, TapPlace place, bool simulated) {
    place.direction = setup.process.kind().threeDirections ? place.direction : Direction::X;
    const std::string mark = " (" + nameOf(place) + " from simulated hits)";
    if (const std::size_t at = setup.name.find(mark); at != std::string::npos) {
        setup.name.erase(at, mark.size());
    }
    if (simulated) {
        setup.name += mark;
    }
}

void TapJobs::setPlace(TapPlace place) {
    if (std::exchange(test_.place, place) != place) {
        touch();
    }
}

bool TapJobs::hasPresentTest() const {
    return !test_.hits.empty() || !test_.strikes.empty() || (test_.imported && !guessedUnit_);
}

TapTest TapJobs::presentTest() const {
    TapTest test = test_;
    test.title = input_.title.toStdString();
    return test;
}

bool TapJobs::canKeep() const {
    return ready() && !test_.fit.modes.empty() &&
           (!keptAs_ || kept_.at(*keptAs_).fit.modes != test_.fit.modes);
}

void TapJobs::keep() {
    if (!canKeep()) {
        return;
    }
    // A test that was changed since it was kept takes its own place, as it would count twice.
    keptAs_ = keptAs_.value_or(kept_.size());
    kept_.resize(std::max(kept_.size(), *keptAs_ + 1));
    kept_[*keptAs_] = presentTest();
    unsaved_ = false;
    keptUnsaved_ = true;
    saved_ = false;
    closeInbox();
    reading_.cancel();
    averageKept();
}

void TapJobs::dropKept(std::size_t index) {
    if (index >= kept_.size()) {
        return;
    }
    if (keptAs_ == index) {
        keptAs_.reset();
        unsaved_ = !test_.simulated && (test_.placedByHand || (!input_.replayable && !test_.imported));
    } else if (keptAs_ > index) {
        keptAs_ = *keptAs_ - 1;
    }
    kept_.erase(kept_.begin() + static_cast<std::ptrdiff_t>(index));
    saved_ = false;
    averageKept();
}

void TapJobs::showTest(TapTest test) {
    clear();
    input_.title = QString::fromStdString(test.title);
    test_ = std::move(test);
    channels_.clear();
    if (test_.ringing) {
        fitRing();
    } else if (test_.hasResponse()) {
        // One that was saved while its hits were still being fitted has no fit of its own.
        fit(test_, test_.fit.modes.empty() && !test_.placedByHand ? Fitting::Find : Fitting::AsIs);
    }
}

void TapJobs::reopenKept(std::size_t index) {
    showTest(kept_.at(index));
    keptAs_ = index;
    Q_EMIT changed();
}

void TapJobs::open(const QString& file, Opened opened) {
    closeInbox();
    opening_ = true;
    reading_.run([this, file, opened](const std::stop_token&) -> JobRunner::Delivery {
        return [this, file, opened, tests = loadTapFile(file.toStdString())] {
            showTest(tests.present.value_or(TapTest()));
            kept_ = tests.kept;
            keptAs_ = tests.present ? tests.presentKeptAs : std::nullopt;
            saved_ = opened == Opened::AsSaved;
            keptUnsaved_ = false;
            file_ = saved_ ? file : QString();
            averageKept();
        };
    });
    Q_EMIT changed();
}

bool TapJobs::canSave() const {
    return !kept_.empty() || hasPresentTest();
}

TapFile TapJobs::contents() const {
    TapFile tests;
    tests.kept = kept_;
    if (hasPresentTest()) {
        tests.present = presentTest();
        tests.presentKeptAs = keptAs_;
        if (fitting_.busy() && !saved_ && !test_.placedByHand) {
            tests.present->fit = {};
        }
    }
    return tests;
}

void TapJobs::save(const QString& file) {
    saveTapFile(contents(), file.toStdString());
    file_ = file;
    saved_ = true;
    unsaved_ = false;
    keptUnsaved_ = false;
    Q_EMIT changed();
}

void TapJobs::averageKept() {
    std::vector<ModalFit> fits;
    std::ranges::transform(kept_, std::back_inserter(fits), &TapTest::fit);
    try {
        average_ = fits.empty() ? AveragedModes() : averageModes(fits);
    } catch (const Error& error) {
        average_ = {.warnings = {error.message()}};
    }
    if (std::ranges::adjacent_find(kept_, std::not_equal_to(), &TapTest::place) != kept_.end()) {
        average_ = {.warnings = {say::noAverageOfXAndY()}};
    }
    Q_EMIT changed();
}

bool TapJobs::keptAtRisk() const {
    return keptUnsaved_ && !std::ranges::all_of(kept_, &TapTest::simulated);
}

bool TapJobs::canGive(TapUse use) const {
    if (use == TapUse::Average) {
        return !average_.modes.empty();
    }
    return ready() && (use == TapUse::Response || !result_->fit.modes.empty());
}

bool TapJobs::givesSimulated(TapUse use) const {
    return use == TapUse::Average ? std::ranges::any_of(kept_, &TapTest::simulated) : test_.simulated;
}

Setup TapJobs::giveTo(const Setup& setup, TapUse use) const {
    const TapPlace place = use == TapUse::Average ? kept_.at(0).place : test_.place;
    AveragedModes fitted = use == TapUse::Average ? average_ : AveragedModes{result_->fit.modes};
    for (Mode& mode : fitted.modes) {
        mode.basis = givesSimulated(use) ? Basis::Simulated : Basis::Measured;
    }
    Setup given = use == TapUse::Response ? withResponse(setup, place, result_->unwindowed)
                                          : withAverage(setup, place, fitted);
    markSimulated(given, place, givesSimulated(use));
    return given;
}

} // namespace chatter
