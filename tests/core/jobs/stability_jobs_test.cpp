#include "core/base/error.h"
#include "core/jobs/stability/stability_jobs.h"
#include "core/process/turning/turning.h"
#include "tests/support/test_table.h"

#include <QTest>

#include <algorithm>
#include <atomic>
#include <semaphore>

using namespace chatter;
using namespace std::chrono_literals;

namespace {

using Task = StabilityJobs::Task;

constexpr int patience = 60'000;
constexpr ChartGrid largeGrid{{1000.0, 2000.0, 400}, {0.001, 0.01, 300}};

/// Answers everything with its first mode's frequency, which so tells what setup a result belongs to.
class EchoModel : public Model {
public:
    EchoModel(double mark, std::function<void()> perColumn) : mark_(mark), perColumn_(std::move(perColumn)) {}

    [[nodiscard]] const ModelTraits& traits() const override { return traits_; }
    [[nodiscard]] PointResult solve(const OperatingPoint& point) const override {
        if (point.depth >= traits_.deepest) {
            throw UsageError("too deep");
        }
        return {.stability = Stability::Stable, .chatterHz = mark_};
    }
    [[nodiscard]] NyquistPlot nyquist(const OperatingPoint&) const override { return {}; }
    void solveColumn(double, std::span<const double>, Layer, std::span<Cell> cells,
                     const std::stop_token&) const override {
        perColumn_();
        std::ranges::fill(cells, Cell{Stability::Stable, static_cast<float>(mark_)});
    }
    [[nodiscard]] std::vector<StableBand> stableBands(double, double, const std::stop_token&) const override {
        return {{}};
    }

private:
    double mark_;
    std::function<void()> perColumn_;
    ModelTraits traits_{.layers = {Layer::Class, Layer::Growth, Layer::Frequency}, .deepest = 1.0};
};

class SlowPointModel : public EchoModel {
public:
    explicit SlowPointModel(std::counting_semaphore<>& begun) : EchoModel(0.0, {}), begun_(begun) {}

    [[nodiscard]] PointResult solve(const OperatingPoint&) const override {
        begun_.release();
        std::this_thread::sleep_for(400ms);
        return {.doubt = "It did not converge."};
    }

private:
    std::counting_semaphore<>& begun_;
};

Setup marked(double mark) {
    return {.modes = {{.frequencyHz = mark, .dampingRatio = 0.05, .stiffness = 1e8}},
            .process = Turning{.kf = 1e9, .feedPerRev = 1e-4}};
}

struct Rig {
    explicit Rig(const std::function<void()>& perColumn = [] { std::this_thread::sleep_for(200us); })
        : jobs([perColumn](const Setup& setup, const SolverChoice&) {
              return std::make_unique<EchoModel>(setup.modes.front().frequencyHz, perColumn);
          }) {
        QObject::connect(&jobs, &StabilityJobs::chartSolved,
                         [this](const SolvedChart& solved) { charts.push_back(solved); });
        QObject::connect(&jobs, &StabilityJobs::pointSolved,
                         [this](const SolvedPoint& solved) { points.push_back(solved); });
        jobs.open(marked(100));
        jobs.setView(largeGrid, Layer::Frequency);
    }

    [[nodiscard]] bool settles() const {
        return QTest::qWaitFor([this] { return !jobs.busy(); }, patience);
    }

    std::vector<SolvedChart> charts;
    std::vector<SolvedPoint> points;
    StabilityJobs jobs;
};

float markOf(const SolvedChart& solved) {
    return solved.chart->cells.back().value;
}

} // namespace

class StabilityJobsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aCoarseChartComesBeforeTheFullOne() {
        Rig rig;
        QVERIFY(rig.settles());
        // On a busy machine, drafts lie between them.
        QVERIFY(rig.charts.size() >= 2U);
        QVERIFY(rig.charts[0].preview &&
                rig.charts[0].chart->cells.size() < rig.charts.back().chart->cells.size());
        QVERIFY(!rig.charts.back().preview && rig.charts.back().chart->grid == largeGrid);
        QCOMPARE(std::ranges::count(rig.charts, false, &SolvedChart::preview), 1);
    }

    void endlessChangesDoNotStarveThePreviewAndItNeverGoesBack() {
        Rig rig;
        int mark = 100;
        while (rig.charts.size() < 10) {
            QVERIFY(mark < 40'000);
            rig.jobs.edit(marked(++mark));
            QTest::qWait(1);
        }
        QVERIFY(rig.settles());
        QVERIFY(std::ranges::is_sorted(rig.charts, {}, markOf));
        QCOMPARE(markOf(rig.charts.back()), static_cast<float>(mark));
        QVERIFY(!rig.charts.back().preview);
    }

    void aFinishedChartOfAnotherSetupOrLayerIsDropped() {
        std::counting_semaphore<> columns(0);
        Rig rig([&] { columns.release(); });
        // No events are handled meanwhile, so the chart waits at the door.
        const auto previewIsSolved = [&] {
            std::size_t left = PreviewSize().coarsen(largeGrid).speedsRpm.count;
            while (left > 0 && columns.try_acquire_for(60s)) {
                --left;
            }
            return left == 0;
        };
        QVERIFY(previewIsSolved());
        rig.jobs.open(marked(200));
        rig.jobs.setView(largeGrid, Layer::Frequency);
        QVERIFY(previewIsSolved());
        rig.jobs.setView(largeGrid, Layer::Growth);
        QVERIFY(rig.settles());
        QVERIFY(!rig.charts.empty());
        for (const SolvedChart& solved : rig.charts) {
            QCOMPARE(markOf(solved), 200.0F);
            QCOMPARE(solved.chart->layer, Layer::Growth);
        }
    }

    void thePointDoesNotWaitForTheChart() {
        std::atomic<bool> open = false;
        Rig rig([&] { open.wait(false); });
        bool tried = false;
        connect(&rig.jobs, &StabilityJobs::simulated, [&] { tried = true; });
        rig.jobs.setPoint({1500.0, 0.002});
        const bool arrived = QTest::qWaitFor([&] { return tried && !rig.points.empty(); }, patience);
        open = true;
        open.notify_all();
        QVERIFY(arrived);
        QVERIFY(rig.charts.empty());
    }

    void aFailureComesBackAsAMessage() {
        Rig rig;
        std::map<Task, QString> messages;
        connect(&rig.jobs, &StabilityJobs::failed, [&](Task task, const Message& text) {
            messages[task] = QString::fromStdString(english(text));
        });
        rig.jobs.setPoint({1500.0, 2.0});
        QVERIFY(rig.settles());
        QCOMPARE(messages[Task::Point], u"too deep");
        QVERIFY(!messages.contains(Task::Chart));
    }

    void aNewerJobStopsTheRunningOneAndSoDoesQuitting() {
        std::counting_semaphore<> begun(0);
        std::atomic<int> stopped = 0;
        int delivered = 0;
        const auto endless = [&](const std::stop_token& stop) -> JobRunner::Delivery {
            begun.release();
            while (!stop.stop_requested()) {
                std::this_thread::sleep_for(1ms);
            }
            ++stopped;
            return [&] { ++delivered; };
        };
        {
            JobRunner runner(JobRunner::Overtaken::Cancelled, {});
            for (int job = 0; job < 2; ++job) {
                runner.run(endless);
                QVERIFY(begun.try_acquire_for(60s));
            }
            QCoreApplication::processEvents();
        }
        QCoreApplication::processEvents();
        QCOMPARE(stopped.load(), 2);
        QCOMPARE(delivered, 0);
    }

    void quittingDoesNotWaitForAJobThatIgnoresItsStop() {
        const auto begun = std::make_shared<std::binary_semaphore>(0);
        const auto released = std::make_shared<std::binary_semaphore>(0);
        const auto ended = std::make_shared<std::atomic<bool>>(false);
        {
            JobRunner runner(JobRunner::Overtaken::Finishes, {});
            runner.run([begun, released, ended](const std::stop_token&) -> JobRunner::Delivery {
                begun->release();
                (void)released->try_acquire_for(30s);
                *ended = true;
                return [] { QFAIL("delivered"); };
            });
            QVERIFY(begun->try_acquire_for(60s));
        }
        QVERIFY(!*ended);
        released->release();
        QTRY_VERIFY(*ended);
    }

    void aSlowPointThatWasOvertakenIsNotShown() {
        std::counting_semaphore<> begun(0);
        StabilityJobs jobs(
            [&](const Setup&, const SolverChoice&) { return std::make_unique<SlowPointModel>(begun); });
        std::vector<double> speedsRpm;
        connect(&jobs, &StabilityJobs::pointSolved,
                [&](const SolvedPoint& solved) { speedsRpm.push_back(solved.point.speedRpm); });
        bool cured = false;
        connect(&jobs, &StabilityJobs::adviceFound, [&] { cured = true; });
        jobs.open(marked(100));
        jobs.setPoint({1000.0, 0.002});
        // The point and its loop.
        QVERIFY(begun.try_acquire_for(60s) && begun.try_acquire_for(60s));
        jobs.setPoint({2000.0, 0.002});
        QTRY_VERIFY_WITH_TIMEOUT(!jobs.busy(), patience);
        QCOMPARE(speedsRpm.back(), 2000.0);
        QCOMPARE(speedsRpm.size(), 1U);
        // Its own reason stands.
        QVERIFY(!cured);
    }

    void draftsReachTheFullChartOrStopWithinTheBudget() {
        const auto last = [](std::chrono::duration<double> perCell) {
            const auto cost = [&](const ChartGrid& grid) {
                return perCell * static_cast<double>(grid.speedsRpm.count * grid.depths.count);
            };
            ChartGrid grid = firstDraft(largeGrid);
            while (const std::optional<ChartGrid> next = nextDraft(largeGrid, grid, cost(grid), 10s)) {
                grid = *next;
            }
            return std::pair{grid, cost(grid)};
        };
        QVERIFY(last(50us).first == largeGrid);
        QVERIFY(last(1ms).second > 5s && last(1ms).second <= 10s);
    }

    void thePreviewSettlesAtItsBudget_data() {
        QTest::addColumn<double>("secondsPerCell");
        QTest::newRow("quick model") << 3e-7;
        QTest::newRow("slow model") << 4e-5;
    }
    void thePreviewSettlesAtItsBudget() {
        QFETCH(double, secondsPerCell);
        PreviewSize size;
        std::chrono::duration<double> took{};
        for (int round = 0; round < 20; ++round) {
            const ChartGrid grid = size.coarsen(largeGrid);
            took = 1s * secondsPerCell * static_cast<double>(grid.speedsRpm.count * grid.depths.count);
            size.learn(grid, took);
        }
        QVERIFY(took <= PreviewSize::budget && took > 0.8 * PreviewSize::budget);
    }
};

CHATTER_TEST(StabilityJobsTest)
#include "stability_jobs_test.moc"
