#include "core/formats/lvm/lvm_reader.h"

#include "core/base/error.h"
#include "core/formats/columns/timing.h"
#include "core/formats/lvm/rows.h"
#include "core/formats/sample_rate.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

using lvm::Column;
using lvm::Rows;

constexpr std::size_t mostTracks = 4 * maxChannels;

/// A column is the same channel as one of an earlier segment if these agree.
using TrackKey = std::tuple<std::size_t, std::string, std::string>;

TrackKey keyOf(const Column& column) {
    return {column.cell, column.channel.name, column.interval};
}

struct Track {
    Column column;
    std::int64_t frames = 0;
    bool hasValues = false;
    std::vector<double> times; ///< the first ones
    std::optional<Timing> timing;
};

std::vector<Track> surveyTracks(Rows& rows) {
    std::vector<Track> tracks;
    std::map<TrackKey, std::size_t> places;
    std::vector<std::size_t> current;
    while (rows.next()) {
        current.resize(rows.startsSegment() ? 0 : current.size());
        for (std::size_t index = 0; index < rows.columns().size(); ++index) {
            const Column& column = rows.columns()[index];
            if (index == current.size()) {
                current.push_back(places.try_emplace(keyOf(column), tracks.size()).first->second);
            }
            if (current[index] == tracks.size()) {
                tracks.push_back({column});
            }
            Track& track = tracks[current[index]];
            if (rows.hasSample(column)) {
                ++track.frames;
                track.hasValues = track.hasValues || !rows.text(column.cell).empty();
                if (column.timeCell && track.times.size() < timesSurveyed) {
                    track.times.push_back(rows.value(*column.timeCell));
                }
            }
        }
        if (tracks.size() > mostTracks) {
            throw Error(rows.here(fmt::format("there are more than {} different channels", mostTracks)));
        }
    }
    return tracks;
}

struct StatedRate {
    double hz = 0.0;
    double tolerance = 0.0; ///< as a part of it
};

/// Delta_X has six decimals, so 1024 Hz is written as 0.000977. This is the likeliest rate that prints so.
std::optional<StatedRate> rateOfInterval(std::string_view printed) {
    const double interval = lvm::numberOf(printed).value_or(0.0);
    if (!std::isnormal(interval) || interval < 0.0) {
        return std::nullopt;
    }
    const std::string_view digits = printed.substr(0, printed.find_first_of("eE"));
    const std::size_t mark = digits.find_first_of(".,");
    const double decimals = mark < digits.size() ? static_cast<double>(digits.size() - mark - 1) : 0.0;
    const double tolerance = 0.5 * std::pow(10.0, -decimals) / lvm::numberOf(digits).value_or(1.0);
    const double rateHz = rateFromInterval(interval);
    constexpr double finestRounding = 1e-6;
    constexpr double coarsestRounding = 0.02; // six decimals at 40 kHz; with fewer, zeros were dropped
    if (rateHz == std::round(rateHz) || digits.ends_with('0') || tolerance > coarsestRounding) {
        return StatedRate{rateHz, finestRounding};
    }
    // Round thousands, powers of two, and the rates of NI's sound and vibration modules.
    constexpr double moduleRateHz = 51'200.0;
    constexpr double mostDivider = 31.0;
    for (const double usual :
         {1000.0 * std::round(rateHz / 1000.0), std::exp2(std::round(std::log2(rateHz))),
          moduleRateHz / std::clamp(std::round(moduleRateHz / rateHz), 1.0, mostDivider)}) {
        if (std::abs(usual / rateHz - 1.0) <= tolerance) {
            return StatedRate{usual, tolerance};
        }
    }
    return StatedRate{roundedRate(rateHz, tolerance), tolerance};
}

/// 0 if there is none. `doubt` gets what the user should know of it.
double rateOf(const Track& track, std::string& doubt) {
    constexpr double harmless = 1e-4;
    const std::optional<StatedRate> stated = rateOfInterval(track.column.interval);
    if (!track.timing) {
        if (stated && stated->tolerance > harmless) {
            doubt = fmt::format("Delta_X is rounded to {}; the rate is taken as {:g} Hz, which may be "
                                "{:.2g} % off",
                                track.column.interval, stated->hz, 200.0 * stated->tolerance);
        }
        return stated ? stated->hz : 0.0;
    }
    const double off = stated ? std::abs(stated->hz / track.timing->rateHz - 1.0) : 0.0;
    if (stated && off <= track.timing->tolerance) {
        return stated->hz;
    }
    if (stated && off > track.timing->tolerance + 2.0 * stated->tolerance) {
        doubt = fmt::format("Delta_X says {:g} Hz, but the time column gives {:g} Hz, which is used",
                            stated->hz, track.timing->rateHz);
    }
    return track.timing->rateHz;
}

/// Numbers a channel's samples by its time column and by the start of each segment.
class Numbering {
public:
    Numbering(const std::optional<Timing>& timing, double rateHz) : timing_(timing), rateHz_(rateHz) {}

