#include "core/formats/frf/frf_shape.h"

#include "core/base/statistics.h"

#include <algorithm>

namespace chatter {
namespace {

using Complex = std::complex<double>;
using Values = std::span<const Complex>;

template <typename Part>
std::vector<double> partsOf(Values values, Part part) {
    std::vector<double> parts(values.size());
    std::ranges::transform(values, parts.begin(), part);
    return parts;
}

double realPart(Complex value) {
    return value.real();
}

double imaginaryPart(Complex value) {
    return value.imag();
}

double medianSize(Values values) {
    return median(partsOf(values, [](Complex value) { return std::abs(value); }));
}

/// The lowest lines of a measurement hold drift, which may dwarf the rest.
Values withoutLowest(Values values) {
    constexpr std::size_t share = 50;
    return values.subspan(values.size() / share);
}

/// Sums numbers to their balance: 1 if all are positive, -1 if all are negative.
class Balance {
public:
    void add(double number) {
        sum_ += number;
        size_ += std::abs(number);
    }
    [[nodiscard]] double value() const { return size_ > 0.0 ? sum_ / size_ : 0.0; }

private:
    double sum_ = 0.0;
    double size_ = 0.0;
};

double oneSidedness(const std::vector<double>& numbers) {
    Balance balance;
    std::ranges::for_each(numbers, [&balance](double number) { balance.add(number); });
    return std::abs(balance.value());
}

/// Positive if `to` lies anticlockwise of `from`.
double turn(Complex from, Complex to) {
    return (std::conj(from) * to).imag();
}

/// The Nyquist curve of a structure bends one way throughout. A force against a response does not.
bool bendsOneWay(Values values) {
    constexpr std::size_t fewestPoints = 32;
    constexpr double beyondChance = 5.0; // standard deviations of a sum of random signs
    constexpr double clearLead = 0.3;
    std::vector<Complex> points(values.begin(), values.end());
    while (points.size() >= fewestPoints) {
        double lead = 0.0;
        for (std::size_t index = 2; index < points.size(); ++index) {
            const double bend =
                turn(points[index - 1] - points[index - 2], points[index] - points[index - 1]);
            lead += (bend > 0.0 ? 1.0 : 0.0) - (bend < 0.0 ? 1.0 : 0.0);
        }
        const auto count = static_cast<double>(points.size());
        if (std::abs(lead) > std::max(beyondChance * std::sqrt(count), clearLead * count)) {
            return true;
        }
        // Noise hides the bend until enough lines are summed.
        for (std::size_t index = 0; index < points.size() / 2; ++index) {
            points[index] = points[2 * index] + points[2 * index + 1];
        }
        points.resize(points.size() / 2);
    }
    return false;
}

/// How often it passes from well above its median to well below, or back.
int swings(const std::vector<double>& numbers) {
    constexpr double wellOff = 0.1; // of the largest excursion
    const double middle = median(numbers);
    const auto [least, most] = std::ranges::minmax(numbers);
    const double margin = wellOff * std::max(most - middle, middle - least);
    int count = 0;
    double side = 0.0;
    for (const double number : numbers) {
        if (std::abs(number - middle) > margin) {
            count += side * (number - middle) < 0.0 ? 1 : 0;
            side = number - middle;
        }
    }
    return count;
}

/// Most of a force record, or of a dead channel, may be one number.
bool mostlyStill(const std::vector<double>& numbers) {
    return 2 * std::ranges::count(numbers, median(numbers)) > std::ssize(numbers);
}

template <typename Term>
double balanceInBand(const Frf& frf, Term term) {
    Balance balance;
    for (std::size_t line = 1; line < frf.frequenciesHz.size(); ++line) {
        const double hz = frf.frequenciesHz[line];
        if (hz > frf.lowHz && hz <= frf.highHz) {
            // As mobility, which favours neither end of the band.
            balance.add(term(hz * frf.receptance[line - 1], hz * frf.receptance[line]));
        }
    }
    return balance.value();
}

} // namespace

bool looksLikeFrf(Values values) {
    constexpr int swingsOfFourModes = 8; // a ringing or noisy signal has more
    const std::vector<double> real = partsOf(values, realPart);
    const std::vector<double> imaginary = partsOf(values, imaginaryPart);
    if (values.empty() || mostlyStill(real) || mostlyStill(imaginary)) {
        return false;
    }
    return bendsOneWay(values) || std::max(swings(real), swings(imaginary)) <= swingsOfFourModes;
}

std::string guessResponseUnit(Values values) {
    constexpr double softestStructure = 1e-4; // m/N; as an accelerance it would be a mass of ten tonnes
    constexpr double nearlyOneSided = 0.9;
    constexpr std::size_t lowShare = 10;
    constexpr double flat = 0.5;
    const Values clear = withoutLowest(values);
    // What takes up energy keeps its sign: the real part of a mobility, the imaginary part of the others.
    const double real = oneSidedness(partsOf(clear, realPart));
    // The real part of a mass's accelerance keeps its sign too, but a mobility is imaginary below the modes.
    const Values low = clear.first(clear.size() / lowShare + 1);
    const bool startsImaginary =
        median(partsOf(low, [](Complex value) { return std::abs(value.imag()) - std::abs(value.real()); })) >
        0.0;
    if (startsImaginary && real > nearlyOneSided && real > oneSidedness(partsOf(clear, imaginaryPart))) {
        return "m/s";
    }
    const double size = medianSize(clear);
    if (size < softestStructure) {
        return "m";
    }
    // Below the modes a receptance is level, while an accelerance falls to nothing.
    return medianSize(low) > flat * size ? "µm" : "m/s2";
}

double endOfDrift(const Frf& frf) {
    constexpr double reach = 1.25;        // in frequency, to step over noise but not over a mode
    constexpr std::size_t leastLines = 3; // the same where the lines are far apart
    constexpr double clearFall = 3.0;
    constexpr double highestShare = 0.1; // of the band; a longer fall is a mass line
    const std::vector<double>& hz = frf.frequenciesHz;
    std::size_t lowest = 0;
    for (std::size_t line = 1;
         line < hz.size() && (line <= lowest + leastLines || hz[line] <= reach * hz[lowest]); ++line) {
        lowest = std::abs(frf.receptance[line]) < std::abs(frf.receptance[lowest]) ? line : lowest;
    }
    const bool drifts = std::abs(frf.receptance.front()) > clearFall * std::abs(frf.receptance[lowest]);
    return drifts ? std::max(hz.front(), std::min(hz[lowest], highestShare * hz.back())) : hz.front();
}

bool turnsBackwards(const Frf& frf) {
    constexpr double clearly = 0.5;
    return balanceInBand(frf, turn) > clearly;
}

bool givesOutEnergy(const Frf& frf) {
    return balanceInBand(frf, [](Complex /*before*/, Complex value) { return value.imag(); }) > 0.0;
}

} // namespace chatter
