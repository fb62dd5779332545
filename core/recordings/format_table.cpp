#include "core/recordings/format_table.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/csv_writer.h"
#include "core/formats/input_file.h"
#include "core/formats/lvm/lvm_reader.h"
#include "core/formats/mat/mat_reader.h"
#include "core/formats/mat/mat_writer.h"
#include "core/formats/sample_rate.h"
#include "core/formats/sound_reader.h"
#include "core/formats/tdms/tdms_reader.h"
#include "core/formats/text/text_reader.h"
#include "core/formats/uff/uff_file.h"
#include "core/formats/uff/uff_reader.h"
#include "core/formats/uff/uff_writer.h"
#include "core/formats/wav_writer.h"
#include "core/session/session_format.h"

#include <fmt/core.h>

namespace chatter {
namespace {

constexpr std::size_t headBytes = 4096;
constexpr std::string_view remedy = "export the recording as CSV or WAV";

/// These have no reader, and could otherwise pass for sound and be misread.
bool isWorkbook(std::string_view head) {
    return head.starts_with("PK\x03\x04") || head.starts_with("\xD0\xCF\x11\xE0");
}

} // namespace

const std::vector<RecordingFormat>& recordingFormats() {
    static const std::vector<RecordingFormat> formats{
        {"WAV", {"wav"}, isWav, openSound, createWav},
        {"NI TDMS", {"tdms"}, isTdms, openTdms},
        {"LabVIEW measurement", {"lvm"}, isLvm, openLvm},
        {"MATLAB", {"mat"}, isMat, openMat, createMat},
        {"UFF", {"uff", "unv", "uf"}, isUff, openUff, createUff},
        {"Binary UFF", {"bunv"}, isUff, openUff, createBinaryUff},
        {"Other sound",
         {"flac", "ogg", "opus", "mp3", "aif", "aiff", "au", "caf", "w64"},
         isSound,
         openSound},
        {"Session", {"chatter"}, isDatabase, openSession, createSession, true},
        {"Delimited text", {"csv", "txt", "tsv", "dat", "asc"}, isText, openText, createCsv, true},
    };
    return formats;
}

std::unique_ptr<Reader> openRecording(const std::filesystem::path& path, const ReadOptions& options) {
    if (options.rateHz && !isUsableRate(*options.rateHz)) {
        throw UsageError(fmt::format("the sample rate must be from {} to {:.0f} Hz, not {}", minRateHz,
                                     maxRateHz, *options.rateHz));
    }
    const std::string head = InputFile(path).read(headBytes);
    if (head.empty()) {
        throw Error(fmt::format("{}: the file is empty", path.string()));
    }
    if (lowerCase(path.extension().string()) == ".toml") {
        throw Error(
            fmt::format("{0}: this is a setup, not a recording; to watch a simulated cut of it, use the "
                        "source sim:{0}?rpm=N&depth=MM",
                        path.string()));
    }
    if (isWorkbook(head)) {
        throw Error(fmt::format("{}: Spreadsheet and ZIP files cannot be read; {}", path.string(), remedy));
    }
    for (const RecordingFormat& format : recordingFormats()) {
        if (format.recognises(path, head)) {
            return format.open(path, options);
        }
    }
    throw Error(fmt::format("{}: this is neither a sound file nor text; {}", path.string(), remedy));
}

std::string writtenEndings() {
    std::string endings;
    for (const RecordingFormat& format : recordingFormats()) {
        if (format.create != nullptr) {
            endings += fmt::format("{}.{}", endings.empty() ? "" : ", ", format.endings.front());
        }
    }
    return endings.replace(endings.rfind(','), 1, " or");
}

const RecordingFormat& writtenFormat(const std::filesystem::path& path) {
    const std::string ending = lowerCase(path.extension().string());
    for (const RecordingFormat& format : recordingFormats()) {
        if (format.create != nullptr && ending == fmt::format(".{}", format.endings.front())) {
            return format;
        }
    }
    throw UsageError(fmt::format("{}: a recording's name must end in {}", path.string(), writtenEndings()));
}

std::unique_ptr<Writer> createRecording(const std::filesystem::path& path, const StreamInfo& stream,
                                        bool simulated) {
    const auto create = writtenFormat(path).create;
    return (simulated && create == createSession ? createSimulatedSession : create)(path, stream);
}

} // namespace chatter
