// The audible alarm. The sound system is not touched until it first rings.
#pragma once

#include <QBuffer>
#include <QTimer>

#include <memory>

class QAudioSink;

namespace chatter {

class Alarm {
public:
    Alarm();
    ~Alarm();

    /// With no sound device, the system's bell rings instead.
    void setRinging(bool ringing);

private:
    void ring();

    QTimer repeat_;
    QBuffer sound_;
    std::unique_ptr<QAudioSink> sink_;
};

} // namespace chatter
