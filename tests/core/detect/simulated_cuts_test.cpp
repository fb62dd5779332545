// The default detector on seeded simulated cuts. docs/detectors.md has the figures, from other seeds.
#include "tests/core/detect/survey.h"
#include "tests/support/test_table.h"

#include <QTest>

class SimulatedCutsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void isRightAndInTimeOnAtLeastTheDocumentedShare() {
        const chatter::test::SurveyScore score = chatter::test::survey(1, 240, "");
        qInfo("right %d of %d, false alarms %d, in time %d of %d", score.right, score.cuts, score.falseAlarms,
              score.inTime, score.timed);
        QVERIFY(score.right >= 0.96 * score.cuts);
        QVERIFY(score.falseAlarms <= 0.02 * score.cuts);
        QVERIFY(score.timed >= score.cuts / 3);
        QVERIFY(score.inTime >= 0.9 * score.timed);
    }
};

CHATTER_TEST(SimulatedCutsTest)
#include "simulated_cuts_test.moc"
