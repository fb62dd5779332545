#include "core/formats/tdms/tdms_reader.h"

#include "core/base/error.h"
#include "core/formats/columns/timing.h"
#include "core/formats/sample_rate.h"
#include "core/formats/tdms/history.h"
#include "core/formats/tdms/samples.h"
#include "core/formats/tdms/scaling.h"
#include "core/formats/text/heading.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

using namespace tdms;

/// The group's name and the channel's, as far as the path has them.
std::vector<std::string> namesIn(std::string_view path) {
    std::vector<std::string> names;
    while (path.starts_with("/'")) {
        path.remove_prefix(2);
        std::string& name = names.emplace_back();
        while (!path.empty() && (!path.starts_with('\'') || path.starts_with("''"))) {
            name += path.front();
            path.remove_prefix(path.starts_with("''") ? 2 : 1);
        }
        path.remove_prefix(path.empty() ? 0 : 1);
    }
    return names;
}

std::optional<double> statedRate(const Properties& properties) {
    const double interval = intervalOf(properties);
    // LabVIEW's interval of 1 may only mean that it was never set.
    if (interval > 0.0 && interval != 1.0) {
        return rateFromInterval(interval);
    }
    for (const auto& [name, value] : properties) {
        if (const auto rateHz = rateFromNamed(name, numberOf(properties, name).value_or(0.0))) {
            return rateHz;
        }
    }
    return interval > 0.0 ? std::optional(1.0) : std::nullopt;
}

struct Signal {
    std::size_t object = 0;
    Scaling scaling;
    std::size_t stretch = 0;
};

struct Clock {
    std::size_t object = 0;
    std::string name;
    Timing timing;
};

/// The values after the first `skipped`.
ColumnSource scaledFrom(std::int64_t skipped, ColumnSource raw, Scaling scaling) {
    return [skipped, raw = std::move(raw), scaling = std::move(scaling)](std::span<double> values) mutable {
        for (std::vector<double> passed(skipped > 0 ? timesSurveyed : 0); skipped > 0;
             skipped -= std::ssize(passed)) {
            raw(std::span(passed).first(static_cast<std::size_t>(std::min(skipped, std::ssize(passed)))));
        }
        raw(values);
        for (const auto& scale : scaling.steps) {
            std::ranges::transform(values, values.begin(), scale);
        }
    };
}

/// What a walk through all the segments shows.
class TdmsContents {
public:
    explicit TdmsContents(const std::filesystem::path& path)
        : path_(path), file_(std::make_shared<BinaryFile>(path)), segments_(file_) {
        while (const auto extents = segments_.next()) {
            histories_.resize(segments_.objects().size());
            for (const Extent& extent : *extents) {
                const auto frames = static_cast<std::int64_t>(extent.count * extent.chunks);
                if (!histories_[extent.object].add(segments_.objects()[extent.object].properties, frames)) {
                    throw Error(
                        file_->at(extent.offset, "the sample rate has changed more than 1000 times by here"));
                }
            }
        }
        for (std::size_t object = 0; object < histories_.size(); ++object) {
            const std::vector<std::string> names = namesIn(segments_.objects()[object].path);
            if (names.size() < 2) {
                parents_[names] = segments_.objects()[object].properties;
            }
        }
        for (std::size_t object = 0; object < histories_.size(); ++object) {
            const std::vector<std::string> names = namesIn(segments_.objects()[object].path);
            if (names.size() == 2 && histories_[object].frames() > 0 &&
                !takeAsClock(object, names[0], names[1])) {
                takeAsSignal(object, names[0], names[1]);
            }
        }
        listLaterStretches();
        for (ListedChannel& channel : listed_) {
            const auto clock = clocks_.find({channel.section, channel.frames});
            if (clock != clocks_.end() && (channel.rateHz == 0.0 || channel.rateHz == 1.0)) {
                channel.rateHz = clock->second.timing.rateHz;
            }
        }
        if (segments_.truncation()) {
            warnings_.push_back(*segments_.truncation());
            evenOut();
        }
    }

    std::unique_ptr<Reader> open(const ReadOptions& options) {
        ChosenGroup chosen = chooseGroup(path_, listed_, options, warnings_);
        std::vector<std::size_t> objects;
        for (const std::size_t member : chosen.members) {
            objects.push_back(signals_[member].object);
            if (signals_[member].scaling.hasTable) {
                warnings_.push_back(fmt::format("{}: channel \"{}\" is scaled by a table, from its "
                                                "\"scaled\" to its \"pre-scaled\" values. "
                                                "Programs differ on that direction; check the values",
                                                path_.string(), listed_[member].channel.name));
            }
        }
        std::vector<ColumnSource> columns = rawColumns(file_, objects);
        for (std::size_t index = 0; index < columns.size(); ++index) {
            const Signal& signal = signals_[chosen.members[index]];
            columns[index] = scaledFrom(stretchOf(signal).first, columns[index], signal.scaling);
        }
        const Signal& signal = signals_[chosen.members.front()];
        ColumnSource numbers = histories_[signal.object].sampleNumbers(stretchOf(signal));
        const ListedChannel& first = listed_[chosen.members.front()];
        const auto found = clocks_.find({first.section, stretchOf(signal).frames});
        if (found != clocks_.end() && found->second.timing.rateHz == first.rateHz) {
            const Clock& clock = found->second;
            const TimeColumn times{[&] { return rawColumns(file_, {&clock.object, 1}).front(); },
                                   first.frames, clock.timing.pace,
                                   fmt::format("{}, channel \"{}\"", path_.string(), clock.name)};
            numbers = sampleNumbersOf(times, options, warnings_);
        }
        return readColumns(path_, std::move(chosen), std::move(columns), numbers, warnings_);
    }

private:
    [[nodiscard]] const Stretch& stretchOf(const Signal& signal) const {
        return histories_[signal.object].stretches()[signal.stretch];
    }

