// The Fourier transform on FFTW. Objects on different threads are independent.
#pragma once

#include <complex>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

namespace chatter {

class RealFft {
public:
    explicit RealFft(std::size_t size);
    RealFft(RealFft&&) noexcept;
    RealFft& operator=(RealFft&&) noexcept;
    ~RealFft();

    /// The `size` samples: input of forward(), output of inverse().
    [[nodiscard]] std::span<double> samples();
    /// The `size / 2 + 1` bins: output of forward(), input of inverse().
    [[nodiscard]] std::span<std::complex<double>> bins();

    /// Leaves the samples as they are.
    void forward();
    /// Not normalised: forward() then inverse() multiplies by `size`. Overwrites the bins.
    void inverse();

private:
    struct Plans;
    std::unique_ptr<Plans> plans_;
};

/// Neither direction is normalised, and both leave the input as it is.
class ComplexFft {
public:
    explicit ComplexFft(std::size_t size);
    ComplexFft(ComplexFft&&) noexcept;
    ComplexFft& operator=(ComplexFft&&) noexcept;
    ~ComplexFft();

    [[nodiscard]] std::span<std::complex<double>> input();
    [[nodiscard]] std::span<const std::complex<double>> output() const;

    void forward();
    void inverse();

private:
    struct Plans;
    std::unique_ptr<Plans> plans_;
};

/// The smallest even size of at least `size` with no prime factor above 5.
std::size_t fastFftSize(std::size_t size);

/// The periodic Hann window.
std::vector<double> hannWindow(std::size_t size);

} // namespace chatter
