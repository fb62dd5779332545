// A whole tap test: what was measured, and what follows from it.
#pragma once

#include "core/tap/hits.h"
#include "core/tap/modal_fit.h"
#include "core/tap/ring.h"
#include "core/tap/tap_result.h"

#include <memory>

namespace chatter {

struct TapTest {
    std::string title;
    TapPlace place;
    bool simulated = false;
    TapSettings settings;
    std::vector<std::shared_ptr<const Hit>> hits;
    std::shared_ptr<const Frf> imported; ///< in place of hits, as its file gave it
    std::vector<Message> warnings;       ///< of the source
    ModalFit fit;
    bool placedByHand = false;
    bool ringing = false; ///< no force is measured, and it has strikes in place of hits
    std::vector<std::shared_ptr<const Strike>> strikes;
    HeardChoices choices;

    /// Whether it has a good hit, or an imported response.
    [[nodiscard]] bool hasResponse() const;
};

/// Where the modes of a result come from.
enum class Fitting {
    Find,  ///< they are found anew
    Refit, ///< one is fitted near each of the test's own
    AsIs,  ///< the test's own fit
};

/// For a test that has a response. Throws Error for hits that have no average.
TapResult resultOf(const TapTest& test, Fitting fitting, const std::stop_token& stop = {});

inline constexpr double heaviestSensor = 5.0; ///< kg

/// The response as it would be with no sensor of this mass, in kg, on the spot that was hit.
Frf withoutSensor(Frf frf, double mass);
/// If the sensor is so heavy beside a mode that the correction is uncertain; else empty.
Message heavySensorWarning(std::span<const Mode> corrected, double mass);

/// One hit, to look at. Times are from the force's peak, in s.
struct HitCurves {
    using Curve = std::vector<std::pair<double, double>>;

    Curve pulse;    ///< N
    Curve ringDown; ///< in SI, until it has died away
    Curve spectrum; ///< of the force, in dB below its top, over Hz
};

HitCurves curvesOf(const Hit& hit);

} // namespace chatter
