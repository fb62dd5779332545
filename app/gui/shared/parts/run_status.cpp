#include "app/gui/shared/parts/run_status.h"

#include "app/gui/shared/state/live_run.h"
#include "app/report/result_text.h"
#include "widgets/controls/fitted_text.h"
#include "widgets/look/label_text.h"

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

/// For a user who is at work in another workspace than Live.
QLabel* alarmFor(LiveRun& liveRun) {
    auto* alarm = new QLabel(QObject::tr("CHATTER in the live cut"));
    alarm->setObjectName(QStringLiteral("statusAlarm"));
    QObject::connect(&liveRun.engine(), &Engine::stateChanged, alarm, [alarm](const Reading& reading) {
        alarm->setVisible(reading.state == CutState::Chatter);
    });
    QObject::connect(&liveRun.engine(), &Engine::finished, alarm, &QWidget::hide);
    QObject::connect(&liveRun, &LiveRun::starting, alarm, &QWidget::hide);
    alarm->hide();
    return alarm;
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

QLabel* showRunIn(QStatusBar& bar, LiveRun& liveRun) {
    auto* stream = new QLabel(QObject::tr("No source"));
    stream->setObjectName(QStringLiteral("stream"));
    stream->setTextFormat(Qt::PlainText);
    stream->setMinimumWidth(1); // long names must not widen the window
    auto* progress = new QLabel;
    progress->setObjectName(QStringLiteral("progress"));
    progress->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    // Fixed, so that the running clock does not lay the window out again.
    progress->setFixedSize(32 * bar.fontMetrics().horizontalAdvance(u'0'), bar.fontMetrics().height());
    stream->setIndent(8);
    progress->setIndent(8);
    bar.setSizeGripEnabled(false);
    bar.addWidget(stream, 1);
    bar.addPermanentWidget(alarmFor(liveRun));
    bar.addPermanentWidget(progress);
    QObject::connect(&liveRun, &LiveRun::starting, stream, &QLabel::clear);
    QObject::connect(&liveRun, &LiveRun::starting, progress, &QLabel::clear);
    const auto described = std::make_shared<QString>();
    const auto showIgnored = [stream, described](double, const std::vector<std::string>& names) {
        const QString ignored = QString::fromStdString(ignoredText(names));
        stream->setText(names.empty() ? *described : *described + itemSeparator.toString() + ignored);
        stream->setToolTip(names.empty() ? QString() : literalTip(ignored));
    };
    QObject::connect(&liveRun.engine(), &Engine::opened, stream,
                     [described, showIgnored](const OpenedSource& source) {
                         *described = describe(source);
                         showIgnored(0.0, {});
                     });
    QObject::connect(&liveRun.engine(), &Engine::ignoredChannelsChanged, stream, showIgnored);
    QObject::connect(&liveRun.engine(), &Engine::frameReady, progress,
                     [progress](const std::shared_ptr<const DisplayFrame>& frame) {
                         progress->setText(
                             QObject::tr("%1 samples lost").arg(frame->lostSamples).append(itemSeparator) +
                             clockText(frame->fresh.now));
                     });
    return stream;
}

} // namespace chatter
