#include "core/advise/judge_stretch.h"

#include "core/base/error.h"
#include "core/stability/model.h"

namespace chatter {

JudgedCut judgeStretch(const Model& model, const Stretch& stretch, double depth) {
    JudgedCut judged{.cut = {.point = {stretch.speedRpm, depth},
                             .observed = stretch.chatter ? Outcome::Chatter : Outcome::Stable,
                             .measuredHz = stretch.chatterHz}};
    try {
        judged.predicted = model.solve(judged.cut.point);
    } catch (const UsageError& impossible) {
        judged.predicted.doubt = impossible.what();
    }
    // A wheel's chatter can take minutes to grow, so a quiet stretch does not refute its chart.
    const bool tooEarly = model.traits().banded && !stretch.chatter;
    if (judged.predicted.stability != Stability::Undecided && !tooEarly) {
        judged.right = (judged.predicted.stability != Stability::Stable) == stretch.chatter;
    }
    return judged;
}

} // namespace chatter
