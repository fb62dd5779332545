#include "core/formats/sample_rate.h"

#include "core/base/error.h"

#include <fmt/core.h>

#include <cmath>

namespace chatter {

bool isUsableRate(double rateHz) {
    return rateHz >= minRateHz && rateHz <= maxRateHz;
}

double roundedRate(double rateHz, double tolerance) {
    for (const double multiple : {1000.0, 100.0, 10.0, 1.0}) {
        const double round = multiple * std::round(rateHz / multiple);
        if (std::abs(round - rateHz) <= tolerance * rateHz) {
            return round;
        }
    }
    const double scale = std::pow(10.0, 9.0 - std::floor(std::log10(rateHz)));
    return std::round(rateHz * scale) / scale;
}

double rateFromInterval(double seconds) {
    constexpr double singlePrecision = 1e-7;
    const double rateHz = 1.0 / seconds;
    return std::abs(std::round(rateHz) - rateHz) <= singlePrecision * rateHz ? std::round(rateHz) : rateHz;
}

double settleRate(const std::filesystem::path& path, std::optional<double> statedHz,
                  const ReadOptions& options, std::vector<std::string>& warnings) {
    if (options.rateHz) {
        constexpr double sameRate = 1e-6;
        if (statedHz && std::abs(*statedHz / *options.rateHz - 1.0) > sameRate) {
            warnings.push_back(fmt::format("{}: read at {:g} Hz as asked, though the file says {:g} Hz",
                                           path.string(), *options.rateHz, *statedHz));
        }
        return *options.rateHz;
    }
    if (!statedHz) {
        throw RateNeeded(
            fmt::format("{}: the file has no time column and states no sample rate", path.string()));
    }
    if (!isUsableRate(*statedHz)) {
        throw RateNeeded(
            fmt::format("{}: the file gives a sample rate of {:.10g} Hz, outside {} to {:.0f} Hz",
                        path.string(), *statedHz, minRateHz, maxRateHz));
    }
    return *statedHz;
}

} // namespace chatter
