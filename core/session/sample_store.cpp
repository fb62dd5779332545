#include "core/session/sample_store.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <limits>

namespace chatter {
namespace {

/// A chunk's id is its first frame times this, plus its channel, so that the table needs no index.
constexpr std::int64_t idsPerFrame = 256;
static_assert(maxChannels <= idsPerFrame);

bool fitsFloat(double value) {
    return !(std::isfinite(value) && std::abs(value) > double{std::numeric_limits<float>::max()}) &&
           std::bit_cast<std::uint64_t>(double{static_cast<float>(value)}) ==
               std::bit_cast<std::uint64_t>(value);
}

/// Of a row that starts with `first` and `frames`.
FrameRange rangeOf(const Database& database, const Statement& row) {
    const std::int64_t first = row.integer(0);
    const std::int64_t frames = row.integer(1);
    if (first < 0 || first > mostFrames || frames < 1 || frames > longestChunk) {
        database.damaged(fmt::format("the chunk at sample {} claims {} samples", first, frames));
    }
    return {first, first + frames};
}

std::int64_t lowestId(std::int64_t frame) {
    return (frame - longestChunk + 1) * idsPerFrame;
}

template <typename Stored>
void decode(Bytes data, std::size_t skipped, std::span<double> values) {
    for (std::size_t index = 0; index < values.size(); ++index) {
        Stored value{};
        std::memcpy(&value, &data[(skipped + index) * sizeof value], sizeof value);
        values[index] = value;
    }
}

} // namespace

void storeChunk(const Database& database, std::size_t channel, std::int64_t first,
                std::span<const double> values) {
    const auto store = [&](std::string_view type, Bytes data) {
        database.run("INSERT INTO samples VALUES (?, ?, ?, ?, ?, ?)",
                     first * idsPerFrame + static_cast<std::int64_t>(channel), first, channel, values.size(),
                     type, data);
    };
    if (std::ranges::all_of(values, fitsFloat)) {
        std::vector<float> narrow(values.size());
        std::ranges::transform(values, narrow.begin(),
                               [](double value) { return static_cast<float>(value); });
        store("f", std::as_bytes(std::span(narrow)));
    } else {
        store("d", std::as_bytes(values));
    }
}

void loadSamples(const Database& database, std::size_t channel, std::int64_t first,
                 std::span<double> values) {
    std::ranges::fill(values, std::numeric_limits<double>::quiet_NaN());
    const std::int64_t end = first + std::ssize(values);
    Statement row = database.query("SELECT first, frames, type, data FROM samples "
                                   "WHERE id >= ? AND id < ? AND channel = ? AND first + frames > ?",
                                   lowestId(first), end * idsPerFrame, channel, first);
    while (row.next()) {
        const FrameRange chunk = rangeOf(database, row);
        const std::string type = row.text(2);
        const Bytes data = row.blob(3);
        const std::int64_t width = type == "f" ? sizeof(float) : sizeof(double);
        const std::int64_t from = std::max(first, chunk.first);
        const std::int64_t to = std::min(end, chunk.end);
        if ((type != "f" && type != "d") || std::ssize(data) != width * (chunk.end - chunk.first) ||
            to < from) {
            database.damaged(fmt::format("the chunk at sample {} of channel {} does not hold what it claims",
                                         chunk.first, channel + 1));
        }
        (type == "f" ? decode<float> : decode<double>)(data, static_cast<std::size_t>(from - chunk.first),
                                                       values.subspan(static_cast<std::size_t>(from - first),
                                                                      static_cast<std::size_t>(to - from)));
    }
}

std::optional<FrameRange> firstChunk(const Database& database, FrameRange range) {
    Statement row = database.query("SELECT first, frames FROM samples WHERE id >= ?1 AND id < ?2 "
                                   "AND first + frames > ?3 AND first < ?4 ORDER BY id LIMIT 1",
                                   lowestId(range.first), range.end * idsPerFrame, range.first, range.end);
    if (range.end <= range.first || !row.next()) {
        return std::nullopt;
    }
    const FrameRange chunk = rangeOf(database, row);
    if (chunk.end <= range.first) {
        database.damaged(fmt::format("the chunk at sample {} is out of place", chunk.first));
    }
    return FrameRange{std::max(chunk.first, range.first), std::min(chunk.end, range.end)};
}

std::int64_t storedFrames(const Database& database) {
    Statement row = database.query("SELECT first, frames, id FROM samples ORDER BY id DESC LIMIT 1");
    if (!row.next()) {
        return 0;
    }
    if (row.integer(2) / idsPerFrame != row.integer(0)) {
        database.damaged(fmt::format("its last chunk is out of place, at sample {}", row.integer(0)));
    }
    return rangeOf(database, row).end;
}

std::int64_t wholeFrames(const Database& database) {
    // The last chunk that can be read may end on a page that is only partly there, so it is left out.
    std::int64_t lastFirst = 0;
    Statement row = database.query("SELECT id, data FROM samples ORDER BY id");
    while (row.next() && !row.blob(1).empty()) {
        lastFirst = row.integer(0) / idsPerFrame;
    }
    return std::clamp<std::int64_t>(lastFirst, 0, mostFrames);
}

} // namespace chatter
