#include "core/recordings/format_table.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/arrays/hdf5_reader.h"
#include "core/formats/arrays/numpy_reader.h"
#include "core/formats/csv_writer.h"
#include "core/formats/input_file.h"
#include "core/formats/lvm/lvm_reader.h"
#include "core/formats/mat/mat_reader.h"
#include "core/formats/mat/mat_writer.h"
#include "core/formats/packed/zip_file.h"
#include "core/formats/sample_rate.h"
#include "core/formats/sound/media_reader.h"
#include "core/formats/sound/sound_reader.h"
#include "core/formats/tdms/tdms_reader.h"
#include "core/formats/text/table_source.h"
#include "core/formats/text/text_reader.h"
#include "core/formats/uff/uff_file.h"
#include "core/formats/uff/uff_reader.h"
#include "core/formats/uff/uff_writer.h"
#include "core/formats/wav_writer.h"
#include "core/formats/workbook/workbook.h"
#include "core/session/session_format.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace chatter {
namespace {

constexpr std::size_t headBytes = 4096;
constexpr std::string_view remedy = "export the recording as CSV or WAV";

/// Puts a warning before those of another reader.
class Forewarned final : public Reader {
public:
    Forewarned(std::unique_ptr<Reader> reader, std::string warning)
        : reader_(std::move(reader)), first_{std::move(warning)} {}

    [[nodiscard]] const StreamInfo& info() const override { return reader_->info(); }
    std::optional<Block> read(std::size_t maxFrames) override { return reader_->read(maxFrames); }
    [[nodiscard]] double progress() const override { return reader_->progress(); }
    [[nodiscard]] std::vector<std::string> leftOutColumns() const override {
        return reader_->leftOutColumns();
    }
    [[nodiscard]] std::vector<ChannelGroup> groups() const override { return reader_->groups(); }
    [[nodiscard]] std::vector<SpeedChange> speeds() const override { return reader_->speeds(); }

    std::vector<std::string> takeWarnings() override {
        std::ranges::move(reader_->takeWarnings(), std::back_inserter(first_));
        return std::exchange(first_, {});
    }

private:
    std::unique_ptr<Reader> reader_;
    std::vector<std::string> first_;
};

const RecordingFormat& formatOf(const std::filesystem::path& path, const std::string& head) {
    for (const RecordingFormat& format : recordingFormats()) {
        if (format.recognises(path, head)) {
            return format;
        }
        // The formats of archives come first. What is left of those could pass for sound and be misread.
        if (format.recognises == isNumpy) {
            refuseOtherSpreadsheets(path, head);
        }
    }
    throw Error(fmt::format("{}: this is neither a sound file nor text; {}", path.string(), remedy));
}

} // namespace

const std::vector<RecordingFormat>& recordingFormats() {
    static const std::vector<RecordingFormat> formats{
        {"WAV", {"wav"}, isWav, openSound, createWav},
        {"Workbook", {"xlsx", "xlsm"}, isWorkbook, openText},
        {"NumPy", {"npy", "npz"}, isNumpy, openNumpy},
        {"NI TDMS", {"tdms"}, isTdms, openTdms},
        {"LabVIEW measurement", {"lvm"}, isLvm, openLvm},
        {"MATLAB", {"mat"}, isMat, openMat, createMat},
        {"HDF5", {"h5", "hdf5", "hdf"}, isHdf5, openPlainHdf5},
        {"UFF", {"uff", "unv", "uf"}, isUff, openUff, createUff},
        {"Binary UFF", {"bunv"}, isUff, openUff, createBinaryUff},
        {"Phone sound and video",
         {"m4a", "aac", "mp4", "mov", "webm", "mkv", "3gp", "amr", "mp3", "ogg", "opus", "flac"},
         isMedia,
         openMedia},
        {"Other sound", {"aif", "aiff", "au", "caf", "w64", "rf64"}, isSound, openSound},
        {"Session", {"chatter"}, isDatabase, openSession, createSession, true},
        {"Delimited text",
         {"csv", "txt", "tsv", "dat", "asc", "log", "gz"},
         isText,
         openText,
         createCsv,
         true},
    };
    return formats;
}

std::unique_ptr<Reader> openRecording(const std::filesystem::path& path, const ReadOptions& options) {
    if (options.rateHz && !isUsableRate(*options.rateHz)) {
        throw UsageError(fmt::format("the sample rate must be from {} to {:.0f} Hz, not {}", minRateHz,
                                     maxRateHz, *options.rateHz));
    }
    InputFile file(path);
    // This unpacks all of it, so that damage and a size past the limit are refused before the work starts.
    const bool isCutShort = file.isPackedAndCutShort();
    const std::string head = file.read(headBytes);
    if (head.empty()) {
        throw Error(fmt::format("{}: the file is empty", path.string()));
    }
    if (lowerCase(path.extension().string()) == ".toml") {
        throw Error(
            fmt::format("{0}: this is a setup, not a recording; to watch a simulated cut of it, use the "
                        "source sim:{0}?rpm=N&depth=MM",
                        path.string()));
    }
    if (file.isPacked() && (isZip(head) || isHdf5(path, head) || isDatabase(path, head))) {
        throw Error(fmt::format("{}: this format cannot be read while it is packed with gzip; unpack it",
                                path.string()));
    }
    const RecordingFormat& format = formatOf(path, head);
    if (!options.columns.empty() && format.open != openText) {
        throw UsageError(
            fmt::format("{}: columns can be described only for delimited text and workbooks", path.string()));
    }
    std::unique_ptr<Reader> reader = format.open(path, options);
    if (!isCutShort) {
        return reader;
    }
    return std::make_unique<Forewarned>(
        std::move(reader),
        fmt::format("{}: the packed file is cut short after {} unpacked bytes; it is read up to there",
                    path.string(), file.size()));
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
