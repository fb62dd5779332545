#include "core/calibrate/replay.h"

#include "core/base/error.h"
#include "core/detect/analysis.h"
#include "core/io/reader.h"

#include <algorithm>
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
            const auto middle = values.begin() + std::ssize(values) / 2;
            std::ranges::nth_element(values, middle);
            medians[index] = *middle;
        }
    }
    return medians;
}

MeasuredCut measure(const LabelledCut& cut, const DetectorMethod& method, const Profile& profile,
                    const std::stop_token& stop, const std::function<void(double)>& progress) {
    const Tuning tuning = tuningOf(method, profile);
    MeasuredCut measured{.cut = cut};
    std::string cause = "Its stretch holds no whole window.";
    std::string doubt;
    const auto gather = [&](const Reading& reading) {
        const bool judged = method.decide
                                ? method.decide(reading.features, tuning).has_value()
                                : reading.state == CutState::Stable || reading.state == CutState::Chatter;
        if (judged) {
            measured.windows.push_back(reading.features);
        }
        cause = "No cutting was found in it.";
        doubt = reading.reason.empty() ? doubt : reading.reason;
    };
    try {
        replay(cut, method, profile, gather, stop, progress);
        measured.replayable = true;
    } catch (const UsageError& unfit) {
        doubt = unfit.what();
    }
    measured.typical = mediansOf(measured.windows);
    if (measured.windows.empty()) {
        measured.leftOut = doubt.empty() ? cause : doubt;
    }
    return measured;
}

} // namespace

void replay(const LabelledCut& cut, const DetectorMethod& method, const Profile& profile,
            const std::function<void(const Reading&)>& use, const std::stop_token& stop,
            const std::function<void(double)>& progress) {
    constexpr std::size_t blockFrames = 4096;
    const std::unique_ptr<Reader> reader =
        openRecording(cut.file, {.rateHz = cut.rateHz, .group = cut.group});
    Analysis analysis(reader->info(), {.method = std::string(method.name),
                                       .channels = cut.channels,
                                       .conditions = cut.conditions,
                                       .profile = profile});
    const double from = cut.from.value_or(0.0);
    const double to = cut.to.value_or(INFINITY);
    double windowStart = 0.0;
    while (!stop.stop_requested() && windowStart < to) {
        const std::optional<Block> block = reader->read(blockFrames);
        if (!block) {
            return;
        }
        for (const Reading& reading : analysis.push(*block).readings) {
            if (windowStart >= from && reading.time <= to) {
                use(reading);
            }
            windowStart = reading.time;
        }
        if (progress) {
            progress(reader->progress());
        }
    }
}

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
