// What the banner says in each phase of a run.
#pragma once

#include "core/monitor/run.h"
#include "widgets/controls/banner.h"

namespace chatter {

struct LiveStatus {
    enum class Phase { Idle, Opening, Running, Ended };

    Phase phase = Phase::Idle;
    bool simulated = false;
    bool hasMachine = false;
    bool barred = false;  ///< the machine would not take Apply now
    bool armed = false;   ///< automatic control is
    bool geared = false;  ///< the setup's machine has only some speeds
    bool waiting = false; ///< for a program to run
    QString sensor;       ///< the one that Start would open, while idle
    bool inches = false;
    AdviceKind adviceKind = AdviceKind::Speed;
    bool unsuited = false;     ///< the detector cannot work on the source
    bool wantsSpeed = false;   ///< the detector can only guess at it
    bool retyped = false;      ///< the speed or teeth, since this replay began
    double feedOverride = 1.0; ///< the machine's
    Reading reading;
    CutConditions conditions;
    std::optional<Advice> advice;
    std::optional<double> changingToRpm;  ///< for a moment after Apply
    std::optional<double> changingToFeed; ///< the same for a feed override
    std::optional<Failure> failure;
    RunResult result; ///< once ended

    /// Whether the cut is not judged because the signal may have started in it.
    [[nodiscard]] bool asksIfCutting() const;
    /// Whether the banner shows a speed or feed that a machine could be set to.
    [[nodiscard]] bool advisesOverride() const;
    /// That of the moment or, once the run has ended, of the whole.
    [[nodiscard]] const std::optional<Advice>& shownAdvice() const;
    /// Whether the banner shows that advice now.
    [[nodiscard]] bool showsAdvice() const;
    /// Whether the banner advises a speed that the user has to set at the machine.
    [[nodiscard]] bool advisesSpeedByHand() const;
    /// The speed that Apply would set now.
    [[nodiscard]] std::optional<double> applicableRpm() const;
    /// The same for a feed override.
    [[nodiscard]] std::optional<double> applicableFeed() const;
};

/// The cut that a user makes who follows the advice: at its first speed, and at its depth or else at `depth`.
Observation advisedCut(const Advice& advice, std::optional<double> depth);

BannerContent bannerContent(const LiveStatus& status);

/// What the signal fits, where it contradicts the given speed or teeth; else empty.
QString misfitLine(const LiveStatus& status);

/// The banner's content in one line, for a detector's ribbon. Empty until the source has opened.
QString statusLine(const LiveStatus& status);

} // namespace chatter
