// The pane of `peak-ratio`, fed by its detector with passes in which a line grows at a known rate.
#include "core/base/random.h"
#include "core/base/units.h"
#include "tests/support/test_table.h"
#include "widgets/detect/method_pane.h"
#include "widgets/detect/peak_growth_plot.h"

#include <QComboBox>
#include <QLabel>
#include <QSignalSpy>
#include <QTabWidget>
#include <QTest>

using namespace chatter;

namespace {

/// Passes of 4 s after 2 s of air each. The ratio is 0.01 exp(0.07 t) in cutting time.
std::vector<Reading> passes(int count) {
    constexpr double rateHz = 4000.0;
    Block block(0, 1, static_cast<std::size_t>((6 * count + 1) * rateHz));
    Random random(1);
    double cutting = 0.0;
    for (double index = 0.0; double& sample : block.channel(0)) {
        const double time = index++ / rateHz;
        sample = 0.3 * random.noise();
        if (std::fmod(time, 6.0) >= 2.0) {
            cutting += 1.0 / rateHz;
            sample += 100.0 + 3.0 * random.noise() + 4.0 * std::sin(twoPi * 45.0 * time) +
                      std::exp(0.07 * cutting) * std::sin(twoPi * 455.0 * time);
        }
    }
    const DetectorMethod& method = detectorMethod("peak-ratio");
    std::vector<Reading> readings;
    method.create({rateHz, {{"Fz", "N", {}}}}, {}, tuningOf(method, {}))->push(block, readings);
    return readings;
}

} // namespace

class PeakPaneTest : public QObject {
    Q_OBJECT

    std::unique_ptr<MethodPane> pane_;

    Plot& showTab(int index) {
        auto* tabs = pane_->findChild<QTabWidget*>();
        tabs->setCurrentIndex(index);
        return *qobject_cast<Plot*>(tabs->currentWidget());
    }

    [[nodiscard]] QString figures() const {
        return pane_->findChild<QLabel*>(QStringLiteral("peakFigures"))->text().replace(QChar::Nbsp, u' ');
    }

    [[nodiscard]] double figureBefore(const QString& unit) const {
        return figures().section(unit, 0, 0).trimmed().section(u' ', -1).toDouble();
    }

private Q_SLOTS:
    void init() {
        QLocale::setDefault(QLocale::c());
        pane_.reset(createMethodPane(detectorMethod("peak-ratio")));
        pane_->resize(540, 300);
        pane_->show();
        QVERIFY(QTest::qWaitForWindowExposed(pane_.get()));
        pane_->add(passes(9), {.removalRate = 0.5e-6});
    }

    void cleanup() { pane_.reset(); }

    void showsGrowthDampingAndTimeLeft() {
        QCOMPARE(pane_->size(), QSize(540, 300));
        QVERIFY2(figures().contains(u"455.0 Hz (rising)"), qPrintable(figures()));
        QVERIFY(std::abs(figureBefore(QStringLiteral("/s")) - 0.07) < 0.003);
        QVERIFY(std::abs(figureBefore(QStringLiteral("%")) + 0.07 / (twoPi * 455.0) / percent) < 1e-4);
        QVERIFY(std::abs(figureBefore(QStringLiteral("s of")) - (std::log(20.0) / 0.07 - 35.5)) < 1.0);
    }

    void plotsTheLineInEverySecond() {
        const PlotTable table = showTab(0).table();
        QCOMPARE(table.rows.size(), 36U);
        for (const std::vector<double>& row : table.rows) {
            QVERIFY(std::abs(row[1] - 0.01 * std::exp(0.07 * row[0])) < 0.005);
        }
    }

    void hasOneSpectrumASecondAndOneAPass() {
        QCOMPARE(showTab(1).table().rows.size(), 36U);
        const PlotTable table = showTab(2).table();
        QCOMPARE(table.rows.size(), 9U);
        const auto line = static_cast<std::size_t>(table.headers.indexOf(QStringLiteral("455 Hz (dB)")));
        QVERIFY(std::abs(table.rows.back().at(line) - 20.0 * std::log10(0.01 * std::exp(0.07 * 34.0))) < 0.3);
        pane_->clear();
        QVERIFY(showTab(0).isEmpty() && showTab(1).isEmpty() && showTab(2).isEmpty());
    }

    void plotsAgainstMaterialRemovedWhileItsRateIsKnown() {
        const double time = showTab(0).table().rows.back().front();
        auto* along = pane_->findChild<QComboBox*>();
        QTest::keyClick(along, Qt::Key_Down);
        QCOMPARE(showTab(0).table().rows.back().front(), 0.5 * time);
        pane_->setInches(true);
        QCOMPARE(showTab(0).table().rows.back().front(), 0.5 * time / 16.387064);
        pane_->clear();
        pane_->add(passes(1), {});
        QVERIFY(!along->isEnabled());
        QCOMPARE(along->currentIndex(), 0);
    }

    void draggingTheThresholdEditsTheTuning() {
        const QSignalSpy edits(pane_.get(), &MethodPane::tuningEdited);
        Plot& plot = showTab(0);
        const auto drag = [&](double from, double to) {
            const auto at = [&](double ratio) {
                return QPoint(200, qRound(plot.transform(QwtAxis::YLeft, ratio)));
            };
            QTest::mousePress(plot.canvas(), Qt::LeftButton, {}, at(from));
            QTest::mouseMove(plot.canvas(), at(to));
            QTest::mouseRelease(plot.canvas(), Qt::LeftButton, {}, at(to));
        };
        drag(0.05, 0.15);
        QVERIFY(edits.isEmpty());
        drag(0.2, 0.08);
        QCOMPARE(edits.size(), 1);
        QVERIFY(std::abs(edits.back().front().value<Tuning>().at("threshold") - 0.08) < 0.003);
        QVERIFY(figures().contains(u"(chatter)") && !figures().contains(u"left"));
    }
};

CHATTER_TEST(PeakPaneTest)
#include "peak_pane_test.moc"
