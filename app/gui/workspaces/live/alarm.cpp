#include "app/gui/workspaces/live/alarm.h"

#include "core/base/units.h"

#include <QApplication>
#include <QAudioSink>
#include <QMediaDevices>

#include <cmath>

namespace chatter {
namespace {

constexpr int rateHz = 48000;
constexpr std::chrono::milliseconds ringPeriod(1200);

/// A sweep, since a microphone that heard a steady tone would take it for chatter.
QByteArray sweep() {
    constexpr double seconds = 0.3;
    constexpr double fromHz = 700.0;
    constexpr double toHz = 2400.0;
    constexpr double loudness = 20000.0;
    std::vector<std::int16_t> samples;
    for (int index = 0; index < seconds * rateHz; ++index) {
        const double time = static_cast<double>(index) / rateHz;
        const double turns = time * std::lerp(fromHz, toHz, time / seconds / 2);
        samples.push_back(
            static_cast<std::int16_t>(loudness * std::sin(pi * time / seconds) * std::sin(twoPi * turns)));
    }
    return {reinterpret_cast<const char*>(samples.data()),
            std::ssize(samples) * qsizetype{sizeof(std::int16_t)}};
}

} // namespace

Alarm::Alarm() {
    repeat_.setInterval(ringPeriod);
    repeat_.callOnTimeout([this] { ring(); });
}

Alarm::~Alarm() = default;

void Alarm::setRinging(bool ringing) {
    if (!ringing) {
        repeat_.stop();
    } else if (!repeat_.isActive()) {
        repeat_.start();
        ring();
    }
}

void Alarm::ring() {
    if (!sink_) {
        const QAudioDevice device = QMediaDevices::defaultAudioOutput();
        if (device.isNull()) {
            QApplication::beep();
            return;
        }
        QAudioFormat format;
        format.setSampleRate(rateHz);
        format.setChannelCount(1);
        format.setSampleFormat(QAudioFormat::Int16);
        sink_ = std::make_unique<QAudioSink>(device, format);
        sound_.setData(sweep());
        sound_.open(QIODevice::ReadOnly);
    }
    sink_->stop();
    sound_.seek(0);
    sink_->start(&sound_);
    // The output is busy or gone. The next ring looks for one again.
    if (sink_->error() != QAudio::NoError) {
        sink_.reset();
        sound_.close();
        QApplication::beep();
    }
}

} // namespace chatter
