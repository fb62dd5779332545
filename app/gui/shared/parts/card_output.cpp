#include "app/gui/shared/parts/card_output.h"

#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/plot_export.h"
#include "app/report/card.h"
#include "widgets/controls/notice_bar.h"

#include <QPrintDialog>
#include <QPrinter>

namespace chatter {

void printCard(QWidget* parent, const CardContents& card, NoticeBar& notices) {
    // The caller's may be replaced while the dialog is open.
    const auto held = std::make_shared<const CardContents>(card);
    QPrinter printer(QPrinter::HighResolution);
    // Printing to a file takes its name from this, and a tool's name may hold a slash.
    printer.setDocName(fileNameFor(cardTitle(*held)));
    if (printer.printerName().isEmpty()) {
        printer.setPageSize(QPageSize(usualPaper(held->inches)));
    }
    QPrintDialog dialog(&printer, parent);
    dialog.setWindowTitle(QObject::tr("Print the setter's card"));
    dialog.setOption(QAbstractPrintDialog::PrintPageRange, false);
    if (dialog.exec() != QDialog::Accepted) {
        return;
    }
    if (!paintCard(*held, printer) || printer.printerState() == QPrinter::Error) {
        notices.tell(
            QObject::tr("The card could not be printed to %1. Check it, or save the card as a PDF.")
                .arg(printer.outputFileName().isEmpty() ? printer.printerName() : printer.outputFileName()));
    }
}

void saveCard(QWidget* parent, const CardContents& card, NoticeBar& notices) {
    const auto held = std::make_shared<const CardContents>(card);
    const QString onA4 = QObject::tr("PDF on A4 paper (*.pdf)");
    const QString onLetter = QObject::tr("PDF on Letter paper (*.pdf)");
    QFileDialog dialog(parent, QObject::tr("Save the setter's card"));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(QStringLiteral("pdf"));
    dialog.setNameFilters({onA4, onLetter});
    dialog.selectNameFilter(usualPaper(held->inches) == QPageSize::Letter ? onLetter : onA4);
    dialog.selectFile(fileNameFor(QObject::tr("card %1").arg(cardTitle(*held))) + QStringLiteral(".pdf"));
    if (dialog.exec() != QDialog::Accepted) {
        return;
    }
    const QString file = dialog.selectedFiles().constFirst();
    const QPageSize::PageSizeId paper =
        dialog.selectedNameFilter() == onLetter ? QPageSize::Letter : QPageSize::A4;
    writeInBackground(
        file, [bytes = drawCard(*held, paper)] { return bytes; }, notices, &notices,
        [&notices, file](bool written) {
            if (written) {
                notices.tell(QObject::tr("%1 is written.").arg(file));
            }
        });
}

} // namespace chatter
