#include "tests/core/detect/shop/lessons.h"

#include "core/detect/auto/tone_finder.h"
#include "core/detect/loss_bridge.h"
#include "tests/core/detect/shop/audibility.h"
#include "tests/core/detect/shop/draw.h"

namespace chatter::test {
namespace {

constexpr float packing = 255.0F;
constexpr double excerptHops = 22.0;
constexpr double shortestExcerpt = 1.3;

void note(const tones::HeardWindow& heard, const ShopCut& cut, Lesson& lesson) {
    lesson.hopSeconds = heard.duration / tones::hopsPerWindow;
    // The window's taper leaves little of its ends.
    lesson.windows.push_back(
        {cut.truthOver(heard.end - 0.8 * heard.duration, heard.end - 0.2 * heard.duration),
         static_cast<std::uint32_t>(lesson.tones.size()), static_cast<std::uint32_t>(heard.tones.size())});
    for (const tones::Tone& tone : heard.tones) {
        PackedTone& packed = lesson.tones.emplace_back();
        std::ranges::transform(tone.features, packed.features.begin(), [](float value) {
            return static_cast<std::uint8_t>(std::lrint(value * packing));
        });
        packed.hz = static_cast<float>(tone.line.hz);
        packed.mayBeTeeth = tone.mayBeTeeth;
        packed.foreign = std::ranges::any_of(cut.foreignHz, [&](double hz) {
            return std::abs(hz - tone.line.hz) < 0.15 / heard.duration + 5e-4 * hz;
        });
        const auto isThis = [&](double hz) {
            return std::abs(hz - tone.line.hz) < 1.0 / heard.duration + chatterWidth * hz;
        };
        packed.suspect =
            !packed.foreign && (cut.chatterHz.empty() || std::ranges::any_of(cut.chatterHz, isThis));
        packed.foreign = packed.foreign || (!packed.suspect && tone.ofTeeth && heard.spindle.teeth > 1);
    }
}

/// It begins anywhere in a stable cut, and in the chatter of another.
ShopCut excerptOf(const ShopCut& cut, double seconds, Draw& draw) {
    double start = 0.0;
    for (int tries = 0; tries < 20; ++tries) {
        start = draw.uniform(0.0, std::max(0.0, cut.seconds() - seconds));
        if (!cut.chatters || cut.truthOver(start, start + 0.5 * seconds) == Truth::Chatter) {
            break;
        }
    }
    const auto first = static_cast<std::size_t>(start * cut.stream.rateHz);
    const std::size_t frames =
        std::min(static_cast<std::size_t>(seconds * cut.stream.rateHz), cut.signal.frames() - first);
    ShopCut excerpt{.stream = cut.stream,
                    .signal = Block(0, cut.signal.channels(), frames),
                    .typed = {cut.typed.speedRpm, cut.typed.teeth},
                    .truth = {cut.truth.begin() + std::min(std::lround(start * ShopCut::truthRateHz),
                                                           std::ssize(cut.truth) - 1),
                              cut.truth.end()},
                    .chatterHz = cut.chatterHz,
                    .foreignHz = cut.foreignHz};
    for (std::size_t channel = 0; channel < cut.signal.channels(); ++channel) {
        std::ranges::copy(cut.signal.channel(channel).subspan(first, frames),
                          excerpt.signal.channel(channel).begin());
    }
    return excerpt;
}

} // namespace

tones::FeatureValues PackedTone::unpacked() const {
    tones::FeatureValues values;
    std::ranges::transform(features, values.begin(),
                           [](std::uint8_t value) { return static_cast<float>(value) * (1.0F / packing); });
    return values;
}

Lesson lessonOf(const ShopCut& cut, const CutConditions& conditions) {
    Lesson lesson{.speedGiven = conditions.speedRpm.has_value()};
    tones::ToneFinder finder(cut.stream, conditions);
    LossBridge bridge(cut.stream.rateHz);
    int hops = 0;
    const auto onWindow = [&](const tones::HeardWindow& heard) {
        if (hops++ % Lesson::hopsPerWindow == 0) {
            note(heard, cut, lesson);
        }
    };
    const std::span<const double> first = cut.signal.channel(0);
    for (auto start = first.begin(); start < first.end();) {
        const auto end = std::find_if(start, first.end(), [](double value) { return std::isnan(value); });
        if (end > start) {
            const Block part = cut.signal.slice(static_cast<std::size_t>(start - first.begin()),
                                                static_cast<std::size_t>(end - start));
            if (const std::optional<Block> filling = bridge.before(part)) {
                finder.push(*filling, onWindow);
            }
            finder.push(part, onWindow);
        }
        start = end == first.end() ? end : end + 1;
    }
    lesson.tones.shrink_to_fit();
    return lesson;
}

std::vector<Lesson> lessonsOf(const ShopCut& cut, std::uint64_t seed) {
    Draw draw(~seed);
    std::vector<Lesson> lessons{lessonOf(cut, cut.typed)};
    // A recording has only one start, mostly in air, which is too little to learn from.
    const ShopCut excerpt =
        excerptOf(cut, std::max(shortestExcerpt, lessons.front().hopSeconds * excerptHops), draw);
    lessons.push_back(lessonOf(excerpt, excerpt.typed));
    if (const double kind = draw.uniform(0.0, 1.0); kind < 0.2) {
        lessons.push_back(lessonOf(cut, {.teeth = kind < 0.03 ? cut.typed.teeth : std::nullopt}));
    } else if (kind < 0.3) {
        lessons.push_back(lessonOf(cut, {.speedRpm = cut.typed.speedRpm}));
    }
    return lessons;
}

} // namespace chatter::test
