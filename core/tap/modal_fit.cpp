#include "core/tap/modal_fit.h"

#include "core/base/units.h"
#include "core/tap/mode_search.h"
#include "core/wording/tap.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

using namespace tap;
using Lines = std::vector<FitLine>;

/// Above this misfit the user is asked to check the fit.
constexpr double poorMisfit = 0.25;

ModalFit reported(ModalModel model, const Lines& lines) {
    std::ranges::sort(model.resonances, {}, &Resonance::omega);
    ModalFit fit;
    fit.flexibility = model.flexibility;
    fit.inverseMass = model.inverseMass;
    fit.misfit = misfitOf(model, lines);
    for (const Resonance& mode : model.resonances) {
        const double hz = mode.omega / twoPi;
        fit.modes.push_back({Direction::X, hz, mode.damping, 1.0 / (2.0 * mode.damping * mode.height)});
        if (mode.omega < lines.front().omega || mode.omega > lines.back().omega) {
            fit.warnings.push_back(say::modeOutsideBand(hz));
        } else if (mode.damping > 0.999 * mostDamping) {
            fit.warnings.push_back(say::modeTooDamped(hz));
        } else if (model.decay > mode.damping * mode.omega) {
            fit.warnings.push_back(say::windowDampsMode(hz));
        }
    }
    if (fit.modes.empty()) {
        fit.warnings.emplace_back(say::noModeStandsOut());
    } else if (fit.misfit > poorMisfit) {
        fit.warnings.push_back(say::poorFit(100.0 * fit.misfit));
    }
    return fit;
}

ModalFit tooFewLines() {
    ModalFit fit;
    fit.misfit = 1.0;
    fit.warnings.emplace_back(say::tooLittleToFit());
    return fit;
}

} // namespace

ModalFit fitModes(const Frf& frf, const std::stop_token& stop) {
    const Lines all = weightedLines(frf);
    const Lines lines = thinned(all);
    if (lines.size() < fewestLines) {
        return tooFewLines();
    }
    const double independent =
        std::min(static_cast<double>(lines.size()),
                 static_cast<double>(all.size()) / linesSharingNoise(all, frf.addedDecay));
    const ModalModel model = modesFound(lines, frf.addedDecay, independent, stop);
    return reported(finished(model, lines, all, stop), all);
}

ModalFit refitModes(const Frf& frf, std::span<const double> frequenciesHz, const std::stop_token& stop) {
    const Lines all = weightedLines(frf);
    const Lines lines = thinned(all);
    if (lines.size() < fewestLines) {
        return tooFewLines();
    }
    std::vector<Message> warnings;
    for (const double hz : frequenciesHz) {
        if (!withinReach(hz, lines)) {
            warnings.push_back(say::frequencyLeftOut(hz));
        }
    }
    const ModalModel model = modesNear(frequenciesHz, lines, frf.addedDecay, stop);
    const std::vector<double> clear = clearness(model, lines);
    for (std::size_t i = 0; i < clear.size(); ++i) {
        if (clear[i] < 1.0) {
            warnings.push_back(say::noClearMode(model.resonances[i].omega / twoPi));
        }
    }
    ModalFit fit = reported(finished(model, lines, all, stop), all);
    if (model.resonances.empty()) {
        fit.warnings.clear(); // none was looked for
    }
    fit.warnings.insert(fit.warnings.end(), warnings.begin(), warnings.end());
    return fit;
}

std::optional<double> nextModeHz(const Frf& frf, const ModalFit& fit, const std::stop_token& stop) {
    const Lines lines = thinned(weightedLines(frf));
    std::vector<double> presentHz;
    std::ranges::transform(fit.modes, std::back_inserter(presentHz), &Mode::frequencyHz);
    return lines.size() < fewestLines
               ? std::nullopt
               : furtherModeHz(modesNear(presentHz, lines, frf.addedDecay, stop), lines, stop);
}

std::complex<double> fittedReceptance(const ModalFit& fit, const Frf& frf, double frequencyHz) {
    const double omega = twoPi * frequencyHz;
    return receptance(fit.modes, Direction::X, {frf.addedDecay, omega}) + fit.flexibility -
           fit.inverseMass / (omega * omega);
}

Frf withoutWindow(const Frf& frf, const ModalFit& fit) {
    Frf result = frf;
    result.addedDecay = 0.0;
    for (std::size_t i = 0; i < result.receptance.size(); ++i) {
        const double hz = frf.frequenciesHz[i];
        result.receptance[i] += fittedReceptance(fit, result, hz) - fittedReceptance(fit, frf, hz);
    }
    return result;
}

} // namespace chatter
