#include "core/formats/tdms/segments.h"

#include "core/base/encoding.h"
#include "core/base/error.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace chatter::tdms {

/// The fields of one segment's metadata, in order.
class Fields {
public:
    Fields(BinaryFile& file, std::uint64_t offset, std::uint64_t end, bool bigEndian)
        : file_(file), offset_(offset), last_(offset), end_(end), bigEndian_(bigEndian) {}

    std::uint64_t u32() { return unsignedIn(take(4), bigEndian_); }
    std::uint64_t u64() { return unsignedIn(take(8), bigEndian_); }

    /// Of a long one, only the start.
    std::string text() {
        constexpr std::uint64_t longestText = 4096;
        const std::uint64_t length = u32();
        skip(length);
        return toUtf8(file_.bytes(last_, std::min(length, longestText)));
    }

    double value(const ValueFormat& format) {
        double number = 0.0;
        decodeValues(take(format.bytes), format, bigEndian_, 0, 0.0, {&number, 1});
        return number;
    }

    void skip(std::uint64_t count) {
        if (count > end_ - offset_) {
            refuse("a length or count reaches past the segment's metadata");
        }
        last_ = offset_;
        offset_ += count;
    }

    [[noreturn]] void refuse(std::string_view cause) const {
        throw Error(file_.at(last_, fmt::format("the file is damaged: {}", cause)));
    }

private:
    std::string_view take(std::uint64_t count) {
        skip(count);
        return file_.bytes(last_, count);
    }

    BinaryFile& file_;
    std::uint64_t offset_;
    std::uint64_t last_; ///< of the field just read
    std::uint64_t end_;
    bool bigEndian_;
};

namespace {

constexpr std::uint64_t leadInBytes = 28;
constexpr std::uint64_t hasMetadata = 0x02;
constexpr std::uint64_t hasNewList = 0x04;
constexpr std::uint64_t hasRawData = 0x08;
constexpr std::uint64_t isInterleaved = 0x20;
constexpr std::uint64_t isBigEndian = 0x40;
constexpr std::uint64_t hasDaqmxData = 0x80;
constexpr std::uint64_t allOnes = 0xFFFFFFFF;
constexpr std::uint64_t textType = 0x20;
/// More than any file holds, and so little that sums of such sizes cannot overflow.
constexpr std::uint64_t mostBytes = std::uint64_t{1} << 44U;
constexpr std::size_t mostObjects = 100'000;

ValueFormat formatOf(NumberType type) {
    return {.number = type, .bytes = sizeOf(type)};
}

ValueFormat formatOf(std::uint64_t type, const Fields& fields) {
    if (type >= 1 && type <= 10) {
        return formatOf(static_cast<NumberType>(type - 1));
    }
    switch (type) {
    case 0x19:
        return formatOf(NumberType::Float);
    case 0x1A:
        return formatOf(NumberType::Double);
    case 0x21:
        return formatOf(NumberType::UInt8);
    case 0x44:
        return {.isTime = true, .bytes = 16};
    case 0x08000C: // complex
        return {.bytes = 8};
    case 0x10000D:
        return {.bytes = 16};
    case 0:
    case textType:
        return {};
    default:
        fields.refuse(fmt::format("data type {:#x} is unknown, or is extended or fixed-point, which cannot "
                                  "be read",
                                  type));
    }
}

void readDaqmxIndex(Fields& fields, bool digital, RawIndex& index) {
    using enum NumberType;
    constexpr std::array types{UInt8, Int8, UInt16, Int16, UInt32, Int32, UInt64, Int64, Float, Double};
    const std::uint64_t scalers = fields.u32();
    const std::uint64_t type = fields.u32();
    if (scalers == 0 || (type >= types.size() && type != allOnes)) {
        fields.refuse("a DAQmx channel has no scaler of a known type");
    }
    index.format = type == allOnes ? formatOf(0x44, fields) : formatOf(types.at(type));
    index.buffer = fields.u32();
    index.offsetInRow = fields.u32();
    fields.skip((digital ? 5 : 8) + (scalers - 1) * (digital ? 17 : 20));
    for (std::uint64_t left = fields.u32(); left > 0; --left) {
        index.widths.push_back(fields.u32());
    }
    if (digital) {
        index.format.bit = static_cast<unsigned>(index.offsetInRow % 8);
        index.offsetInRow /= 8;
    }
    if (index.buffer >= index.widths.size() ||
        index.offsetInRow + index.format.bytes > index.widths[index.buffer] ||
        index.count > mostBytes / index.widths[index.buffer]) {
        fields.refuse("a DAQmx channel lies outside its buffer");
    }
    if (scalers > 1) {
        // The value would have to be put together from several raw numbers.
        index.format = {.bytes = index.format.bytes};
    }
}

RawIndex readIndex(Fields& fields, std::uint64_t header) {
    RawIndex index;
    const std::uint64_t type = fields.u32();
    const std::uint64_t dimension = fields.u32();
    index.count = fields.u64();
    if (dimension != 1 || index.count > mostBytes / 16) {
        fields.refuse("a channel has an impossible dimension or number of values");
    }
    if (header == 0x1269 || header == 0x126A || header == 0x1369) {
        readDaqmxIndex(fields, header != 0x1269, index);
        return index;
    }
    index.format = formatOf(type, fields);
    index.bytes = type == textType ? fields.u64() : index.count * index.format.bytes;
    if (index.bytes > mostBytes) {
        fields.refuse("a text channel has an impossible size");
    }
    return index;
}

void readProperties(Fields& fields, Properties& properties) {
    for (std::uint64_t left = fields.u32(); left > 0; --left) {
        const std::string name = fields.text();
        if (const std::uint64_t type = fields.u32(); type == textType) {
            properties[name] = fields.text();
        } else {
            properties[name] = fields.value(formatOf(type, fields));
        }
    }
}

/// The whole chunks in so many bytes from `offset` on, then the whole rows or values of one more.
std::vector<Extent> spread(const std::vector<Extent>& layout, const std::vector<Object>& objects,
                           std::uint64_t offset, std::uint64_t bytes, bool interleaved) {
    std::vector<Extent> extents;
    for (Extent extent : layout) {
        if (extent.stride == 0) {
            continue;
        }
        const std::uint64_t inChunk = extent.offset;
        const RawIndex& index = objects[extent.object].index.value();
        const std::uint64_t firstRow = interleaved && index.widths.empty() ? 0 : inChunk - index.offsetInRow;
        const std::uint64_t rest = bytes % extent.chunkBytes;
        extent.offset += offset;
        extent.chunks = bytes / extent.chunkBytes;
        if (extent.chunks > 0) {
            extents.push_back(extent);
        }
        extent.offset += extent.chunks * extent.chunkBytes;
        extent.chunks = 1;
        extent.count = rest > firstRow ? std::min(extent.count, (rest - firstRow) / extent.stride) : 0;
        if (extent.count > 0) {
            extents.push_back(extent);
        }
    }
    return extents;
}

} // namespace

