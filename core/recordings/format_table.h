// The table of recording formats, from which readers, writers and file dialogs are made.
#pragma once

#include "core/formats/reader.h"
#include "core/formats/writer.h"

#include <string_view>

namespace chatter {

struct RecordingFormat {
    std::string_view name;
    std::vector<std::string_view> endings; ///< lower case and without the dot; the first is the one written
    /// Whether a file that starts with the bytes `head` is of this format.
    bool (*recognises)(const std::filesystem::path& path, std::string_view head) = nullptr;
    std::unique_ptr<Reader> (*open)(const std::filesystem::path& path, const ReadOptions& options) = nullptr;
    /// Null for a format that is only read.
    std::unique_ptr<Writer> (*create)(const std::filesystem::path& path, const StreamInfo& stream) = nullptr;
    bool keepsGaps = false; ///< else lost samples are written as NaN
};

/// Every format, in the order in which they are tried.
const std::vector<RecordingFormat>& recordingFormats();

/// Opens a recording, choosing the format by content. Throws Error, or RateNeeded.
std::unique_ptr<Reader> openRecording(const std::filesystem::path& path, const ReadOptions& options = {});

/// A writer for the format of the path's ending. Throws UsageError for an unknown ending, else Error.
/// Only a session can state that it is simulated.
std::unique_ptr<Writer> createRecording(const std::filesystem::path& path, const StreamInfo& stream,
                                        bool simulated = false);

/// The format that is written under this path's ending. Throws UsageError if there is none.
const RecordingFormat& writtenFormat(const std::filesystem::path& path);
/// ".wav or .csv", for a message.
std::string writtenEndings();

} // namespace chatter
