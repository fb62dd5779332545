#include "core/signal/fft.h"

#include "core/base/units.h"

#include <fftw3.h>

#include <algorithm>
#include <mutex>

namespace chatter {
namespace {

// FFTW's planner is not thread-safe; executing a plan is.
std::mutex plannerMutex;

struct FreeBuffer {
    void operator()(void* buffer) const { fftw_free(buffer); }
};

struct DestroyPlan {
    void operator()(fftw_plan plan) const {
        const std::scoped_lock lock(plannerMutex);
        fftw_destroy_plan(plan);
    }
};

using Plan = std::unique_ptr<fftw_plan_s, DestroyPlan>;

} // namespace

// Plans are estimated, not measured, so that every run rounds alike.
struct RealFft::Plans {
    std::size_t size = 0;
    std::unique_ptr<double, FreeBuffer> samples;
    std::unique_ptr<fftw_complex, FreeBuffer> bins;
    Plan forward;
    Plan inverse;
};

RealFft::RealFft(std::size_t size) : plans_(std::make_unique<Plans>()) {
    plans_->size = size;
    plans_->samples.reset(fftw_alloc_real(size));
    plans_->bins.reset(fftw_alloc_complex(size / 2 + 1));
    if (!plans_->samples || !plans_->bins) {
        throw std::bad_alloc();
    }
    std::ranges::fill(samples(), 0.0);
    const std::scoped_lock lock(plannerMutex);
    plans_->forward.reset(fftw_plan_dft_r2c_1d(static_cast<int>(size), plans_->samples.get(),
                                               plans_->bins.get(), FFTW_ESTIMATE));
}

RealFft::RealFft(RealFft&&) noexcept = default;
RealFft& RealFft::operator=(RealFft&&) noexcept = default;
RealFft::~RealFft() = default;

std::span<double> RealFft::samples() {
    return {plans_->samples.get(), plans_->size};
}

std::span<std::complex<double>> RealFft::bins() {
    return {reinterpret_cast<std::complex<double>*>(plans_->bins.get()), plans_->size / 2 + 1};
}

void RealFft::forward() {
    fftw_execute(plans_->forward.get());
}

void RealFft::inverse() {
    if (!plans_->inverse) {
        const std::scoped_lock lock(plannerMutex);
        plans_->inverse.reset(fftw_plan_dft_c2r_1d(static_cast<int>(plans_->size), plans_->bins.get(),
                                                   plans_->samples.get(), FFTW_ESTIMATE));
    }
    fftw_execute(plans_->inverse.get());
}

struct ComplexFft::Plans {
    std::size_t size = 0;
    std::unique_ptr<fftw_complex, FreeBuffer> input;
    std::unique_ptr<fftw_complex, FreeBuffer> output;
    Plan forward;
    Plan inverse;
};

ComplexFft::ComplexFft(std::size_t size) : plans_(std::make_unique<Plans>()) {
    plans_->size = size;
    plans_->input.reset(fftw_alloc_complex(size));
    plans_->output.reset(fftw_alloc_complex(size));
    if (!plans_->input || !plans_->output) {
        throw std::bad_alloc();
    }
    const auto plan = [&](int sign) {
        const std::scoped_lock lock(plannerMutex);
        return fftw_plan_dft_1d(static_cast<int>(size), plans_->input.get(), plans_->output.get(), sign,
                                FFTW_ESTIMATE);
    };
    plans_->forward.reset(plan(FFTW_FORWARD));
    plans_->inverse.reset(plan(FFTW_BACKWARD));
}

ComplexFft::ComplexFft(ComplexFft&&) noexcept = default;
ComplexFft& ComplexFft::operator=(ComplexFft&&) noexcept = default;
ComplexFft::~ComplexFft() = default;

std::span<std::complex<double>> ComplexFft::input() {
    return {reinterpret_cast<std::complex<double>*>(plans_->input.get()), plans_->size};
}

std::span<const std::complex<double>> ComplexFft::output() const {
    return {reinterpret_cast<const std::complex<double>*>(plans_->output.get()), plans_->size};
}

void ComplexFft::forward() {
    fftw_execute(plans_->forward.get());
}

void ComplexFft::inverse() {
    fftw_execute(plans_->inverse.get());
}

std::size_t fastFftSize(std::size_t size) {
    for (std::size_t candidate = std::max<std::size_t>(size + size % 2, 2);; candidate += 2) {
        std::size_t rest = candidate;
        for (const std::size_t factor : {2U, 3U, 5U}) {
            while (rest % factor == 0) {
                rest /= factor;
            }
        }
        if (rest == 1) {
            return candidate;
        }
    }
}

std::vector<double> hannWindow(std::size_t size) {
    std::vector<double> window(size);
    for (std::size_t index = 0; index < size; ++index) {
        window[index] = 0.5 - 0.5 * std::cos(twoPi * static_cast<double>(index) / static_cast<double>(size));
    }
    return window;
}

} // namespace chatter
