// file: replays a recording.
#include "core/io/reader.h"
#include "devices/pacer.h"
#include "devices/sources/schemes.h"

namespace chatter {
namespace {

class FileSource final : public Source {
public:
    FileSource(const Address& address, const SourceOptions& options)
        : reader_(openRecording(address.target(), {.rateHz = address.number("rate") ? address.number("rate")
                                                                                    : options.rateHz})),
          info_{.title = std::filesystem::path(address.target()).filename().string(),
                .stream = reader_->info(),
                .canWait = true},
          pacer_(address, info_.stream.rateHz) {}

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
    return {"file", "file:PATH", {"speed", "rate"}, openFile};
}

std::string fileAddress(const std::filesystem::path& path) {
    return "file:" + escapeTarget(path.string());
}

} // namespace chatter
