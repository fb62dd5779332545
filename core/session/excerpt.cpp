#include "core/session/excerpt.h"

#include "core/session/frame_ranges.h"
#include "core/session/local_clock.h"
#include "core/session/session_writer.h"

#include <algorithm>

namespace chatter {
namespace {

class ExcerptWriter final : public Writer {
public:
    ExcerptWriter(const std::filesystem::path& path, const SessionHeader& header, const Session& original,
                  FrameRange range)
        : writer_(path, header, SessionWriter::Mode::Whole),
          leftOut_(original.leftOut()),
          origin_(range.first),
          end_(range.first) {
        for (JobEntry entry : original.jobs()) {
            if (const double index = entry.time * original.header().stream.rateHz;
                index < static_cast<double>(range.end)) {
                entry.time = std::max(index - static_cast<double>(origin_), 0.0) / header.stream.rateHz;
                writer_.write(entry);
            }
        }
    }

    void write(const Block& block) override {
        for (const FrameRange& range : partsWithin(leftOut_, {end_, origin_ + block.firstIndex()})) {
            writer_.leaveOut({range.first - origin_, range.end - origin_});
        }
        writer_.write(block);
        end_ = origin_ + block.endIndex();
    }

    void finish() override { writer_.close(); }

private:
    SessionWriter writer_;
    std::vector<FrameRange> leftOut_; ///< these three count as the original does
    std::int64_t origin_;
    std::int64_t end_;
};

} // namespace

std::unique_ptr<Writer> createExcerpt(const std::filesystem::path& path, const StreamInfo& stream,
                                      const Session& original, FrameRange range) {
    SessionHeader header = original.header();
    const auto start = LocalClock(header).utcAt(static_cast<double>(range.first) / header.stream.rateHz);
    header.title = path.stem().string();
    header.startedUtc = start ? utcText(*start) : "";
    header.stream = stream;
    return std::make_unique<ExcerptWriter>(path, header, original, range);
}

} // namespace chatter
