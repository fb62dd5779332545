#include "app/gui/workspaces/review/player.h"

#include "core/review/stretch.h"
#include "widgets/look/sentence_text.h"

#include <QAudioSink>
#include <QMediaDevices>

namespace chatter {
namespace {

constexpr int rateHz = 48000;
/// These bound the memory, as a stretch is read whole before it plays.
constexpr double longestSeconds = 60.0;
constexpr double mostFrames = 8e6;

} // namespace

Player::Player(QObject* parent)
    : QObject(parent), reading_(JobRunner::Overtaken::Cancelled, [this](const Message& message) {
          stop();
          Q_EMIT noticed(inWords(message));
      }) {}

Player::~Player() = default;

void Player::play(const std::shared_ptr<Session>& session, std::size_t channel, FrameRange range) {
    stop();
    const QAudioDevice device = QMediaDevices::defaultAudioOutput();
    if (device.isNull()) {
        Q_EMIT noticed(
            tr("There is no sound output to listen on. Connect one, or export the stretch as WAV."));
        return;
    }
    const double ownHz = session->header().stream.rateHz;
    if (const double most = std::min(longestSeconds * ownHz, mostFrames);
        static_cast<double>(range.end - range.first) > most) {
        range.end = range.first + static_cast<std::int64_t>(most);
        Q_EMIT noticed(
            tr("The first %1 s are played. Export a longer stretch as WAV.").arg(qRound(most / ownHz)));
    }
    reading_.run([this, device, session, channel, range](const std::stop_token&) -> JobRunner::Delivery {
        const std::vector<std::int16_t> samples = soundOf(*session, channel, range, rateHz);
        return [this, device,
                bytes = QByteArray(reinterpret_cast<const char*>(samples.data()),
                                   std::ssize(samples) * qsizetype{sizeof(std::int16_t)})] {
            QAudioFormat format;
            format.setSampleRate(rateHz);
            format.setChannelCount(1);
            format.setSampleFormat(QAudioFormat::Int16);
            sound_.setData(bytes);
            sound_.open(QIODevice::ReadOnly);
            sink_ = std::make_unique<QAudioSink>(device, format);
            connect(
                sink_.get(), &QAudioSink::stateChanged, this,
                [this] {
                    if (sink_ && sink_->state() == QAudio::IdleState && sound_.atEnd()) {
                        stop();
                    }
                },
                Qt::QueuedConnection);
            sink_->start(&sound_);
            if (sink_->error() == QAudio::OpenError) {
                stop();
                Q_EMIT noticed(
                    tr("%1 could not be opened. Choose another sound output in the system's settings.")
                        .arg(device.description()));
            }
        };
    });
    Q_EMIT playingChanged();
}

void Player::stop() {
    reading_.cancel();
    sink_.reset();
    sound_.close();
    Q_EMIT playingChanged();
}

} // namespace chatter
