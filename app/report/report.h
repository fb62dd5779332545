// The PDF that a shop files: conditions, plots, episodes and advice.
#pragma once

#include "core/review/review.h"

namespace chatter {

struct ReportContents;

/// Reads all that the report shows of this run, or else of the first. For any thread. Throws Error.
std::shared_ptr<const ReportContents> gatherReport(const Reviewed& reviewed,
                                                   std::optional<std::int64_t> run = {});

/// The bytes of the PDF. On the application's thread, as it draws plots; it touches no file.
std::string drawReport(const ReportContents& contents);

} // namespace chatter
