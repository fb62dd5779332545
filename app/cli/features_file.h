// The CSV file of --features: a row for each window that the detector judged.
#pragma once

#include "core/detect/detector.h"
#include "core/io/output_file.h"

namespace chatter {

class FeaturesFile {
public:
    FeaturesFile(const std::filesystem::path& path, const DetectorMethod& method);

    void write(std::span<const Reading> readings);
    /// Without this call nothing is left behind.
    void finish() { file_.commit(); }

private:
    OutputFile file_;
    std::size_t featureCount_;
};

/// Throws UsageError if the features would be written over the file they come from.
void refuseToOverwrite(const std::filesystem::path& features, const std::filesystem::path& input);

} // namespace chatter
