// The PDF that a shop files: conditions, plots, episodes and advice.
#pragma once

#include "core/review/report_contents.h"

namespace chatter {

struct ReportOptions {
    bool inches = false;
    std::optional<Comparison> comparison;
};

/// The bytes of the PDF. On the application's thread, as it draws plots; it touches no file.
std::string drawReport(const ReportContents& contents, const ReportOptions& options = {});

} // namespace chatter
