// The CSV file of --features: a row for each window that a detector judged.
#pragma once

#include "core/analysis/analysis.h"
#include "core/formats/output_file.h"

namespace chatter {

class FeaturesFile {
public:
    /// With several methods it has the columns of all, and one that names each row's method.
    FeaturesFile(const std::filesystem::path& path, const AnalysisSettings& settings);

    /// `place` is the method's in allChoices().
    void write(std::size_t place, std::span<const Reading> readings);
    /// Without this call nothing is left behind.
    void finish() { file_.commit(); }

private:
    OutputFile file_;
    std::vector<const DetectorMethod*> methods_;
    std::vector<std::string_view> columns_;
};

} // namespace chatter
