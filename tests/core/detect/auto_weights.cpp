// Prints core/detect/auto/shipped_weights.inc, for ./dev weights.
#include "core/base/parallel.h"
#include "tests/core/detect/shop/plain_cuts.h"
#include "tests/core/detect/shop/scorer_training.h"
#include "tests/core/detect/shop/weights_text.h"

using namespace chatter;
using namespace chatter::test;

namespace {

void addLessons(ShopCut (*make)(std::uint64_t), std::uint64_t firstSeed, std::size_t count, double weight,
                std::vector<Lesson>& lessons) {
    std::vector<std::vector<Lesson>> ofCuts(count);
    parallelFor(count, [&](std::size_t index) {
        ofCuts[index] = lessonsOf(make(firstSeed + index), firstSeed + index);
        for (Lesson& lesson : ofCuts[index]) {
            lesson.weight = weight;
        }
    });
    for (std::vector<Lesson>& ofCut : ofCuts) {
        std::ranges::move(ofCut, std::back_inserter(lessons));
    }
}

} // namespace

int main() {
    std::vector<Lesson> lessons;
    addLessons(shopCut, 100'000, 12'000, 1.0, lessons);
    // Where the signal is plain, the detector must be right.
    addLessons(cleanCut, 200'000, 3000, 2.5, lessons);
    addLessons(idealCut, 300'000, 9000, 2.0, lessons);
    addLessons(stableShopWork, 400'000, 200, 1.0, lessons);
    addLessons(restlessCut, 500'000, 3500, 1.0, lessons);
    std::array<std::string, 2> sets;
    parallelFor(sets.size(), [&](std::size_t index) {
        sets[index] = weightsText(trainScorer(lessons, {.seed = index + 1}));
    });
    fmt::print("{}{}", weightsHeading, fmt::join(sets, ""));
}
