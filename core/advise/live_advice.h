// Keeps the advice of a run up to date, without letting a slow chart hold up the analysis.
#pragma once

#include "core/detect/advice.h"

#include <future>
#include <thread>

namespace chatter {

/// Used from one thread. A chart is solved on another.
class LiveAdvice {
public:
    /// Call it often. Returns whether advice() has appeared, gone, or moved by more than a speed can be set.
    /// Unless it `mayWait`, advice that names no speed stands in until the chart is solved.
    bool update(const std::optional<ChatteringCut>& cut, const std::shared_ptr<const Adviser>& adviser,
                bool mayWait, const std::stop_token& stop);

    [[nodiscard]] const std::optional<Advice>& advice() const { return advice_; }

    /// Whether advice() may yet be replaced by a chart's.
    [[nodiscard]] bool solving() const { return answer_.valid(); }

    /// Stops what is being solved.
    void close();

private:
    void ask(const ChatteringCut& cut);
    bool offer(std::optional<Advice> advice);

    std::shared_ptr<const Adviser> adviser_;
    std::optional<ChatteringCut> asked_;
    std::optional<Advice> advice_;
    std::future<Advice> answer_;
    std::jthread solver_;
};

} // namespace chatter
