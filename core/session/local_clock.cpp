#include "core/session/local_clock.h"

#include "core/base/platform.h"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

namespace chatter {
namespace {

using std::chrono::sys_seconds;

std::string dateOf(sys_seconds time) {
    const std::chrono::year_month_day date(std::chrono::floor<std::chrono::days>(time));
    return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()),
                       static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
}

std::string timeOfDay(sys_seconds time) {
    const std::chrono::hh_mm_ss clock(time - std::chrono::floor<std::chrono::days>(time));
    return fmt::format("{:02}:{:02}:{:02}", clock.hours().count(), clock.minutes().count(),
                       clock.seconds().count());
}

std::string offsetText(std::chrono::seconds offset) {
    const std::chrono::hh_mm_ss parts(offset);
    return fmt::format("{}{:02}:{:02}", parts.is_negative() ? '-' : '+', parts.hours().count(),
                       parts.minutes().count());
}

/// Only what utcText() writes.
std::optional<sys_seconds> parseUtc(std::string_view text) {
    using namespace std::chrono;
    if (text.size() != std::string_view("2026-03-02T13:03:22Z").size()) {
        return std::nullopt;
    }
    const auto number = [text](std::size_t at, std::size_t digits = 2) {
        const std::string_view part = text.substr(at, digits);
        unsigned value = 0;
        std::from_chars(part.data(), part.data() + part.size(), value);
        return value;
    };
    const year_month_day date(year(static_cast<int>(number(0, 4))), month(number(5)), day(number(8)));
    if (!date.ok()) {
        return std::nullopt;
    }
    const sys_seconds time = sys_days(date) + hours(number(11)) + minutes(number(14)) + seconds(number(17));
    return utcText(time) == text ? std::optional(time) : std::nullopt;
}

} // namespace

std::string utcText(sys_seconds time) {
    return fmt::format("{}T{}Z", dateOf(time), timeOfDay(time));
}

void setStart(SessionHeader& header, sys_seconds start) {
    header.startedUtc = utcText(start);
    header.utcOffset = utcOffsetAt(start.time_since_epoch().count());
}

LocalClock::LocalClock(const SessionHeader& header) : start_(parseUtc(header.startedUtc)) {
    if (start_) {
        offset_ = std::chrono::seconds(header.utcOffset ? *header.utcOffset
                                                        : utcOffsetAt(start_->time_since_epoch().count()));
    }
}

std::optional<sys_seconds> LocalClock::utcAt(double time) const {
    constexpr double century = 3.2e9; // only a damaged file has such a time
    if (!start_ || !(std::abs(time) < century)) {
        return std::nullopt;
    }
    return *start_ + std::chrono::seconds(std::llround(std::floor(time)));
}

std::string LocalClock::timeAt(double time) const {
    const std::optional<sys_seconds> utc = utcAt(time);
    if (!utc || !start_) {
        return {};
    }
    const std::string date = dateOf(*utc + offset_);
    return (date == dateOf(*start_ + offset_) ? "" : date + ' ') + timeOfDay(*utc + offset_);
}

std::string LocalClock::isoAt(double time) const {
    const std::optional<sys_seconds> utc = utcAt(time);
    return utc ? fmt::format("{}T{}{}", dateOf(*utc + offset_), timeOfDay(*utc + offset_),
                             offsetText(offset_))
               : "";
}

std::string LocalClock::startText() const {
    return start_ ? fmt::format("{} {} UTC{}", dateOf(*start_ + offset_), timeAt(0.0), offsetText(offset_))
                  : "";
}

} // namespace chatter
