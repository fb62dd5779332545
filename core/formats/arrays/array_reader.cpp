#include "core/formats/arrays/array_reader.h"

#include "core/base/text.h"
#include "core/formats/columns/timing.h"
#include "core/formats/text/heading.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace chatter {
namespace {

using Scope = std::vector<std::string>;

/// Beside longer ones, arrays shorter than this are settings, such as a range or a date.
constexpr std::uint64_t leastSamples = 16;
/// Each is compared with every channel, so their number is bounded.
constexpr std::size_t mostTimeSources = 2000;
constexpr std::int64_t rowsAtOnce = 1024;

/// One row or column of a variable.
struct Series {
    const Variable* variable = nullptr;
    bool isRow = false;
    std::size_t index = 0;
    Channel channel;

    [[nodiscard]] std::uint64_t length() const { return isRow ? variable->columns : variable->rows; }
    [[nodiscard]] std::int64_t frames() const {
        const std::uint64_t stored = variable->stored;
        return static_cast<std::int64_t>(
            isRow ? stored / variable->rows
                  : std::min(stored - std::min(stored, index * length()), length()));
    }
};

/// A number or a series of times that gives a rate.
struct TimeSource {
    const Variable* variable = nullptr;
    double rateHz = 0.0;
    std::string tag; ///< "mic" of `fs_mic`, "2" of `t2`: the part of a channel's name that it is meant for
    std::optional<Series> times;
    TimePace pace;
    bool guessed = false; ///< known by its shape alone
    bool isOwn = false;   ///< for its own variable alone
};

Channel channelOf(const Variable& variable, std::size_t index, std::size_t count) {
    Channel channel{count > 1 ? fmt::format("{} {}", variable.name, index + 1) : variable.name};
    if (variable.ownNames.size() == count && !variable.ownNames[index].empty()) {
        channel.name = variable.ownNames[index];
    }
    if (variable.ownUnits.size() == count || variable.ownUnits.size() == 1) {
        channel.unit = variable.ownUnits[std::min(index, variable.ownUnits.size() - 1)];
    }
    return channel;
}

std::string trailingDigits(const std::string& name) {
    return name.substr(name.find_last_not_of("0123456789") + 1);
}

/// The ways to read a name as a word and a tag.
std::vector<std::pair<std::string, std::string>> readingsOf(const std::string& name) {
    std::vector<std::pair<std::string, std::string>> readings{{name, trailingDigits(name)}};
    if (const std::size_t first = name.find('_'); first != std::string::npos) {
        const std::size_t last = name.rfind('_');
        readings.emplace_back(name.substr(0, first), name.substr(first + 1));
        readings.emplace_back(name.substr(last + 1), name.substr(0, last));
    }
    return readings;
}

/// Works out which variables are channels, and what their names and rates are.
class ArrayContents {
public:
    ArrayContents(const std::filesystem::path& path, Catalogue catalogue)
        : path_(path), catalogue_(std::move(catalogue)) {
        std::uint64_t longest = 0;
        for (const Variable& variable : catalogue_.variables) {
            longest = std::max(longest, variable.open ? std::max(variable.rows, variable.columns) : 0);
            takeTexts(variable);
        }
        std::map<Scope, std::vector<const Variable*>> arrays;
        std::vector<Scope> order;
        for (const Variable& variable : catalogue_.variables) {
            const std::uint64_t length = std::max(variable.rows, variable.columns);
            if (variable.stored == 0) {
                continue;
            }
            if (length == 1) {
                takeRate(variable);
            } else if (std::min(variable.rows, variable.columns) > maxChannels + 1) {
                catalogue_.leaveOut(path, variable, "it has too many rows and columns for a recording");
            } else if (length >= std::min(leastSamples, longest)) {
                if (!arrays.contains(variable.scope)) {
                    order.push_back(variable.scope);
                }
                arrays[variable.scope].push_back(&variable);
            }
        }
        for (const Scope& scope : order) {
            takeArrays(scope, arrays[scope]);
        }
        if (signals_.empty()) { // a ramp on its own is a signal
            for (const TimeSource& source : sources_) {
                if (source.guessed) {
                    signals_.push_back(source.times.value());
                }
            }
            std::erase_if(sources_, [](const TimeSource& source) { return source.guessed; });
        }
        sources_.resize(std::min(sources_.size(), mostTimeSources));
    }