    /// A recording that was appended at another rate is a group of its own.
    void listLaterStretches() {
        for (std::size_t index = 0; index < signals_.size(); ++index) {
            Signal signal = signals_[index];
            const std::size_t stretches = histories_[signal.object].stretches().size();
            if (stretches > 1) {
                listed_[index].rateHz = rateFromInterval(stretchOf(signal).interval);
                listed_[index].frames = stretchOf(signal).frames;
            }
            if (++signal.stretch < stretches) {
                ListedChannel later = listed_[index];
                later.section =
                    fmt::format("{}, part {}", namesIn(segments_.objects()[signal.object].path).front(),
                                signal.stretch + 1);
                listed_.push_back(std::move(later));
                signals_.push_back(std::move(signal));
            }
        }
    }

    bool takeAsClock(std::size_t object, const std::string& group, const std::string& name) {
        const Object& found = segments_.objects()[object];
        const bool stamped = found.index.value().format.isTime;
        if (!stamped && !namesTimeColumn(name)) {
            return false;
        }
        std::vector<double> times(
            std::min(static_cast<std::size_t>(histories_[object].frames()), timesSurveyed));
        rawColumns(file_, {&object, 1}).front()(times);
        if (!stamped && !risesEvenly(times)) {
            // A lone T may be a torque or a temperature.
            if (name.size() > 2) {
                warnings_.push_back(fmt::format(
                    "{}: channel \"{}\" is left out: its times do not rise evenly", path_.string(), name));
            }
            return name.size() > 2;
        }
        std::optional<double> unit = stamped ? 1.0 : secondsPer(textOf(found.properties, "unit_string"));
        unit = unit ? unit : secondsPer(parseHeading(name).unit);
        const std::optional<Timing> timing = timingOf(times, unit.value_or(1.0));
        if (timing && (unit || timing->rateHz > 1.0)) {
            clocks_.try_emplace({group, histories_[object].frames()}, Clock{object, name, *timing});
        }
        return true;
    }

    void takeAsSignal(std::size_t object, const std::string& group, const std::string& name) {
        const Object& found = segments_.objects()[object];
        const auto leaveOut = [&](std::string_view cause) {
            warnings_.push_back(
                fmt::format("{}: channel \"{}\" is left out: {}", path_.string(), name, cause));
        };
        if (!found.index.value().format.number) {
            return leaveOut("its values are not single real numbers");
        }
        if (textOf(found.properties, "wf_xunit_string") == "Hz" ||
            textOf(found.properties, "wf_xname") == "Frequency") {
            return leaveOut("a spectrum is not a recording");
        }
        Signal signal{.object = object};
        std::optional<double> rateHz;
        for (const Properties* properties :
             std::initializer_list<const Properties*>{&found.properties, &parents_[{group}], &parents_[{}]}) {
            rateHz = rateHz ? rateHz : statedRate(*properties);
            try {
                if (signal.scaling.steps.empty() &&
                    textOf(found.properties, "NI_Scaling_Status") != "scaled") {
                    signal.scaling = scalingOf(*properties);
                }
            } catch (const Error& failure) {
                return leaveOut(failure.what());
            }
        }
        std::string unit = textOf(found.properties, "unit_string");
        unit = unit.empty() ? textOf(found.properties, "NI_UnitDescription") : unit;
        signals_.push_back(std::move(signal));
        listed_.push_back({group, {name, unit}, rateHz.value_or(0.0), histories_[object].frames()});
    }

    /// An interrupted chunk leaves its first channels longer than its last. They still belong together.
    void evenOut() {
        for (std::size_t last = listed_.size(); last-- > 1;) {
            const ListedChannel& shorter = listed_[last];
            ListedChannel& longer = listed_[last - 1];
            const auto chunk =
                static_cast<std::int64_t>(segments_.objects()[signals_[last - 1].object].index.value().count);
            if (longer.section == shorter.section && longer.rateHz == shorter.rateHz &&
                longer.frames > shorter.frames && longer.frames - shorter.frames <= chunk) {
                longer.frames = shorter.frames;
            }
        }
    }

    std::filesystem::path path_;
    std::shared_ptr<BinaryFile> file_;
    Segments segments_;
    std::vector<History> histories_; ///< of each object
    std::map<std::vector<std::string>, Properties> parents_;
    std::map<std::pair<std::string, std::int64_t>, Clock> clocks_; ///< by group and length
    std::vector<Signal> signals_;
    std::vector<ListedChannel> listed_; ///< one for each signal
    std::vector<std::string> warnings_;
};

} // namespace

bool isTdms(const std::filesystem::path& /*path*/, std::string_view head) {
    return head.starts_with("TDSm") || head.starts_with("TDSh");
}

std::unique_ptr<Reader> openTdms(const std::filesystem::path& path, const ReadOptions& options) {
    return TdmsContents(path).open(options);
}

} // namespace chatter
