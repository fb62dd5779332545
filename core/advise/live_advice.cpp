#include "core/advise/live_advice.h"

#include "core/advise/speed_rule.h"
#include "core/wording/advice.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace chatter {
namespace {

/// No speed can be set more finely, so advice that has moved by less is the same advice.
constexpr double adviceTolerance = 0.005;
/// Most charts answer within this, which spares the operator a word that it is being solved.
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
           alike(first->speedsRpm, second->speedsRpm) && alike(first->safeDepths, second->safeDepths) &&
           alike(first->chances, second->chances) &&
           alike(first->depthShare.value_or(0.0), second->depthShare.value_or(0.0)) &&
           alike(first->program.value_or(ProgramValues()).feed,
                 second->program.value_or(ProgramValues()).feed) &&
           alike(first->overrides.value_or(OverrideSteps()).spindle,
                 second->overrides.value_or(OverrideSteps()).spindle);
}

/// A speed that the chart would replace a moment later is worse than none.
Advice standIn(const Advice& unranked) {
    if (unranked.feedFactor) {
        return unranked;
    }
    return {.chatterHz = unranked.chatterHz,
            .presentRpm = unranked.presentRpm,
            .note = say::adviceWillFollow(),
            .setupNote = say::chartIsBeingSolved(),
            .code = std::string(advice_code::solvingChart)};
}

} // namespace

bool LiveAdvice::update(const std::optional<ChatteringCut>& cut,
                        const std::shared_ptr<const Adviser>& adviser, bool mayWait,
                        const std::stop_token& stop) {
    if (!cut || !adviser) {
        close();
        return offer(cut ? std::optional(adviceFor(*cut, nullptr)) : std::nullopt);
    }
    const bool outdated = std::exchange(adviser_, adviser) != adviser || asked_ != cut;
    if (outdated) {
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
    return offer(standIn(adviser->adviseUnranked(*cut)));
}

void LiveAdvice::close() {
    solver_.request_stop();
    answer_ = {};
    asked_.reset();
}

void LiveAdvice::ask(const ChatteringCut& cut) {
    asked_ = cut;
    std::packaged_task<Advice(std::stop_token)> task(
        [cut, adviser = adviser_](const std::stop_token& stop) { return adviser->advise(cut, stop); });
    answer_ = task.get_future();
    solver_ = std::jthread(std::move(task));
}

bool LiveAdvice::offer(std::optional<Advice> advice) {
    if (alike(advice, advice_)) {
        return false;
    }
    advice_ = std::move(advice);
    return true;
}

} // namespace chatter
