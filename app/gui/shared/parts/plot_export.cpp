#include "app/gui/shared/parts/plot_export.h"

#include "core/formats/csv_cell.h"
#include "core/formats/output_file.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/plot/plot.h"

#include <QCoreApplication>
#include <QFileInfo>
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

} // namespace

void writeInBackground(const QString& path, std::function<std::string()> content, NoticeBar& notices,
                       const QObject* asker, std::function<void(bool written)> done) {
    QThreadPool::globalInstance()->start([path, content = std::move(content), bar = QPointer(&notices),
                                          waiting = QPointer(asker), done = std::move(done)] {
        QString failure;
        try {
            OutputFile file(path.toStdString());
            file.write(content());
            file.commit();
        } catch (const std::exception& error) {
            failure = QString::fromUtf8(error.what());
        }
        QMetaObject::invokeMethod(qApp, [bar, waiting, done, failure] {
            if (bar && !failure.isEmpty()) {
                bar->tell(failure);
            }
            if (waiting) {
                done(failure.isEmpty());
            }
        });
    });
}

std::function<std::string()> contentOf(Plot& plot, const QString& path, const FigureStyle& style) {
    const QString ending = QFileInfo(path).suffix().toLower();
    if (ending == u"csv") {
        return [table = plot.table()] { return csvOf(table); };
    }
    if (const std::optional<PictureFormat> format = pictureFormat(ending.toStdString())) {
        return [bytes = plotPicture(plot, *format, style)] { return bytes.toStdString(); };
    }
    return nullptr;
}

} // namespace chatter
