// The levels of a source's channels, measured on the thread that reads it and shown on another.
#pragma once

#include "core/monitor/source.h"

#include <cmath>
#include <mutex>

namespace chatter {

struct Level {
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    bool clipping = false;

    [[nodiscard]] bool heard() const { return least <= most; }
};

class LevelTap {
public:
    struct Look {
        std::optional<StreamInfo> stream; ///< once the source has opened
        std::vector<Level> levels;        ///< since the last look
        std::string warning;              ///< the latest since then
    };

    Look look();

    /// The same source, measured by `tap`.
    friend std::unique_ptr<Source> tapped(std::unique_ptr<Source> source, std::shared_ptr<LevelTap> tap);

private:
    class Tapped;

    std::mutex mutex_;
    Look look_;
};

} // namespace chatter
