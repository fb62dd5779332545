// file: replays a recording.
#include "core/analysis/replay.h"
#include "core/formats/reader.h"
#include "core/recordings/format_table.h"
#include "core/session/session.h"
#include "devices/pacer.h"
#include "devices/sources/schemes.h"

namespace chatter {
namespace {

ReadOptions readOptions(const Address& address, const SourceOptions& options) {
    const std::optional<std::string> columns = address.text("columns");
    return {.rateHz = address.number("rate") ? address.number("rate") : options.rateHz,
            .group = address.text("group") ? address.text("group") : options.group,
            .columns = columns ? parseColumnPlan(*columns) : options.columns,
            .rememberedHeading = columns ? "" : options.rememberedHeading};
}

void addSessionFacts(const std::filesystem::path& file, SourceInfo& info) {
    if (!isSession(file)) {
        return;
    }
    const Session session(file);
    info.simulated = session.header().simulated;
    auto stored = std::make_shared<const StoredSettings>(session);
    if (!stored->steps().empty()) {
        const SettingsStep& last = stored->steps().back();
        info.setup = last.setup;
        info.depth = last.settings.guidance.depth;
    }
    if (!stored->steps().empty() || !stored->leftOut().empty()) {
        info.stored = std::move(stored);
    }
}

class FileSource final : public Source {
public:
    FileSource(const Address& address, const SourceOptions& options)
        : reader_(openRecording(address.target(), readOptions(address, options))),
          info_{.title = std::filesystem::path(address.target()).filename().string(),
                .stream = reader_->info(),
                .canWait = true},
          pacer_(address, info_.stream.rateHz) {
        addSessionFacts(address.target(), info_);
        if (const std::vector<SpeedChange> speeds = reader_->speeds(); !speeds.empty()) {
            info_.stored = std::make_shared<const StoredSettings>(speeds);
        }
    }

    [[nodiscard]] const SourceInfo& info() const override { return info_; }

    std::optional<Block> read(const std::stop_token& stop) override {
        std::optional<Block> block = reader_->read(pacer_.blockFrames());
        if (block && !pacer_.waitFor(block->frames(), stop)) {
            block.reset();
        }
        return block;
    }

    std::vector<std::string> takeWarnings() override { return reader_->takeWarnings(); }

private:
    std::unique_ptr<Reader> reader_;
    SourceInfo info_;
    Pacer pacer_;
};

std::unique_ptr<Source> openFile(const Address& address, const SourceOptions& options) {
    if (address.target().empty()) {
        address.refuse("name the recording, as in file:cut.wav");
    }
    return std::make_unique<FileSource>(address, options);
}

} // namespace

SourceScheme fileScheme() {
    return {"file", "file:PATH", {"speed", "rate", "group", "columns"}, openFile};
}

std::string fileAddress(const std::filesystem::path& path) {
    return "file:" + escapeTarget(path.string());
}

} // namespace chatter
