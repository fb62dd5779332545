// Walks the segments of a TDMS file, and tells where each channel's samples lie.
#pragma once

#include "core/formats/columns/binary_file.h"

#include <map>
#include <memory>
#include <optional>
#include <variant>
#include <vector>

namespace chatter::tdms {

using Properties = std::map<std::string, std::variant<double, std::string>, std::less<>>;

struct ValueFormat {
    std::optional<NumberType> number; ///< nothing for a time stamp, and for what is not a signal
    bool isTime = false;
    std::optional<unsigned> bit; ///< of a digital line
    std::uint64_t bytes = 0;     ///< 0 for text
};

/// Samples of one object: `chunks` runs of `count` values.
struct Extent {
    std::size_t object = 0;
    ValueFormat format;
    bool bigEndian = false;
    std::uint64_t offset = 0;
    std::uint64_t stride = 0;
    std::uint64_t count = 0;
    std::uint64_t chunks = 1;
    std::uint64_t chunkBytes = 0;
};

struct RawIndex {
    ValueFormat format;
    std::uint64_t count = 0;
    std::uint64_t bytes = 0;           ///< in one chunk; not for DAQmx
    std::vector<std::uint64_t> widths; ///< of a row of each DAQmx buffer; else empty
    std::size_t buffer = 0;
    std::uint64_t offsetInRow = 0;
};

struct Object {
    std::string path;
    Properties properties;
    std::optional<RawIndex> index;
    bool listed = false; ///< in the current object list
    bool hasData = false;
};

class Fields;

/// A copy goes on from the same place.
class Segments {
public:
    explicit Segments(std::shared_ptr<BinaryFile> file) : file_(std::move(file)) {}

    /// Those of the next segment, or nothing at the end. Throws Error on damage.
    std::optional<std::vector<Extent>> next();

    /// In the order of their first mention.
    [[nodiscard]] const std::vector<Object>& objects() const { return objects_; }
    /// With its place, if the file has been found to be cut short.
    [[nodiscard]] const std::optional<std::string>& truncation() const { return truncation_; }

private:
    void noteTruncation(std::uint64_t offset);
    void readMetadata(Fields& fields, bool newList);
    [[nodiscard]] std::vector<Extent> chunkLayout(bool interleaved) const;
    [[nodiscard]] std::vector<Extent> daqmxLayout(const std::vector<std::size_t>& active) const;

    std::shared_ptr<BinaryFile> file_;
    std::uint64_t start_ = 0; ///< of the current segment
    std::uint64_t next_ = 0;
    std::vector<Object> objects_;
    std::map<std::string, std::size_t> places_;
    std::vector<std::size_t> list_;
    std::optional<std::string> truncation_;
};

/// Time stamps become seconds since `epoch`, itself in seconds since 1904, which keeps their digits.
void decodeValues(std::string_view bytes, const ValueFormat& format, bool bigEndian, std::size_t stride,
                  double epoch, std::span<double> values);

} // namespace chatter::tdms
