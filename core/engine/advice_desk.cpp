#include "core/engine/advice_desk.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace chatter {
namespace {

/// The chatter tone wanders a little from window to window; advice that followed it could not be read.
constexpr double adviceTolerance = 0.005;
/// Most charts answer within this, which spares the operator a first advice that is replaced at once.
/// It is a tenth of what the source's queue holds.
constexpr std::chrono::milliseconds firstWait(200);

bool alike(double first, double second) {
    return std::abs(first - second) <= adviceTolerance * std::abs(first);
}

bool alike(std::span<const double> first, std::span<const double> second) {
    return std::ranges::equal(first, second, [](double a, double b) { return alike(a, b); });
}

bool alike(const std::optional<Advice>& first, const std::optional<Advice>& second) {
    if (!first || !second) {
        return !first && !second;
    }
    return alike(first->chatterHz, second->chatterHz) && first->note == second->note &&
           first->setupNote == second->setupNote &&
           alike(first->presentRpm.value_or(0.0), second->presentRpm.value_or(0.0)) &&
           alike(first->depth.value_or(0.0), second->depth.value_or(0.0)) &&
           alike(first->feedFactor.value_or(0.0), second->feedFactor.value_or(0.0)) &&
           alike(first->speedsRpm, second->speedsRpm) && alike(first->safeDepths, second->safeDepths);
}

bool sameTerms(const ChatteringCut& first, const ChatteringCut& second) {
    return first.teeth == second.teeth && first.depth == second.depth && first.limits == second.limits &&
           first.triedRpm == second.triedRpm;
}

bool sameSound(const ChatteringCut& first, const ChatteringCut& second) {
    return alike(first.chatterHz, second.chatterHz) &&
           alike(first.feedFactor.value_or(0.0), second.feedFactor.value_or(0.0)) &&
           alike(first.speedRpm.value_or(0.0), second.speedRpm.value_or(0.0));
}

} // namespace

bool AdviceDesk::update(const std::optional<ChatteringCut>& cut,
                        const std::shared_ptr<const Adviser>& adviser, bool mayWait,
                        const std::stop_token& stop) {
    if (!cut || !adviser) {
        close();
        return offer(cut ? std::optional(adviceFor(*cut, nullptr)) : std::nullopt);
    }
    // A tone that has only wandered leaves the advice standing, and the solver at work.
    const bool outdated = std::exchange(adviser_, adviser) != adviser || !asked_ || !sameTerms(*asked_, *cut);
    if (outdated || (!answer_.valid() && !sameSound(*asked_, *cut))) {
        ask(*cut);
    }
    if (!answer_.valid()) {
        return false;
    }
    const std::stop_callback abandon(stop, [source = solver_.get_stop_source()] { source.request_stop(); });
    if (mayWait || answer_.wait_for(outdated ? firstWait : firstWait.zero()) == std::future_status::ready) {
        return offer(answer_.get());
    }
    if (!outdated) {
        return false;
    }
    Advice standIn = adviser->adviseUnranked(*cut);
    standIn.setupNote = "The setup's chart is still being solved.";
    return offer(std::move(standIn));
}

void AdviceDesk::close() {
    solver_.request_stop();
    answer_ = {};
    asked_.reset();
}

void AdviceDesk::ask(const ChatteringCut& cut) {
    asked_ = cut;
    std::packaged_task<Advice(std::stop_token)> task(
        [cut, adviser = adviser_](const std::stop_token& stop) { return adviser->advise(cut, stop); });
    answer_ = task.get_future();
    solver_ = std::jthread(std::move(task));
}

bool AdviceDesk::offer(std::optional<Advice> advice) {
    if (alike(advice, advice_)) {
        return false;
    }
    advice_ = std::move(advice);
    return true;
}

} // namespace chatter
