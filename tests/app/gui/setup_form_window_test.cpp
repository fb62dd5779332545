#include "core/process/milling/milling.h"
#include "core/setup_file/setup_file.h"
#include "tests/support/engineer.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <QToolButton>
#include <QTreeWidget>
#include <qwt_text.h>

using namespace chatter;
using namespace Qt::StringLiterals;

namespace {

struct Miller : test::Engineer {
    Miller() : Engineer({1366, 768}, "milling-demo") {
        chart().setFixedSize(260, 200);
        named<QComboBox>("Solver").setCurrentText(u"Zero order"_s);
    }

    [[nodiscard]] const Setup& setup() { return window.document().setup(); }
    [[nodiscard]] const Milling& cutter() { return setup().process.as<Milling>(); }

    /// All that labels, tables, axes and the strip say.
    [[nodiscard]] QStringList words() const {
        const QObject& page = *jobs().parent();
        QStringList all{strip().accessibleDescription()};
        for (const QLabel* each : page.findChildren<QLabel*>()) {
            all << each->text();
        }
        for (const QTreeWidget* table : page.findChildren<QTreeWidget*>()) {
            for (int column = 0; column < table->columnCount(); ++column) {
                all << table->headerItem()->text(column);
            }
        }
        for (const Plot* plot : page.findChildren<Plot*>()) {
            all << plot->axisTitle(QwtAxis::XBottom).text() << plot->axisTitle(QwtAxis::YLeft).text();
        }
        return all;
    }
};

} // namespace

class SetupFormWindowTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void runsInTheOrderOfTheJob() {
        const Miller user;
        int above = std::numeric_limits<int>::min();
        for (const char* name : {"Flutes", "Stick-out", "Tangential force Kt", "Width of cut",
                                 "Highest speed", "Natural frequency"}) {
            const int top = user.named<ValueField>(name).mapTo(&user.window, QPoint()).y();
            QVERIFY2(top > std::exchange(above, top), name);
        }
        const auto& direction = user.named<QComboBox>("Milling");
        QVERIFY(direction.findText(u"climb"_s) >= 0 && direction.currentText() == u"conventional");
    }

    void aDiameterBelowTheWidthWaitsAndIsTakenWithIt() {
        Miller user;
        user.type("Cutter diameter", "12");
        QVERIFY(user.settles());
        QCOMPARE(user.named<ValueField>("Cutter diameter").text(), u"12");
        QCOMPARE(user.strip().accessibleName(), u"CHECK FORM");
        user.type("Flutes", "3");
        QCOMPARE(user.named<ValueField>("Cutter diameter").text(), u"12");

        user.type("Width of cut", "50%");
        QVERIFY(user.settles());
        QCOMPARE(user.cutter().diameter, 0.012);
        QCOMPARE(user.cutter().radialDepth, 0.006);
        QCOMPARE(user.cutter().teeth, 3);
        QVERIFY(user.named<ValueField>("Cutter diameter").problem().isEmpty());
        QCOMPARE(user.strip().accessibleName(), u"STABLE");
        QVERIFY(user.setup().name.find("16 mm") == std::string::npos);
    }

    void fieldsTakeFractionsAndUnits() {
        Miller user;
        user.type("Width of cut", "1/4 in");
        QCOMPARE(user.cutter().radialDepth, 0.00635);
        user.trigger(u"I&nches"_s);
        user.type("Cutter diameter", "1/2");
        QCOMPARE(user.cutter().diameter, 0.0127);
        user.type("Cutter diameter", "12mm");
        QCOMPARE(user.cutter().diameter, 0.012);
        user.type("Width of cut", "25%");
        QCOMPARE(user.cutter().radialDepth, 0.003);
        user.type("Spindle power", "10");
        VERIFY_WITHIN(user.setup().machine.power.value(), 7457.0, 1e-4);
        user.type("Stick-out", "2 kW");
        QVERIFY(!user.setup().tool.stickOut && user.named<ValueField>("Stick-out").text() == u"2 kW");
    }

    void aSpeedCanBeTypedAsACuttingSpeedAndARefusedOneStays() {
        const Miller user;
        QVERIFY(user.settles());
        user.type("Chosen speed", "150 sfm");
        QCOMPARE(user.chart().point()->speedRpm, 909.0); // 45.72 m/min over π times 16 mm
        user.type("Chosen speed", "fast");
        user.type("Chosen depth", "1");
        QVERIFY(user.named<ValueField>("Chosen speed").text() == u"fast" &&
                !user.named<ValueField>("Chosen speed").problem().isEmpty());
    }

    void aFeedInTheWrongUnitIsDoubted() {
        const Miller user;
        user.trigger(u"I&nches"_s);
        for (const char* feed : {"0.1", "0.1mm"}) {
            user.type("Feed per tooth", feed);
            QVERIFY(user.settles());
            QCOMPARE(user.strip().accessibleDescription().contains(u"check its unit"),
                     feed == std::string_view("0.1"));
        }
    }

    void inchesAreEverywhere() {
        const Miller user;
        user.chooseMaterial(u"Titanium"_s);
        user.type("Spindle power", "5");
        const QRegularExpression metric(uR"(\b(mm|cm|µm|kW|N|m/min)\b)"_s,
                                        QRegularExpression::UseUnicodePropertiesOption);
        QVERIFY(user.settles());
        QVERIFY(user.words().filter(metric).size() > 10);
        user.trigger(u"I&nches"_s);
        auto& tabs = *user.window.findChild<QTabWidget*>(u"stabilityDetails"_s);
        for (int tab = 0; tab < tabs.count(); ++tab) {
            tabs.setCurrentIndex(tab);
            QVERIFY(user.settles());
        }
        QCOMPARE(user.words().filter(metric).join(u'|'), QString());
        for (const QString& unit : {u"SFM"_s, u"in/min"_s, u"hp"_s, u"lbf"_s}) {
            QVERIFY2(!user.words().filter(unit).isEmpty(), qPrintable(unit));
        }
    }

    void theExamplesModeDoesNotPassForTheUsers() {
        Miller user;
        user.type("Natural frequency", "1100");
        QCOMPARE(user.setup().modes[0].basis, Basis::Example);
        user.type("Damping", "3");
        user.type("Stiffness", "20");
        QVERIFY(user.settles());
        QCOMPARE(user.setup().modes[0].basis, Basis::Typed);
        QCOMPARE(user.setup().modes[1].basis, Basis::Example);
        QVERIFY(user.label(u"modesRemark"_s).text().contains(u"example"));
        QVERIFY(user.strip().accessibleDescription().contains(u"example"));
        QCOMPARE(parseSetup(setupText(user.setup()), "").modes[1].basis, Basis::Example);

        user.named<QToolButton>("Copy the modes to the other direction").click();
        QVERIFY(user.settles());
        const Mode& copy = user.setup().modes.at(1);
        QVERIFY(copy.direction == Direction::Y && copy.frequencyHz == 1100.0 && copy.basis == Basis::Copied);
        QVERIFY(!user.strip().accessibleDescription().contains(u"example"));
    }

    void compareProposesOnlyValuesThatTheSetupTakes_data() {
        QTest::addColumn<QString>("example");
        for (const char* name : {"milling-demo", "milling-1dof-slot", "milling-ball", "turning-two-modes",
                                 "wheel-makino-g7", "grit-50-deep-up"}) {
            QTest::newRow(name) << name;
        }
    }
    void compareProposesOnlyValuesThatTheSetupTakes() {
        QFETCH(const QString, example);
        const test::Engineer user({1280, 720}, example.toStdString());
        auto& choice = user.named<QComboBox>("Parameter to vary");
        const auto& values = user.named<ValueField>("Values to compare");
        QVERIFY(choice.count() > 8);
        for (int index = 0; index < choice.count(); ++index) {
            choice.setCurrentIndex(index);
            // Process damping needs a diameter, and an exponent a feed.
            const bool barred =
                choice.currentText().contains(QRegularExpression(u"^(Process damping|Force exponent)"_s)) &&
                values.text().isEmpty();
            QVERIFY2(values.problem().isEmpty() || barred,
                     qPrintable(choice.currentText() + u": "_s + values.problem()));
            QVERIFY2(choice.currentData().toInt() < 0 || !values.text().isEmpty() || barred,
                     qPrintable(choice.currentText()));
        }
    }
};

CHATTER_TEST(SetupFormWindowTest)
#include "setup_form_window_test.moc"
