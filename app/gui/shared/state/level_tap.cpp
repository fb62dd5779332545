#include "app/gui/shared/state/level_tap.h"

#include "core/detect/signal_fault.h"

#include <utility>

namespace chatter {

class LevelTap::Tapped : public Source {
public:
    Tapped(std::unique_ptr<Source> source, std::shared_ptr<LevelTap> tap)
        : source_(std::move(source)), tap_(std::move(tap)) {
        const StreamInfo& stream = source_->info().stream;
        const std::scoped_lock lock(tap_->mutex_);
        tap_->look_ = {stream, std::vector<Level>(stream.channels.size())};
    }

    [[nodiscard]] const SourceInfo& info() const override { return source_->info(); }
    [[nodiscard]] std::shared_ptr<Machine> machine() override { return source_->machine(); }

    std::optional<Block> read(const std::stop_token& stop) override {
        std::optional<Block> block = source_->read(stop);
        if (block) {
            measure(*block);
        }
        return block;
    }

    std::vector<std::string> takeWarnings() override {
        std::vector<std::string> warnings = source_->takeWarnings();
        if (!warnings.empty()) {
            const std::scoped_lock lock(tap_->mutex_);
            tap_->look_.warning = warnings.back();
        }
        return warnings;
    }

private:
    void measure(const Block& block) {
        const std::scoped_lock lock(tap_->mutex_);
        std::vector<Level>& levels = tap_->look_.levels;
        for (std::size_t index = 0; index < std::min(block.channels(), levels.size()); ++index) {
            Level& level = levels[index];
            // In this order a NaN changes neither.
            for (const double sample : block.channel(index)) {
                level.least = std::min(level.least, sample);
                level.most = std::max(level.most, sample);
            }
            const std::optional<double> fullScale = info().stream.channels[index].fullScale;
            level.clipping = level.clipping || (fullScale && clips(block.channel(index), *fullScale));
        }
    }

    std::unique_ptr<Source> source_;
    std::shared_ptr<LevelTap> tap_;
};

LevelTap::Look LevelTap::look() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(look_, {look_.stream, std::vector<Level>(look_.levels.size())});
}

std::unique_ptr<Source> tapped(std::unique_ptr<Source> source, std::shared_ptr<LevelTap> tap) {
    return std::make_unique<LevelTap::Tapped>(std::move(source), std::move(tap));
}

} // namespace chatter
