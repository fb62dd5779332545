#include "core/session/overview.h"

#include "core/session/sample_store.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <limits>
#include <numeric>

namespace chatter {
namespace {

// These are part of the format.
constexpr std::size_t shortestWindow = 256;
constexpr std::size_t longestWindow = 8192;
constexpr std::int64_t windowsPerTile = 32;
constexpr double stepsPerDb = 100.0;
constexpr std::int16_t noLevel = std::numeric_limits<std::int16_t>::min();

constexpr double infinity = std::numeric_limits<double>::infinity();

/// Where part `index` of `count` equal parts of the range starts.
std::int64_t border(FrameRange range, std::size_t index, std::size_t count) {
    const std::int64_t length = range.end - range.first;
    const auto parts = static_cast<std::int64_t>(count);
    const auto part = static_cast<std::int64_t>(index);
    return range.first + length / parts * part + length % parts * part / parts;
}

/// The coarsest level whose cells are at most `frames` long. Negative if even the finest are longer.
int levelFor(std::int64_t frames, std::int64_t finest) {
    return static_cast<int>(std::bit_width(static_cast<std::uint64_t>(frames / finest))) - 1;
}

std::int64_t nearestCell(std::int64_t frame, std::int64_t cellFrames) {
    return (std::max<std::int64_t>(frame, 0) + cellFrames / 2) / cellFrames;
}

void widen(std::span<double> extremes, std::span<const double> samples) {
    double low = extremes[0];
    double high = extremes[1];
    for (const double sample : samples) {
        if (std::isfinite(sample)) {
            low = std::min(low, sample);
            high = std::max(high, sample);
        }
    }
    extremes[0] = low;
    extremes[1] = high;
}

std::vector<double> samplesOf(const Database& database, std::size_t channel, FrameRange range) {
    std::vector<double> samples(static_cast<std::size_t>(range.end - range.first));
    loadSamples(database, channel, range.first, samples);
    return samples;
}

std::int16_t levelOf(double power) {
    constexpr double furthest = std::numeric_limits<std::int16_t>::max();
    if (power < 0.0) {
        return noLevel;
    }
    const double steps = 10.0 * stepsPerDb * double{std::log10(static_cast<float>(power))};
    return static_cast<std::int16_t>(std::lrint(std::clamp(steps, -furthest, furthest)));
}

} // namespace

/// A cell is the least and the greatest sample.
struct Overview::Envelopes {
    using Value = double;
    static constexpr std::string_view name = "envelope";
    static constexpr std::size_t cells = 256;

    static std::vector<double> emptyCell(const Overview& /*overview*/) { return {infinity, -infinity}; }

    static void merge(std::span<double> cell, std::span<const double> other) {
        cell[0] = std::min(cell[0], other[0]);
        cell[1] = std::max(cell[1], other[1]);
    }

    static void fill(const Overview& overview, std::size_t channel, FrameRange range,
                     std::span<double> tile) {
        const std::vector<double> samples = samplesOf(*overview.database_, channel, range);
        const std::size_t frames = samples.size() / cells;
        for (std::size_t cell = 0; cell < cells; ++cell) {
            widen(tile.subspan(2 * cell, 2), std::span(samples).subspan(cell * frames, frames));
        }
    }
};

/// A cell is the highest level of each bin.
struct Overview::Spectra {
    using Value = std::int16_t;
    static constexpr std::string_view name = "spectrum";
    static constexpr std::size_t cells = 16;

    static std::vector<Value> emptyCell(const Overview& overview) {
        std::vector<Value> cell(overview.taper_.size() / 2 + 1, noLevel);
        return cell;
    }

    static void merge(std::span<Value> cell, std::span<const Value> other) {
        std::ranges::transform(cell, other, cell.begin(), [](Value a, Value b) { return std::max(a, b); });
    }

    static void fill(Overview& overview, std::size_t channel, FrameRange range, std::span<Value> tile) {
        overview.holdSpectra(channel, range, cells, tile);
    }
};

/// Reads cells, and keeps the tile that it read last.
template <typename Kind>
class Overview::Cursor {
public:
    using Value = Kind::Value;

    Cursor(Overview& overview, std::size_t channel) : overview_(&overview), channel_(channel) {}

    [[nodiscard]] std::int64_t finest() const { return overview_->rangeOf({}).end / cells; }

    void mergeInto(std::span<Value> merged, int level, std::int64_t cell) {
        if (const Place place{level, cell / cells}; place != place_) {
            tile_ = overview_->tile<Kind>(channel_, place);
            place_ = place;
        }
        const std::size_t offset = static_cast<std::size_t>(cell % cells) * merged.size();
        Kind::merge(merged, std::span(tile_).subspan(offset, merged.size()));
    }

private:
    static constexpr auto cells = static_cast<std::int64_t>(Kind::cells);

