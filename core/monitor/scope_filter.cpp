#include "core/monitor/scope_filter.h"

#include <algorithm>

namespace chatter {
namespace {

/// Time for an alarm to follow its onset, and for the user to type a short note.
constexpr double longestHold = 30.0;
/// 128 MB.
constexpr double mostHeldSamples = 16e6;
/// Longer than any method's window. After it nothing is known of the cut.
constexpr double longestUnjudged = 3.0;

/// Doubt counts as a cut, unless it is the control that says that nothing runs.
bool mayBeCut(const Reading& reading) {
    return reading.state != CutState::NoCut && reading.reasonCode != "no-program";
}

} // namespace

ScopeFilter::ScopeFilter(const RecordingStart& start)
    : scope_(start.header.scope),
      rateHz_(start.header.stream.rateHz),
      heldSeconds_(std::min(longestHold, mostHeldSamples / rateHz_ /
                                             static_cast<double>(start.header.stream.channels.size()))),
      now_(static_cast<double>(start.firstIndex) / rateHz_),
      judgedAt_(now_),
      keepUntil_(now_ + scopeMarginSeconds) {}

void ScopeFilter::add(JudgedBlock judged) {
    const double start = judged.block ? static_cast<double>(judged.block->firstIndex()) / rateHz_ : now_;
    now_ = judged.block ? static_cast<double>(judged.block->endIndex()) / rateHz_ : now_;
    for (std::size_t choice = 0; choice < judged.byMethod.size(); ++choice) {
        for (const Reading& reading : judged.byMethod[choice].readings) {
            hear(reading, choice == 0);
        }
    }
    if (scope_ == RecordingScope::Cuts && now_ - judgedAt_ > longestUnjudged) {
        keep(judgedAt_, now_);
    }
    const bool kept = scope_ == RecordingScope::Everything || start < keepUntil_;
    held_.push_back({Decided{std::move(judged), kept}, start, now_});
    due_ = kept ? held_.size() : due_;
}

void ScopeFilter::hear(const Reading& reading, bool ofMainMethod) {
    if (reading.state == CutState::Chatter) {
        keep(reading.onset.value_or(reading.time), reading.time);
    }
    // A method beside it that cannot tell air from a cut would keep all.
    if (ofMainMethod) {
        judgedAt_ = reading.time;
        if (scope_ == RecordingScope::Cuts && mayBeCut(reading)) {
            keep(reading.time, reading.time);
        }
    }
}

void ScopeFilter::keep(double from, double to) {
    keepUntil_ = std::max(keepUntil_, to + scopeMarginSeconds);
    for (std::size_t index = 0; index < held_.size(); ++index) {
        if (Held& held = held_[index];
            held.end > from - scopeMarginSeconds && held.start < to + scopeMarginSeconds) {
            held.decided.kept = true;
            due_ = std::max(due_, index + 1);
        }
    }
}

void ScopeFilter::finish() {
    keep(now_, now_);
    due_ = held_.size();
}

std::optional<ScopeFilter::Decided> ScopeFilter::next() {
    if (held_.empty() || (due_ == 0 && held_.front().end > now_ - heldSeconds_)) {
        return std::nullopt;
    }
    Decided decided = std::move(held_.front().decided);
    held_.pop_front();
    due_ -= std::min<std::size_t>(due_, 1);
    return decided;
}

} // namespace chatter
