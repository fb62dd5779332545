// Gathers the windows of each labelled cut that a method can judge.
#include "core/base/error.h"
#include "core/base/statistics.h"
#include "core/calibrate/replay.h"
#include "core/wording/detect.h"

#include <cmath>

namespace chatter {
namespace {

Features mediansOf(const std::vector<Features>& windows) {
    Features medians(windows.empty() ? 0 : windows.front().size());
    for (std::size_t index = 0; index < medians.size(); ++index) {
        std::vector<double> values;
        for (const Features& window : windows) {
            if (index < window.size() && window[index] && std::isfinite(*window[index])) {
                values.push_back(*window[index]);
            }
        }
        if (!values.empty()) {
            medians[index] = median(values);
        }
    }
    return medians;
}

MeasuredCut measure(const LabelledCut& cut, const DetectorMethod& method, const Profile& profile,
                    const std::stop_token& stop, const std::function<void(double)>& progress) {
    const Tuning tuning = tuningOf(method, profile);
    MeasuredCut measured{.cut = cut};
    Message cause = say::noWholeWindow();
    Message doubt;
    const auto gather = [&](const Reading& reading) {
        const bool judged = method.decide
                                ? method.decide(reading.features, tuning).has_value()
                                : reading.state == CutState::Stable || reading.state == CutState::Chatter;
        if (judged) {
            measured.windows.push_back(reading.features);
        }
        cause = say::noCuttingFound();
        doubt = reading.reason.empty() ? doubt : reading.reason;
    };
    try {
        replay(cut, method, profile, gather, stop, progress);
        measured.replayable = true;
    } catch (const UsageError& unfit) {
        doubt = unfit.message();
    }
    measured.typical = mediansOf(measured.windows);
    if (measured.windows.empty()) {
        measured.leftOut = doubt.empty() ? cause : doubt;
    }
    return measured;
}

} // namespace

std::optional<std::vector<MeasuredCut>> measureCuts(std::span<const LabelledCut> cuts,
                                                    const DetectorMethod& method, const Profile& profile,
                                                    const std::stop_token& stop,
                                                    const std::function<void(double)>& progress) {
    std::vector<MeasuredCut> measured;
    const auto tell = [&](double partOfCut) {
        if (progress) {
            progress((static_cast<double>(measured.size()) + partOfCut) / static_cast<double>(cuts.size()));
        }
    };
    for (const LabelledCut& cut : cuts) {
        measured.push_back(measure(cut, method, profile, stop, tell));
        if (stop.stop_requested()) {
            return std::nullopt;
        }
    }
    return measured;
}

} // namespace chatter
