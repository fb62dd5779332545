// What the scorer learns from: the tones that the detector's first stages find in labelled cuts.
#pragma once

#include "core/detect/auto/tone_features.h"
#include "tests/core/detect/shop/shop_cut.h"

namespace chatter::test {

/// A byte for each feature, so that millions of tones fit in memory.
struct PackedTone {
    std::array<std::uint8_t, tones::featureCount> features{};
    float hz = 0.0F;
    bool mayBeTeeth = false;
    bool foreign = false; ///< it is known not to be chatter
    bool suspect = false; ///< it lies where the cut chatters, or may do

    [[nodiscard]] tones::FeatureValues unpacked() const;
};

struct LessonWindow {
    Truth truth = Truth::Unclear;
    std::uint32_t firstTone = 0;
    std::uint32_t tones = 0;
};

struct Lesson {
    /// Neighbouring windows overlap so far that only one in this many is kept.
    static constexpr int hopsPerWindow = 2;

    double hopSeconds = 0.0;
    bool speedGiven = false;
    double weight = 1.0;
    std::vector<LessonWindow> windows;
    std::vector<PackedTone> tones;
};

Lesson lessonOf(const ShopCut& cut, const CutConditions& conditions);

/// As typed, whole and from a later start; and for some seeds again with no speed, or with no teeth.
std::vector<Lesson> lessonsOf(const ShopCut& cut, std::uint64_t seed);

} // namespace chatter::test