    Overview* overview_;
    std::size_t channel_;
    Place place_{.level = -1};
    std::vector<Value> tile_;
};

std::size_t spectrumWindowFor(double rateHz) {
    constexpr double coarsestStepHz = 25.0; // parts the harmonics of a spindle at 3000 rpm
    return std::clamp(std::bit_ceil(static_cast<std::size_t>(rateHz / coarsestStepHz)), shortestWindow,
                      longestWindow);
}

bool isSpectrumWindow(std::size_t window) {
    return std::has_single_bit(window) && window >= shortestWindow && window <= longestWindow;
}

Overview::Overview(const Database& database, const StreamInfo& stream, std::size_t window)
    : database_(&database),
      rateHz_(stream.rateHz),
      channels_(stream.channels.size()),
      taper_(hannWindow(window)),
      fft_(window) {}

FrameRange Overview::rangeOf(Place place) const {
    const std::int64_t frames = (windowsPerTile * std::ssize(taper_)) << place.level;
    return {place.tile * frames, (place.tile + 1) * frames};
}

template <typename Kind>
std::vector<typename Kind::Value> Overview::tile(std::size_t channel, Place place) {
    using Value = Kind::Value;
    const std::vector<Value> empty = Kind::emptyCell(*this);
    const std::size_t width = empty.size();
    std::vector<Value> values(Kind::cells * width);
    Statement row = database_->query(
        "SELECT data FROM overview WHERE kind = ? AND channel = ? AND level = ? AND tile = ?", Kind::name,
        channel, place.level, place.tile);
    if (row.next() && row.blob(0).size() == std::span(values).size_bytes()) {
        std::memcpy(values.data(), row.blob(0).data(), row.blob(0).size());
        return values;
    }
    const auto cellOf = [width](std::span<Value> all, std::size_t cell) {
        return all.subspan(cell * width, width);
    };
    for (std::size_t cell = 0; cell < Kind::cells; ++cell) {
        std::ranges::copy(empty, cellOf(values, cell).begin());
    }
    if (!firstChunk(*database_, rangeOf(place))) {
        return values;
    }
    if (place.level == 0) {
        Kind::fill(*this, channel, rangeOf(place), values);
        return values;
    }
    for (std::size_t half = 0; half < 2; ++half) {
        std::vector<Value> finer =
            tile<Kind>(channel, {place.level - 1, 2 * place.tile + static_cast<std::int64_t>(half)});
        for (std::size_t cell = 0; cell < Kind::cells; ++cell) {
            Kind::merge(cellOf(values, (half * Kind::cells + cell) / 2), cellOf(finer, cell));
        }
    }
    return values;
}

template <typename Kind>
void Overview::store(std::size_t channel, Place place) {
    const auto values = tile<Kind>(channel, place);
    database_->run("INSERT INTO overview VALUES (?, ?, ?, ?, ?)", Kind::name, channel, place.level,
                   place.tile, std::as_bytes(std::span(values)));
}

void Overview::grow(FrameRange stored) {
    const std::int64_t tileFrames = rangeOf({}).end;
    for (std::int64_t index = stored.first / tileFrames; index * tileFrames < stored.end; ++index) {
        unfinished_.insert({0, index});
    }
    // Finer levels come first, so a tile finds those below it stored.
    for (auto place = unfinished_.begin(); place != unfinished_.end();) {
        if (rangeOf(*place).end + std::ssize(taper_) > stored.end) {
            ++place;
            continue;
        }
        for (std::size_t channel = 0; channel < channels_; ++channel) {
            store<Envelopes>(channel, *place);
            store<Spectra>(channel, *place);
        }
        unfinished_.insert({place->level + 1, place->tile / 2});
        place = unfinished_.erase(place);
    }
}

void Overview::holdPower(std::span<const double> samples, std::span<double> power) {
    // The window is in the middle of `samples`. Next to a gap it moves aside, rather than show a false click.
    const std::size_t window = taper_.size();
    const std::size_t play = samples.size() - window;
    for (const std::size_t start : {play / 2, 3 * play / 4, play / 4, play, std::size_t{0}}) {
        const std::span<const double> taken = samples.subspan(start, window);
        const double mean = std::reduce(taken.begin(), taken.end()) / static_cast<double>(window);
        if (!std::isfinite(mean)) {
            continue;
        }
        const double gain = 4.0 / static_cast<double>(window); // a sine's amplitude, under a Hann window
        std::ranges::transform(taken, taper_, fft_.samples().begin(),
                               [=](double sample, double taper) { return (sample - mean) * taper * gain; });
        fft_.forward();
        std::ranges::transform(power, fft_.bins(), power.begin(), [](double held, std::complex<double> bin) {
            return std::max(held, bin.real() * bin.real() + bin.imag() * bin.imag());
        });
        return;
    }
}

void Overview::holdSpectra(std::size_t channel, FrameRange range, std::size_t columns,
                           std::span<std::int16_t> levels) {
    const std::int64_t hop = std::ssize(taper_) / 2;
    const std::int64_t reach = std::ssize(taper_);
    const std::int64_t readAhead = rangeOf({}).end;
    std::vector<double> power(levels.size() / columns);
    FrameRange loaded{range.first - reach, range.first - reach};
    std::vector<double> samples;
    for (std::size_t column = 0; column < columns; ++column) {
        const FrameRange part{border(range, column, columns), border(range, column + 1, columns)};
        if (part.end + reach > loaded.end) {
            loaded = {part.first - reach, std::min(part.end + readAhead, range.end) + reach};
            samples = samplesOf(*database_, channel, loaded);
        }
        std::ranges::fill(power, -1.0);
        const auto windows =
            static_cast<std::size_t>(std::max<std::int64_t>((part.end - part.first + hop - 1) / hop, 1));
        for (std::size_t window = 0; window < windows; ++window) {
            const auto centre =
                static_cast<std::size_t>(border(part, 2 * window + 1, 2 * windows) - loaded.first);
            const auto around = static_cast<std::size_t>(reach);
            if (std::isfinite(samples[centre])) {
                holdPower(std::span(samples).subspan(centre - around, 2 * around), power);
            }
        }
        std::ranges::transform(power, levels.subspan(column * power.size()).begin(), levelOf);
    }
}

std::vector<EnvelopePoint> Overview::envelope(std::size_t channel, FrameRange range, std::size_t parts,
                                              std::int64_t end) {
    constexpr std::int64_t cellsPerPart = 4; // borders move by an eighth of a part at most
    Cursor<Envelopes> cursor(*this, channel);
    const std::int64_t finest = cursor.finest();
    const int level =
        levelFor((range.end - range.first) / static_cast<std::int64_t>(parts) / cellsPerPart, finest);
    const FrameRange shown{std::max<std::int64_t>(range.first, 0), std::min(range.end, end)};
    const auto borderAt = [&](std::size_t part) {
        const std::int64_t frame = border(range, part, parts);
        const bool rounded = level >= 0 && frame > shown.first && frame < shown.end;
        return std::clamp(rounded ? nearestCell(frame, finest << level) * (finest << level) : frame,
                          shown.first, shown.end);
    };

    std::vector<EnvelopePoint> points;
    FrameRange loaded;
    std::vector<double> samples;
    for (std::size_t part = 0; part < parts && shown.first < shown.end; ++part) {
        const std::int64_t first = borderAt(part);
        const std::int64_t last = borderAt(part + 1);
        std::vector<double> extremes = Envelopes::emptyCell(*this);
        for (std::int64_t at = first; at < last;) {
            // The largest cell that starts here and fits. Only the ends of the range need finer ones.
            const int fitting = std::min({level, levelFor(last - at, finest),
                                          std::countr_zero(static_cast<std::uint64_t>(at / finest))});
            if (at % finest == 0 && fitting >= 0) {
                cursor.mergeInto(extremes, fitting, at / (finest << fitting));
                at += finest << fitting;
                continue;
            }
            const std::int64_t to = std::min(last, (at / finest + 1) * finest);
            if (to > loaded.end) {
                loaded = {at, level < 0 ? std::min(to + 4 * longestChunk, shown.end) : to};
                samples = samplesOf(*database_, channel, loaded);
            }
            widen(extremes, std::span(samples).subspan(static_cast<std::size_t>(at - loaded.first),
                                                       static_cast<std::size_t>(to - at)));
            at = to;
        }
        if (extremes[0] <= extremes[1]) {
            points.push_back({static_cast<double>(first) / rateHz_, extremes[0], extremes[1]});
        }
    }
    return points;
}

SpectrumGrid Overview::spectrogram(std::size_t channel, FrameRange range, std::size_t columns) {
    const std::size_t bins = taper_.size() / 2 + 1;
    std::vector<std::int16_t> levels(columns * bins, noLevel);
    Cursor<Spectra> cursor(*this, channel);
    const int level =
        levelFor((range.end - range.first) / static_cast<std::int64_t>(columns), cursor.finest());
    if (level < 0) {
        holdSpectra(channel, range, columns, levels);
    } else {
        const std::int64_t cellFrames = cursor.finest() << level;
        for (std::size_t column = 0; column < columns; ++column) {
            const std::int64_t last = nearestCell(border(range, column + 1, columns), cellFrames);
            for (std::int64_t cell = nearestCell(border(range, column, columns), cellFrames); cell < last;
                 ++cell) {
                cursor.mergeInto(std::span(levels).subspan(column * bins, bins), level, cell);
            }
        }
    }
    SpectrumGrid grid{rateHz_ / static_cast<double>(taper_.size()), bins, columns,
                      std::vector<float>(levels.size())};
    std::ranges::transform(levels, grid.levelsDb.begin(), [](std::int16_t steps) {
        return steps == noLevel ? std::numeric_limits<float>::quiet_NaN()
                                : static_cast<float>(steps) * static_cast<float>(1.0 / stepsPerDb);
    });
    return grid;
}

} // namespace chatter
