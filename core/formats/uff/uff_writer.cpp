#include "core/formats/uff/uff_writer.h"

#include "core/formats/channel_spool.h"
#include "core/formats/uff/dataset_writer.h"

#include <algorithm>

namespace chatter {
namespace {

UffQuantity quantityOf(std::string_view unit) {
    constexpr std::array<std::pair<std::string_view, UffQuantity>, 12> units{{
        {"m", UffQuantity::Displacement},
        {"mm", UffQuantity::Displacement},
        {"µm", UffQuantity::Displacement},
        {"m/s", UffQuantity::Velocity},
        {"mm/s", UffQuantity::Velocity},
        {"m/s²", UffQuantity::Acceleration},
        {"m/s2", UffQuantity::Acceleration},
        {"m/s^2", UffQuantity::Acceleration},
        {"g", UffQuantity::Acceleration},
        {"N", UffQuantity::ExcitationForce},
        {"kN", UffQuantity::ExcitationForce},
        {"Pa", UffQuantity::Pressure},
    }};
    const auto* const found = std::ranges::find(units, unit, [](const auto& entry) { return entry.first; });
    return found == units.end() ? UffQuantity::Unknown : found->second;
}

class UffWriter final : public Writer {
public:
    UffWriter(const std::filesystem::path& path, const StreamInfo& stream, UffEncoding encoding)
        : file_(path), spool_(path, stream.channels.size()), stream_(stream), encoding_(encoding) {}

    void write(const Block& block) override { spool_.write(block); }

    void finish() override {
        for (std::size_t index = 0; index < stream_.channels.size(); ++index) {
            const Channel& channel = stream_.channels[index];
            UffDatasetWriter dataset(file_,
                                     {.text = {channel.name, "ChatterScope"},
                                      .function = UffFunction::Time,
                                      .response = {.node = static_cast<int>(index) + 1},
                                      .count = spool_.frames(),
                                      .step = 1.0 / stream_.rateHz,
                                      .abscissa = {UffQuantity::Time, "Time", "s"},
                                      .numerator = {quantityOf(channel.unit), channel.name, channel.unit}},
                                     encoding_);
            spool_.read(index, [&dataset](std::span<const double> samples) {
                for (const double sample : samples) {
                    dataset.add({.y = sample});
                }
            });
            dataset.finish();
        }
        file_.commit();
    }

private:
    OutputFile file_;
    ChannelSpool spool_;
    StreamInfo stream_;
    UffEncoding encoding_;
};

} // namespace

std::unique_ptr<Writer> createUff(const std::filesystem::path& path, const StreamInfo& stream) {
    return std::make_unique<UffWriter>(path, stream, UffEncoding::Text);
}

std::unique_ptr<Writer> createBinaryUff(const std::filesystem::path& path, const StreamInfo& stream) {
    return std::make_unique<UffWriter>(path, stream, UffEncoding::Binary);
}

} // namespace chatter
