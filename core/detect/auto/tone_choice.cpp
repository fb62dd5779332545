#include "core/detect/auto/tone_choice.h"

namespace chatter::tones {
namespace {

// Chatter wanders by less than this from one window to the next.
constexpr double sameChoice = 0.02;
// Votes count for about three windows, and the chosen line gives way only to a clearly stronger one.
constexpr double choiceMemory = 1.0 - 1.0 / (3.0 * hopsPerWindow);
constexpr double clearlyMore = 1.3;
constexpr std::size_t mostRivals = 12;
// A line that is this much less likely than the likeliest has half its say.
constexpr double halfSayOdds = 4.0;

} // namespace

ToneChoice::ToneChoice(const StreamInfo& stream) {
    for (const Channel& channel : stream.channels) {
        sensorOf_.push_back(static_cast<std::size_t>(
            std::ranges::find(stream.channels, channel.unit, &Channel::unit) - stream.channels.begin()));
    }
}

void ToneChoice::add(std::span<const Tone> tones, std::span<const double> odds) {
    if (tones.empty()) {
        return;
    }
    const double halfSay = std::min(0.0, std::ranges::max(odds) - halfSayOdds);
    const auto say = [&](std::size_t index) { return 1.0 / (1.0 + std::exp(halfSay - odds[index])); };
    // Powers compare only within one unit, so each sensor shares out a vote as large as it is sure.
    std::vector<double> powers(sensorOf_.size());
    std::vector<double> sureness(sensorOf_.size());
    for (std::size_t index = 0; index < tones.size(); ++index) {
        const std::size_t sensor = sensorOf_[tones[index].channel];
        powers[sensor] += say(index) * tones[index].line.power;
        sureness[sensor] = std::max(sureness[sensor], say(index));
    }
    for (Rival& rival : rivals_) {
        rival.votes *= choiceMemory;
    }
    for (std::size_t index = 0; index < tones.size(); ++index) {
        const Line& line = tones[index].line;
        const std::size_t sensor = sensorOf_[tones[index].channel];
        const double votes = sureness[sensor] * say(index) * line.power / powers[sensor];
        const auto known = std::ranges::min_element(
            rivals_, {}, [&](const Rival& rival) { return std::abs(rival.hz - line.hz); });
        if (known == rivals_.end() || std::abs(known->hz - line.hz) > sameChoice * line.hz) {
            rivals_.push_back({line.hz, votes});
        } else if (votes > 0.0) {
            known->votes += votes;
            known->hz += (line.hz - known->hz) * std::min(1.0, 3.0 * votes / known->votes);
        }
    }
    const bool first = std::ranges::all_of(rivals_, [](const Rival& rival) { return rival.votes <= 1.0; });
    std::ranges::stable_sort(rivals_.begin() + 1, rivals_.end(), std::greater{}, &Rival::votes);
    if (rivals_.size() > 1 && rivals_[1].votes > (first ? 1.0 : clearlyMore) * rivals_[0].votes) {
        std::swap(rivals_[0], rivals_[1]);
    }
    rivals_.resize(std::min(rivals_.size(), mostRivals));
}

std::optional<double> ToneChoice::hz() const {
    return rivals_.empty() ? std::nullopt : std::optional(rivals_.front().hz);
}

} // namespace chatter::tones
