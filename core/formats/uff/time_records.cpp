#include "core/formats/uff/time_records.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/sample_rate.h"
#include "core/formats/text/heading.h"
#include "core/formats/text/time_survey.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace chatter {
namespace {

/// Text holds six digits of a time or a step.
constexpr double timePrecision = 1e-5;
constexpr std::int64_t timesForPace = 8192;
/// A step that is off by more than this part is no longer a steady clock's.
constexpr double unevenStep = 0.1;

/// What the dataset is, if it is no record over time.
std::optional<std::string> otherKind(const UffHeader& header) {
    const UffAxis& axis = header.abscissa;
    switch (header.function) {
    case UffFunction::Frf:
        return "a frequency response function (FRF)";
    case UffFunction::Transmissibility:
        return "a transmissibility";
    case UffFunction::Coherence:
        return "a coherence";
    case UffFunction::AutoSpectrum:
    case UffFunction::CrossSpectrum:
    case UffFunction::SpectralDensity:
    case UffFunction::Spectrum:
        return "a spectrum";
    case UffFunction::Unknown:
    case UffFunction::Time:
        break;
    default:
        return fmt::format("a function of type {}", static_cast<int>(header.function));
    }
    if (axis.quantity == UffQuantity::Frequency || lowerCase(axis.unit) == "hz") {
        return "a spectrum";
    }
    if (header.complex) {
        return "a function with complex values";
    }
    const bool overTime = header.function == UffFunction::Time || axis.quantity == UffQuantity::Time ||
                          secondsPer(axis.unit) ||
                          (axis.quantity == UffQuantity::Unknown && axis.unit.empty());
    return overTime ? std::nullopt : std::optional<std::string>("a function of another quantity");
}

/// 1.95312E-05 s is 51200 Hz. Some writers cut the last digit off, so a whole one is allowed for.
double rateOfStep(double step, double seconds) {
    if (!(step > 0.0)) {
        return 0.0;
    }
    double digit = timePrecision * std::pow(10.0, std::floor(std::log10(step)));
    constexpr double slack = 0.01;
    digit /= std::abs(std::remainder(step, digit)) > slack * digit ? 10.0 : 1.0;
    return roundedRate(1.0 / (step * seconds), digit / step);
}

struct Times {
    double start = 0.0;
    double rateHz = 0.0;
    std::optional<TimePace> pace;
    std::size_t fingerprint = 0; ///< equal for equal times; 0 with even spacing
};

std::optional<TimePace> paceOf(const UffDataset& dataset) {
    UffValues values(dataset);
    std::vector<double> times(static_cast<std::size_t>(std::min(dataset.header.count, timesForPace)));
    std::ranges::generate(times, [&values] { return values.next().x; });
    return findPace(times);
}

Times surveyTimes(const UffDataset& dataset, double seconds, bool rateIsGiven,
                  std::vector<std::string>& warnings) {
    Times times{.pace = paceOf(dataset)};
    if (!times.pace) {
        return times;
    }
    UffValues values(dataset);
    TimeAxis axis(*times.pace);
    StepFit fit(times.pace->step);
    bool warned = false;
    double last = 0.0;
    for (std::int64_t index = 0; index < dataset.header.count; ++index) {
        const double time = values.next().x;
        const TimeAxis::Step step = axis.advance(time);
        if (!std::isfinite(time) ||
            (step.fault != TimeAxis::Fault::None && step.fault != TimeAxis::Fault::Repeat)) {
            const std::string cause = values.at("the times go backwards, leap or change their pace here");
            if (!rateIsGiven) {
                throw RateNeeded(cause + "; export the record at one sample rate, or give the rate");
            }
            warnings.push_back(cause + std::string(timeIsIgnored));
            return {};
        }
        const double off = time - last - static_cast<double>(1 + step.lost) * times.pace->step;
        if (index > 0 && std::abs(off) > unevenStep * times.pace->step + timePrecision * std::abs(time) &&
            !std::exchange(warned, true)) {
            warnings.push_back(
                values.at("the times are uneven; the values are read as if at their mean rate"));
        }
        fit.add(time, step.lost > 0);
        times.start = index == 0 ? time : times.start;
        times.fingerprint = times.fingerprint * 31 + std::hash<double>{}(time);
        last = time;
    }
    times.pace->step = fit.step();
    times.rateHz = roundedRate(1.0 / (fit.step() * seconds), rateTolerance(fit));
    return times;
}

/// Names the sets of records that share their times. A later start is another measurement.
class Sections {
public:
    std::string nameFor(const Times& times) {
        const double step = times.rateHz > 0.0 ? 1.0 / times.rateHz : 0.0;
        // Converters that take turns are less than a step apart.
        const auto near = names_.lower_bound({times.fingerprint, times.start - step});
        if (near != names_.end() && near->first <= std::pair(times.fingerprint, times.start + step)) {
            return near->second;
        }
        const std::string name = names_.empty() ? "" : fmt::format("Measurement {}", names_.size() + 1);
        return names_[{times.fingerprint, times.start}] = name;
    }

private:
    std::map<std::pair<std::size_t, double>, std::string> names_;
};

std::string nameOf(const UffHeader& header) {
    for (const std::string& name : {header.response.name, header.text.front()}) {
        if (!name.empty()) {
            return name;
        }
    }
    return header.numerator.label;
}

/// The axes of one sensor, or the points of one part, often share a name.
void tellNamesakesApart(std::vector<UffTimeRecord>& records) {
    std::map<std::string, int> uses;
    for (const UffTimeRecord& record : records) {
        ++uses[record.listed.channel.name];
    }
    for (UffTimeRecord& record : records) {
        std::string& name = record.listed.channel.name;
        const UffPoint& point = record.dataset->header.response;
        if (!name.empty() && uses[name] < 2) {
            continue;
        }
        std::string place = point.node != 0 ? std::to_string(point.node) : "";
        if (const int axis = std::abs(point.direction); axis >= 1 && axis <= 3) {
            place += point.direction > 0 ? '+' : '-';
            place += static_cast<char>('X' + axis - 1);
        }
        name += (name.empty() || place.empty() ? "" : " ") + place;
    }
}

} // namespace

