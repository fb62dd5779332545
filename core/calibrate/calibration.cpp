#include "core/calibrate/calibration.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/calibrate/replay.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace chatter {
namespace {

/// Up to this many cuts, each is left out alone; more share the folds, which bounds the number of fits.
constexpr std::size_t maxFolds = 10;

using Cuts = std::vector<const MeasuredCut*>;

bool chatters(const MeasuredCut* measured) {
    return measured->cut.observed.outcome == Outcome::Chatter;
}

bool hasLeadIn(const MeasuredCut* measured) {
    return chatters(measured) && !measured->cut.observed.from;
}

bool teaches(const Cuts& cuts, Outcome label) {
    return std::ranges::any_of(cuts, [&](const MeasuredCut* each) {
        return each->cut.observed.outcome == label && !each->windows.empty();
    });
}

std::string nameOf(const LabelledCut& cut) {
    return cut.file.filename().string() +
           (cut.observed.from ? fmt::format(" from {:g} s", *cut.observed.from) : "");
}

/// Chatter takes time to grow, so with no start given only the later half of a cut counts as chatter: that of
/// the windows in which `rough` finds it, if there is such a fit yet, as the cut may also end quietly.
std::vector<const Features*> windowsToLearn(const MeasuredCut& measured, const DetectorMethod& method,
                                            const Tuning* rough) {
    std::vector<const Features*> all;
    std::vector<const Features*> found;
    for (const Features& window : measured.windows) {
        all.push_back(&window);
        if (hasLeadIn(&measured) && rough != nullptr && method.decide(window, *rough).value_or(false)) {
            found.push_back(&window);
        }
    }
    const std::vector<const Features*>& chosen = found.empty() ? all : found;
    return {chosen.begin() + (hasLeadIn(&measured) ? std::ssize(chosen) / 2 : 0), chosen.end()};
}

Tuning fitTo(const Cuts& cuts, const DetectorMethod& method, const Tuning& start) {
    const auto fit = [&](const Tuning* rough) {
        std::vector<LabelledWindow> windows;
        for (const MeasuredCut* measured : cuts) {
            const std::vector<const Features*> chosen = windowsToLearn(*measured, method, rough);
            for (const Features* window : chosen) {
                windows.push_back({*window, chatters(measured), 1.0 / static_cast<double>(chosen.size())});
            }
        }
        return method.fit(windows, start);
    };
    const Tuning rough = fit(nullptr);
    return std::ranges::any_of(cuts, hasLeadIn) ? fit(&rough) : rough;
}

bool raisesAlarm(const MeasuredCut& measured, const DetectorMethod& method, const Tuning& tuning,
                 const std::stop_token& stop) {
    if (!measured.replayable) {
        return std::ranges::any_of(measured.windows, [&](const Features& window) {
            return method.decide(window, tuning).value_or(false);
        });
    }
    bool alarm = false;
    replay(
        measured.cut, method, {{std::string(method.name), tuning}},
        [&](const Reading& reading) { alarm = alarm || reading.state == CutState::Chatter; }, stop);
    return alarm;
}

bool shareSamples(const LabelledCut& first, const LabelledCut& second) {
    std::error_code absent;
    return first.observed.from.value_or(0.0) < second.observed.to.value_or(INFINITY) &&
           second.observed.from.value_or(0.0) < first.observed.to.value_or(INFINITY) &&
           std::filesystem::equivalent(first.file, second.file, absent);
}

/// Each cut's fold. Each class is dealt out in turn, and rows that share samples stay together.
std::vector<std::size_t> foldsOf(const Cuts& cuts) {
    std::vector<std::size_t> order(cuts.size());
    std::iota(order.begin(), order.end(), std::size_t{0});
    std::vector<std::size_t> group = order;
    for (std::size_t index = 0; index < cuts.size(); ++index) {
        for (std::size_t earlier = 0; earlier < index; ++earlier) {
            if (shareSamples(cuts[index]->cut, cuts[earlier]->cut)) {
                std::ranges::replace(group, std::size_t{group[index]}, std::size_t{group[earlier]});
            }
        }
    }
    std::ranges::stable_sort(order, {}, [&](std::size_t index) { return cuts[index]->cut.observed.outcome; });
    std::map<std::size_t, std::size_t> foldOfGroup;
    std::vector<std::size_t> folds(cuts.size());
    for (const std::size_t index : order) {
        folds[index] = foldOfGroup.emplace(group[index], foldOfGroup.size() % maxFolds).first->second;
    }
    return folds;
}

/// Whether each cut raises an alarm with a fit to the other folds. Nothing where they allow none.
std::vector<std::optional<bool>> crossValidate(const Cuts& cuts, const DetectorMethod& method,
                                               const Tuning& start, const std::stop_token& stop) {
    const std::vector<std::size_t> folds = foldsOf(cuts);
    std::vector<std::optional<bool>> alarms(cuts.size());
    const auto judgeFold = [&](std::size_t fold) {
        Cuts others;
        for (std::size_t index = 0; index < cuts.size(); ++index) {
            if (folds[index] != fold) {
                others.push_back(cuts[index]);
            }
        }
        if (!teaches(others, Outcome::Stable) || !teaches(others, Outcome::Chatter)) {
            return;
        }
        const Tuning tuning = fitTo(others, method, start);
        for (std::size_t index = 0; index < cuts.size(); ++index) {
            if (folds[index] == fold) {
                alarms[index] = raisesAlarm(*cuts[index], method, tuning, stop);
            }
        }
    };
    parallelFor(std::ranges::max(folds) + 1, judgeFold, stop);
    return alarms;
}

void requireClass(std::span<const MeasuredCut> cuts, const Cuts& usable, Outcome label) {
    if (teaches(usable, label)) {
        return;
    }
    const std::string_view kind = label == Outcome::Chatter ? "chattering" : "stable";
    const auto first =
        std::ranges::find(cuts, label, [](const MeasuredCut& each) { return each.cut.observed.outcome; });
    if (first != cuts.end()) {
        throw UsageError(
            fmt::format("no {} cut can be used. {}: {}", kind, nameOf(first->cut), english(first->leftOut)));
    }
    throw UsageError(
        fmt::format("there is no {0} cut, and one class alone does not show where the limit lies; "
                    "add at least one {0} cut",
                    kind));
}

void count(const MeasuredCut& measured, std::optional<bool> alarm, Calibration& calibration) {
    Confusion& confusion = calibration.crossValidated;
    std::string_view remark;
    if (!alarm) {
        remark = "is not cross-validated, as no other cut of its class is left to learn from";
    } else if (chatters(&measured)) {
        ++(*alarm ? confusion.hits : confusion.misses);
        remark = *alarm ? "" : "is missed in cross-validation";
    } else {
        ++(*alarm ? confusion.falseAlarms : confusion.quiet);
        remark = *alarm ? "raises a false alarm in cross-validation" : "";
    }
    if (!remark.empty()) {
        calibration.warnings.push_back(fmt::format("{} {}.", nameOf(measured.cut), remark));
    }
}

} // namespace

