// Reads a device for its levels alone.
#pragma once

#include "app/gui/shared/state/device_memory.h"
#include "app/gui/shared/state/level_tap.h"
#include "core/jobs/runner/job_runner.h"

#include <memory>
#include <utility>

namespace chatter {

/// It runs until it is cancelled. The channels keep the device's own names.
inline JobRunner::Job levelJob(DeviceSettings settings, std::shared_ptr<LevelTap> tap) {
    for (ChannelSetting& channel : settings.channels) {
        channel.name.clear();
    }
    return [settings = std::move(settings), tap = std::move(tap)](const std::stop_token& stop) {
        const std::unique_ptr<Source> source =
            tapped(openSource(settings.address.toStdString(), {.channels = settings.channels}), tap);
        while (!stop.stop_requested() && source->read(stop)) {
            source->takeWarnings();
        }
        return JobRunner::Delivery([] {});
    };
}

} // namespace chatter
