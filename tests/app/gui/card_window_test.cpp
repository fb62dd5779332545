#include "app/gui/shared/parts/card_output.h"
#include "app/report/card.h"
#include "core/setup_file/setup_file.h"
#include "tests/support/dialogs.h"
#include "tests/support/pdf_info.h"
#include "tests/support/pdf_text.h"
#include "tests/support/scratch_settings.h"
#include "tests/support/test_table.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/look/theme.h"

#include <QPrintDialog>
#include <QPrinter>
#include <QStandardPaths>
#include <QTest>

using namespace chatter;
using namespace Qt::StringLiterals;

class CardWindowTest : public QObject {
    Q_OBJECT

    test::ScratchSettings settings_;
    QTemporaryDir folder_;
    CardContents card_;

    static QString textOf(const QString& file) {
        return QString::fromUtf8(test::pdfText(file).value())
            .normalized(QString::NormalizationForm_KC)
            .simplified();
    }

    static QImage pictureOf(const QString& file) {
        QProcess::execute(u"pdftoppm"_s, {u"-r"_s, u"60"_s, u"-png"_s, u"-singlefile"_s, file, file});
        return QImage(file + u".png"_s);
    }

    QString written(const QString& name, const CardContents& card, QPageSize::PageSizeId paper) const {
        QFile file(folder_.filePath(name));
        file.open(QIODevice::WriteOnly);
        file.write(QByteArray::fromStdString(drawCard(card, paper)));
        return file.fileName();
    }

private Q_SLOTS:
    void initTestCase() {
        if (QStandardPaths::findExecutable(u"pdftotext"_s).isEmpty()) {
            QSKIP("Poppler's utilities are not installed.");
        }
        const Belief belief(loadSetup("milling-demo"), {});
        const Proposal proposal = propose(belief);
        card_ = gatherCard(belief, proposal, {.tool = "T7 1/2\" rougher"}, true).value();
        std::stop_source stopped;
        stopped.request_stop();
        QVERIFY(!gatherCard(belief, proposal, {}, true, stopped.get_token()));
    }

    void longNamesAndManyWarningsStayOnThePage() {
        CardContents card = card_;
        const std::string endless = u"Name & <i>more</i>\n"_s.repeated(300).toStdString();
        card.names = {endless, endless, std::string(3000, 'W'), endless};
        for (int count = 1; count <= 40; ++count) {
            card.sheet.doubts.emplace_back("Warning " + std::to_string(count) + ". " +
                                           (count > 1 ? endless : ""));
        }
        for (const QPageSize::PageSizeId paper : {QPageSize::A4, QPageSize::Letter}) {
            const QString file = written(u"long.pdf"_s, card, paper);
            QVERIFY(test::pdfInfo(file).contains(u"Pages: 1 "));
            // Poppler leaves out what lies off the page.
            const QString text = textOf(file);
            for (const QString& phrase : {u"EXAMPLE"_s, u"Finishing"_s, u"<i>more</i>"_s, u"90 % safe"_s,
                                          u"Warning 1."_s, u"do not fit"_s}) {
                QVERIFY2(text.contains(phrase), qPrintable(phrase));
            }
            // Nothing reaches into the outer 8 mm, where a printer cannot print.
            const QImage page = pictureOf(file);
            const QRect inner = page.rect().adjusted(19, 19, -19, -19);
            QVERIFY(inner.width() > 400);
            for (int y = 0; y < page.height(); ++y) {
                for (int x = 0; x < page.width(); ++x) {
                    QVERIFY(inner.contains(x, y) || qGray(page.pixel(x, y)) > 250);
                }
            }
        }
    }

    void theThemeOfTheWindowDoesNotReachThePaper() {
        applyTheme(ThemeKind::Light);
        const QImage light = pictureOf(written(u"light.pdf"_s, card_, QPageSize::A4));
        applyTheme(ThemeKind::Dark);
        QVERIFY(!light.isNull());
        QCOMPARE(pictureOf(written(u"dark.pdf"_s, card_, QPageSize::A4)), light);
        QVERIFY(theme().panel.lightness() < 128);
    }

    void savingProposesANameAndThePaperOfTheUnit() {
        NoticeBar notices;
        for (const bool changed : {false, true}) {
            const QString file = folder_.filePath(changed ? u"a4"_s : u"letter"_s);
            QString proposed;
            test::answer<QFileDialog>([&](QFileDialog& dialog) {
                auto* name = dialog.findChild<QLineEdit*>(u"fileNameEdit"_s);
                proposed = name->text();
                if (changed) {
                    dialog.selectNameFilter(dialog.nameFilters().filter(u"A4"_s).at(0));
                }
                name->setText(file);
                static_cast<QDialog&>(dialog).accept();
            });
            saveCard(nullptr, card_, notices);
            QCOMPARE(proposed, u"card-t7-1-2-rougher.pdf"_s);
            QTRY_VERIFY(notices.text().contains(file + u".pdf is written"_s));
            QVERIFY(test::pdfInfo(file + u".pdf"_s).contains(changed ? u"(A4)"_s : u"(letter)"_s));
        }
    }

    void printingUsesThePrintersPaperAndTellsOfAFailure() {
        NoticeBar notices;
        const auto printTo = [&](const QString& file) {
            test::answer<QPrintDialog>([&](QPrintDialog& dialog) {
                dialog.printer()->setOutputFileName(file);
                dialog.printer()->setPageSize(QPageSize(QPageSize::A5));
                dialog.done(QDialog::Accepted);
            });
            printCard(nullptr, card_, notices);
        };
        const QString file = folder_.filePath(u"printed.pdf"_s);
        printTo(file);
        QCOMPARE(notices.text(), QString());
        QVERIFY(test::pdfInfo(file).contains(u"Pages: 1 ") && test::pdfInfo(file).contains(u"(A5)"));
        QVERIFY(textOf(file).contains(u"What it rests on"));
        printTo(folder_.filePath(u"absent/printed.pdf"_s));
        QVERIFY(notices.text().contains(u"could not be printed"));
    }
};

CHATTER_TEST(CardWindowTest)
#include "card_window_test.moc"
