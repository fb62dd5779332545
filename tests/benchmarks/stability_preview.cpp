// The real window while a slider or the point is dragged: how many new results a second are painted.
#include "tests/support/engineer.h"

#include <QApplication>
#include <QComboBox>
#include <QElapsedTimer>
#include <fmt/core.h>

#include <cmath>

using namespace chatter;
using test::Engineer;

namespace {

constexpr double dragSeconds = 3.0;
/// A common mouse reports 125 times a second.
constexpr std::chrono::milliseconds mousePeriod(8);

/// Counts the paints that show a result which no paint has shown before.
struct FrameCounter : QObject {
    bool eventFilter(QObject*, QEvent* event) override {
        frames += event->type() == QEvent::Paint && std::exchange(fresh, false) ? 1 : 0;
        return false;
    }

    bool fresh = false;
    int frames = 0;
};

template <typename Signal>
double framesPerSecond(const Engineer& user, QWidget& dragged, QPointF start, QWidget& watched,
                       Signal solved) {
    FrameCounter counter;
    watched.installEventFilter(&counter);
    QObject::connect(&user.jobs(), solved, &counter, [&] { counter.fresh = true; });
    QElapsedTimer clock;
    QEventLoop loop;
    QTimer hand;
    const auto seconds = [&] { return static_cast<double>(clock.elapsed()) / 1000.0; };
    hand.callOnTimeout([&] {
        // To and fro at an even pace.
        const double swing = std::asin(std::sin(twoPi * seconds())) / (pi / 2);
        Engineer::mouse(dragged, QEvent::MouseMove, start + QPointF(60.0 * swing, 0.0));
        if (seconds() > dragSeconds) {
            loop.quit();
        }
    });
    Engineer::mouse(dragged, QEvent::MouseButtonPress, start);
    clock.start();
    hand.start(mousePeriod);
    loop.exec();
    Engineer::mouse(dragged, QEvent::MouseMove, start);
    Engineer::mouse(dragged, QEvent::MouseButtonRelease, start);
    return counter.frames / seconds();
}

/// With every layer, or with the class alone where a stand-in's lobes are the preview of them all.
bool measure(const char* example, bool allLayers) {
    const Engineer user({1440, 860}, example);
    auto& layers = user.named<QComboBox>("Layer");
    auto& slider = user.named<QSlider>("Natural frequency");
    QWidget& canvas = *user.chart().canvas();
    fmt::print("{}\n", example);
    for (int layer = allLayers ? layers.count() - 1 : 0; layer >= 0 && user.settles(); --layer) {
        layers.setCurrentIndex(layer);
        const double rate =
            framesPerSecond(user, slider, Engineer::handleOf(slider), canvas, &StabilityJobs::chartSolved);
        const ChartGrid grid = user.chart().chart()->grid;
        fmt::print("{:20} {:5.1f} previews a second, of {} x {} cells\n", layers.currentText().toStdString(),
                   rate, grid.speedsRpm.count, grid.depths.count);
    }
    QElapsedTimer sinceRelease;
    sinceRelease.start();
    if (!QTest::qWaitFor([&] { return !user.jobs().busy(StabilityJobs::Task::Chart); }, 120'000)) {
        return false;
    }
    fmt::print("{:20} {:5} ms after the release, of {} x {} cells\n", "The finished chart",
               sinceRelease.elapsed(), user.chart().chart()->grid.speedsRpm.count,
               user.chart().chart()->grid.depths.count);
    if (!user.settles()) {
        return false;
    }
    fmt::print("{:20} {:5.1f} results a second\n", "The point",
               framesPerSecond(user, canvas, canvas.rect().center(),
                               *user.window.findChild<QWidget*>(QStringLiteral("result")),
                               &StabilityJobs::pointSolved));
    return true;
}

} // namespace

int main(int argc, char** argv) {
    const QApplication application(argc, argv);
    fmt::print("dragging in a window of 1440 x 860, on {} cores\n", std::thread::hardware_concurrency());
    bool met = true;
    for (const char* name : {"milling-1dof-light", "milling-4-flutes", "milling-deep-pocket", "milling-ball",
                             "turning-speed-variation"}) {
        met = measure(name, false) && met;
    }
    return measure("wheel-basic", true) && met ? 0 : 1;
}
