#include "core/detect/channel_screen.h"

#include "core/base/text.h"
#include "core/signal/channel_choice.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

// A sensor that is polled faster than it samples repeats each value, but not this often.
constexpr std::int64_t longestHold = 8;
// A sensor swings up and down at least once in this time, if only by its noise.
constexpr double memorySeconds = 1.0;
// One that is left out for all but this part of a run has played no part in it.
constexpr double nextToNever = 0.02;

bool isOneOf(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
}

bool namedAsNoSensor(const Channel& channel) {
    if (isInDecibels(channel)) {
        return true;
    }
    const std::string unit = lowerCase(channel.unit);
    if (!unit.empty()) {
        return isOneOf(unit, {"rpm", "1/min", "r/min", "u/min", "rev/min", "min-1", "%", "s", "sec", "ms",
                              "us", "µs", "μs", "ns", "°c", "degc", "°f", "mm/min", "ipm"});
    }
    std::string name = lowerCase(channel.name);
    std::ranges::replace_if(name, [](char letter) { return letter < 'a' || letter > 'z'; }, ' ');
    const std::vector<std::string_view> words = split(name, ' ');
    // A title such as "time record 1" names a sensor, so only the last word counts where it is that common.
    const std::string_view lastWord = split(trimmed(name), ' ').back();
    return isOneOf(lastWord, {"time", "speed", "index", "sample", "feed", "override"}) ||
           std::ranges::any_of(words, [](std::string_view word) {
               return isOneOf(word, {"rpm", "drehzahl", "micros", "millis", "timestamp", "counter", "seq",
                                     "temperature", "temp", "battery"});
           });
}

} // namespace

ChannelScreen::ChannelScreen(const StreamInfo& stream)
    : memory_(std::max<std::int64_t>(100, std::llround(memorySeconds * stream.rateHz))) {
    const bool namesTell = !std::ranges::all_of(stream.channels, namedAsNoSensor);
    for (const Channel& channel : stream.channels) {
        columns_.push_back({.name = channel.name, .namedOther = namesTell && namedAsNoSensor(channel)});
    }
}

// A counter never falls twice running, and a slow column never changes twice running.
void ChannelScreen::watch(Column& column, double value) const {
    if (value == column.last) {
        return;
    }
    const int direction = value > column.last ? 1 : -1;
    if (direction == column.direction && frames_ - column.changedAt <= longestHold) {
        (direction > 0 ? column.roseAt : column.fellAt) = frames_;
        if (const std::int64_t both = std::min(column.roseAt, column.fellAt); both >= 0) {
            column.trustedUntil = both + memory_;
        }
    }
    column.direction = direction;
    column.changedAt = frames_;
    column.last = value;
}

void ChannelScreen::screen(Column& column, double& value) const {
    const bool present = std::isfinite(value);
    column.filling = std::clamp(column.filling + (present ? 1 : -2), -memory_ / 4, memory_ / 4);
    if (present && frames_ == 0) {
        column.last = column.held = value;
    }
    if (present && column.trustedUntil - frames_ < memory_ / 2) {
        watch(column, value);
    }
    column.ignored = column.namedOther || column.filling < 0 || frames_ >= column.trustedUntil;
    if (column.ignored) {
        ++column.ignoredFrames;
        value = column.held;
    } else if (present) {
        column.held = value;
    }
}

void ChannelScreen::apply(Block& block) {
    for (std::size_t frame = 0; frame < block.frames(); ++frame) {
        bool anything = false;
        for (std::size_t index = 0; index < columns_.size() && !anything; ++index) {
            anything = !columns_[index].namedOther && std::isfinite(block.channel(index)[frame]);
        }
        // A row without any value is a lost sample, and says nothing of its columns.
        for (std::size_t index = 0; index < columns_.size() && anything; ++index) {
            screen(columns_[index], block.channel(index)[frame]);
        }
        frames_ += anything ? 1 : 0;
    }
}

std::vector<std::string> ChannelScreen::ignoredNow() const {
    std::vector<std::string> names;
    for (const Column& column : columns_) {
        if (column.namedOther || (column.ignored && frames_ > memory_ / 4)) {
            names.push_back(column.name);
        }
    }
    return names;
}

std::vector<std::string> ChannelScreen::ignoredThroughout() const {
    std::vector<std::string> names;
    for (const Column& column : columns_) {
        if (frames_ > 0 && static_cast<double>(frames_ - column.ignoredFrames) <=
                               nextToNever * static_cast<double>(frames_)) {
            names.push_back(column.name);
        }
    }
    return names;
}

} // namespace chatter
