// The dialog that writes a test program.
#include "app/gui/shared/parts/test_program_dialog.h"
#include "core/setup_file/setup_file.h"
#include "tests/support/dialogs.h"
#include "tests/support/scratch_settings.h"
#include "tests/support/test_table.h"

#include <QLabel>
#include <QPlainTextEdit>
#include <QPointer>
#include <QPushButton>
#include <QTest>

using namespace chatter;
using namespace Qt::StringLiterals;

namespace {

constexpr int planningMs = 60'000;

template <typename Widget>
Widget* namedPart(const QWidget& window, const QString& name) {
    for (Widget* widget : window.findChildren<Widget*>()) {
        if (widget->accessibleName() == name) {
            return widget;
        }
    }
    throw std::logic_error(name.toStdString());
}

void typeWidth(const QWidget& window, const QString& text) {
    auto* field = namedPart<QLineEdit>(window, u"Width of the block"_s);
    field->selectAll();
    QTest::keyClicks(field, text);
    QTest::keyClick(field, Qt::Key_Return);
}

} // namespace

class TestProgramDialogTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void whatIsShownIsSavedAndTheBlockIsRemembered() {
        const QTemporaryDir folder;
        QWidget window;
        window.resize(1280, 720);
        window.show();
        std::vector<OperatingPoint> passes;
        askForTestProgram(&window, loadSetup("milling-from-tool"), {}, 5, true,
                          [&](std::vector<OperatingPoint> written) { passes = std::move(written); });
        const QPointer dialog = window.findChild<QDialog*>();
        auto* save = namedPart<QPushButton>(window, u"Save the program"_s);
        const auto* warnings = window.findChild<QLabel*>(u"testProgramWarnings"_s);
        typeWidth(window, u"0.1"_s);
        QTRY_VERIFY_WITH_TIMEOUT(warnings->text().contains(u"too narrow"), planningMs);
        QVERIFY(!save->isEnabled() && warnings->text().contains(u" in wide"));
        typeWidth(window, u"2.5"_s);
        QTRY_VERIFY_WITH_TIMEOUT(save->isEnabled(), planningMs);
        typeWidth(window, u"wide"_s);
        QVERIFY(!save->isEnabled());
        typeWidth(window, u"2.5"_s);
        QTRY_VERIFY_WITH_TIMEOUT(save->isEnabled(), planningMs);
        const QString shown = namedPart<QPlainTextEdit>(window, u"Preview of the program"_s)->toPlainText();
        QVERIFY(shown.contains(u"\nG20\n") && shown.contains(u"BY Y 2.5 BY") && shown.contains(u"T5 M6"));

        test::answerWith(folder.filePath(u"block"_s));
        save->click();
        QTRY_VERIFY(dialog.isNull());
        QFile file(folder.filePath(u"block.ngc"_s));
        QVERIFY(file.open(QIODevice::ReadOnly));
        QCOMPARE(QString::fromUtf8(file.readAll()), shown);
        QCOMPARE(std::ssize(passes), shown.count(u"\n(PASS "_s));
        QVERIFY(shown.contains(u"\nS%1 M3"_s.arg(passes.at(0).speedRpm)));

        askForTestProgram(&window, loadSetup("turning-bar-30"), {}, {}, false, {});
        QCOMPARE(namedPart<QLineEdit>(window, u"Width of the block"_s)->text(), u"63.5"_s);
        QTRY_VERIFY(
            window.findChild<QLabel*>(u"testProgramWarnings"_s)->text().contains(u"only for milling"));
    }

private:
    test::ScratchSettings settings_;
};

CHATTER_TEST(TestProgramDialogTest)
#include "test_program_dialog_test.moc"
