// Opens a source by its address, such as "file:cut.wav" or "sim:slot.toml?rpm=9000&depth=2".
#pragma once

#include "core/formats/column_plan.h"
#include "core/monitor/source.h"

#include <filesystem>
#include <string_view>

namespace chatter {

/// What the user says of one of a device's channels.
struct ChannelSetting {
    std::string name; ///< these two: empty to keep the device's
    std::string unit;
    std::optional<double> sensitivity; ///< the device's units, such as volts, for one `unit`

    bool operator==(const ChannelSetting&) const = default;
};

struct SourceOptions {
    std::optional<double> rateHz;         ///< for a recording that states none
    std::vector<ChannelSetting> channels; ///< in the device's order; may be fewer than it has
    std::optional<std::string> group;     ///< of a recording with several groups of channels
    ColumnPlan columns;                   ///< these two as in ReadOptions
    std::string rememberedHeading;
};

/// May take as long as opening the file or device does. Throws UsageError, RateNeeded or Error.
std::unique_ptr<Source> openSource(std::string_view address, const SourceOptions& options = {});

/// The address that replays this file, whatever characters its name holds.
std::string fileAddress(const std::filesystem::path& path);

/// The address of a simulated cut that begins to chatter and is quiet at the first advised speed.
std::string demoAddress();

} // namespace chatter
