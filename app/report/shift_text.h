// A session's jobs and scope in words, for the report, Review and the command line.
#pragma once

#include "core/session/contents.h"

#include <span>

namespace chatter {

struct CaptionedText {
    std::string caption;
    std::string text;
};

/// When it was recorded; each job, part, tool and operator once; and what was kept. Only what is known.
std::vector<CaptionedText> shiftFacts(const SessionHeader& header, std::span<const JobEntry> jobs,
                                      std::int64_t leftOutFrames);

/// "Job: 1042; Tool: T3", or that there is none.
std::string jobText(const JobDetails& details);

/// What held at this time.
JobDetails jobAt(std::span<const JobEntry> jobs, double time);

} // namespace chatter