    std::unique_ptr<Reader> open(const ReadOptions& options) {
        std::vector<ListedChannel> listed;
        for (const Series& signal : signals_) {
            std::string section = Variable{signal.variable->scope}.fullName();
            section.resize(section.size() - (section.empty() ? 0 : 1));
            listed.push_back({section, signal.channel, rateOf(signal), signal.frames()});
        }
        std::vector<std::string>& warnings = catalogue_.warnings;
        ChosenGroup chosen = chooseGroup(path_, listed, options, warnings);
        std::vector<Series> wanted;
        for (const std::size_t member : chosen.members) {
            wanted.push_back(signals_[member]);
        }
        const TimeSource* const clock = nearest(wanted.front(), true);
        if (clock == nullptr || clock->times->frames() < chosen.group.frames) {
            return readColumns(path_, std::move(chosen), columnsOf(wanted), {}, warnings);
        }
        const std::string place =
            fmt::format("{}, variable \"{}\"", path_.string(), clock->variable->fullName());
        const TimeSource* const stated = nearest(wanted.front(), false);
        const double rateHz = rateOf(wanted.front());
        if (stated != nullptr && stated->rateHz != rateHz) {
            warnings.push_back(
                fmt::format("{}: these times give {:g} Hz, which is used, but \"{}\" says {:g} Hz", place,
                            rateHz, stated->variable->fullName(), stated->rateHz));
        } else if (clock->guessed) {
            warnings.push_back(fmt::format("{}: \"{}\" rises evenly and is taken as the time", place,
                                           clock->times->channel.name));
        }
        const TimeColumn times{[clock] { return columnsOf({clock->times.value()}).front(); },
                               chosen.group.frames, clock->pace, place};
        ColumnSource numbers = sampleNumbersOf(times, options, warnings);
        return readColumns(path_, std::move(chosen), columnsOf(wanted), std::move(numbers), warnings);
    }

private:
    void takeTexts(const Variable& variable) {
        std::string key = lowerCase(variable.name.substr(0, variable.name.find('{')));
        std::erase(key, '_');
        key.erase(0, key.starts_with("channel") ? std::string_view("channel").size() : 0);
        if (key.size() > 1 && key.ends_with('s')) {
            key.pop_back();
        }
        if (key == "name" || key == "label" || key == "s" || key == "unit") {
            std::vector<std::string>& list = (key == "unit" ? units_ : names_)[variable.scope];
            list.insert(list.end(), variable.texts.begin(), variable.texts.end());
        }
    }

    void takeRate(const Variable& variable) {
        for (const auto& [word, tag] : readingsOf(variable.name)) {
            // `fs_mic` is a rate, but `feed_rate` is not.
            if (const auto rateHz = rateFromNamed(word, variable.head.front());
                rateHz && (tag.empty() || word != "rate")) {
                sources_.push_back({&variable, *rateHz, tag});
                return;
            }
        }
    }

    void takeArrays(const Scope& scope, const std::vector<const Variable*>& arrays) {
        const std::vector<std::string>& names = names_[scope];
        std::vector<Series> found;
        for (const Variable* const variable : arrays) {
            const bool namedColumns = arrays.size() == 1 && names.size() == variable->columns;
            const bool isRow = variable->rowsAreChannels() && !namedColumns;
            const std::uint64_t count = isRow ? variable->rows : variable->columns;
            for (std::size_t index = 0; index < count; ++index) {
                found.push_back({variable, isRow, index, channelOf(*variable, index, count)});
            }
            if (variable->ownRateHz > 0.0) {
                sources_.push_back({.variable = variable, .rateHz = variable->ownRateHz, .isOwn = true});
            }
        }
        // The lists may name the time too, or only the channels.
        const bool allNamed = label(found, names, &Channel::name);
        const bool allHaveUnits = label(found, units_[scope], &Channel::unit);
        std::erase_if(found,
                      [&](const Series& series) { return takeTime(series, !allNamed || names.size() == 1); });
        if (!allNamed) {
            label(found, names, &Channel::name);
        }
        if (!allHaveUnits) {
            label(found, units_[scope], &Channel::unit);
        }
        for (const Series& series : found) {
            signals_.push_back(series);
            withSignals_.insert(scope);
        }
    }

    static bool label(std::vector<Series>& found, const std::vector<std::string>& texts,
                      std::string Channel::* part) {
        for (std::size_t index = 0; texts.size() == found.size() && index < texts.size(); ++index) {
            found[index].channel.*part = texts[index].empty() ? found[index].channel.*part : texts[index];
        }
        return texts.size() == found.size();
    }

    bool takeTime(const Series& series, bool mayGuess) {
        const Variable& variable = *series.variable;
        if (series.index > 0 || series.isRow != variable.rowsAreChannels()) {
            return false;
        }
        std::optional<double> unit = secondsPer(series.channel.unit);
        unit = unit ? unit : secondsPer(parseHeading(series.channel.name).unit);
        const std::optional<Timing> timing =
            variable.head.size() > 1 ? timingOf(variable.head, unit.value_or(1.0)) : std::nullopt;
        if (!timing) {
            // A lone T may be a torque or a temperature.
            const bool isTime = series.channel.name.size() > 2 && namesTimeColumn(series.channel.name);
            if (isTime) {
                catalogue_.leaveOut(path_, {variable.scope, series.channel.name},
                                    "its times do not rise evenly");
            }
            return isTime;
        }
        // Steps of 1 or more are a counter's, or in a unit that is not known.
        const double rateHz = unit || timing->rateHz > 1.0 ? timing->rateHz : 0.0;
        for (const auto& [word, tag] : readingsOf(series.channel.name)) {
            if (namesTimeColumn(word)) {
                sources_.push_back({&variable, rateHz, tag, series, timing->pace});
                return true;
            }
        }
        const bool guessed = mayGuess && rateHz > 0.0 && series.length() >= leastSamples;
        if (guessed) {
            sources_.push_back({&variable, rateHz, "", series, timing->pace, true});
        }
        return guessed;
    }

