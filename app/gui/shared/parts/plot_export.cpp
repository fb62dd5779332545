#include "app/gui/shared/parts/plot_export.h"

#include "core/formats/csv_cell.h"
#include "core/formats/output_file.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/plot/plot.h"
#include "widgets/plot/plot_picture.h"

#include <QCoreApplication>
#include <QFileDialog>
#include <QPointer>
#include <QThreadPool>

#include <charconv>

namespace chatter {
namespace {

std::string csvOf(const PlotTable& table) {
    std::string text;
    for (const QString& header : table.headers) {
        text += csvCell(header.toStdString()) + ',';
    }
    text.back() = '\n';
    for (const std::vector<double>& row : table.rows) {
        for (const double value : row) {
            constexpr int digits = 9;
            std::array<char, 32> cell{};
            text.append(
                cell.data(),
                std::to_chars(cell.begin(), cell.end(), value, std::chars_format::general, digits).ptr);
            text += ',';
        }
        text.back() = '\n';
    }
    return text;
}

void writeInBackground(const QString& path, std::function<std::string()> content, NoticeBar& notices) {
    QThreadPool::globalInstance()->start([path, content = std::move(content), bar = QPointer(&notices)] {
        try {
            OutputFile file(path.toStdString());
            file.write(content());
            file.commit();
        } catch (const std::exception& error) {
            QMetaObject::invokeMethod(qApp, [bar, message = QString::fromUtf8(error.what())] {
                if (bar) {
                    bar->tell(message);
                }
            });
        }
    });
}

} // namespace

void exportPlot(Plot& plot, const QString& path, NoticeBar& notices) {
    const QString ending = QFileInfo(path).suffix().toLower();
    if (ending == u"csv") {
        writeInBackground(path, [table = plot.table()] { return csvOf(table); }, notices);
        return;
    }
    if (const std::optional<PictureFormat> format = pictureFormat(ending.toStdString())) {
        writeInBackground(
            path, [bytes = plotPicture(plot, *format)] { return bytes.toStdString(); }, notices);
        return;
    }
    notices.tell(QObject::tr("%1 was not written: end the name with .png, .svg, .pdf or .csv.").arg(path));
}

void exportPlot(Plot& plot, NoticeBar& notices) {
    QFileDialog dialog(plot.window(), QObject::tr("Export %1").arg(plot.name()));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setNameFilters({QObject::tr("PNG picture (*.png)"), QObject::tr("SVG drawing (*.svg)"),
                           QObject::tr("PDF document (*.pdf)"), QObject::tr("CSV table (*.csv)")});
    dialog.setDefaultSuffix(QStringLiteral("png"));
    dialog.selectFile(plot.name().toLower());
    QObject::connect(&dialog, &QFileDialog::filterSelected, &dialog, [&](const QString& filter) {
        dialog.setDefaultSuffix(filter.section(u'.', -1).chopped(1));
    });
    if (dialog.exec() == QDialog::Accepted) {
        exportPlot(plot, dialog.selectedFiles().constFirst(), notices);
    }
}

} // namespace chatter
