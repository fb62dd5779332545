#include "core/session/session_format.h"

#include "core/formats/sample_rate.h"
#include "core/session/schema.h"
#include "core/session/session.h"
#include "core/session/session_writer.h"

#include <limits>
#include <utility>

namespace chatter {
namespace {

class SessionReader final : public Reader {
public:
    SessionReader(const std::filesystem::path& path, const ReadOptions& options)
        : session_(path), info_(session_.header().stream) {
        info_.rateHz = settleRate(path, info_.rateHz, options, warnings_);
        if (const std::optional<std::string>& warning = session_.warning()) {
            warnings_.push_back(*warning);
        }
    }

    [[nodiscard]] const StreamInfo& info() const override { return info_; }

    std::optional<Block> read(std::size_t maxFrames) override {
        if (next_ == chunk_.endIndex()) {
            std::optional<Block> chunk = session_.nextBlock(next_, std::numeric_limits<std::size_t>::max());
            if (!chunk) {
                return std::nullopt;
            }
            chunk_ = std::move(*chunk);
            next_ = chunk_.firstIndex();
        }
        const auto offset = static_cast<std::size_t>(next_ - chunk_.firstIndex());
        Block block = chunk_.slice(offset, std::min(maxFrames, chunk_.frames() - offset));
        next_ = block.endIndex();
        return block;
    }

    [[nodiscard]] double progress() const override {
        return session_.frames() == 0 ? 1.0
                                      : static_cast<double>(next_) / static_cast<double>(session_.frames());
    }

    std::vector<std::string> takeWarnings() override { return std::exchange(warnings_, {}); }

private:
    Session session_;
    StreamInfo info_;
    std::vector<std::string> warnings_;
    Block chunk_;
    std::int64_t next_ = 0;
};

class WholeSessionWriter final : public Writer {
public:
    WholeSessionWriter(const std::filesystem::path& path, const StreamInfo& stream, bool simulated)
        : writer_(path, {.title = path.stem().string(), .simulated = simulated, .stream = stream},
                  SessionWriter::Mode::Whole) {}

    void write(const Block& block) override { writer_.write(block); }
    void finish() override { writer_.close(); }

private:
    SessionWriter writer_;
};

} // namespace

bool isDatabase(const std::filesystem::path& /*path*/, std::string_view head) {
    return startsLikeDatabase(head);
}

std::unique_ptr<Reader> openSession(const std::filesystem::path& path, const ReadOptions& options) {
    return std::make_unique<SessionReader>(path, options);
}

std::unique_ptr<Writer> createSession(const std::filesystem::path& path, const StreamInfo& stream) {
    return std::make_unique<WholeSessionWriter>(path, stream, false);
}

std::unique_ptr<Writer> createSimulatedSession(const std::filesystem::path& path, const StreamInfo& stream) {
    return std::make_unique<WholeSessionWriter>(path, stream, true);
}

} // namespace chatter
