#include "core/calibrate/replay.h"

#include "core/io/reader.h"
#include "core/io/session/replay.h"
#include "core/io/session/session.h"

#include <cmath>

namespace chatter {
namespace {

/// A session's speeds and teeth. Not its profile, since one fit must serve all the cuts.
StoredSettings storedConditions(const std::filesystem::path& file) {
    std::vector<SettingsChange> changes;
    if (isSession(file)) {
        for (const SettingsChange& change : Session(file).settings()) {
            changes.push_back({change.index, {.conditions = change.settings.conditions}});
        }
    }
    return StoredSettings(changes);
}

} // namespace

void replay(const LabelledCut& cut, const DetectorMethod& method, const Profile& profile,
            const std::function<void(const Reading&)>& use, const std::stop_token& stop,
            const std::function<void(double)>& progress) {
    constexpr std::size_t blockFrames = 4096;
    const std::unique_ptr<Reader> reader =
        openRecording(cut.file, {.rateHz = cut.rateHz, .group = cut.group});
    Replay analysis(reader->info(), storedConditions(cut.file),
                    {.method = std::string(method.name),
                     .channels = cut.channels,
                     .conditions = cut.conditions,
                     .profile = profile});
    const double from = cut.from.value_or(0.0);
    const double to = cut.to.value_or(INFINITY);
    double windowStart = 0.0;
    while (!stop.stop_requested() && windowStart < to) {
        const std::optional<Block> block = reader->read(blockFrames);
        if (!block) {
            return;
        }
        for (const Reading& reading : analysis.push(*block).readings) {
            if (windowStart >= from && reading.time <= to) {
                use(reading);
            }
            windowStart = reading.time;
        }
        if (progress) {
            progress(reader->progress());
        }
    }
}

} // namespace chatter