void requireTrainable(const DetectorMethod& method) {
    if (method.fit != nullptr && method.decide != nullptr) {
        return;
    }
    std::string names;
    for (const DetectorMethod& other : detectorMethods()) {
        names += other.fit ? fmt::format("{}{}", names.empty() ? "" : ", ", other.name) : "";
    }
    throw UsageError(fmt::format("the method {} has nothing to train; choose from {}", method.name, names));
}

Calibration calibrate(std::span<const MeasuredCut> cuts, const DetectorMethod& method, const Profile& start,
                      const std::stop_token& stop) {
    requireTrainable(method);
    Calibration calibration;
    Cuts counted;
    for (const MeasuredCut& measured : cuts) {
        // Chatter that the method cannot judge teaches it nothing, but is still a miss.
        if (!measured.windows.empty() || (chatters(&measured) && measured.replayable)) {
            counted.push_back(&measured);
        }
        if (measured.windows.empty() &&
            !(measured.cut.observed.outcome == Outcome::Air && measured.replayable)) {
            calibration.warnings.push_back(fmt::format("{} is left out of the fit: {}", nameOf(measured.cut),
                                                       english(measured.leftOut)));
        }
    }
    requireClass(cuts, counted, Outcome::Chatter);
    requireClass(cuts, counted, Outcome::Stable);

    const Tuning initial = tuningOf(method, start);
    calibration.tuning = fitTo(counted, method, initial);
    const std::vector<std::optional<bool>> alarms = crossValidate(counted, method, initial, stop);
    for (std::size_t index = 0; index < counted.size(); ++index) {
        count(*counted[index], alarms[index], calibration);
    }
    return calibration;
}

} // namespace chatter
