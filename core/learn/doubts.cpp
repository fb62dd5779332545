#include "core/learn/doubts.h"

#include "core/process/engagement.h"
#include "core/process/keys.h"
#include "core/stability/judge_cuts.h"
#include "core/wording/learn.h"

#include <algorithm>
#include <cmath>
#include <string>

namespace chatter {
namespace {

std::string cutName(const Belief& belief, std::size_t index) {
    const std::string& name = belief.cuts()[index].name;
    return name.empty() ? std::to_string(index + 1) : '"' + name + '"';
}

/// Its width, and its other settings.
std::pair<double, decltype(Observation::settings)> widthApart(const Observation& cut, double usualWidth) {
    auto others = cut.settings;
    const auto own =
        std::ranges::find_if(others, [](const auto& each) { return each.first == radialDepthKey; });
    if (own == others.end()) {
        return {usualWidth, others};
    }
    const double width = own->second * millimetre;
    others.erase(own);
    return {width, others};
}

/// A cut that chattered, though one at least as heavy was stable at that speed.
Message clashOf(const Belief& belief) {
    constexpr double sameSpeed = 0.002;
    const std::vector<Observation>& cuts = belief.cuts();
    const double usualWidth = engagementOf(belief.setup()).sweptWidth.value_or(0.0);
    const auto learnt = [&](std::size_t i, Outcome outcome) {
        return belief.fit().chances[i] && cuts[i].outcome == outcome;
    };
    for (std::size_t loud = 0; loud < cuts.size(); ++loud) {
        for (std::size_t quiet = 0; quiet < cuts.size() && learnt(loud, Outcome::Chatter); ++quiet) {
            if (!learnt(quiet, Outcome::Stable) ||
                std::abs(pointOf(cuts[quiet]).speedRpm / pointOf(cuts[loud]).speedRpm - 1.0) > sameSpeed ||
                (belief.monotonic() ? cuts[quiet].depth < cuts[loud].depth
                                    : cuts[quiet].depth != cuts[loud].depth)) {
                continue;
            }
            const auto [narrow, ofLoud] = widthApart(cuts[loud], usualWidth);
            if (const auto [wide, ofQuiet] = widthApart(cuts[quiet], usualWidth);
                wide >= narrow && ofLoud == ofQuiet) {
                return say::cutsClash(cutName(belief, loud), cutName(belief, quiet));
            }
        }
    }
    return {};
}

bool isUnexplained(const Belief& belief) {
    constexpr double veryRough = 3.0;
    constexpr double wideScatter = 0.15;
    constexpr std::size_t oneIn = 10;
    const BeliefFit& fit = belief.fit();
    const auto tones = static_cast<double>(fit.tones);
    return fit.roughness > veryRough || fit.scatter > wideScatter ||
           disputedCuts(belief).size() > 1 + belief.learntCount() / oneIn ||
           tones - fit.tonesExplained > std::max(2.5, tones / 2.0);
}

Message lackOf(const Belief& belief) {
    const auto any = [&](Outcome outcome) {
        for (std::size_t i = 0; i < belief.cuts().size(); ++i) {
            if (belief.fit().chances[i] && belief.cuts()[i].outcome == outcome) {
                return true;
            }
        }
        return false;
    };
    if (belief.learntCount() == 0) {
        return say::noCutsYet();
    }
    if (!any(Outcome::Stable)) {
        return say::noCutWasStable();
    }
    return any(Outcome::Chatter) || any(Outcome::Transitional) ? Message() : say::noCutChattered();
}

} // namespace

std::vector<std::size_t> disputedCuts(const Belief& belief) {
    constexpr double unlikely = 0.35;
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < belief.cuts().size(); ++i) {
        const Outcome outcome = belief.cuts()[i].outcome;
        if (const std::optional<double> chance = belief.fit().chances[i];
            chance && outcome != Outcome::Transitional &&
            (outcome == Outcome::Stable ? *chance : 1.0 - *chance) < unlikely) {
            found.push_back(i);
        }
    }
    return found;
}

bool isContradicted(const Belief& belief) {
    return isUnexplained(belief) || !clashOf(belief).empty();
}

std::vector<Message> doubtsAbout(const Belief& belief) {
    constexpr double farOff = 1.8;
    const Message clash = clashOf(belief);
    std::vector<Message> doubts{isUnexplained(belief) ? say::noSetupExplains() : Message(), clash};
    if (const std::vector<std::size_t> disputed = disputedCuts(belief); clash.empty() && !disputed.empty()) {
        doubts.push_back(say::cutIsDisputed(cutName(belief, disputed.back())));
    }
    doubts.push_back(lackOf(belief));
    if (const double factor = belief.fit().cuttingFactor; !belief.monotonic()) {
        doubts.push_back(belief.learntCount() > 0 ? say::dullingIsFitted(factor) : Message());
    } else if (factor > farOff || factor < 1.0 / farOff) {
        doubts.push_back(factor > 1.0 ? say::setupIsTooHopeful(factor) : say::setupIsTooWary(1.0 / factor));
    }
    if (const std::size_t left = belief.cuts().size() - belief.learntCount(); left > 0) {
        doubts.push_back(say::cutsLeftOut(say::countOfCuts(left)));
    }
    if (belief.setup().variation.active()) {
        doubts.push_back(say::swingIsNotLearnt());
    }
    std::erase_if(doubts, [](const Message& doubt) { return doubt.empty(); });
    return doubts;
}

} // namespace chatter
