// Reads a recording or session of any format that the programs read, in constant memory.
#pragma once

#include <chatterscope/error.h>

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace chatterscope {

struct Channel {
    std::string name; ///< UTF-8, as is all text
    std::string unit; ///< empty if unknown
    /// The magnitude at which the converter clips, if known. A clipped cut is never called stable.
    std::optional<double> fullScale;
};

/// Consecutive samples. Lost ones show as a jump in `firstIndex`, and a missing value as NaN.
struct Samples {
    std::int64_t firstIndex = 0;               ///< time is index over rate
    std::vector<std::vector<double>> channels; ///< all of one length
};

struct ReadOptions {
    std::optional<double> rateHz;     ///< for a file that states none, or a wrong one
    std::optional<std::string> group; ///< of a file with several: a name, or a number from 1
};

class Recording {
public:
    explicit Recording(const std::filesystem::path& file, const ReadOptions& options = {});
    Recording(Recording&&) noexcept;
    Recording& operator=(Recording&&) noexcept;
    ~Recording();

    [[nodiscard]] double rateHz() const;
    [[nodiscard]] std::vector<Channel> channels() const;

    /// The next samples, or nothing at the end.
    std::optional<Samples> read();

    /// Those that have arisen since the last call, each naming its place.
    std::vector<std::string> takeWarnings();

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace chatterscope
