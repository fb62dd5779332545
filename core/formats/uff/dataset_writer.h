// Writes one dataset 58 or 58b, value by value.
#pragma once

#include "core/formats/output_file.h"
#include "core/formats/uff/dataset.h"

namespace chatter {

enum class UffEncoding { Text, Binary };

class UffDatasetWriter {
public:
    /// Writes the header. The file must outlive this.
    UffDatasetWriter(OutputFile& file, UffHeader header, UffEncoding encoding);

    /// Call `header.count` times. With even spacing x is not used.
    void add(const UffValue& value);
    /// Closes the dataset; another may follow in the same file.
    void finish();

private:
    void addNumber(double number, bool doublePrecision);

    OutputFile& file_;
    UffHeader header_;
    UffEncoding encoding_;
    std::string waiting_;
    std::size_t fieldsInLine_ = 0;
    std::int64_t added_ = 0;
};

} // namespace chatter
