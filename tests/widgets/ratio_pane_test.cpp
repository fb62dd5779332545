// The feature space of the ratio methods, driven by mouse and keys.
#include "tests/support/test_table.h"
#include "widgets/detect/ratio_plot.h"
#include "widgets/look/theme.h"
#include "widgets/plot/plot_picture.h"

#include <QComboBox>
#include <QTest>

using namespace chatter;

class RatioPaneTest : public QObject {
    Q_OBJECT

    std::unique_ptr<MethodPane> pane_;
    RatioPlot* plot_ = nullptr;
    std::vector<Tuning> edits_;

    void choose(const QString& up, const QString& across) {
        const QList<QComboBox*> boxes = pane_->findChildren<QComboBox*>();
        boxes[0]->setCurrentText(up);
        boxes[1]->setCurrentText(across);
        QCoreApplication::processEvents();
    }

    void drag(QPoint from, QPoint by) {
        QTest::mousePress(plot_->canvas(), Qt::LeftButton, {}, from);
        QTest::mouseMove(plot_->canvas(), from + by / 2);
        QTest::mouseMove(plot_->canvas(), from + by);
        QTest::mouseRelease(plot_->canvas(), Qt::LeftButton, {}, from + by);
    }

    [[nodiscard]] QPoint handle(std::size_t ratio) const {
        return plot_->handlePosition(ratio).value_or(QPointF()).toPoint();
    }

    [[nodiscard]] QPoint pixel(double x, double y) const {
        return QPointF(plot_->transform(QwtAxis::XBottom, x), plot_->transform(QwtAxis::YLeft, y)).toPoint();
    }

private Q_SLOTS:
    void init() {
        applyTheme(ThemeKind::Dark);
        edits_.clear();
        pane_.reset(createMethodPane(detectorMethod("grinding-ratio")));
        plot_ = pane_->findChild<RatioPlot*>();
        connect(pane_.get(), &MethodPane::tuningEdited, this,
                [this](const Tuning& edit) { edits_.push_back(edit); });
        pane_->setKnownCuts(
            {{{.name = "<b>calm",
               .outcome = Outcome::Stable,
               .speedRpm = 1500.0,
               .depth = 25.4e-6,
               .feed = 0.01},
              {0.9, 0.5, 0.55}},
             {{.name = "loud", .outcome = Outcome::Chatter, .speedRpm = 2500.0}, {0.4, 0.48, 1.2}}});
        pane_->resize(540, 300);
        pane_->show();
        QVERIFY(QTest::qWaitForWindowExposed(pane_.get()));
    }

    void cleanup() { pane_.reset(); }

    void mouseAndKeysTurnTheView() {
        const QPoint home = handle(0);
        drag({20, 20}, {60, 20});
        QVERIFY(handle(0) != home);
        QTest::keyClick(plot_, Qt::Key_Home);
        QCOMPARE(handle(0), home);
        // Half a turn mirrors the room.
        for (int step = 0; step < 18; ++step) {
            QTest::keyClick(plot_, Qt::Key_Right);
        }
        QVERIFY(std::abs(handle(0).x() + home.x() - 2 * pixel(0, 0).x()) <= 2);
        QVERIFY(std::abs(handle(0).x() - home.x()) > 10);
        QVERIFY(edits_.empty());
    }

    void aFaceIsDraggedAlongItsAxis() {
        drag(handle(2), {30, -15});
        QCOMPARE(edits_.size(), 1U);
        QVERIFY(edits_[0].at("g3_above") > 1.0);
        QCOMPARE(edits_[0].at("g1_below"), 0.6);
        QCOMPARE(edits_[0].at("g2_below"), 0.8);
        drag(handle(2), {0, 2000});
        QVERIFY(edits_.back().at("g3_above") > 0.0);
    }

    void aLineLandsWhereItIsDropped() {
        choose(QStringLiteral("g3 = Y/Z"), QStringLiteral("g1 = X/Y"));
        QVERIFY(!plot_->handlePosition(1));
        drag(pixel(0.6, 0.2), pixel(0.75, 0.2) - pixel(0.6, 0.2));
        QCOMPARE(edits_.size(), 1U);
        QVERIFY(std::abs(edits_[0].at("g1_below") - 0.75) < 0.005);
        QTest::mouseClick(plot_->canvas(), Qt::LeftButton, {}, handle(2));
        QCOMPARE(edits_.size(), 1U);
    }

    void aRatioIsShownAgainstASettingInTheUsersUnits() {
        choose(QStringLiteral("g1 = X/Y"), QStringLiteral("Feed"));
        QCOMPARE(plot_->table().rows.size(), 1U);
        QCOMPARE(plot_->table().rows[0].back(), 600.0);
        QVERIFY(plot_->readOut({600.0, 0.9}).startsWith(u"<b>calm: stable"));
        choose(QStringLiteral("g1 = X/Y"), QStringLiteral("Depth"));
        pane_->setInches(true);
        QCOMPARE(plot_->table().rows[0].back(), 0.001);
        QVERIFY(plotPicture(*plot_, PictureFormat::Svg).contains("Depth (in)"));
        pane_->setKnownCuts({});
        QVERIFY(plot_->isEmpty());
    }

    void theTrailIsShortAndLeavesOutAir() {
        pane_->setKnownCuts({});
        std::vector<Reading> readings(1000, {.state = CutState::Chatter, .features = {0.5, 0.5, 1.0}});
        readings.push_back({.state = CutState::NoCut, .features = Features(6)});
        pane_->add(readings, {});
        QCOMPARE(plot_->table().rows.size(), 25U);
        QCOMPARE(plot_->table().rows.back(), (std::vector{0.0, 1.0, 0.5, 0.5, 1.0}));
        pane_->clear();
        QVERIFY(plot_->table().rows.empty());
    }
};

CHATTER_TEST(RatioPaneTest)
#include "ratio_pane_test.moc"
