#include "app/gui/shared/parts/figure_dialog.h"
#include "core/jobs/tap/tap_jobs.h"
#include "core/process/milling/milling.h"
#include "tests/support/dialogs.h"
#include "tests/support/engineer.h"
#include "tests/support/paths.h"
#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"
#include "widgets/stability/nyquist_plot.h"

#include <QPushButton>

using namespace chatter;
using namespace Qt::StringLiterals;

namespace {

QByteArray bytesOf(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

/// In the figure's dialog.
void saveFrom(const test::Desk& user, const char* button, const QString& file) {
    QTRY_VERIFY_WITH_TIMEOUT(user.named<QPushButton>(button).isEnabled(), 120'000);
    test::answerWith(file);
    user.named<QPushButton>(button).click();
    QTRY_VERIFY_WITH_TIMEOUT(user.label(u"figureStatus"_s).text() == u"Wrote %1."_s.arg(file), 120'000);
}

void exportChart(const test::Desk& user, const std::function<void()>& inDialog) {
    test::answer<FigureDialog>([&](FigureDialog& dialog) {
        inDialog();
        dialog.accept();
    });
    user.named<QPushButton>("Export the chart").click();
}

} // namespace

class FigureWindowTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void windowAndCommandLineWriteTheSameFiles() {
        const test::Engineer user({1366, 768}, "turning-two-modes");
        QVERIFY(user.settles());
        const QTemporaryDir folder;
        QStringList ranges;
        exportChart(user, [&] {
            ranges = user.label(u"chartOptions"_s).text().section(u'\n', 1).split(u' ');
            saveFrom(user, "Save the picture", folder.filePath(u"map.png"_s));
            saveFrom(user, "Save all cells", folder.filePath(u"cells.csv"_s));
            saveFrom(user, "Save boundary", folder.filePath(u"boundary.csv"_s));
            user.named<QComboBox>("Style of the chart").setCurrentIndex(1);
            user.type("Width of the figure", "85");
            user.type("Height of the figure", "65");
            user.type("Size of the letters", "8");
            user.named<QLineEdit>("Title of the figure").setText(u"Bar <b> & tool"_s);
            saveFrom(user, "Save the picture", folder.filePath(u"lines.svg"_s));
        });
        const QStringList lines{u"--style"_s,     u"lines"_s, u"--size"_s,  u"85x65"_s,
                                u"--font-size"_s, u"8"_s,     u"--title"_s, u"Bar <b> & tool"_s};
        for (const auto& [name, options] :
             {std::pair{u"map.png"_s, QStringList()}, {u"cells.csv"_s, {}}, {u"lines.svg"_s, lines}}) {
            const QString file = folder.filePath(u"command-"_s + name);
            QCOMPARE(test::runCli(QStringList{u"chart"_s, u"turning-two-modes"_s, u"--out"_s, file} + ranges +
                                  options)
                         .exitCode,
                     0);
            QVERIFY2(bytesOf(file).size() > 1000 && bytesOf(file) == bytesOf(folder.filePath(name)),
                     qPrintable(name));
        }
        QCOMPARE(bytesOf(folder.filePath(u"boundary.csv"_s)),
                 test::runCli(QStringList{u"limit"_s, u"turning-two-modes"_s} + ranges.first(2)).output);

        QCOMPARE_GT(QImage(folder.filePath(u"map.png"_s)).pixelColor(1, 1).lightness(), 240);
        const QString drawing = QString::fromUtf8(bytesOf(folder.filePath(u"lines.svg"_s)));
        QVERIFY(!drawing.contains(u"<image") && drawing.contains(u"<polyline") &&
                drawing.contains(u"width=\"85mm\""));
        QVERIFY(drawing.contains(u"Bar &lt;b&gt; &amp; tool"));
    }

    void aFigureNamesTheSetupAndShowsOnlyWhatItUses() {
        test::Engineer user({1366, 768}, "milling-1dof-slot");
        user.chart().setFixedSize(260, 200);
        user.named<QComboBox>("Solver").setCurrentText(u"Zero order"_s);
        QVERIFY(user.settles());
        const QTemporaryDir folder;
        const auto drawn = [&](const QString& name) {
            exportChart(user, [&] { saveFrom(user, "Save the picture", folder.filePath(name)); });
            return QString::fromUtf8(bytesOf(folder.filePath(name)));
        };
        const QString drawing = drawn(u"first.svg"_s);
        QVERIFY(drawing.contains(user.window.document().title().toHtmlEscaped()) &&
                drawing.contains(u">stable<"));
        QVERIFY(!drawing.contains(u"undecided") && !drawing.contains(u"best cut"));
        user.type("Chosen depth", "0.2");
        QVERIFY(user.settles());
        QVERIFY(drawn(u"second.svg"_s) == drawing);
    }

    void fromAHitToAFigureAndBackAfterARestart() {
        const auto hit = test::measuredData("taps/tool-hit.txt");
        if (!hit) {
            QSKIP("The measured data is absent.");
        }
        const QTemporaryDir folder;
        test::Engineer user({1366, 768}, "milling-demo");
        for (const auto& [name, text] :
             {std::pair{"Cutter diameter", "12"}, {"Width of cut", "50%"}, {"Helix angle", "38"}}) {
            user.type(name, text);
        }
        user.chart().setFixedSize(200, 160);
        user.named<QComboBox>("Solver").setCurrentText(u"Zero order"_s);
        user.chooseMaterial(u"Ti-6Al-4V"_s);
        user.window.showWorkspace(u"Tap test"_s);
        user.window.openFile(QString::fromStdString(*hit));
        const TapJobs& tap = *user.window.findChild<TapJobs*>();
        QTRY_VERIFY_WITH_TIMEOUT(tap.ready() && !tap.busy(), 60'000);
        user.named<QPushButton>("Use for stability").click();
        QVERIFY(user.settles());
        QVERIFY(user.strip().accessibleDescription().contains(u"example"));
        user.named<QAbstractButton>("Copy the modes to the other direction").click();
        for (const auto& [name, text] : {std::pair{"Lowest speed in view", "500"},
                                         {"Highest speed in view", "4000"},
                                         {"Chosen speed", "2000"},
                                         {"Chosen depth", "12"}}) {
            user.type(name, text);
        }
        QVERIFY(user.settles());
        QCOMPARE(user.strip().accessibleName(), u"UNSTABLE");
        QCOMPARE_GE(user.window.findChild<NyquistView*>()->reading().encirclements, 2);
        exportChart(user, [&] { saveFrom(user, "Save the picture", folder.filePath(u"lobes.pdf"_s)); });
        QVERIFY(bytesOf(folder.filePath(u"lobes.pdf"_s)).startsWith("%PDF"));
        test::answerWith(folder.filePath(u"titanium.toml"_s));
        user.trigger(u"Sa&ve setup"_s);
        QVERIFY(!test::asks(QMessageBox::Cancel, [&] { user.window.close(); }));

        test::Desk again;
        again.chart().setFixedSize(200, 160);
        again.window.showLastWorkspace();
        again.window.show();
        QVERIFY(again.chart().isVisible() && again.settles());
        QCOMPARE(again.window.document().setup().process.as<Milling>().diameter, 0.012);
        QCOMPARE(again.chart().zoomed(Qt::Horizontal), (Interval{500.0, 4000.0}));
        QCOMPARE(again.strip().accessibleDescription(), user.strip().accessibleDescription());
        const TapJobs& reopened = *again.window.findChild<TapJobs*>();
        QTRY_VERIFY_WITH_TIMEOUT(reopened.ready(), 60'000);
        QVERIFY(reopened.hits().size() == 1 && reopened.result()->fit.modes == tap.result()->fit.modes);
    }
};

CHATTER_TEST(FigureWindowTest)
#include "figure_window_test.moc"