void decodeValues(std::string_view bytes, const ValueFormat& format, bool bigEndian, std::size_t stride,
                  double epoch, std::span<double> values) {
    if (format.number && !format.bit) {
        decodeNumbers(bytes, *format.number, bigEndian, stride, values);
        return;
    }
    for (std::size_t index = 0; index < values.size(); ++index) {
        const std::string_view value = bytes.substr(index * stride, format.bytes);
        if (format.isTime) {
            const auto seconds =
                static_cast<std::int64_t>(unsignedIn(value.substr(bigEndian ? 0 : 8, 8), bigEndian));
            const std::uint64_t fraction = unsignedIn(value.substr(bigEndian ? 8 : 0, 8), bigEndian);
            values[index] =
                (static_cast<double>(seconds) - epoch) + std::ldexp(static_cast<double>(fraction), -64);
        } else {
            values[index] =
                format.bit ? static_cast<double>(unsignedIn(value, bigEndian) >> *format.bit & 1U) : NAN;
        }
    }
}

void Segments::noteTruncation(std::uint64_t offset) {
    truncation_ = file_->at(offset, "the file is cut short in the segment that starts here, as when a "
                                    "recording is interrupted; what is whole is read");
    next_ = file_->size();
}

std::optional<std::vector<Extent>> Segments::next() {
    start_ = next_;
    const std::uint64_t left = file_->size() - start_;
    if (left == 0) {
        return std::nullopt;
    }
    const std::string leadIn(file_->bytes(start_, std::min(left, leadInBytes)));
    // A power cut can leave zeros where the last segments were to be.
    if (left < leadInBytes || leadIn.find_first_not_of('\0') == std::string::npos) {
        noteTruncation(start_);
        return std::nullopt;
    }
    if (!leadIn.starts_with("TDSm")) {
        throw Error(file_->at(start_, leadIn.starts_with("TDSh")
                                          ? "this is only the index of a TDMS file; open the .tdms file"
                                          : "the file is damaged: a segment should start here"));
    }
    const std::uint64_t contents = unsignedIn(leadIn.substr(4, 4), false);
    const bool bigEndian = (contents & isBigEndian) != 0;
    const bool interleaved = (contents & isInterleaved) != 0;
    const std::uint64_t claimed = unsignedIn(leadIn.substr(12, 8), bigEndian);
    const std::uint64_t metadataBytes = unsignedIn(leadIn.substr(20, 8), bigEndian);
    const std::uint64_t length = std::min(claimed, left - leadInBytes);
    const std::uint64_t body = start_ + leadInBytes;
    next_ = body + length;
    if (metadataBytes > claimed) {
        throw Error(file_->at(start_, "the file is damaged: the metadata is longer than its segment"));
    }
    if (length < claimed) {
        noteTruncation(start_);
    }
    if (metadataBytes > length) {
        return std::nullopt;
    }
    if ((contents & hasMetadata) != 0) {
        Fields fields(*file_, body, body + metadataBytes, bigEndian);
        readMetadata(fields, (contents & hasNewList) != 0);
    }
    if ((contents & (hasRawData | hasDaqmxData)) == 0 || length == metadataBytes) {
        return std::vector<Extent>{};
    }
    std::vector<Extent> layout = chunkLayout(interleaved);
    if (layout.empty()) {
        throw Error(file_->at(start_, "the file is damaged: the segment has data, but no channel for it"));
    }
    for (Extent& extent : layout) {
        extent.bigEndian = bigEndian;
    }
    return spread(layout, objects_, body + metadataBytes, length - metadataBytes, interleaved);
}