std::vector<UffTimeRecord> findTimeRecords(const std::filesystem::path& path, const UffFile& file,
                                           const ReadOptions& options, std::vector<std::string>& warnings) {
    std::vector<UffTimeRecord> records;
    Sections sections;
    std::string firstOther;
    for (const UffDataset& dataset : file.datasets()) {
        const UffHeader& header = dataset.header;
        if (const std::optional<std::string> kind = otherKind(header)) {
            firstOther = firstOther.empty() ? *kind : firstOther;
            continue;
        }
        const double seconds = secondsPer(header.abscissa.unit).value_or(1.0);
        Times times = header.even ? Times{header.start, rateOfStep(header.step, seconds)}
                                  : surveyTimes(dataset, seconds, options.rateHz.has_value(), warnings);
        times.start *= seconds;
        const UffScale scale = uffScale(header.numerator, dataset.units);
        records.push_back({&dataset,
                           ListedChannel{sections.nameFor(times), Channel{nameOf(header), scale.unit},
                                         times.rateHz, header.count},
                           scale.factor, times.pace});
    }
    if (records.empty() && !firstOther.empty()) {
        throw Error(
            fmt::format("{}: this UFF file holds {}, not a recording over time", path.string(), firstOther));
    }
    if (records.empty() && warnings.empty()) {
        throw Error(
            fmt::format("{}: this UFF file has no dataset 58, and so no measured values", path.string()));
    }
    if (!firstOther.empty()) {
        warnings.push_back(fmt::format(
            "{}: {} of its {} functions are no recordings over time and are left out; "
            "the first is {}",
            path.string(), file.datasets().size() - records.size(), file.datasets().size(), firstOther));
    }
    tellNamesakesApart(records);
    return records;
}

} // namespace chatter
