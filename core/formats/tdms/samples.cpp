#include "core/formats/tdms/samples.h"

#include "core/base/error.h"

#include <algorithm>
#include <cmath>
#include <deque>

namespace chatter::tdms {
namespace {

constexpr std::uint64_t bytesAtOnce = 1U << 20U;
/// Channels share one walk through the file, until one lies so far ahead that it needs its own.
constexpr std::size_t mostWaitingExtents = 20'000;

class Samples {
public:
    Samples(const std::shared_ptr<BinaryFile>& file, std::span<const std::size_t> objects) : file_(file) {
        const auto walk = std::make_shared<Segments>(file);
        for (const std::size_t object : objects) {
            cursors_[object].walk = walk;
        }
    }

    void read(std::size_t object, std::span<double> values) {
        Cursor& cursor = cursors_.at(object);
        while (!values.empty()) {
            while (cursor.waiting.empty()) {
                advance(*cursor.walk);
            }
            Extent& extent = cursor.waiting.front();
            const std::uint64_t count = std::min<std::uint64_t>(
                {values.size(), extent.count - cursor.used, bytesAtOnce / extent.stride + 1});
            const std::string_view bytes = file_->bytes(extent.offset + cursor.used * extent.stride,
                                                        (count - 1) * extent.stride + extent.format.bytes);
            if (!cursor.epoch) {
                decodeValues(bytes, extent.format, extent.bigEndian, 0, 0.0, values.first(1));
                cursor.epoch = std::floor(values.front());
            }
            decodeValues(bytes, extent.format, extent.bigEndian, extent.stride, *cursor.epoch,
                         values.first(count));
            values = values.subspan(count);
            if ((cursor.used += count) == extent.count) {
                cursor.used = 0;
                extent.offset += extent.chunkBytes;
                if (--extent.chunks == 0) {
                    cursor.waiting.pop_front();
                }
            }
        }
    }

private:
    struct Cursor {
        std::shared_ptr<Segments> walk;
        std::deque<Extent> waiting;
        std::uint64_t used = 0; ///< of the first waiting chunk
        std::optional<double> epoch;
    };

    void advance(Segments& walk) {
        const std::optional<std::vector<Extent>> extents = walk.next();
        if (!extents) {
            throw Error(file_->at(file_->size(), "the file has changed since it was opened"));
        }
        std::vector<Cursor*> full;
        for (const Extent& extent : *extents) {
            const auto found = cursors_.find(extent.object);
            if (found != cursors_.end() && found->second.walk.get() == &walk) {
                found->second.waiting.push_back(extent);
                if (found->second.waiting.size() > mostWaitingExtents) {
                    full.push_back(&found->second);
                }
            }
        }
        for (Cursor* const cursor : full) {
            cursor->walk = std::make_shared<Segments>(walk);
        }
    }

    std::shared_ptr<BinaryFile> file_;
    std::map<std::size_t, Cursor> cursors_;
};

} // namespace

std::vector<ColumnSource> rawColumns(const std::shared_ptr<BinaryFile>& file,
                                     std::span<const std::size_t> objects) {
    const auto samples = std::make_shared<Samples>(file, objects);
    std::vector<ColumnSource> columns;
    for (const std::size_t object : objects) {
        columns.emplace_back([samples, object](std::span<double> values) { samples->read(object, values); });
    }
    return columns;
}

} // namespace chatter::tdms
