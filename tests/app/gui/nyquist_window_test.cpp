#include "core/setup_file/setup_file.h"
#include "tests/support/engineer.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"
#include "widgets/stability/nyquist_plot.h"
#include "widgets/stability/response_plot.h"

using namespace chatter;
using namespace Qt::StringLiterals;

namespace {

/// Four teeth at 9000 rpm pass at 600 Hz, which would fold a tone near 730 Hz to 130 Hz.
struct NyquistReader : test::Engineer {
    NyquistReader() : Engineer({1366, 768}, "milling-demo") {
        chart().setMaximumSize(200, 160);
        type("Chosen speed", "9000");
        type("Chosen depth", "7.5");
        reveal(plot());
    }

    [[nodiscard]] NyquistView& plot() const { return *window.findChild<NyquistView*>(); }
};

/// By the exact solver, which uses no loci.
StableBand exactLimit() {
    return makeModel(loadSetup("milling-demo"))->stableBands(9000.0, 0.01, {}).front();
}

} // namespace

class NyquistWindowTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void theBoldLocusIsTheUnstableOneInTrueFrequencies() {
        const NyquistReader user;
        QVERIFY(user.settles());
        const NyquistReading& reading = user.plot().reading();
        const StableBand limit = exactLimit();
        const double gain = -reading.crossing.value().loop.real();
        QVERIFY(gain > 1.0 && reading.encirclements >= 2);
        QVERIFY(reading.decidingHz.low < limit.upperHz.value() && limit.upperHz < reading.decidingHz.high);
        VERIFY_WITHIN(user.plot().readOut({-gain, 0.0}).section(u' ', 0, 0).toDouble(), limit.upperHz.value(),
                      0.02);
        const QString sentence = user.label(u"nyquistSentence"_s).text();
        QVERIFY2(sentence.contains(u"−1") &&
                     sentence.simplified().contains(QRegularExpression(u"tone is 76[345] Hz"_s)),
                 qPrintable(sentence));
    }

    void draggingTheDepthTakesTheLocusAcrossMinusOne() {
        const NyquistReader user;
        QVERIFY(user.settles());
        const double limit = exactLimit().upper.value();
        auto& slider = user.named<QSlider>("Depth of the Nyquist plot");
        for (const double share : {0.9, 1.1}) {
            slider.setValue(qRound(slider.maximum() * share * limit / user.chart().gridInView().depths.last));
            QVERIFY(user.settles());
            VERIFY_WITHIN(user.chart().point()->depth, share * limit, 0.02);
            VERIFY_WITHIN(-user.plot().reading().crossing.value().loop.real(), share, 0.04);
            QCOMPARE(user.plot().reading().encirclements, share < 1.0 ? 0 : 2);
            QCOMPARE(user.strip().accessibleName(), share < 1.0 ? u"STABLE"_s : u"UNSTABLE"_s);
        }
    }

    void aRangeBrushedOnTheResponseIsBold() {
        const NyquistReader user;
        QVERIFY(user.settles());
        const Interval deciding = user.plot().boldHz();
        auto& response = *user.window.findChild<QTabWidget*>(u"nyquistOthers"_s)->findChild<ResponsePlot*>();
        const auto drag = [&](double fromHz, double toHz) {
            const auto at = [&](double hz) {
                return QPointF(response.transform(QwtAxis::XBottom, hz), 20.0);
            };
            NyquistReader::mouse(*response.canvas(), QEvent::MouseButtonPress, at(fromHz));
            NyquistReader::mouse(*response.canvas(), QEvent::MouseMove, at(toHz));
            NyquistReader::mouse(*response.canvas(), QEvent::MouseButtonRelease, at(toHz));
        };
        drag(500.0, 650.0);
        VERIFY_NEAR(user.plot().boldHz().low, 500.0, 6.0);
        VERIFY_NEAR(user.plot().boldHz().high, 650.0, 6.0);
        drag(600.0, 600.0);
        QCOMPARE(user.plot().boldHz(), deciding);
        user.type("Bold frequencies", "300; 1kHz");
        QCOMPARE(user.plot().boldHz(), (Interval{300.0, 1000.0}));
        user.type("Bold frequencies", "700-750");
        QCOMPARE(user.plot().boldHz(), (Interval{700.0, 750.0}));
    }

    void aPaneFillsTheWindowUntilEscape() {
        const NyquistReader user;
        QVERIFY(user.settles());
        const QSize before = user.plot().size();
        Q_EMIT user.plot().fillRequested();
        QTRY_VERIFY(user.plot().width() > 3 * before.width() / 2 && !user.chart().isVisible());
        QVERIFY(user.strip().isVisible());
        QTest::keyClick(&user.plot(), Qt::Key_Escape);
        QTRY_COMPARE(user.plot().size(), before);
        QVERIFY(user.chart().isVisible());
    }
};

CHATTER_TEST(NyquistWindowTest)
#include "nyquist_window_test.moc"
