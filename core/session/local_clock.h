// The time of day at which each moment of a session was recorded.
#pragma once

#include "core/session/contents.h"

#include <chrono>

namespace chatter {

/// Gives the header this start, and the offset that this computer's clock had then.
void setStart(SessionHeader& header, std::chrono::sys_seconds start);

/// The clock at the machine. For a session that does not store its offset, it is this computer's.
/// Times are seconds from the first sample, and every text is empty if the start is not known.
class LocalClock {
public:
    explicit LocalClock(const SessionHeader& header);

    [[nodiscard]] std::optional<std::chrono::sys_seconds> utcAt(double time) const;
    /// "14:03:22", after the date if that is not the start's.
    [[nodiscard]] std::string timeAt(double time) const;
    /// "2026-03-02T14:03:22+01:00"
    [[nodiscard]] std::string isoAt(double time) const;
    /// "2026-03-02 14:03:22 UTC+01:00"
    [[nodiscard]] std::string startText() const;

private:
    std::optional<std::chrono::sys_seconds> start_;
    std::chrono::seconds offset_{};
};

/// In ISO 8601, as a header has it.
std::string utcText(std::chrono::sys_seconds time);

} // namespace chatter