    double next(const Rows& rows, const Column& column, std::string_view afterFault = timeFaultRemedy) {
        double lost = 0.0;
        bool timed = false;
        if (timing_ && column.timeCell) {
            const double time = rows.value(*column.timeCell);
            const TimeAxis::Step step = axis_ ? axis_->advance(time) : TimeAxis::Step{};
            // LabVIEW may start the time again with every packet.
            timed = axis_ && step.fault != TimeAxis::Fault::Backwards;
            if (!timed) {
                axis_.emplace(timing_->pace).advance(time);
            } else if (const auto cause = causeOf(step.fault)) {
                throw RateNeeded(rows.here(*cause + std::string(afterFault)));
            }
            lost = static_cast<double>(step.lost);
        }
        if (rows.startsSegment()) {
            lost = timed ? lost : pauseBefore(column);
            segment_ = column;
            inSegment_ = 0.0;
        }
        inSegment_ += 1.0;
        return number_ += 1.0 + lost;
    }

private:
    /// In samples. The stamps come from the computer's clock, so only a clear pause counts.
    [[nodiscard]] double pauseBefore(const Column& column) const {
        constexpr double clockJitter = 0.1; // s
        constexpr double day = 86'400.0;
        const auto since = [](std::optional<double> before, std::optional<double> now) {
            return before && now ? *now - *before : 0.0;
        };
        const double elapsed =
            std::max(since(segment_.clock, column.clock), since(segment_.start, column.start));
        const double lost = std::round(std::min(elapsed, day) * rateHz_ - inSegment_);
        return lost > std::max(inSegment_ / 2.0, clockJitter * rateHz_) ? lost : 0.0;
    }

    std::optional<Timing> timing_;
    double rateHz_;
    std::optional<TimeAxis> axis_;
    Column segment_;
    double inSegment_ = 0.0;
    double number_ = -1.0;
};

/// The track's timing, or nothing, with a warning, if its times have a fault anywhere.
std::optional<Timing> timingIfSound(const std::filesystem::path& path, const Track& track, double rateHz,
                                    std::vector<std::string>& warnings) {
    Numbering numbering(track.timing, rateHz);
    try {
        const Column* column = nullptr;
        for (Rows rows(path); track.timing && rows.next();) {
            if (rows.startsSegment()) {
                const auto found = std::ranges::find(rows.columns(), keyOf(track.column), keyOf);
                column = found == rows.columns().end() ? nullptr : &*found;
            }
            if (column != nullptr && rows.hasSample(*column)) {
                numbering.next(rows, *column, timeIsIgnored);
            }
        }
    } catch (const RateNeeded& fault) {
        warnings.emplace_back(fault.what());
        return std::nullopt;
    }
    return track.timing;
}

/// The channels, then the sample numbers.
std::vector<ColumnSource> columnsOf(const std::filesystem::path& path, std::map<TrackKey, std::size_t> places,
                                    Numbering numbering) {
    const std::size_t count = places.size() + 1;
    return sharedColumns(count, [rows = std::make_shared<Rows>(path), places = std::move(places),
                                 numbering = std::move(numbering),
                                 wanted = std::vector<std::pair<const Column*, std::size_t>>()](
                                    std::span<std::vector<double>> queues) mutable {
        if (!rows->next()) {
            throw Error(rows->here("the file has changed since it was opened"));
        }
        if (rows->startsSegment()) {
            wanted.clear();
            for (const Column& column : rows->columns()) {
                if (const auto place = places.find(keyOf(column)); place != places.end()) {
                    wanted.emplace_back(&column, place->second);
                }
            }
        }
        for (const auto& [column, place] : wanted) {
            if (rows->hasSample(*column)) {
                queues[place].push_back(rows->value(column->cell));
                if (place == 0) {
                    queues.back().push_back(numbering.next(*rows, *column));
                }
            }
        }
    });
}

} // namespace

bool isLvm(const std::filesystem::path& /*path*/, std::string_view head) {
    constexpr std::size_t startBytes = 128;
    std::string start(head.substr(detectEncoding(head).markBytes).substr(0, startBytes));
    std::erase(start, '\0'); // of UTF-16 and UTF-32
    start.erase(0, start.find_first_not_of("\" \t\r\n"));
    return start.starts_with("LabVIEW Measurement");
}

std::unique_ptr<Reader> openLvm(const std::filesystem::path& path, const ReadOptions& options) {
    Rows rows(path);
    std::vector<Track> tracks = surveyTracks(rows);
    std::vector<std::string> warnings;
    std::vector<ListedChannel> listed;
    std::vector<std::string> doubts;
    for (Track& track : tracks) {
        const bool usable = track.hasValues && !track.column.isSpectrum;
        if (!usable) {
            warnings.push_back(
                fmt::format("{}: channel \"{}\" is left out: {}", path.string(), track.column.channel.name,
                            track.hasValues ? "a spectrum is not a recording" : "it has no values"));
        }
        track.timing = timingOf(track.times);
        listed.push_back(
            {"", track.column.channel, rateOf(track, doubts.emplace_back()), usable ? track.frames : 0});
    }
    if (const auto truncation = rows.truncation()) {
        warnings.push_back(*truncation);
    }
    ChosenGroup chosen = chooseGroup(path, listed, options, warnings);
    const std::size_t first = chosen.members.front();
    if (!doubts[first].empty() && !options.rateHz) {
        warnings.push_back(fmt::format("{}: {}", path.string(), doubts[first]));
    }
    std::map<TrackKey, std::size_t> places;
    for (const std::size_t member : chosen.members) {
        places.emplace(keyOf(tracks[member].column), places.size());
    }
    const double rateHz = chosen.group.stream.rateHz;
    const std::optional<Timing> timing =
        options.rateHz ? timingIfSound(path, tracks[first], rateHz, warnings) : tracks[first].timing;
    std::vector<ColumnSource> columns = columnsOf(path, std::move(places), Numbering(timing, rateHz));
    ColumnSource numbers = std::move(columns.back());
    columns.pop_back();
    return readColumns(path, std::move(chosen), std::move(columns), std::move(numbers), std::move(warnings));
}

} // namespace chatter