    /// Higher for a source that is more surely meant for this signal; nothing for one that is not.
    [[nodiscard]] std::optional<std::size_t> closeness(const TimeSource& source, const Series& signal) const {
        const Scope& scope = source.variable->scope;
        const auto shared = static_cast<std::size_t>(
            std::ranges::mismatch(scope, signal.variable->scope).in1 - scope.begin());
        const bool tagged =
            !source.tag.empty() && signal.variable->name.find(source.tag) != std::string::npos;
        if (source.variable == signal.variable) {
            return std::numeric_limits<std::size_t>::max();
        }
        const bool ofOtherMatrix =
            source.times && std::min(source.variable->rows, source.variable->columns) > 1;
        if ((shared < scope.size() && withSignals_.contains(scope)) || ofOtherMatrix || source.isOwn ||
            (source.times ? source.times->length() != signal.length() : !source.tag.empty() && !tagged)) {
            return std::nullopt;
        }
        return 4 * shared + (tagged ? 3 : source.guessed ? 0 : source.tag.empty() ? 2 : 1);
    }

    /// Null if there is none, or if equally near ones disagree.
    [[nodiscard]] const TimeSource* nearest(const Series& signal, bool times) const {
        const TimeSource* best = nullptr;
        std::optional<std::size_t> bestScore;
        for (const TimeSource& source : sources_) {
            const auto score = source.times.has_value() == times ? closeness(source, signal) : std::nullopt;
            if (score > bestScore) {
                best = &source;
                bestScore = score;
            } else if (score == bestScore && best != nullptr && !agree(best->rateHz, source.rateHz)) {
                best = nullptr;
            }
        }
        return best;
    }

    static bool agree(double oneHz, double otherHz) {
        constexpr double tolerance = 1e-4;
        return std::abs(oneHz - otherHz) <= tolerance * otherHz;
    }

    [[nodiscard]] double rateOf(const Series& signal) const {
        const TimeSource* const stated = nearest(signal, false);
        const TimeSource* const clock = nearest(signal, true);
        const double timedHz = clock != nullptr ? clock->rateHz : 0.0;
        constexpr double millisecondsPerSecond = 1000.0;
        if (stated != nullptr && (timedHz == 0.0 || agree(timedHz, stated->rateHz) ||
                                  agree(timedHz * millisecondsPerSecond, stated->rateHz))) {
            return stated->rateHz;
        }
        return timedHz;
    }

    /// Those of one variable follow each other in `wanted`.
    static std::vector<ColumnSource> columnsOf(const std::vector<Series>& wanted) {
        std::vector<ColumnSource> columns;
        for (auto first = wanted.begin(); first != wanted.end();) {
            const Variable& variable = *first->variable;
            const auto end = std::find_if(first, wanted.end(),
                                          [&](const Series& next) { return next.variable != &variable; });
            const std::span<const Series> run(first, end);
            if (first->isRow) {
                std::ranges::move(rowsOf(run), std::back_inserter(columns));
            } else {
                const std::vector<ColumnSource> all = variable.open(run.back().index + 1);
                std::ranges::transform(run, std::back_inserter(columns),
                                       [&](const Series& series) { return all[series.index]; });
            }
            first = end;
        }
        return columns;
    }

    static std::vector<ColumnSource> rowsOf(std::span<const Series> run) {
        const Variable& variable = *run.front().variable;
        std::vector<std::size_t> indices;
        std::ranges::transform(run, std::back_inserter(indices), &Series::index);
        return sharedColumns(
            run.size(), [source = variable.open(1).front(), indices, rows = variable.rows,
                         left = run.front().frames()](std::span<std::vector<double>> queues) mutable {
                std::vector<double> values(static_cast<std::size_t>(std::min(left, rowsAtOnce)) * rows);
                left -= rowsAtOnce;
                source(values);
                for (std::size_t place = 0; place < indices.size(); ++place) {
                    for (std::size_t index = indices[place]; index < values.size(); index += rows) {
                        queues[place].push_back(values[index]);
                    }
                }
            });
    }

    std::filesystem::path path_;
    Catalogue catalogue_;
    std::map<Scope, std::vector<std::string>> names_;
    std::map<Scope, std::vector<std::string>> units_;
    std::vector<Series> signals_;
    std::set<Scope> withSignals_;
    std::vector<TimeSource> sources_;
};

} // namespace

std::unique_ptr<Reader> readArrays(const std::filesystem::path& path, Catalogue catalogue,
                                   const ReadOptions& options) {
    return ArrayContents(path, std::move(catalogue)).open(options);
}

} // namespace chatter
