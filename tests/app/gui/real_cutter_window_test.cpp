#include "app/gui/shared/state/material_memory.h"
#include "app/gui/workspaces/stability/coefficient_dialog.h"
#include "core/process/turning/turning.h"
#include "tests/support/engineer.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <QLabel>
#include <QPushButton>
#include <QTabWidget>

using namespace chatter;
using namespace Qt::StringLiterals;

namespace {

struct Planner : test::Engineer {
    explicit Planner(std::string_view example) : Engineer({1366, 768}, example) {}

    void openTab(const QString& title) const {
        for (QTabWidget* tabs : window.findChildren<QTabWidget*>()) {
            for (int index = 0; index < tabs->count(); ++index) {
                if (tabs->tabText(index).remove(u'&') == title) {
                    tabs->setCurrentIndex(index);
                }
            }
        }
    }

    [[nodiscard]] bool chooses(double speedRpm, double depthMm) const {
        const bool ready = settles();
        Q_EMIT chart().pointMoved({speedRpm, depthMm * millimetre});
        return ready && settles();
    }
};

} // namespace

/// The figures are those of tests/reference/real-tools.csv.
class RealCutterWindowTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void saysWhereItAssumesStraightTeeth() {
        Planner planner("milling-4-flutes");
        QVERIFY(planner.chooses(9000, 1));
        QVERIFY(planner.strip().accessibleDescription().contains(u"straight teeth assumed"));
        planner.window.document().openExample("milling-deep-pocket");
        QVERIFY(planner.chooses(13'396, 14.2));
        QVERIFY(planner.strip().accessibleName().startsWith(u"UNSTABLE"));
        QVERIFY(!planner.strip().accessibleDescription().contains(u"straight"));
    }

    void showsTheForcesOfAStableCutAndDoubtsOthers() {
        const Planner planner("milling-wall-error");
        planner.openTab(u"Forces"_s);
        QVERIFY(planner.chooses(7500, 1));
        QVERIFY(planner.label(u"forceFigures"_s).text().contains(u"58.5\u00A0µm too much"));
        QVERIFY(!planner.label(u"forceDoubt"_s).isVisible());
        QVERIFY(planner.chooses(6000, 8));
        QVERIFY(planner.label(u"forceDoubt"_s).isVisible());
    }

    void namesTheWidestStableCut() {
        const Planner planner("milling-deep-pocket");
        planner.openTab(u"Width"_s);
        QVERIFY(planner.chooses(13'396, 10.54));
        QVERIFY2(planner.label(u"widestCut"_s).text().contains(u"widest stable cut is 6"),
                 qPrintable(planner.label(u"widestCut"_s).text()));
        QVERIFY(!planner.named<Plot>("Width at this depth").isEmpty());
        QVERIFY(!planner.named<Plot>("Depth at this speed").isEmpty());
        QVERIFY(planner.chooses(13'396, 0.5));
        QVERIFY(planner.label(u"widestCut"_s).text().contains(u"every width"));
    }

    void aFindingGoesIntoTheSetupOnlyWhenUsed() {
        Planner planner("turning-process-damping");
        planner.openTab(u"Improve"_s);
        QVERIFY(planner.chooses(1400, 0.8));
        const auto damping = [&] {
            return planner.window.document().setup().process.as<Turning>().processDamping;
        };
        const double before = damping();
        planner.named<QPushButton>("Process damping: Work out").click();
        QTRY_VERIFY(planner.named<QPushButton>("Process damping: Use").isEnabled());
        QCOMPARE(damping(), before);
        planner.named<QPushButton>("Process damping: Use").click();
        QVERIFY(damping() > 0.0 && damping() < before);
    }

    void fitsCoefficientsIntoTheSetup() {
        Planner planner("turning-process-damping");
        const QTemporaryDir folder;
        QFile table(folder.filePath(u"table.csv"_s));
        QVERIFY(table.open(QIODevice::WriteOnly));
        table.write("feed_mm_per_rev,depth_mm,fx_n,fy_n\n0.1,2,240,580\n0.2,2,440,1080\n0.3,2,640,1580\n");
        table.close();
        auto* dialog =
            new CoefficientDialog(table.fileName(), planner.window.document(), false, &planner.window);
        dialog->open();
        QTRY_VERIFY(planner.label(u"coefficients"_s).text().contains(u"2500"));
        for (QPushButton* button : dialog->findChildren<QPushButton*>()) {
            if (button->text().contains(u"Use")) {
                button->click();
            }
        }
        VERIFY_WITHIN(planner.window.document().setup().process.as<Turning>().kf, 1000.0 * newtonPerMm2,
                      1e-6);
    }

    void keepsTheUsersOwnMaterialsBesideThoseOfFormat1() {
        const Planner planner("milling-deep-pocket");
        const QSettings fixture(
            QString::fromStdString(test::sourcePath("tests/fixtures/materials-format-1.ini")),
            QSettings::IniFormat);
        for (const QString& key : fixture.allKeys()) {
            QSettings().setValue(key, fixture.value(key));
        }
        planner.named<QLineEdit>("Name of my material").setText(u"<b>Blöck</b> 7"_s);
        planner.named<QPushButton>("Keep as my material").click();
        const std::vector<Material> kept = ownMaterials();
        QCOMPARE(kept.size(), 2U);
        QVERIFY(kept[0] == (Material{"4140/HT", 2.3e9, 9e8, 4e8, 28e3, 35e3, 5e3, 2.5e5}));
        QCOMPARE(kept[1].name, "<b>Blöck</b> 7");
        QCOMPARE(kept[1].kt, 800.0 * newtonPerMm2);

        planner.named<QLineEdit>("Name of my material").setText(u"4140/HT"_s);
        planner.named<QPushButton>("Keep as my material").click();
        QVERIFY(ownMaterials() == kept);
        planner.window.findChild<QPushButton*>(u"changeMaterial"_s)->click();
        QCOMPARE(ownMaterials().at(0).kt, 800.0 * newtonPerMm2);
        QTRY_VERIFY(!planner.window.findChild<QPushButton*>(u"changeMaterial"_s));
        planner.named<QPushButton>("Forget my material").click();
        QCOMPARE(ownMaterials().size(), 2U);
        planner.window.findChild<QPushButton*>(u"changeMaterial"_s)->click();
        QCOMPARE(ownMaterials().size(), 1U);
    }
};

CHATTER_TEST(RealCutterWindowTest)
#include "real_cutter_window_test.moc"
