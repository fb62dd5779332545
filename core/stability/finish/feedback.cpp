#include "core/stability/finish/feedback.h"

#include <bit>

namespace chatter {
namespace {

constexpr std::size_t samplesPerWave = 8;
constexpr std::size_t fewestSamples = 2048;

} // namespace

Feedback::Feedback(const Cutter& cutter, double depth, int stride, std::size_t harmonics)
    : fft_(std::bit_ceil(std::max(fewestSamples, samplesPerWave * harmonics))) {
    constexpr int cornerSlices = 10;
    const std::vector<Slice> slices = slicesOf(cutter, {0.0, depth}, cornerSlices);
    const auto count = static_cast<double>(fft_.samples().size());
    const std::complex<double> heading = std::polar(1.0, cutter.feedAngle);
    const double step = twoPi / (stride * count);
    for (std::size_t sample = 0; sample < fft_.samples().size(); ++sample) {
        const auto now = static_cast<double>(sample);
        for (std::size_t tooth = 0; tooth < cutter.pitches.size(); ++tooth) {
            const EdgePose pose{now * step + cutter.positions[tooth], cutter.twist(tooth), cutter.feedAngle,
                                std::abs(cutter.pitchSlope(tooth)) * static_cast<double>(harmonics) / 2.0};
            forCuttingPoints(slices, pose, [&](const EdgePoint& point) {
                const EdgeAxes axes = point.slice.axesAt(point.sine, point.cosine);
                const double pitch = cutter.pitchAt(tooth, point.height);
                const double feed = cutter.feedPerEdge * cutter.edges * pitch / twoPi;
                const double standsOut =
                    cutter.runoutAt(tooth, point.height) - cutter.runoutAt(tooth + 1, point.height);
                touches_.push_back(
                    {.sample = sample,
                     .earlier = now + 2.0 * count - pitch / step,
                     .normal = axes.normal,
                     .cutting = cutter.law.cutting(axes),
                     .damping = cutter.law.damping / (point.slice.radius * step),
                     .width = point.width,
                     .rigidChip = feed * (heading.real() * axes.normal[0] + heading.imag() * axes.normal[1]) +
                                  point.slice.edgeSine * standsOut});
            });
        }
    }
}

void Feedback::takeSamples(std::span<const Harmonic<3>> motion) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        std::ranges::fill(fft_.bins(), 0.0);
        std::ranges::transform(motion, fft_.bins().begin(),
                               [axis](const Harmonic<3>& each) { return each[axis]; });
        fft_.inverse();
        places_[axis].assign(fft_.samples().begin(), fft_.samples().end());
    }
}

double Feedback::along(const Touch& touch, std::size_t sample) const {
    const std::size_t at = sample & (places_[0].size() - 1);
    return touch.normal[0] * places_[0][at] + touch.normal[1] * places_[1][at] +
           touch.normal[2] * places_[2][at];
}

double Feedback::chipChange(const Touch& touch) const {
    const auto then = static_cast<std::size_t>(touch.earlier);
    return along(touch, touch.sample) -
           std::lerp(along(touch, then), along(touch, then + 1), touch.earlier - std::floor(touch.earlier));
}

double Feedback::liftedShare(std::span<const Harmonic<3>> motion) {
    takeSamples(motion);
    double cutting = 0.0;
    double lifted = 0.0;
    for (const Touch& touch : touches_) {
        if (touch.rigidChip > 0.0) {
            cutting += touch.width;
            lifted += touch.rigidChip + chipChange(touch) < 0.0 ? touch.width : 0.0;
        }
    }
    return cutting > 0.0 ? lifted / cutting : 0.0;
}

std::vector<Harmonic<3>> Feedback::forceOf(std::span<const Harmonic<3>> motion) {
    takeSamples(motion);
    const std::size_t count = fft_.samples().size();
    std::array<std::vector<double>, 3> forces;
    forces.fill(std::vector<double>(count));
    for (const Touch& touch : touches_) {
        const double chip = chipChange(touch);
        const double plunge = (along(touch, touch.sample + 1) - along(touch, touch.sample + count - 1)) / 2.0;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            forces[axis][touch.sample] -=
                touch.width * (touch.cutting[axis] * chip + touch.damping * touch.normal[axis] * plunge);
        }
    }
    std::vector<Harmonic<3>> series(motion.size());
    for (std::size_t axis = 0; axis < 3; ++axis) {
        std::ranges::copy(forces[axis], fft_.samples().begin());
        fft_.forward();
        for (std::size_t k = 0; k < series.size(); ++k) {
            series[k][axis] = fft_.bins()[k] / static_cast<double>(count);
        }
    }
    return series;
}

} // namespace chatter
