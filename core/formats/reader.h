// One interface to every recording format.
#pragma once

#include "core/formats/column_plan.h"
#include "core/signal/block.h"

#include <filesystem>
#include <memory>

namespace chatter {

struct ReadOptions {
    /// The sample rate of a file that states none. For one that does, it replaces the file's, with a warning.
    std::optional<double> rateHz;
    /// Of a file with several groups: a name, or a number from 1. Else the first, with a warning.
    std::optional<std::string> group;
    /// Only for delimited text and workbooks.
    ColumnPlan columns;
    /// If those were remembered for a TablePreview's heading, they hold for such tables alone, and a warning
    /// says so.
    std::string rememberedHeading;
};

/// The spindle's speed from a sample on; 0 while it stands.
struct SpeedChange {
    std::int64_t index = 0;
    double speedRpm = 0.0;
};

/// Channels of one rate and length.
struct ChannelGroup {
    std::string name;
    StreamInfo stream;
    std::int64_t frames = 0;
};

/// Streams a recording from its start; memory does not grow with its length.
class Reader {
public:
    virtual ~Reader() = default;
    [[nodiscard]] virtual const StreamInfo& info() const = 0;

    /// The next 1 to `maxFrames` frames, or nothing at the end. Throws Error on damage.
    /// A jump in time shows as a jump in the index; a missing or non-finite value as NaN.
    virtual std::optional<Block> read(std::size_t maxFrames) = 0;

    /// The part of the file read so far, from 0 to 1.
    [[nodiscard]] virtual double progress() const = 0;

    /// Warnings that have arisen since the last call, each naming its place.
    virtual std::vector<std::string> takeWarnings() = 0;

    /// The names of columns that are not among the channels, as they hold no numbers.
    [[nodiscard]] virtual std::vector<std::string> leftOutColumns() const { return {}; }

    /// All of the file's groups, if it has more than one.
    [[nodiscard]] virtual std::vector<ChannelGroup> groups() const { return {}; }

    /// Those of the column that ReadOptions::columns calls the speed.
    [[nodiscard]] virtual std::vector<SpeedChange> speeds() const { return {}; }
};

} // namespace chatter
