// Plays a stretch of a session on the default sound output.
#pragma once

#include "core/jobs/runner/job_runner.h"
#include "core/session/session.h"

#include <QBuffer>

class QAudioSink;

namespace chatter {

class Player : public QObject {
    Q_OBJECT

public:
    explicit Player(QObject* parent);
    ~Player() override;

    [[nodiscard]] bool playing() const { return sink_ || reading_.busy(); }
    void play(const std::shared_ptr<Session>& session, std::size_t channel, FrameRange range);
    void stop();

Q_SIGNALS:
    void playingChanged();
    void noticed(const QString& message);

private:
    QBuffer sound_;
    std::unique_ptr<QAudioSink> sink_;
    JobRunner reading_;
};

} // namespace chatter
