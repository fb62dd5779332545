#include "core/detect/revolution/cut_phases.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

constexpr double miLimitFactor = 2.575; ///< published
constexpr double leastAirWindows = 3.0;
/// Older air fades, as the sensors drift and the speed changes.
constexpr double airMemory = 200.0;

/// A cut moves the mean by more than this many limits of `mi`, and this share of the air's `ci`.
constexpr double deflectionOverLimit = 3.0;
constexpr double deflectionOverAir = 0.5;
/// A shift below this share of `ci` is the vibration's own, as in a jolt from a rapid move.
constexpr double shiftOverCi = 0.1;
/// The mean is at rest once it moves less than this share of the deflection in a revolution.
constexpr double restingShare = 0.05;
/// After that many windows no row holds a part of the entry.
constexpr int restingWindows = 2;
/// An `mi` of this share of the deflection ends a steady cut. So does the loss of half the deflection.
constexpr double leavingShare = 0.1;
/// The deflection follows a bar's changing stiffness, but not an exit.
constexpr double deflectionGain = 0.1;
/// What is left of the deflection after an exit is the probes' drift, up to this share.
constexpr double driftShare = 0.25;
/// Chatter has that long to ring out, before such a remainder counts as a light cut.
constexpr int ringingWindows = 8;
/// `ci` over the air's, within which it is the same vibration.
constexpr double sameAsAir = 1.4;

} // namespace

void AirStatistics::add(const RevolutionMeasures& measures) {
    count_ = std::min(count_ + 1.0, airMemory);
    const double departure = measures.ci - ci_;
    ci_ += departure / count_;
    ciVariance_ += (departure * (measures.ci - ci_) - ciVariance_) / count_;
    mi_ += (measures.mi - mi_) / count_;
    position_ = measures.position;
}

bool AirStatistics::known() const {
    return count_ >= leastAirWindows;
}

double AirStatistics::ciSd() const {
    return count_ > 1.0 ? std::sqrt(ciVariance_ * count_ / (count_ - 1.0)) : 0.0;
}

double AirStatistics::miLimit() const {
    return miLimitFactor * mi_;
}

bool AirStatistics::exceededBy(double ci) const {
    return ci > loudOverAir * ci_;
}

void CutPhases::update(const RevolutionMeasures& now, bool likeAir) {
    const double offset = std::abs(now.position - air_.position());
    if (!air_.known()) {
        // A moving mean alone gives an `mi` of 1.693 times `ci`; noise gives a small part of it.
        if (likeAir && now.mi <= now.ci) {
            air_.add(now);
        } else {
            air_ = {};
        }
    } else if (phase_ == CutPhase::Air) {
        inAir(now, offset, likeAir);
    } else if (phase_ == CutPhase::Cutting) {
        inCut(now, offset);
    } else {
        inPassage(now, offset);
    }
    interrupted_ = false;
}

double CutPhases::leastDeflection() const {
    return std::max(deflectionOverLimit * air_.miLimit(), deflectionOverAir * air_.ci());
}

void CutPhases::begin(CutPhase phase) {
    phase_ = phase;
    steadyWindows_ = 0;
}

void CutPhases::inAir(const RevolutionMeasures& now, double offset, bool likeAir) {
    if ((now.mi > air_.miLimit() || interrupted_) && offset > leastDeflection()) {
        begin(CutPhase::Entry);
    } else if (likeAir && !air_.exceededBy(now.ci) && now.mi <= leastDeflection()) {
        air_.add(now);
    }
}

void CutPhases::inCut(const RevolutionMeasures& now, double offset) {
    const bool shifting = now.mi > std::max({air_.miLimit(), now.ci, leavingShare * deflection_});
    // Violent chatter throws the tool out of the cut for whole revolutions, which is no exit.
    const bool violent = now.ci > deflection_;
    if (shifting || (!violent && offset < std::max(deflection_, leastDeflection()) / 2.0)) {
        begin(offset < deflection_ ? CutPhase::Exit : CutPhase::Entry);
        return;
    }
    deflection_ += deflectionGain * (offset - deflection_);
    cutsAreLoud_ = air_.exceededBy(now.ci) || (cutsAreLoud_ && now.ci > sameAsAir * air_.ci());
}

void CutPhases::inPassage(const RevolutionMeasures& now, double offset) {
    const double step = std::abs(now.position - now.positionBefore);
    const bool moving = now.mi > air_.miLimit() &&
                        step > std::max({air_.miLimit(), restingShare * offset, shiftOverCi * now.ci});
    steadyWindows_ = moving ? 0 : steadyWindows_ + 1;
    if (steadyWindows_ < restingWindows) {
        return;
    }
    const bool nearlyBack = phase_ == CutPhase::Exit && offset < driftShare * deflection_;
    if (now.ci * loudOverAir < air_.ci() && offset > leastDeflection()) { // what passed for air was a cut
        *this = {};
    } else if (offset <= std::max(leastDeflection(), shiftOverCi * now.ci)) {
        begin(CutPhase::Air);
    } else if ((cutsAreLoud_ || nearlyBack) && now.ci < sameAsAir * air_.ci()) {
        air_.add(now);
        begin(CutPhase::Air);
    } else if (!nearlyBack || steadyWindows_ >= ringingWindows) {
        deflection_ = offset;
        begin(CutPhase::Cutting);
    }
}

} // namespace chatter
