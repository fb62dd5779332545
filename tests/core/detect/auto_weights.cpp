// Prints core/detect/auto/shipped_weights.inc, for ./dev weights.
#include "core/base/parallel.h"
#include "tests/core/detect/shop/plain_cuts.h"
#include "tests/core/detect/shop/scorer_training.h"
#include "tests/core/detect/shop/weights_text.h"

using namespace chatter;
using namespace chatter::test;

namespace {

void addLessons(ShopCut (*make)(std::uint64_t), std::uint64_t firstSeed, std::size_t count,
                std::vector<Lesson>& lessons) {
    std::vector<std::vector<Lesson>> ofCuts(count);
    parallelFor(count, [&](std::size_t index) {
        ofCuts[index] = lessonsOf(make(firstSeed + index), firstSeed + index);
    });
    for (std::vector<Lesson>& ofCut : ofCuts) {
        std::ranges::move(ofCut, std::back_inserter(lessons));
    }
}

} // namespace

int main() {
    std::vector<Lesson> lessons;
    addLessons(shopCut, 100'000, 12'000, lessons);
    addLessons(cleanCut, 200'000, 6000, lessons);
    addLessons(idealCut, 300'000, 6000, lessons);
    addLessons(stableShopWork, 400'000, 300, lessons);
    fmt::print("{}", weightsText(trainScorer(lessons)));
}
