// Reads a recording whole, for tests to compare.
#pragma once

#include "core/base/error.h"
#include "core/formats/reader.h"
#include "core/recordings/format_table.h"

#include <QTemporaryDir>

#include <fstream>

namespace chatter::test {

struct WholeRecording {
    StreamInfo info;
    std::vector<std::vector<double>> channels;
    std::vector<std::int64_t> indices; ///< of each frame
    std::string warnings;              ///< one a line
    std::string error;                 ///< empty if the file was read to its end
    bool neededRate = false;
};

inline WholeRecording readWhole(const std::filesystem::path& path, const ReadOptions& options = {},
                                std::size_t blockFrames = 1000) {
    WholeRecording whole;
    try {
        const auto reader = openRecording(path, options);
        whole.info = reader->info();
        whole.channels.resize(whole.info.channels.size());
        while (const std::optional<Block> block = reader->read(blockFrames)) {
            for (std::size_t index = 0; index < block->channels(); ++index) {
                const auto samples = block->channel(index);
                whole.channels[index].insert(whole.channels[index].end(), samples.begin(), samples.end());
            }
            for (std::int64_t index = block->firstIndex(); index < block->endIndex(); ++index) {
                whole.indices.push_back(index);
            }
        }
        for (const std::string& warning : reader->takeWarnings()) {
            whole.warnings += warning + '\n';
        }
    } catch (const Error& failure) {
        whole.error = failure.what();
        whole.neededRate = dynamic_cast<const RateNeeded*>(&failure) != nullptr;
    }
    return whole;
}

/// Reads a file that holds these bytes.
inline WholeRecording readBytes(std::string_view bytes, const ReadOptions& options = {},
                                std::size_t blockFrames = 1000) {
    const QTemporaryDir folder;
    const std::string path = folder.filePath(QStringLiteral("cut.csv")).toStdString();
    std::ofstream(path, std::ios::binary) << bytes;
    return readWhole(path, options, blockFrames);
}

inline bool mentions(const std::string& text, std::string_view part) {
    return text.find(part) != std::string::npos;
}

} // namespace chatter::test
