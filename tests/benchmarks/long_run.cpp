// Hours of signal through the live engine, with display frames and no recording: memory and time stamps.
// `long_run METHOD HOURS` runs one method; otherwise each runs for eight hours.
#include "core/jobs/live/engine.h"
#include "tests/support/shift_source.h"

#include <QCoreApplication>
#include <fmt/core.h>
#include <unistd.h>

#include <ctime>
#include <fstream>

namespace chatter {
namespace {

using test::ShiftPlan;

constexpr double secondsPerHour = 3600.0;
constexpr std::size_t parts = 8;

double residentMegabytes() {
    double all = 0.0;
    double resident = 0.0;
    std::ifstream("/proc/self/statm") >> all >> resident;
    return resident * static_cast<double>(sysconf(_SC_PAGESIZE)) / 1e6;
}

/// The worst of something's errors, in s.
struct Errors {
    std::size_t count = 0;
    double worst = 0.0;

    void add(double error) {
        ++count;
        worst = std::max(worst, std::abs(error));
    }
};

/// An eighth of the run.
struct Part {
    double megabytes = 0.0; ///< at its end
    Errors episodes;
    Errors gaps;
    Errors waveform;
};

AnalysisSettings settingsFor(const DetectorMethod& method) {
    AnalysisSettings settings{.method = std::string(method.name),
                              .conditions = {ShiftPlan::speedRpm, ShiftPlan::teeth}};
    if (method.name == "auto") {
        settings.channels = {"Fx"};
    } else if (method.name == "revolution") {
        settings.channels = {"Fx", "Fy"};
    } else if (method.name == "band-rms") {
        settings.profile["band-rms"] = {{"band_low_hz", 800.0}, {"band_high_hz", 1100.0}, {"threshold", 5.0}};
    } else if (method.name == "grinding-ratio") {
        settings.profile["grinding-ratio"] = {{"g1_below", 10.0}, {"g2_below", 10.0}, {"g3_above", 1.5}};
    }
    return settings;
}

std::array<Part, parts> measure(const DetectorMethod& method, const ShiftPlan& plan) {
    std::array<Part, parts> result;
    const auto partAt = [&](double time) -> Part& {
        const auto part = static_cast<std::size_t>(time * parts / static_cast<double>(plan.end()));
        return result[std::min(part, parts - 1)];
    };
    Engine engine;
    Traces shown;
    QObject::connect(&engine, &Engine::frameReady, [&](const std::shared_ptr<const DisplayFrame>& frame) {
        shown.append(frame->fresh);
        partAt(shown.now).megabytes = residentMegabytes();
        if (shown.channel == ShiftPlan::clockChannel) {
            for (const EnvelopePoint& point : frame->fresh.envelope) {
                partAt(point.time).waveform.add(point.time - point.low);
            }
        }
    });
    QObject::connect(&engine, &Engine::gapFound, [&](const Gap& gap) {
        const double start = static_cast<double>(gap.firstIndex) / ShiftPlan::rateHz;
        const double end = static_cast<double>(gap.firstIndex + gap.frames) / ShiftPlan::rateHz;
        partAt(start).gaps.add(std::hypot(plan.error(start, plan.gap), plan.error(end, plan.gap + 1)));
    });
    QObject::connect(&engine, &Engine::failed, [](double /*time*/, const Failure& failure) {
        fmt::print("{}\n", english(failure.message));
    });
    QObject::connect(&engine, &Engine::finished, [&](const RunResult& run) {
        for (const Episode& episode : run.summary.episodes) {
            partAt(episode.start).episodes.add(plan.error(episode.start, plan.chatterStart));
        }
        QCoreApplication::quit();
    });
    engine.start({.open = [plan] { return std::make_unique<test::ShiftSource>(plan); },
                  .settings = settingsFor(method),
                  .display = true});
    engine.showChannel(ShiftPlan::clockChannel);
    QCoreApplication::exec();
    return result;
}

void run(const DetectorMethod& method, double hours) {
    ShiftPlan plan;
    plan.cycles = std::max<std::int64_t>(std::llround(hours * secondsPerHour) / plan.cycle, parts);
    const std::clock_t before = std::clock();
    const std::array<Part, parts> result = measure(method, plan);
    const double busy = static_cast<double>(std::clock() - before) / CLOCKS_PER_SEC;
    std::size_t episodes = 0;
    std::size_t gaps = 0;
    for (const Part& part : result) {
        episodes += part.episodes.count;
        gaps += part.gaps.count;
    }
    const Part& first = result.front();
    const Part& last = result.back();
    const auto seconds = static_cast<double>(plan.end());
    fmt::print("{}: {:g} h at {:.0f} times real time a core; {} episodes and {} gaps found, of {} each\n",
               method.name, seconds / secondsPerHour, seconds / busy, episodes, gaps, plan.cycles);
    fmt::print("  resident memory after the last eighth over that after the first: {:.3f} ({:.1f} MB)\n",
               last.megabytes / first.megabytes, last.megabytes);
    for (const auto& [name, errors] : {std::pair("episodes' starts", &Part::episodes),
                                       {"gaps", &Part::gaps},
                                       {"frames' waveform points", &Part::waveform}}) {
        fmt::print(
            "  worst error of the {}: {:.3g} s of {} in the first eighth, {:.3g} s of {} in the last\n", name,
            (first.*errors).worst, (first.*errors).count, (last.*errors).worst, (last.*errors).count);
    }
    std::fflush(stdout);
}

} // namespace
} // namespace chatter

int main(int argc, char** argv) {
    const QCoreApplication application(argc, argv);
    const QStringList words = QCoreApplication::arguments();
    if (words.size() == 3) {
        chatter::run(chatter::detectorMethod(words[1].toStdString()), words[2].toDouble());
        return 0;
    }
    for (const chatter::DetectorMethod& method : chatter::detectorMethods()) {
        chatter::run(method, 8.0);
    }
    return 0;
}
