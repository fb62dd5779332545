// The PDF that a shop files: conditions, plots, episodes and advice.
#pragma once

#include "core/review/review.h"

namespace chatter {

struct ReportContents;

/// Reads all that the report shows of this run, or else of the first. For any thread. Throws Error.
/// The chart is that of `setup`, or else of the session's own, if it has one.
std::shared_ptr<const ReportContents> gatherReport(const Reviewed& reviewed,
                                                   std::optional<std::int64_t> run = {},
                                                   std::shared_ptr<const Setup> setup = nullptr);

/// The bytes of the PDF. On the application's thread, as it draws plots; it touches no file.
std::string drawReport(const ReportContents& contents);

} // namespace chatter
