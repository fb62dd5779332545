#include "core/calibrate/replay.h"

#include "core/analysis/replay.h"
#include "core/formats/reader.h"
#include "core/recordings/format_table.h"
#include "core/session/session.h"

#include <cmath>

namespace chatter {
namespace {

CutConditions toldOf(const CutConditions& known, bool withSpeed) {
    return withSpeed ? known : CutConditions{.cutting = known.cutting};
}

/// A session's speeds and teeth. Not its profile, since one fit must serve all the cuts.
StoredSettings storedConditions(const std::filesystem::path& file, bool withSpeed) {
    std::vector<SettingsChange> changes;
    if (isSession(file)) {
        for (const SettingsChange& change : Session(file).settings()) {
            const CutConditions& stored = change.settings.conditions;
            changes.push_back({change.index, {.conditions = toldOf(stored, withSpeed)}});
        }
    }
    return StoredSettings(changes);
}

} // namespace

ReplayEnd replayFromStart(const LabelledCut& cut, const ReplaySettings& settings,
                          const std::function<void(const Reading&)>& use, const std::stop_token& stop,
                          const std::function<void(double)>& progress) {
    constexpr std::size_t blockFrames = 4096;
    const std::unique_ptr<Reader> reader =
        openRecording(cut.file, {.rateHz = cut.rateHz, .group = cut.group, .columns = cut.columns});
    const std::vector<SpeedChange> speeds =
        settings.withSpeed ? reader->speeds() : std::vector<SpeedChange>();
    Replay analysis(
        reader->info(),
        speeds.empty() ? storedConditions(cut.file, settings.withSpeed) : StoredSettings(speeds),
        {.method = settings.method,
         .channels = cut.channels,
         .conditions = toldOf({cut.observed.speedRpm, cut.observed.teeth, cut.cutting}, settings.withSpeed),
         .profile = settings.profile});
    const double to = cut.observed.to.value_or(INFINITY);
    ReplayEnd end;
    while (!stop.stop_requested() && end.time <= to) {
        const std::optional<Block> block = reader->read(blockFrames);
        if (!block) {
            break;
        }
        for (const Reading& reading : analysis.push(*block).readings) {
            if (reading.time <= to) {
                use(reading);
            }
        }
        end.time = static_cast<double>(block->endIndex()) / reader->info().rateHz;
        if (progress) {
            progress(reader->progress());
        }
    }
    end.warnings = reader->takeWarnings();
    return end;
}

void replay(const LabelledCut& cut, const DetectorMethod& method, const Profile& profile,
            const std::function<void(const Reading&)>& use, const std::stop_token& stop,
            const std::function<void(double)>& progress) {
    double windowStart = 0.0;
    const auto useWithinStretch = [&](const Reading& reading) {
        if (windowStart >= cut.observed.from.value_or(0.0)) {
            use(reading);
        }
        windowStart = reading.time;
    };
    replayFromStart(cut, {std::string(method.name), profile}, useWithinStretch, stop, progress);
}

} // namespace chatter
