#include "devices/sources/channel_settings.h"

#include "core/base/error.h"

#include <fmt/core.h>

#include <cmath>

namespace chatter {
namespace {

/// Returns the factor for the channel's values.
double applySetting(const ChannelSetting& setting, Channel& channel) {
    if (!setting.name.empty()) {
        channel.name = setting.name;
    }
    if (!setting.unit.empty()) {
        channel.unit = setting.unit;
    }
    if (!setting.sensitivity) {
        return 1.0;
    }
    if (!std::isnormal(*setting.sensitivity)) {
        throw UsageError(fmt::format("The sensitivity of {} must be a number other than 0.", channel.name));
    }
    const double factor = channel.sensitivity.value_or(1.0) / *setting.sensitivity;
    channel.sensitivity = setting.sensitivity;
    if (channel.fullScale) {
        *channel.fullScale *= std::abs(factor);
    }
    return factor;
}

class SetSource : public Source {
public:
    SetSource(std::unique_ptr<Source> source, const std::vector<ChannelSetting>& settings)
        : source_(std::move(source)), info_(source_->info()) {
        for (std::size_t index = 0; index < settings.size() && index < info_.stream.channels.size();
             ++index) {
            factors_.push_back(applySetting(settings[index], info_.stream.channels[index]));
        }
    }

    [[nodiscard]] const SourceInfo& info() const override { return info_; }
    std::vector<std::string> takeWarnings() override { return source_->takeWarnings(); }
    [[nodiscard]] std::shared_ptr<Machine> machine() override { return source_->machine(); }

    std::optional<Block> read(const std::stop_token& stop) override {
        std::optional<Block> block = source_->read(stop);
        for (std::size_t index = 0; block && index < factors_.size() && index < block->channels(); ++index) {
            for (double& value : block->channel(index)) {
                value *= factors_[index];
            }
        }
        return block;
    }

private:
    std::unique_ptr<Source> source_;
    SourceInfo info_;
    std::vector<double> factors_;
};

} // namespace

std::unique_ptr<Source> withChannelSettings(std::unique_ptr<Source> source,
                                            const std::vector<ChannelSetting>& settings) {
    if (settings.empty()) {
        return source;
    }
    return std::make_unique<SetSource>(std::move(source), settings);
}

} // namespace chatter
