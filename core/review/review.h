// Opening and analysing a session or a recording. Both take time, and do not belong on the window's thread.
#pragma once

#include "core/formats/reader.h"
#include "core/session/session.h"

#include <functional>

namespace chatter {

/// Told the part that is done, from 0 to 1.
using Progress = std::function<void(double)>;

struct Reviewed {
    std::shared_ptr<Session> session;
    /// It is a scratch copy of a recording, which goes with the last pointer to it. Session::saveAs keeps it.
    bool imported = false;
    std::vector<std::string> warnings;
    std::vector<ChannelGroup> groups; ///< of the recording, if it has several
};

/// A recording, or a session that has no run, is analysed with `settings`. Nothing if it was stopped.
/// Throws as openRecording does.
std::optional<Reviewed> openForReview(const std::filesystem::path& file, const ReadOptions& options,
                                      const AnalysisSettings& settings, const std::stop_token& stop = {},
                                      const Progress& progress = {});

/// Adds a run for the main method and for each beside it. Conditions that `settings` leaves open are the
/// session's own, as they changed. False if it was stopped, and then nothing is added. Throws Error.
bool runAgain(Session& session, const AnalysisSettings& settings, const std::stop_token& stop = {},
              const Progress& progress = {});

} // namespace chatter
