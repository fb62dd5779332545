// Modes are added one at a time while they explain more than noise would. Those that do not stand out are
// then dropped.
#include "core/tap/mode_search.h"

#include "core/base/units.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace chatter::tap {
namespace {

using Lines = std::vector<FitLine>;

constexpr std::size_t mostModes = 12;
constexpr int searchSteps = 25;
constexpr int finalSteps = 8;
/// The dampings tried for a new mode are this one, doubled again and again.
constexpr double narrowestTried = 0.001;
constexpr int widthsTried = 8;
/// In half-power half-widths to either side: where a mode's imaginary part is above 6 % of its peak.
constexpr double reach = 4.0;
/// In variances of the noise. The best of 100 000 tries on pure noise gains about half of this.
constexpr double significantGain = 30.0;
/// A mode's peak over the RMS error around it. Peaks of noise stay below 3.
constexpr double standsOut = 4.0;
/// Of the highest peak. A lower mode chatters only at fifty times the depth.
constexpr double leastHeight = 0.02;
/// A mode whose flank reaches into the band may lie this factor outside it.
constexpr double beyondBand = 1.1;
/// How far a mode may move from where the user put it, as a factor.
constexpr double nearby = 1.1;
/// Of the highest peak. Repeated tests of a real machine differ by as much, and so do its lobes.
constexpr double detail = 0.1;
/// Of a mode's own peak. If the others can stand in for it as closely as this, it is one of them twice.
constexpr double sameCurve = 0.005;

/// Where a mode shows, in rad/s to either side.
double extent(const Resonance& mode, double decay) {
    return reach * (mode.damping * mode.omega + decay);
}

/// The lines within `width` of `omega`, and `more` on either side.
std::span<const FitLine> around(const Lines& lines, double omega, double width, std::ptrdiff_t more) {
    const auto from = std::ranges::lower_bound(lines, omega - width, {}, &FitLine::omega);
    const auto to = std::ranges::upper_bound(lines, omega + width, {}, &FitLine::omega);
    return {from - std::min(more, from - lines.begin()), to + std::min(more, lines.end() - to)};
}

Lines errorsOf(const ModalModel& model, Lines lines) {
    for (FitLine& line : lines) {
        line.value -= model.at(line.omega);
    }
    return lines;
}

double energy(std::span<const FitLine> lines) {
    double sum = 0.0;
    for (const FitLine& line : lines) {
        sum += std::norm(line.value * line.weight);
    }
    return sum;
}

struct Candidate {
    Resonance mode;
    double gain = 0.0;
};

/// With the height that best matches the imaginary part, which other modes and residual terms hardly touch.
Candidate matched(Resonance mode, const Lines& errors, double decay) {
    mode.height = 1.0;
    double shared = 0.0;
    double own = 0.0;
    for (const FitLine& line : around(errors, mode.omega, extent(mode, decay), 2)) {
        const double shape = mode.at(line.omega, decay).imag() * line.weight;
        shared += shape * line.value.imag() * line.weight;
        own += shape * shape;
    }
    mode.height = shared / own;
    return {mode, shared > 0.0 ? shared * mode.height : 0.0};
}

/// The best new mode that lies from `low` to `high`, in rad/s.
Candidate bestBetween(double low, double high, const Lines& errors, double decay) {
    Candidate best;
    for (int width = 0; width < widthsTried; ++width) {
        const double damping = std::ldexp(narrowestTried, width);
        double next = low;
        for (const FitLine& line : errors) {
            if (line.omega >= next && line.omega <= high) {
                next = line.omega * (1.0 + damping / 2.0);
                const Candidate tried =
                    matched({line.omega, damping, 0.0, low / beyondBand, high * beyondBand}, errors, decay);
                best = tried.gain > best.gain ? tried : best;
            }
        }
    }
    return best;
}

/// Makes a close pair of `mode`, with `twin` as the upper one. Each keeps its bounds.
void split(Resonance& mode, Resonance& twin) {
    const double apart = 1.0 + mode.damping / 2.0;
    twin.omega = std::clamp(mode.omega * apart, twin.lowest, twin.highest);
    mode.omega = std::max(mode.lowest, mode.omega / apart);
    twin.damping = mode.damping = std::max(leastDamping, mode.damping * 2.0 / 3.0);
    twin.height = mode.height *= 0.75; // the two together keep the flexibility
}

/// The ways to one more mode: a new one where most is unexplained, or the worst fitted one split in two.
std::vector<ModalModel> extensions(const ModalModel& model, const Lines& lines) {
    const Lines errors = errorsOf(model, lines);
    std::vector<ModalModel> result;
    if (const Candidate best = bestBetween(lines.front().omega, lines.back().omega, errors, model.decay);
        best.gain > 0.0) {
        result.emplace_back(model).resonances.push_back(best.mode);
    }
    if (!model.resonances.empty()) {
        std::vector<Resonance>& modes = result.emplace_back(model).resonances;
        Resonance& worst = *std::ranges::max_element(modes, {}, [&](const Resonance& mode) {
            return energy(around(errors, mode.omega, extent(mode, model.decay) / 2.0, 1));
        });
        Resonance twin = worst;
        split(worst, twin);
        modes.push_back(twin);
    }
    return result;
}

ModalModel grown(ModalModel model, const Lines& lines, double independentLines, const std::stop_token& stop) {
    // What is left of an exact response is the error of thinning, far below this.
    const double exact = 1e-6 * model.cost;
    while (model.resonances.size() < mostModes && model.cost > exact && !stop.stop_requested()) {
        ModalModel best = model;
        for (const ModalModel& start : extensions(model, lines)) {
            if (ModalModel tried = refined(start, lines, searchSteps, stop); tried.cost < best.cost) {
                best = std::move(tried);
            }
        }
        if (model.cost - best.cost <= significantGain * best.cost / independentLines) {
            break;
        }
        model = std::move(best);
    }
    return model;
}

/// The most that a mode shows on two lines: one line alone may be hum.
double shownHeight(const Resonance& mode, const Lines& lines, double decay) {
    double first = 0.0;
    double second = 0.0;
    for (const FitLine& line : around(lines, mode.omega, extent(mode, decay), 2)) {
        const double height = -mode.at(line.omega, decay).imag();
        second = std::max(second, std::min(first, height));
        first = std::max(first, height);
    }
    return second;
}

ModalModel pruned(ModalModel model, const Lines& lines, const std::stop_token& stop) {
    while (!model.resonances.empty()) {
        const std::vector<double> clear = clearness(model, lines);
        const auto weakest = std::ranges::min_element(clear);
        if (*weakest >= 1.0) {
            break;
        }
        model.resonances.erase(model.resonances.begin() + (weakest - clear.begin()));
        model = refined(model, lines, searchSteps, stop);
    }
    return model;
}

/// The part of the cost that neighbouring lines share beyond what the window smooths, and so is not noise.
double systematicCost(const ModalModel& model, const Lines& lines) {
    const double noiseWidth = 2.0 * twoPi * model.decay;
    const Lines errors = errorsOf(model, lines);
    double sum = 0.0;
    for (const FitLine& line : errors) {
        const auto other = std::ranges::upper_bound(errors, line.omega + noiseWidth, {}, &FitLine::omega);
        if (other != errors.end()) {
            sum += (line.value * std::conj(other->value)).real() * line.weight * other->weight;
        }
    }
    return sum;
}

/// A real machine is never quite a sum of modes, and ever more of them would be spent on its details. So a
/// mode goes if it explains less than what stays unexplained beyond noise, and the others draw nearly the
/// same curve without it.
ModalModel simplified(ModalModel model, const Lines& lines, const std::stop_token& stop) {
    for (std::size_t i = 0;
         i < model.resonances.size() && model.resonances.size() > 1 && !stop.stop_requested();) {
        std::ranges::sort(model.resonances, {}, &Resonance::height);
        ModalModel fewer = model;
        fewer.resonances.erase(fewer.resonances.begin() + static_cast<std::ptrdiff_t>(i));
        fewer = refined(fewer, lines, searchSteps, stop);
        double peak = 0.0;
        double change = 0.0;
        for (const FitLine& line : lines) {
            const double with = model.at(line.omega).imag();
            peak = std::max(peak, -with);
            change = std::max(change, std::abs(with - fewer.at(line.omega).imag()));
        }
        const bool minor = change < detail * peak && fewer.cost - model.cost < systematicCost(model, lines);
        if (minor || change < sameCurve * model.resonances[i].height) {
            model = std::move(fewer);
            i = 0;
        } else {
            ++i;
        }
    }
    return model;
}

/// Whether the imaginary part falls by a third to both sides of it, within the band, so that anyone sees a
/// mode.
bool makesOwnPeak(const Resonance& mode, const ModalModel& model, const Lines& lines) {
    const double top = -model.at(mode.omega).imag();
    const auto falls = [&](const auto& from, const auto& to) {
        // A shoulder of a higher peak rises before it falls.
        const auto decided = std::find_if(from, to, [&](const FitLine& line) {
            return std::abs(-model.at(line.omega).imag() - top) > top / 3.0;
        });
        return decided != to && -model.at(decided->omega).imag() < top;
    };
    const std::span<const FitLine> near = around(lines, mode.omega, extent(mode, model.decay), 0);
    const auto middle = std::ranges::lower_bound(near, mode.omega, {}, &FitLine::omega);
    return falls(middle, near.end()) && falls(std::make_reverse_iterator(middle), near.rend());
}

/// A peak of its own is no detail of another mode. Those of `rich` that lie apart from the modes of `model`
/// come back, if they are high enough to matter.
ModalModel withOwnPeaks(ModalModel model, const ModalModel& rich, const Lines& lines,
                        const std::stop_token& stop) {
    std::vector<Resonance> peaks = rich.resonances;
    std::erase_if(peaks, [&](const Resonance& mode) { return !makesOwnPeak(mode, rich, lines); });
    double highest = 0.0;
    for (const Resonance& mode : model.resonances) {
        highest = std::max(highest, mode.height);
        std::erase_if(peaks, [&](const Resonance& peak) {
            return std::abs(peak.omega - mode.omega) < extent(mode, model.decay) / 2.0;
        });
    }
    std::ranges::sort(peaks, std::greater(), &Resonance::height);
    for (Resonance& peak : peaks) {
        if (peak.height > detail * highest) {
            // It must not leave for some detail that is worth more.
            peak.lowest = peak.omega - extent(peak, model.decay) / reach;
            peak.highest = peak.omega + extent(peak, model.decay) / reach;
            ModalModel more = model;
            more.resonances.push_back(peak);
            more = refined(more, lines, searchSteps, stop);
            if (makesOwnPeak(more.resonances.back(), more, lines)) {
                model = std::move(more);
            }
        }
    }
    return model;
}

/// On the highest peak that is near `hz`, and nearer to it than to the others. It starts narrow, so that it
/// does not swallow a neighbour.
Resonance startNear(double hz, std::span<const double> othersHz, const Lines& lines) {
    constexpr double startDamping = 0.01;
    double apart = hz * (nearby - 1.0);
    for (const double other : othersHz) {
        apart = other == hz ? apart : std::min(apart, std::abs(other - hz));
    }
    const double omega = twoPi * hz;
    const FitLine& peak = *std::ranges::min_element(around(lines, omega, twoPi * apart / 2.0, 1), {},
                                                    [](const FitLine& line) { return line.value.imag(); });
    // One that is placed within the band stays there.
    const bool inBand = omega >= lines.front().omega && omega <= lines.back().omega;
    const double lowest = std::max(omega / nearby, inBand ? lines.front().omega : 0.0);
    const double highest = std::min(omega * nearby, inBand ? lines.back().omega : INFINITY);
    return {std::clamp(peak.omega, lowest, highest), startDamping,
            std::max(-peak.value.imag(), 1.0 / peak.weight), lowest, highest};
}

/// A mode that started beside a close pair fades while its neighbour takes both. It gets half of that back.
ModalModel revived(ModalModel model, const Lines& lines, const std::stop_token& stop) {
    for (std::size_t i = 0; i < model.resonances.size(); ++i) {
        for (std::size_t j = 0; j < model.resonances.size(); ++j) {
            const Resonance& faded = model.resonances[i];
            const double omega = model.resonances[j].omega;
            if (j == i || omega < faded.lowest || omega > faded.highest ||
                clearness(model, lines)[i] >= 1.0) {
                continue;
            }
            ModalModel tried = model;
            split(tried.resonances[j], tried.resonances[i]);
            tried = refined(tried, lines, searchSteps, stop);
            if (tried.cost < model.cost) {
                model = std::move(tried);
            }
        }
    }
    return model;
}

/// The lowest depth of cut goes with the inverse of the real part's deepest trough, so a fit that is too
/// shallow there promises cuts that chatter. The trough's lines count for more until it is not.
ModalModel deepEnough(ModalModel model, Lines lines, const std::stop_token& stop) {
    constexpr int mostRounds = 8;
    const auto fitted = [&model](const FitLine& line) { return model.at(line.omega).real(); };
    for (int round = 0; round < mostRounds; ++round) {
        const double deepest = fitted(std::ranges::min(lines, {}, fitted));
        double measured = 0.0;
        for (FitLine& line : lines) {
            if (fitted(line) < (1.0 - detail) * deepest) {
                measured = std::min(measured, line.value.real());
                line.weight *= std::numbers::sqrt2;
            }
        }
        if (measured >= (1.0 + detail) * deepest) {
            break;
        }
        model = refined(model, lines, finalSteps, stop);
    }
    return model;
}

ModalModel withoutModes(double decay, const Lines& lines) {
    ModalModel model;
    model.decay = decay;
    return refined(model, lines, searchSteps, {});
}

} // namespace

