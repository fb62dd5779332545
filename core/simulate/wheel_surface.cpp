#include "core/simulate/wheel_surface.h"

#include "core/process/wheel/wheel.h"

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

/// Each wave of a dressed wheel, over the steady energy. At 0.3 a second it takes 25 s to saturate.
constexpr double roughness = 3e-4;
/// Grits break out and renew that roughness in this time, so that a quiet wheel can start to chatter again.
constexpr double renewalSeconds = 10.0;
// Fractions of the steady energy at which the limiter takes 1e-5 a revolution, and next to nothing.
constexpr double linearFraction = 0.3;
constexpr double untouchedFraction = 0.05;

} // namespace

WheelSurface::WheelSurface(const WheelRegeneration& wheel, const CutPlan& plan, double timeStep)
    : arc_(contactAngle(wheel, plan.depth)),
      arcHeight_(plan.depth / wheel.radius),
      weighted_(wheel.averaging == WheelRegeneration::Averaging::Weighted),
      steadyEnergy_(wheel.specificEnergy),
      cells_(fastFftSize(static_cast<std::size_t>(1.0 / (spindleHz(plan.speedRpm) * timeStep)))),
      cellsPerRadian_(static_cast<double>(cells_) / twoPi),
      highestWave_(static_cast<std::size_t>(twoPi / arc_)),
      renewal_(plan.processNoise > 0.0 ? roughness / std::sqrt(renewalSeconds * spindleHz(plan.speedRpm))
                                       : 0.0),
      random_(~plan.seed),
      fft_(cells_),
      history_(2 * cells_),
      strongestWave_(roughness * steadyEnergy_) {
    for (std::size_t edge = 0; edge < history_.size(); ++edge) {
        const double angle = static_cast<double>(edge) / cellsPerRadian_;
        edgeWeights_.push_back(weighted_ ? std::polar(1.0, -angle) : angle);
    }
    std::ranges::fill(fft_.bins(), 0.0);
    roughen(roughness);
    fft_.inverse();
    std::ranges::copy(fft_.samples(), history_.begin());
    before_.assign(fft_.samples().begin(), fft_.samples().end());
}

double WheelSurface::linearAmplitude() const {
    return linearFraction * steadyEnergy_;
}

double WheelSurface::turn(double angle, double change) {
    const auto cells = static_cast<double>(cells_);
    double position = (angle - start_) * cellsPerRadian_;
    const double slope = (change - lastChange_) / (position - lastPosition_);
    while (true) {
        const double sinceCentre = position - (static_cast<double>(written_) + 0.5);
        if (written_ < cells_ && sinceCentre >= 0.0) {
            history_[cells_ + written_] = limited(history_[written_] + change - slope * sinceCentre);
            ++written_;
        } else if (position >= cells) {
            finishRevolution();
            position -= cells;
        } else {
            break;
        }
    }
    lastPosition_ = position;
    lastChange_ = change;
    return meanOverArc(std::max(position, 0.0));
}

/// u / (1 + (u/u₀)⁸)^⅛, which stays below u₀: no part of the wheel cuts with negative energy.
double WheelSurface::limited(double energy) const {
    if (std::abs(energy) < untouchedFraction * steadyEnergy_) {
        return energy;
    }
    const double square = energy * energy / (steadyEnergy_ * steadyEnergy_);
    return energy / std::sqrt(std::sqrt(std::sqrt(1.0 + square * square * square * square)));
}

/// Applies the filter limit. Growing or precessing waves do not meet themselves after one revolution, and
/// filtering that seam would change their growth. So their change is first faded out along the revolution.
void WheelSurface::finishRevolution() {
    const double perCell = 1.0 / static_cast<double>(cells_);
    const std::span<double> samples = fft_.samples();
    const std::span<std::complex<double>> bins = fft_.bins();
    for (std::size_t cell = 0; cell < cells_; ++cell) {
        samples[cell] = (history_[cells_ + cell] - history_[cell]) * perCell;
    }
    fft_.forward();
    std::ranges::fill(bins.subspan(highestWave_ + 1), 0.0);
    fft_.inverse();
    for (std::size_t cell = 0; cell < cells_; ++cell) {
        samples[cell] = history_[cells_ + cell] - samples[cell] * (static_cast<double>(cell) + 0.5) * perCell;
    }
    fft_.forward();
    double strongest = 0.0;
    for (std::size_t wave = 0; wave < bins.size(); ++wave) {
        const bool forms = wave <= highestWave_;
        strongest = forms && wave > 0 ? std::max(strongest, std::norm(bins[wave])) : strongest;
        bins[wave] *= forms ? 0.0 : -perCell;
    }
    strongestWave_ = 2.0 * perCell * std::sqrt(strongest);
    if (renewal_ > 0.0) {
        roughen(renewal_);
    }
    fft_.inverse();
    for (std::size_t cell = 0; cell < cells_; ++cell) {
        before_[cell] = history_[cell] + samples[cell];
        history_[cell] = history_[cells_ + cell] + samples[cell];
    }
    start_ += twoPi;
    written_ = 0;
    tail_ = 0;
    head_ = 0;
    jumps_ = 0.0;
}

/// Puts every wave that can form into the bins, at a random phase.
void WheelSurface::roughen(double amplitude) {
    for (std::complex<double>& bin : fft_.bins().subspan(1, highestWave_)) {
        bin = std::polar(amplitude * steadyEnergy_ / 2.0, random_.uniform(0.0, twoPi));
    }
}

void WheelSurface::addEdge(std::size_t edge, double sign) {
    jumps_ += sign * (history_[edge] - history_[edge - 1]) * edgeWeights_[edge];
}

double WheelSurface::meanOverArc(double position) {
    const double from = position / cellsPerRadian_;
    const double to = from + arc_;
    for (const auto head = static_cast<std::size_t>(to * cellsPerRadian_); head_ < head;) {
        addEdge(++head_, 1.0);
    }
    for (const auto tail = static_cast<std::size_t>(position); tail_ < tail;) {
        addEdge(++tail_, -1.0);
    }
    if (!weighted_) {
        return (history_[head_] * to - history_[tail_] * from - jumps_.real()) / arc_;
    }
    const double ofJumps = jumps_.real() * std::cos(to) - jumps_.imag() * std::sin(to);
    return history_[tail_] + (history_[head_] - history_[tail_] - ofJumps) / arcHeight_;
}

} // namespace chatter
