// A universal file, checked from end to end and opened for its datasets 58 and 58b. Others are skipped.
#pragma once

#include "core/formats/uff/values.h"

namespace chatter {

bool isUff(const std::filesystem::path& path, std::string_view head);

class UffFile {
public:
    /// A file that is cut short gives what is whole, and a warning. Throws Error for damage.
    UffFile(const std::filesystem::path& path, std::vector<std::string>& warnings);
    UffFile(const UffFile&) = delete;
    UffFile& operator=(const UffFile&) = delete;
    ~UffFile() = default;

    /// Read each with UffValues.
    [[nodiscard]] const std::vector<UffDataset>& datasets() const { return datasets_; }

private:
    std::string name_;
    InputFile file_;
    std::vector<UffDataset> datasets_;
};

/// What an axis's values are in, once multiplied by `factor`.
struct UffScale {
    std::string unit; ///< empty if the file does not tell
    double factor = 1.0;
};

/// The axis's own unit if it names one. Else SI, if dataset 164 and the quantity lead there.
UffScale uffScale(const UffAxis& axis, const std::optional<UffUnits>& units);

} // namespace chatter
