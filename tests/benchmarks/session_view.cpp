// Opening, the first full view and zooms of a short and a long session, and the speed of recording.
#include "core/base/units.h"
#include "core/session/session.h"
#include "core/session/session_writer.h"

#include <QTemporaryDir>
#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <functional>

#include <sys/resource.h>

using namespace chatter;

namespace {

constexpr double rateHz = 51'200.0;
constexpr std::size_t pixels = 1200;
constexpr std::size_t viewedChannels = 4;

double secondsOf(const std::function<void()>& action) {
    const auto start = std::chrono::steady_clock::now();
    action();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// With a commit every quarter of a second. Its run is not ended, as after a kill.
void record(const std::filesystem::path& file, std::size_t channels, int seconds) {
    constexpr std::size_t frames = 12'800;
    constexpr int readingsPerCommit = 12;
    SessionWriter writer(file, {.stream = {rateHz, std::vector(channels, Channel{.name = "force"})}});
    const std::int64_t run = writer.beginRun({});
    std::vector<double> wave(frames);
    for (double index = 0.0; double& sample : wave) {
        sample = std::sin(twoPi * 200.0 * index / rateHz) + 0.01 * std::sin(index * index);
        index += 1.0;
    }
    const double taken = secondsOf([&] {
        for (int quarter = 0; quarter < 4 * seconds; ++quarter) {
            Block block(quarter * std::ssize(wave), channels, frames);
            for (std::size_t channel = 0; channel < channels; ++channel) {
                std::ranges::copy(wave, block.channel(channel).begin());
            }
            writer.write(block);
            for (int step = 0; step < readingsPerCommit; ++step) {
                writer.write(run,
                             std::vector{Reading{.time = (quarter + step / double{readingsPerCommit}) / 4.0,
                                                 .state = CutState::Stable,
                                                 .indicator = 0.05 * step}});
            }
            writer.commit();
        }
        writer.close();
    });
    fmt::print("{} channels, {} s: {} MB, recorded at {:.0f} times real time\n", channels, seconds,
               std::filesystem::file_size(file) / 1'000'000, seconds / taken);
}

/// Every waveform, one spectrogram and the indicator, of the middle `seconds`.
void view(const Session& session, double seconds) {
    const std::int64_t frames = std::min<std::int64_t>(std::llround(seconds * rateHz), session.frames());
    const FrameRange range{(session.frames() - frames) / 2, (session.frames() + frames) / 2};
    for (std::size_t channel = 0; channel < viewedChannels; ++channel) {
        std::ignore = session.envelope(channel, range, pixels);
    }
    std::ignore = session.spectrogram(0, range, pixels);
    std::ignore = session.readings(session.runs().at(0).id, static_cast<double>(range.first) / rateHz,
                                   static_cast<double>(range.end) / rateHz, pixels);
}

/// The median for each of two files, each time opened anew.
bool compare(std::string_view what, const std::array<std::filesystem::path, 2>& files, double shownSeconds) {
    constexpr std::size_t repeats = 9;
    std::array<std::vector<double>, 2> taken;
    for (std::size_t turn = 0; turn < 2 * repeats; ++turn) {
        std::optional<Session> session;
        const double opening = secondsOf([&] { std::ignore = session.emplace(files.at(turn % 2)).runs(); });
        taken.at(turn % 2).push_back(shownSeconds > 0.0 ? secondsOf([&] { view(*session, shownSeconds); })
                                                        : opening);
    }
    std::ranges::for_each(taken, std::ranges::sort);
    const double brief = taken[0][repeats / 2];
    const double lengthy = taken[1][repeats / 2];
    fmt::print("{:<12} {:7.1f} ms {:7.1f} ms {:5.2f}\n", what, 1000.0 * brief, 1000.0 * lengthy,
               lengthy / brief);
    return std::max(brief, lengthy) < std::min(1.0, 2.0 * std::min(brief, lengthy));
}

} // namespace

int main() {
    const QTemporaryDir temporary(QStringLiteral("/var/tmp/session-view-XXXXXX")); // /tmp may be memory
    if (!temporary.isValid()) {
        fmt::print("There is no room in /var/tmp.\n");
        return 1;
    }
    const std::filesystem::path folder = temporary.path().toStdString();
    const std::array files{folder / "3.chatter", folder / "30.chatter"};
    record(folder / "wide.chatter", 16, 30);
    record(files[0], viewedChannels, 180);
    record(files[1], viewedChannels, 1800);

    fmt::print("{:<12} {:>10} {:>10} ratio\n", "", "3 min", "30 min");
    bool met = compare("opening", files, 0.0);
    met = compare("full view", files, 1800.0) && met;
    for (const double seconds : {120.0, 60.0, 10.0, 1.0, 0.002}) {
        met = compare(fmt::format("{} s", seconds), files, seconds) && met;
    }
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    const auto megabytes = usage.ru_maxrss / 1000;
    fmt::print("peak memory {} MB\n", megabytes);
    return met && megabytes < 400 ? 0 : 1;
}