ModalModel modesFound(const Lines& lines, double decay, double independentLines,
                      const std::stop_token& stop) {
    const ModalModel most = grown(withoutModes(decay, lines), lines, independentLines, stop);
    const ModalModel rich = pruned(most, lines, stop);
    return withOwnPeaks(simplified(rich, lines, stop), rich, lines, stop);
}

ModalModel modesNear(std::span<const double> frequenciesHz, const Lines& lines, double decay,
                     const std::stop_token& stop) {
    ModalModel model = withoutModes(decay, lines);
    for (const double hz : frequenciesHz) {
        if (withinReach(hz, lines)) {
            model.resonances.push_back(startNear(hz, frequenciesHz, lines));
        }
    }
    return revived(refined(model, lines, 4 * searchSteps, stop), lines, stop);
}

std::optional<double> furtherModeHz(const ModalModel& model, const Lines& lines,
                                    const std::stop_token& stop) {
    // The flank of a mode beyond the band draws a new one to its edge, so parts of the band are tried apart.
    constexpr int parts = 8;
    const Lines errors = errorsOf(model, lines);
    const double low = lines.front().omega * beyondBand;
    const double high = lines.back().omega / beyondBand;
    std::optional<double> bestHz;
    double cost = model.cost;
    for (int part = 0; part < parts && low < high && !stop.stop_requested(); ++part) {
        const Candidate start = bestBetween(std::lerp(low, high, 1.0 * part / parts),
                                            std::lerp(low, high, (part + 1.0) / parts), errors, model.decay);
        if (start.gain <= 0.0) {
            continue;
        }
        ModalModel tried = model;
        tried.resonances.push_back(start.mode);
        tried = refined(tried, lines, searchSteps, stop);
        const Resonance& added = tried.resonances.back();
        if (tried.cost < cost && added.omega > low && added.omega < high && added.damping < mostDamping &&
            added.damping > leastDamping) {
            cost = tried.cost;
            bestHz = added.omega / twoPi;
        }
    }
    return bestHz;
}

