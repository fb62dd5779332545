#include "bridge.h"
#include "core/recordings/format_table.h"

namespace chatterscope {

struct Recording::State {
    std::unique_ptr<chatter::Reader> reader;
};

Recording::Recording(const std::filesystem::path& file, const ReadOptions& options)
    : state_(std::make_unique<State>()) {
    state_->reader = translated([&] { return chatter::openRecording(file, toCore(options)); });
}

Recording::Recording(Recording&&) noexcept = default;
Recording& Recording::operator=(Recording&&) noexcept = default;
Recording::~Recording() = default;

double Recording::rateHz() const {
    return state_->reader->info().rateHz;
}

std::vector<Channel> Recording::channels() const {
    std::vector<Channel> channels;
    for (const chatter::Channel& channel : state_->reader->info().channels) {
        channels.push_back({channel.name, channel.unit, channel.fullScale});
    }
    return channels;
}

std::optional<Samples> Recording::read() {
    const std::optional<chatter::Block> block = translated([&] { return state_->reader->read(framesRead); });
    if (!block) {
        return std::nullopt;
    }
    Samples samples{.firstIndex = block->firstIndex()};
    for (std::size_t channel = 0; channel < block->channels(); ++channel) {
        samples.channels.emplace_back(block->channel(channel).begin(), block->channel(channel).end());
    }
    return samples;
}

std::vector<std::string> Recording::takeWarnings() {
    return state_->reader->takeWarnings();
}

} // namespace chatterscope
