#include "core/formats/text/delivery_times.h"

#include "core/base/statistics.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>
#include <utility>

namespace chatter {
namespace {

/// Among so many rows, one is nearly on time.
constexpr std::size_t usualWindowRows = 64;
constexpr std::size_t leastWindowRows = 8;
/// A stall must be caught up within this many windows.
constexpr std::size_t windowsAhead = 16;
constexpr std::size_t windowsBehind = 4;
constexpr std::size_t mostJumps = 100'000;
constexpr double longestJump = 1e12; // in samples

/// The least delay among some rows, plus the time of row 0.
double earliestOf(std::span<const double> times, std::size_t firstRow, double step) {
    double earliest = std::numeric_limits<double>::infinity();
    for (std::size_t index = 0; index < times.size(); ++index) {
        earliest = std::min(earliest, times[index] - step * static_cast<double>(firstRow + index));
    }
    return earliest;
}

struct Envelope {
    std::size_t windowRows = 0;
    double step = 0.0;
    double threshold = 0.0; ///< a rise from window to window that is no scatter
};

std::size_t windowRowsFor(std::span<const double> times) {
    std::vector<double> batches{1.0};
    for (std::size_t row = 1; row < times.size(); ++row) {
        times[row] == times[row - 1] ? ++batches.back() : batches.emplace_back(1.0);
    }
    return std::min(std::max(usualWindowRows, 3 * static_cast<std::size_t>(quantile(batches, 0.9))),
                    times.size() / 4);
}

Envelope envelopeOf(std::span<const double> times, std::size_t window) {
    Envelope envelope{window};
    const auto rises = [&] {
        std::vector<double> all;
        for (std::size_t row = window; row + window <= times.size(); row += window) {
            all.push_back(earliestOf(times.subspan(row, window), row, envelope.step) -
                          earliestOf(times.subspan(row - window, window), row - window, envelope.step));
        }
        return all;
    };
    for (int round = 0; round < 3; ++round) {
        envelope.step += median(rises()) / static_cast<double>(window);
    }
    // A loss only raises the envelope, so its falls show the scatter.
    std::vector<double> scatter = rises();
    envelope.threshold = std::max(0.7 * envelope.step, -4.0 * quantile(scatter, 0.05));
    std::erase_if(scatter, [&](double rise) { return std::abs(rise) > envelope.threshold; });
    for (const double rise : scatter) {
        envelope.step += rise / static_cast<double>(window * scatter.size());
    }
    return envelope;
}

/// Takes the stamps window by window, and judges each once enough have followed it.
class EnvelopeWalk {
public:
    explicit EnvelopeWalk(const Envelope& envelope) : envelope_(envelope), found_{StepFit(envelope.step)} {}

    void add(std::vector<double> times) {
        const double earliest = earliestOf(times, rowsAdded_, envelope_.step);
        rowsAdded_ += times.size();
        ahead_.push_back({std::move(times), earliest});
        if (ahead_.size() > windowsAhead) {
            judgeFirst();
        }
    }

    [[nodiscard]] bool isSound() const { return isSound_ && found_.jumps.size() <= mostJumps; }

    std::optional<DeliveryTimes> finish() {
        while (!ahead_.empty()) {
            judgeFirst();
        }
        found_.shortestLoss = envelope_.threshold;
        // A loss in most windows is a slower rate.
        const bool slows = 5 * found_.jumps.size() > 3 * (rowsAdded_ / envelope_.windowRows);
        return isSound() && !slows ? std::optional(std::move(found_)) : std::nullopt;
    }

private:
    struct Window {
        std::vector<double> times;
        double earliest = 0.0;
    };

    void judgeFirst() {
        const Window window = std::move(ahead_.front());
        ahead_.pop_front();
        behind_.push_back(window.earliest);
        if (behind_.size() > windowsBehind) {
            behind_.pop_front();
        }
        const auto offset = [&](std::size_t index) {
            return window.times[index] - envelope_.step * static_cast<double>(rowsJudged_ + index);
        };
        const double before = std::ranges::min(behind_);
        const double after = ahead_.empty()
                                 ? offset(window.times.size() - 1)
                                 : std::ranges::min_element(ahead_, {}, &Window::earliest)->earliest;
        // Near the end, too few rows follow to show that late ones are caught up.
        const double threshold = envelope_.threshold + (ahead_.size() < 2 ? 2.0 * found_.latest : 0.0);
        const double drift = 0.01 * envelope_.step * static_cast<double>(windowsAhead * envelope_.windowRows);
        isSound_ =
            isSound_ && before - after <= threshold + drift && after - before < longestJump * envelope_.step;
        std::size_t onTime = window.times.size(); // the rows before any jump
        const bool jumps = isSound_ && after - before > threshold;
        if (jumps) {
            while (onTime > 0 && offset(onTime - 1) > (before + after) / 2.0) {
                --onTime;
            }
            found_.jumps.push_back({static_cast<std::int64_t>(rowsJudged_ + onTime),
                                    std::llround((after - before) / envelope_.step)});
            behind_ = {after};
        }
        for (std::size_t index = 0; index < window.times.size(); ++index) {
            // The pace is that of each window's most punctual row, unless a stall has delayed them all.
            const bool isPunctual = index < onTime && offset(index) == window.earliest &&
                                    window.earliest - before <= envelope_.threshold;
            found_.fit.add(isPunctual ? window.times[index] : NAN,
                           isPunctual && std::exchange(startsStretch_, false));
            found_.latest = std::max(found_.latest, index < onTime ? offset(index) - before : 0.0);
        }
        startsStretch_ = startsStretch_ || jumps;
        rowsJudged_ += window.times.size();
    }

    Envelope envelope_;
    DeliveryTimes found_;
    std::deque<Window> ahead_;
    std::deque<double> behind_; ///< the earliest of the last windows since a jump
    std::size_t rowsAdded_ = 0;
    std::size_t rowsJudged_ = 0;
    bool startsStretch_ = false;
    bool isSound_ = true;
};

} // namespace

std::optional<DeliveryTimes> fitDeliveryTimes(std::span<const double> first,
                                              const std::function<std::optional<double>()>& next) {
    std::vector<double> filled(first.begin(), first.end());
    // A row without a stamp came no later than the next.
    for (std::size_t row = filled.size(); row-- > 1;) {
        filled[row - 1] = std::isnan(filled[row - 1]) ? filled[row] : filled[row - 1];
    }
    std::erase_if(filled, [](double time) { return std::isnan(time); });
    const std::size_t windowRows = windowRowsFor(filled);
    const Envelope envelope = windowRows >= leastWindowRows ? envelopeOf(filled, windowRows) : Envelope{};
    if (!std::isnormal(envelope.step) || envelope.step < 0.0) {
        return std::nullopt;
    }
    EnvelopeWalk walk(envelope);
    std::vector<double> window;
    double last = -std::numeric_limits<double>::infinity();
    while (const std::optional<double> time = next()) {
        if (*time < last || !walk.isSound()) {
            return std::nullopt;
        }
        last = std::max(last, *time);
        window.push_back(*time);
        if (window.size() == windowRows) {
            walk.add(std::exchange(window, {}));
        }
    }
    if (!window.empty()) {
        walk.add(std::move(window));
    }
    return walk.finish();
}

} // namespace chatter