bool withinReach(double hz, const Lines& lines) {
    const double omega = twoPi * hz;
    return omega * nearby > lines.front().omega && omega / nearby < lines.back().omega;
}

std::vector<double> clearness(const ModalModel& model, const Lines& lines) {
    const Lines errors = errorsOf(model, lines);
    std::vector<double> heights;
    std::vector<double> result;
    double highest = 0.0;
    for (const Resonance& mode : model.resonances) {
        const auto near = around(errors, mode.omega, extent(mode, model.decay), fewestLines / 2);
        double weights = 0.0;
        for (const FitLine& line : near) {
            weights += line.weight * line.weight;
        }
        heights.push_back(shownHeight(mode, lines, model.decay));
        const bool resonates = mode.damping < mostDamping && mode.damping > leastDamping;
        result.push_back(resonates ? heights.back() / (standsOut * std::sqrt(energy(near) / weights)) : 0.0);
        highest = std::max(highest, result.back() >= 1.0 ? heights.back() : 0.0);
    }
    for (std::size_t i = 0; i < result.size() && highest > 0.0; ++i) {
        result[i] = std::min(result[i], heights[i] / (leastHeight * highest));
    }
    return result;
}

/// Weak modes that the model lacks lift the flanks of their neighbours, which
/// then come out too damped. Unlike noise, that error does not average out, so where it prevails a line
/// is weighted by the size of the modes' response, as it touches the peaks least, and more so where the real
/// part is negative, as that sets the depth of the lobes.
ModalModel finished(ModalModel model, const Lines& searched, const Lines& all, const std::stop_token& stop) {
    constexpr double prevails = 0.5;    // of the cost
    constexpr double chatterSide = 2.0; // more would buy closer lobes with worse dampings
    const double share = systematicCost(model, searched) / model.cost;
    model = refined(model, all, finalSteps, stop);
    if (!(share > prevails) || model.resonances.empty()) {
        return model;
    }
    Lines stressed = all;
    for (FitLine& line : stressed) {
        std::complex<double> response;
        for (const Resonance& mode : model.resonances) {
            response += mode.at(line.omega, model.decay);
        }
        line.weight *= std::abs(response) + chatterSide * std::max(0.0, -response.real());
    }
    model = deepEnough(refined(model, stressed, finalSteps, stop), stressed, stop);
    model.cost = energy(errorsOf(model, all));
    return model;
}

double misfitOf(const ModalModel& model, const Lines& lines) {
    return std::sqrt(model.cost / energy(lines));
}

} // namespace chatter::tap
