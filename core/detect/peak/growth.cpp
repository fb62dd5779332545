#include "core/detect/peak/growth.h"

#include "core/base/units.h"

#include <algorithm>
#include <cmath>

namespace chatter::peak {
namespace {

// Noise or a steady line bends the foot of the curve, and saturation its top. Each end loses this factor,
// or this share of a short rise.
constexpr double bentFactor = 3.0;
constexpr double bentShare = 0.25;
// Of a long rise the upper part is the clearest.
constexpr double widestFactor = 20.0;
constexpr std::ptrdiff_t fewestPoints = 4;
constexpr double largestError = 0.2;
constexpr double largestLag = 1.3;

std::span<const GrowthPoint> growingPart(std::span<const GrowthPoint> points) {
    const auto atLeast = [](const GrowthPoint& point) { return point.ratio - noiseReach * point.floor; };
    const auto atMost = [](const GrowthPoint& point) { return point.ratio + noiseReach * point.floor; };
    const auto top = std::ranges::max_element(points, {}, atLeast);
    const auto foot = std::ranges::min_element(points.begin(), std::next(top), {}, atMost);
    const double rise = atLeast(*top) / atMost(*foot);
    if (rise < grownFactor) {
        return {};
    }
    const double bent = std::min(bentFactor, std::pow(rise, bentShare));
    const double high = top->ratio / bent;
    const double low = std::max(foot->ratio * bent, high / widestFactor);
    auto first = top;
    while (first != foot && std::prev(first)->ratio >= low) {
        --first;
    }
    return {first, std::find_if(first, top, [high](const GrowthPoint& point) { return point.ratio > high; })};
}

} // namespace

double Growth::ratioAt(double time) const {
    return startRatio * std::exp(rate * (time - start));
}

double Growth::dampingRatio() const {
    return -rate / (twoPi * hz);
}

bool Growth::goesOn(const GrowthPoint& now) const {
    return largestLag * now.ratio > ratioAt(now.time);
}

double Growth::timeFrom(double ratio, double threshold) const {
    return std::max(0.0, std::log(threshold / ratio) / rate);
}

std::optional<Growth> fitGrowth(std::span<const GrowthPoint> points) {
    const std::span<const GrowthPoint> part = points.empty() ? points : growingPart(points);
    if (std::ssize(part) < fewestPoints) {
        return std::nullopt;
    }
    const auto count = static_cast<double>(part.size());
    double meanTime = 0.0;
    double meanLog = 0.0;
    double meanHz = 0.0;
    for (const GrowthPoint& point : part) {
        meanTime += point.time / count;
        meanLog += std::log(point.ratio) / count;
        meanHz += point.hz / count;
    }
    double tt = 0.0;
    double ty = 0.0;
    double yy = 0.0;
    for (const GrowthPoint& point : part) {
        const double t = point.time - meanTime;
        const double y = std::log(point.ratio) - meanLog;
        tt += t * t;
        ty += t * y;
        yy += y * y;
    }
    const double rate = ty / tt;
    const double error = std::sqrt(std::max(0.0, yy - rate * ty) / (count - 2.0) / tt);
    if (!(error < largestError * rate)) {
        return std::nullopt;
    }
    const double start = part.front().time;
    return Growth{.start = start,
                  .end = part.back().time,
                  .startRatio = std::exp(meanLog + rate * (start - meanTime)),
                  .rate = rate,
                  .hz = meanHz};
}

} // namespace chatter::peak
