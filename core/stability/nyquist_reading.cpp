#include "core/stability/nyquist_reading.h"

#include "core/base/units.h"
#include "core/wording/stability.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

using LocusSample = NyquistPlot::Sample;

struct AxisCrossing {
    std::size_t locus = 0;
    std::size_t index = 0; ///< of a sample beside it
    LocusSample at;
    int turns = 0; ///< clockwise, with the mirror image's

    [[nodiscard]] double gain() const { return -at.loop.real(); }
};

/// Those of the negative axis, the leftmost first.
std::vector<AxisCrossing> axisCrossings(const NyquistPlot& plot) {
    std::vector<AxisCrossing> found;
    for (std::size_t locus = 0; locus < plot.loci.size(); ++locus) {
        const std::vector<LocusSample>& samples = plot.loci[locus];
        for (std::size_t i = 1; i < samples.size(); ++i) {
            const double from = samples[i - 1].loop.imag();
            const double to = samples[i].loop.imag();
            // A step that only reaches or leaves the axis is half a crossing.
            const auto side = [](double height) { return (height > 0.0 ? 1 : 0) - (height < 0.0 ? 1 : 0); };
            if (const int turns = side(to) - side(from); turns != 0) {
                const double share = from / (from - to);
                const double real = std::lerp(samples[i - 1].loop.real(), samples[i].loop.real(), share);
                if (real < 0.0) {
                    found.push_back({locus,
                                     i,
                                     {samples[i - 1].s + share * (samples[i].s - samples[i - 1].s), real},
                                     turns});
                }
            }
        }
    }
    std::ranges::sort(found, std::greater(), &AxisCrossing::gain);
    return found;
}

int turnsAboutMinusOne(const std::vector<AxisCrossing>& crossings) {
    int turns = 0;
    for (const AxisCrossing& crossing : crossings) {
        turns += crossing.gain() > 1.0 ? crossing.turns : 0;
    }
    return std::max(0, turns);
}

const AxisCrossing* decidingCrossing(const std::vector<AxisCrossing>& crossings) {
    const AxisCrossing* began = nullptr;
    int turns = 0;
    for (const AxisCrossing& crossing : crossings) {
        if (crossing.gain() > 1.0) {
            began = turns <= 0 ? &crossing : began;
            turns += crossing.turns;
        }
    }
    if (turns > 0 || crossings.empty()) {
        return began;
    }
    return &*std::ranges::min_element(
        crossings, {}, [](const AxisCrossing& each) { return std::abs(std::log(each.gain())); });
}

/// To either side as far as the locus comes back towards the origin, or has gone most of the way around it.
Interval lapAbout(const std::vector<LocusSample>& samples, std::size_t index) {
    constexpr double comeBack = 0.4;
    constexpr double mostTurn = 1.5 * pi;
    const auto endOf = [&](std::ptrdiff_t step) {
        auto at = samples.begin() + static_cast<std::ptrdiff_t>(index);
        double largest = 0.0;
        for (double turned = 0.0;
             (step < 0 ? at != samples.begin() : at + 1 != samples.end()) && turned < mostTurn; at += step) {
            const double gain = std::abs(at->loop);
            largest = std::max(largest, gain);
            if (gain < comeBack * largest && std::abs(at[step].loop) > gain) {
                break;
            }
            turned += std::abs(std::arg(at[step].loop * std::conj(at->loop)));
        }
        return frequencyOf(*at);
    };
    return {endOf(-1), endOf(1)};
}

/// The detour nearest to this frequency, with the lines that lead to it and from it.
Interval lapAroundPole(const std::vector<LocusSample>& samples, double hz) {
    const auto pole = std::ranges::min_element(samples, {}, [hz](const LocusSample& sample) {
        return sample.detour ? std::abs(frequencyOf(sample) - hz) : INFINITY;
    });
    const auto endOf = [](const auto& from, const auto& end) {
        const auto line = std::find_if(from, end, [](const LocusSample& sample) { return !sample.detour; });
        return frequencyOf(
            *std::prev(std::find_if(line, end, [](const LocusSample& sample) { return sample.detour; })));
    };
    return {endOf(std::make_reverse_iterator(pole + 1), samples.rend()), endOf(pole, samples.end())};
}

Message sentenceOf(const NyquistReading& reading, const PointResult& result) {
    const bool encircles = reading.encirclements > 0;
    const double gain = reading.crossing ? std::abs(reading.crossing->loop) : 0.0;
    const Message where =
        reading.crossing ? say::crossesAxisAt(gain, frequencyOf(*reading.crossing)) : Message();
    if (result.stability == Stability::InfinitelyUnstable) {
        return say::arcEncircles(result.chatterHz.value_or(reading.decidingHz.low));
    }
    if (result.stability != Stability::Undecided && encircles == (result.stability == Stability::Stable)) {
        return joined(where, encircles ? say::lociMissStability() : say::lociMissChatter());
    }
    if (!encircles) {
        if (!reading.crossing) {
            return say::neverCrosses();
        }
        return joined(where, gain > 1.0 ? say::crossesBack() : say::shortOfMinusOne(1.0 / gain));
    }
    const Message why =
        gain > 1.0 ? joined(where, say::beyondMinusOne(std::floor(100.0 / gain))) : say::encirclesMinusOne();
    const bool otherTone = result.chatterHz && reading.crossing &&
                           std::round(*result.chatterHz) != std::round(frequencyOf(*reading.crossing));
    return otherTone ? joined(why, say::toneAtThisDepth(*result.chatterHz)) : why;
}

/// Its poles on the contour make arcs at infinity, which the model has counted.
NyquistReading readAroundPoles(const NyquistPlot& plot, const PointResult& result) {
    const double otherwise =
        result.chatterHz.value_or(plot.phaseCrossing ? frequencyOf(*plot.phaseCrossing) : 0.0);
    return {.decidingHz = lapAroundPole(plot.loci.front(),
                                        plot.gainCrossing ? frequencyOf(*plot.gainCrossing) : otherwise),
            .crossing = plot.gainCrossing,
            .encirclements = result.unstableRoots.value_or(0)};
}

NyquistReading readCrossings(const NyquistPlot& plot) {
    const std::vector<AxisCrossing> crossings = axisCrossings(plot);
    NyquistReading reading{.encirclements = turnsAboutMinusOne(crossings)};
    for (const AxisCrossing& crossing : crossings) {
        if (crossing.gain() > 1.0) {
            reading.beyond.push_back(crossing.at);
        }
    }
    if (const AxisCrossing* deciding = decidingCrossing(crossings)) {
        reading.locus = deciding->locus;
        reading.decidingHz = lapAbout(plot.loci[deciding->locus], deciding->index);
        reading.crossing = deciding->at;
    } else {
        reading.decidingHz = {frequencyOf(plot.loci.front().front()), frequencyOf(plot.loci.front().back())};
    }
    return reading;
}

} // namespace

double frequencyOf(const NyquistPlot::Sample& sample) {
    return sample.s.imag() / twoPi;
}

int encirclementsOf(const NyquistPlot& plot) {
    return turnsAboutMinusOne(axisCrossings(plot));
}

NyquistReading readNyquist(const NyquistPlot& plot, const PointResult& result) {
    NyquistReading reading = std::ranges::any_of(plot.loci.front(), &LocusSample::detour)
                                 ? readAroundPoles(plot, result)
                                 : readCrossings(plot);
    reading.sentence = sentenceOf(reading, result);
    return reading;
}

} // namespace chatter
