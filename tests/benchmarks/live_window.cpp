// The real window on 16 channels at 51.2 kHz from a source that cannot wait: frames, losses and memory.
#include "app/gui/shell/main_window.h"
#include "tests/support/scratch_settings.h"
#include "tests/support/tone_source.h"
#include "widgets/plot/plot.h"

#include <QApplication>
#include <QElapsedTimer>
#include <fmt/core.h>

#include <ctime>
#include <fstream>
#include <unistd.h>

using namespace chatter;

namespace {

constexpr double seconds = 70.0;
/// Just after the history has filled.
constexpr double earlySeconds = Traces::keptSeconds + 3.0;

double residentMb() {
    double pages = 0.0;
    std::ifstream("/proc/self/statm") >> pages >> pages;
    return pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / 1e6;
}

double threadSeconds() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

struct PaintCounter : QObject {
    bool eventFilter(QObject*, QEvent* event) override {
        paints += event->type() == QEvent::Paint ? 1 : 0;
        return false;
    }

    int paints = 0;
};

} // namespace

int main(int argc, char** argv) {
    const QApplication application(argc, argv);
    const test::ScratchSettings settings;
    PaintCounter counter;
    MainWindow window;
    window.resize(1920, 1080);
    window.show();
    for (Plot* plot : window.findChildren<Plot*>()) {
        if (plot->isVisible() && plot->name() == u"Spectrogram") {
            plot->canvas()->installEventFilter(&counter);
        }
    }

    const test::TonePlan plan{
        .rateHz = 51200, .channels = 16, .seconds = seconds, .canWait = false, .realTime = true};
    window.liveRun().setSettings({.conditions = {6000, 2}});
    window.liveRun().open(
        {QStringLiteral("16 channels"), [plan](auto) { return std::make_unique<test::ToneSource>(plan); }});

    QElapsedTimer clock;
    double earlyMb = 0.0;
    const Engine* engine = &window.liveRun().engine();
    QObject::connect(engine, &Engine::opened, [&] {
        clock.start();
        counter.paints = 0;
    });
    QObject::connect(engine, &Engine::frameReady, [&](const std::shared_ptr<const DisplayFrame>& frame) {
        if (earlyMb == 0.0 && frame->fresh.now >= earlySeconds) {
            earlyMb = residentMb();
        }
    });
    QObject::connect(engine, &Engine::finished, [&](const RunResult& result) {
        const double elapsed = static_cast<double>(clock.elapsed()) / 1000.0;
        const double allSeconds = static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
        fmt::print("16 channels at 51.2 kHz for {:.0f} s in a window of 1920 x 1080\n", result.time);
        fmt::print("frames painted   {:.1f} a second\n", counter.paints / elapsed);
        fmt::print("samples lost     {} of {}\n", result.summary.lostSamples,
                   result.summary.samples + result.summary.lostSamples);
        fmt::print("resident memory  {:.1f} MB at {:.0f} s, {:.1f} MB at the end\n", earlyMb, earlySeconds,
                   residentMb());
        fmt::print("share of a core  {:.0f} % window, {:.0f} % source and analysis\n",
                   100 * threadSeconds() / elapsed, 100 * (allSeconds - threadSeconds()) / elapsed);
        QApplication::exit(result.ending == Ending::Completed && counter.paints > 0 ? 0 : 1);
    });
    return QApplication::exec();
}
