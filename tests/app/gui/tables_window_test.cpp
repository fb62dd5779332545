// A toy workspace and a toy process join their tables, and nothing else in the window is told of them.
#include "tests/support/operator.h"
#include "tests/support/test_table.h"
#include "tests/support/toy_process.h"

#include <QLabel>
#include <QMenuBar>
#include <QTemporaryDir>
#include <QTest>
#include <QUndoStack>

#include <fstream>

using namespace chatter;
using namespace Qt::StringLiterals;

namespace {

class Notes : public Workspace {
public:
    using Workspace::Workspace;

    [[nodiscard]] QString title() const override { return file_; }
    [[nodiscard]] QString status() const override { return u"Two notes"_s; }
    [[nodiscard]] QUndoStack& history() override { return history_; }
    [[nodiscard]] Claim claim(const QString& file, bool /*inView*/) const override {
        return file.endsWith(u".notes") ? Claim::Own : Claim::None;
    }
    void open(const QStringList& files, const CutConditions& /*given*/) override {
        file_ = files.first();
        history_.push(new QUndoCommand(u"note"_s));
        Q_EMIT titleChanged();
        Q_EMIT showRequested();
    }
    [[nodiscard]] bool mayClose() override { return history_.isClean(); }

private:
    QString file_;
    QUndoStack history_;
};

bool shows(const QWidget& window, const QString& words) {
    return std::ranges::any_of(window.findChildren<QLabel*>(), [&](const QLabel* label) {
        return label->isVisible() && label->text().contains(words);
    });
}

QAction* actionWith(const QWidget& window, const QKeySequence& keys) {
    const QList<QAction*> all = window.findChildren<QAction*>();
    const auto found =
        std::ranges::find_if(all, [&](const QAction* action) { return action->shortcuts().contains(keys); });
    return found == all.end() ? nullptr : *found;
}

} // namespace

class TablesWindowTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aToyWorkspaceGetsItsPageKeyFilesTitleUndoAndVeto() {
        const test::ScratchSettings settings;
        std::vector<WorkspaceEntry> table = workspaceTable();
        table.push_back({u"Notes"_s, {}, createWorkspace<Notes>});
        MainWindow window(table);
        window.show();
        const auto inView = [&] { return dynamic_cast<Notes*>(&window.workspaceInView()) != nullptr; };
        QVERIFY(!inView());
        QAction* const page = actionWith(window, Qt::CTRL | Qt::Key_6);
        QVERIFY(page != nullptr && page->text().contains(u"Notes"));
        page->trigger();
        QVERIFY(inView());

        window.showWorkspace(u"Live"_s);
        window.openFile(u"monday.notes"_s);
        QVERIFY(inView());
        QVERIFY(window.windowTitle().contains(u"monday.notes"));
        QVERIFY(shows(window, u"Two notes"_s));
        QVERIFY(!window.close());
        actionWith(window, QKeySequence::Undo)->trigger();
        QVERIFY(window.close());
    }

    void aToyProcessGetsItsFormAndChart() {
        addProcess(test::Parting::kind());
        const QTemporaryDir folder;
        const QString file = folder.filePath(u"blade.toml"_s);
        std::ofstream(file.toStdString()) << test::partingSetup;
        test::Operator user;
        user.window.openFile(file);
        user.window.showWorkspace(u"Stability"_s);
        const Workspace& page = user.window.workspaceInView();
        QTRY_VERIFY(shows(page, u"Blade coefficient"_s));
        const QList<ChartPlot*> charts = page.findChildren<ChartPlot*>();
        const ChartPlot& chart = **std::ranges::find(charts, u"Stability chart"_s, &Plot::name);
        const auto reads = [&](double share, const QString& word) {
            const double speedRpm = test::partingWorstSpeedRpm(chart.view(Qt::Horizontal).maxValue());
            return chart.readOut({speedRpm, share * test::partingLimit / millimetre}).endsWith(u" "_s + word);
        };
        QTRY_VERIFY_WITH_TIMEOUT(reads(0.8, u"stable"_s) && reads(1.3, u"chatter"_s), test::patience);
    }
};

CHATTER_TEST(TablesWindowTest)
#include "tables_window_test.moc"
