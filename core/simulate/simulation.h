// A cut simulated in the time domain, streamed as a recorder would sample it.
#pragma once

#include "core/process/setup.h"
#include "core/signal/block.h"
#include "core/simulate/cut_plan.h"

#include <memory>

namespace chatter {

/// The overrides that the simulated machine can follow.
inline constexpr Interval simulatedSpindleOverride{0.1, 4.0};
inline constexpr Interval simulatedFeedOverride{0.0, 4.0};

/// Channels: forces `Fx`, `Fy` and in milling `Fz`; accelerations `ax`, `ay`; displacements `x`, `y`.
/// A wheel has `Fx` (feed), `Fy` (tangential), `Fz` (normal), `az` and `z`; grits have `Fx`, `Fy`, `ay`, `y`.
class Simulation {
public:
    /// Throws UsageError for a plan that is impossible.
    Simulation(const Setup& setup, const CutPlan& plan);
    Simulation(Simulation&&) noexcept;
    Simulation& operator=(Simulation&&) noexcept;
    ~Simulation();

    [[nodiscard]] const StreamInfo& info() const;

    /// The next frames. The samples do not depend on how they are cut into blocks.
    Block next(std::size_t frames);

    /// Fractions of the planned speed and feed, which the drives reach at a finite rate.
    void setOverrides(double spindle, double feed);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace chatter
