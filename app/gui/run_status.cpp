#include "app/gui/run_status.h"

#include "app/gui/station.h"
#include "widgets/fitted_text.h"
#include "widgets/label_text.h"

#include <QLabel>
#include <QStatusBar>

namespace chatter {
namespace {

QString describe(const OpenedSource& source) {
    const QString text = streamText(source.info.stream);
    const std::size_t analysed = source.analysedChannels.size();
    return analysed < source.info.stream.channels.size() ? text + QObject::tr(", %1 analysed").arg(analysed)
                                                         : text;
}

} // namespace

QString streamText(const StreamInfo& stream) {
    const std::size_t channels = stream.channels.size();
    const QString rate = stream.rateHz < 1000.0
                             ? QObject::tr("%1 Hz").arg(shortText(stream.rateHz))
                             : QObject::tr("%1 kHz").arg(shortText(stream.rateHz / 1000.0));
    return rate + itemSeparator.toString() +
           (channels == 1 ? QObject::tr("1 channel") : QObject::tr("%1 channels").arg(channels));
}

QString clockText(double seconds) {
    const auto whole = static_cast<qint64>(seconds);
    return QStringLiteral("%1:%2").arg(whole / 60).arg(whole % 60, 2, 10, QChar(u'0'));
}

QLabel* showRunIn(QStatusBar& bar, Station& station) {
    auto* stream = new QLabel(QObject::tr("No source"));
    auto* progress = new QLabel;
    progress->setObjectName(QStringLiteral("progress"));
    progress->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    // Fixed, so that the running clock does not lay the window out again.
    progress->setFixedSize(32 * bar.fontMetrics().horizontalAdvance(u'0'), bar.fontMetrics().height());
    stream->setIndent(8);
    progress->setIndent(8);
    bar.setSizeGripEnabled(false);
    bar.addWidget(stream, 1);
    bar.addPermanentWidget(progress);
    QObject::connect(&station, &Station::starting, stream, &QLabel::clear);
    QObject::connect(&station, &Station::starting, progress, &QLabel::clear);
    QObject::connect(&station.engine(), &Engine::opened, stream,
                     [stream](const OpenedSource& source) { stream->setText(describe(source)); });
    QObject::connect(&station.engine(), &Engine::frameReady, progress,
                     [progress](const std::shared_ptr<const DisplayFrame>& frame) {
                         progress->setText(
                             QObject::tr("%1 samples lost").arg(frame->lostSamples).append(itemSeparator) +
                             clockText(frame->fresh.now));
                     });
    return stream;
}

} // namespace chatter
