// What the banner says in each phase of a run.
#pragma once

#include "core/engine/run.h"
#include "widgets/banner.h"

namespace chatter {

struct LiveStatus {
    enum class Phase { Idle, Opening, Running, Ended };

    Phase phase = Phase::Idle;
    bool simulated = false;
    bool hasMachine = false;
    bool inches = false;
    Reading reading;
    CutConditions conditions;
    std::optional<Advice> advice;
    std::optional<double> changingToRpm; ///< for a moment after Apply
    std::optional<Failure> failure;
    RunResult result; ///< once ended

    /// The speed that Apply would set now.
    [[nodiscard]] std::optional<double> applicableRpm() const;
};

BannerContent bannerContent(const LiveStatus& status);

} // namespace chatter
