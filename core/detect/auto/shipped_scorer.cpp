#include "core/detect/auto/scorer.h"

namespace chatter::tones {

Scorer shippedScorer() {
    static constexpr std::array sets{
#include "core/detect/auto/shipped_weights.inc"
    };
    return sets;
}

} // namespace chatter::tones