void Segments::readMetadata(Fields& fields, bool newList) {
    if (newList) {
        for (const std::size_t place : list_) {
            objects_[place].listed = false;
        }
        list_.clear();
    }
    for (std::uint64_t left = fields.u32(); left > 0; --left) {
        const auto [place, isNew] = places_.try_emplace(fields.text(), objects_.size());
        if (!place->first.starts_with('/') || objects_.size() > mostObjects) {
            fields.refuse("an object has no valid path, or there are too many");
        }
        if (isNew) {
            objects_.push_back({.path = place->first});
        }
        Object& object = objects_[place->second];
        if (!object.listed) {
            object.listed = true;
            list_.push_back(place->second);
        }
        const std::uint64_t header = fields.u32();
        object.hasData = header != allOnes;
        if (object.hasData && header != 0) {
            object.index = readIndex(fields, header);
        } else if (object.hasData && !object.index) {
            fields.refuse("a channel refers to an earlier layout, but has none");
        }
        readProperties(fields, object.properties);
    }
}

std::vector<Extent> Segments::chunkLayout(bool interleaved) const {
    std::vector<std::size_t> active;
    std::ranges::copy_if(list_, std::back_inserter(active), [&](std::size_t place) {
        const Object& object = objects_[place];
        return object.hasData && object.index->count > 0 &&
               (object.index->bytes > 0 || !object.index->widths.empty());
    });
    if (std::ranges::any_of(active, [&](auto place) { return !objects_[place].index->widths.empty(); })) {
        return daqmxLayout(active);
    }
    std::vector<Extent> layout;
    std::uint64_t chunkBytes = 0;
    std::uint64_t rowBytes = 0;
    for (const std::size_t place : active) {
        const RawIndex& index = objects_[place].index.value();
        layout.push_back({.object = place,
                          .format = index.format,
                          .offset = interleaved ? rowBytes : chunkBytes,
                          .stride = index.format.bytes,
                          .count = index.count});
        chunkBytes += index.bytes;
        rowBytes += index.format.bytes;
    }
    for (Extent& extent : layout) {
        extent.chunkBytes = chunkBytes;
        if (interleaved && layout.size() > 1) {
            if (extent.stride == 0 || extent.count != layout.front().count) {
                throw Error(file_->at(start_, "the file is damaged: interleaved channels differ in length"));
            }
            extent.stride = rowBytes;
        }
    }
    return layout;
}

std::vector<Extent> Segments::daqmxLayout(const std::vector<std::size_t>& active) const {
    const std::vector<std::uint64_t>& widths = objects_[active.front()].index->widths;
    std::vector<std::uint64_t> starts(widths.size() + 1); // first the sizes of the buffers before
    for (const std::size_t place : active) {
        const RawIndex& index = objects_[place].index.value();
        if (index.widths != widths) {
            throw Error(file_->at(start_, "the file is damaged: DAQmx channels disagree on their buffers"));
        }
        starts[index.buffer + 1] = std::max(starts[index.buffer + 1], index.count * widths[index.buffer]);
    }
    for (std::size_t buffer = 1; buffer < starts.size(); ++buffer) {
        starts[buffer] += starts[buffer - 1];
    }
    std::vector<Extent> layout;
    for (const std::size_t place : active) {
        const RawIndex& index = objects_[place].index.value();
        layout.push_back({.object = place,
                          .format = index.format,
                          .offset = starts[index.buffer] + index.offsetInRow,
                          .stride = widths[index.buffer],
                          .count = index.count,
                          .chunkBytes = starts.back()});
    }
    return layout;
}

} // namespace chatter::tdms
