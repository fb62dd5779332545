#include "core/setup_file/response_files.h"

#include "core/base/error.h"
#include "core/dynamics/response_curve.h"
#include "core/formats/frf_file.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

namespace fs = std::filesystem;

fs::path resolved(const fs::path& file) {
    std::error_code failure;
    const fs::path whole = fs::absolute(file, failure);
    const fs::path real = fs::weakly_canonical(whole, failure);
    return failure ? whole : real;
}

bool holds(const fs::path& file, const Frf& frf) {
    const auto same = [](auto one, auto other) {
        constexpr double rounding = 1e-4;
        return std::abs(one - other) <= rounding * std::abs(one);
    };
    try {
        const Frf stored = loadFrf(file).frf;
        return std::ranges::equal(stored.frequenciesHz, frf.frequenciesHz, same) &&
               std::ranges::equal(stored.receptance, frf.receptance, same);
    } catch (const Error&) {
        return false;
    }
}

} // namespace

MeasuredResponse loadResponse(Direction direction, const fs::path& file) {
    LoadedFrf loaded = loadFrf(file);
    if (loaded.guessedUnit.value_or("m") != "m") {
        throw Error(fmt::format("{} names no unit and does not look like m/N; convert it with the tap "
                                "command's --response-unit and --out",
                                file.string()));
    }
    MeasuredResponse response{direction, resolved(file).string(),
                              std::make_shared<const Frf>(std::move(loaded.frf))};
    [[maybe_unused]] const ResponseCurve usable(response);
    return response;
}

std::string storeResponse(const MeasuredResponse& response, const fs::path& setupFile) {
    const fs::path folder = resolved(setupFile).parent_path();
    std::error_code failure;
    if (fs::exists(response.file, failure)) {
        return resolved(response.file).lexically_proximate(folder).generic_string();
    }
    const std::string stem = fmt::format("{}-{}{}", setupFile.stem().string(),
                                         response.body == Body::Workpiece ? "workpiece-" : "",
                                         directionNames.at(indexOf(response.direction)));
    for (int number = 1;; ++number) {
        std::string name = number == 1 ? stem + ".uff" : fmt::format("{}-{}.uff", stem, number);
        if (!fs::exists(fs::symlink_status(folder / name, failure))) {
            saveFrf(*response.frf, folder / name);
            return name;
        }
        if (holds(folder / name, *response.frf)) {
            return name;
        }
    }
}

} // namespace chatter
