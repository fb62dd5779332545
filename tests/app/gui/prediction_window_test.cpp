#include "app/gui/shared/state/spindle_memory.h"
#include "core/process/parameters.h"
#include "core/process/predicted_modes.h"
#include "core/setup_file/setup_file.h"
#include "tests/support/engineer.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"
#include "widgets/form/setup_form.h"

#include <QPushButton>
#include <QRegularExpression>
#include <QSettings>
#include <QToolButton>

#include <set>

using namespace chatter;
using namespace Qt::StringLiterals;

namespace {

struct WithoutHammer : test::Engineer {
    explicit WithoutHammer(std::string_view example) : Engineer({1280, 720}, example) {
        chart().setFixedSize(260, 200);
        named<QComboBox>("Solver").setCurrentText(u"Zero order"_s);
    }

    [[nodiscard]] const Setup& setup() { return window.document().setup(); }
    [[nodiscard]] SetupForm& form() const { return *window.findChild<SetupForm*>(); }
    [[nodiscard]] bool seesWhole(const QWidget& widget) const {
        return widget.isVisible() && form().viewport()->rect().contains(
                                         QRect(widget.mapTo(form().viewport(), QPoint()), widget.size()));
    }
};

void rememberFixtureSpindle() {
    const QSettings fixture(QString::fromStdString(test::sourcePath("tests/fixtures/spindles-format-1.ini")),
                            QSettings::IniFormat);
    for (const QString& key : fixture.allKeys()) {
        QSettings().setValue(key, fixture.value(key));
    }
}

} // namespace

class PredictionWindowTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void oneClickFromAnExampleLeadsToTheDimensions() {
        WithoutHammer user("milling-demo");
        QVERIFY(QTest::qWaitForWindowActive(&user.window));
        auto& link = user.named<QToolButton>("Predict the modes from the tool's dimensions");
        QVERIFY(user.seesWhole(link) && !user.named<QComboBox>("Holder").isVisible());
        link.click();
        auto& stickOut = user.named<ValueField>("Stick-out");
        QVERIFY(hasPredictedModes(user.setup()) && stickOut.hasFocus());
        QTRY_VERIFY(user.seesWhole(user.named<QComboBox>("Spindle")));
        QVERIFY(user.strip().accessibleDescription().contains(u"predicted from dimensions"));

        std::set<std::size_t> counts;
        for (const char* length : {"45", "90", "250"}) {
            user.type("Stick-out", length);
            counts.insert(user.setup().modes.size());
            QVERIFY(stickOut.hasFocus() && user.label(u"basis1"_s).text().startsWith(u'±'));
        }
        QVERIFY(counts.size() > 1);
        QTRY_VERIFY(user.form().widget()->width() <= user.form().viewport()->width());

        user.type("Natural frequency", "333");
        QVERIFY(!hasPredictedModes(user.setup()) && user.setup().modes.at(0).frequencyHz == 333.0);
        QCOMPARE(user.label(u"basis2"_s).text(), u"typed");
        user.window.document().history().setIndex(0);
        QVERIFY(user.setup() == loadSetup("milling-demo"));
    }

    void sliderShowsWhatLessStickOutGains() {
        WithoutHammer user("turning-boring-bar");
        auto& slider = user.named<QSlider>("Less stick-out");
        test::Desk::reveal(slider);
        QTRY_VERIFY(slider.isEnabled());
        slider.setValue(10);
        const QString text = user.label(u"stickOutGain"_s).text();
        const auto found =
            QRegularExpression(u"^20(?:\\.0)?\\W+mm shorter: about ([\\d.]+) × the depth"_s).match(text);
        QVERIFY2(found.hasMatch(), qPrintable(text));
        // A rigid clamp would gain 1.95.
        QVERIFY2(found.captured(1).toDouble() > 1.2 && found.captured(1).toDouble() < 2.4, qPrintable(text));
        user.named<QPushButton>("Use this stick-out").click();
        QCOMPARE(user.setup().tool.stickOut.value_or(0.0), 0.08);

        user.window.document().edit(withValue(user.setup(), "frequency_hz", 500.0), u"type"_s);
        QTRY_VERIFY(slider.isEnabled());
        QVERIFY(user.label(u"stickOutGain"_s).text().contains(u"shorter"));
        QVERIFY(!user.named<QPushButton>("Use this stick-out").isVisible());
    }

    void spindleOfFormat1IsOfferedToItsOwnKind() {
        WithoutHammer user("milling-from-tool");
        rememberFixtureSpindle();
        QVERIFY(!withRememberedSpindle(user.setup()) &&
                !withRememberedSpindle(loadSetup("turning-boring-bar")));
        Q_EMIT user.named<QComboBox>("Spindle").activated(static_cast<int>(SpindleKind::Taper30));
        auto& offer = user.named<QToolButton>("Use the tapped spindle");
        QVERIFY(offer.isVisible());
        offer.click();
        const SpindleFit fit{SpindleKind::Taper30,
                             {46.5 * millimetre},
                             {220 * millimetre},
                             {8e7, 1.1e8},
                             {0.12},
                             {9e5},
                             ToolHolder::Collet,
                             {0.7},
                             {0.09}};
        QVERIFY(user.setup().tool.fit == fit && !offer.isVisible());
        QVERIFY(user.strip().accessibleDescription().contains(u"tapped spindle"));

        QSettings().clear();
        keepSpindle(user.setup());
        const Setup unnamed = withValue(loadSetup("milling-demo"), "stickout_mm", 60.0);
        QVERIFY(withRememberedSpindle(unnamed).value_or(unnamed).tool.fit == fit);
        for (const auto& [key, value] : {std::pair(u"format"_s, u"2"_s), {u"grip_loss"_s, u"soft"_s}}) {
            rememberFixtureSpindle();
            QSettings().setValue(u"spindles/30/"_s + key, value);
            QVERIFY(!withRememberedSpindle(unnamed));
        }
    }
};

CHATTER_TEST(PredictionWindowTest)
#include "prediction_window_test.moc"
