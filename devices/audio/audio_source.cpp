#include "devices/audio/audio_source.h"

#include "core/base/error.h"
#include "core/signal/bounded_queue.h"
#include "devices/audio/audio_terms.h"
#include "devices/audio/audio_thread.h"
#include "devices/audio/loss_finder.h"
#include "devices/audio/pulse_input.h"
#include "devices/sources/reconnecting.h"

#include <fmt/format.h>

#include <QAudioDevice>
#include <QAudioSource>
#include <QMediaDevices>
#include <QTimer>

#include <algorithm>
#include <utility>

namespace chatter {
namespace {

using Clock = std::chrono::steady_clock;

/// For a device whose own rate Qt does not tell, as Qt 6.4 does not for 24-bit samples.
constexpr int usualAudioRateHz = 48000;

constexpr std::string_view noInputs =
    "there is no microphone or sound input; plug one in, and on Linux see that PulseAudio or PipeWire runs";

struct AudioRequest {
    std::string name; ///< empty for the default input
    std::optional<int> rateHz;
    std::optional<int> channels;
};

/// Qt has no 24-bit format, and a float holds such samples exactly.
QAudioFormat ownFormat(const QAudioDevice& device) {
    QAudioFormat format = device.preferredFormat();
    if (format.sampleFormat() == QAudioFormat::Unknown) {
        format.setSampleFormat(QAudioFormat::Float);
    }
    if (format.sampleRate() <= 0) {
        format.setSampleRate(usualAudioRateHz);
    }
    if (format.channelCount() <= 0) {
        format.setChannelCount(1);
    }
    return format;
}

double fullScaleOf(const QAudioFormat& format) {
    return format.sampleFormat() == QAudioFormat::UInt8 ? 127.0 / 128.0 : audioFullScale;
}

QAudioDevice deviceNamed(const std::string& name) {
    const QList<QAudioDevice> inputs = QMediaDevices::audioInputs();
    if (inputs.isEmpty()) {
        throw Error(fmt::format("audio:{}: {}", name, noInputs));
    }
    if (name.empty()) {
        return QMediaDevices::defaultAudioInput();
    }
    std::vector<std::string> known;
    for (const QAudioDevice& input : inputs) {
        known.push_back(input.id().toStdString());
        if (known.back() == name) {
            return input;
        }
    }
    const auto described =
        std::ranges::find(inputs, QString::fromStdString(name), &QAudioDevice::description);
    if (described == inputs.end()) {
        throw Error(fmt::format("audio:{}: there is no such sound input; plug it in, or choose one of {}",
                                name, fmt::join(known, ", ")));
    }
    return *described;
}

/// Lives on the audio thread, and closes the queue when the device has gone.
class Recorder {
public:
    Recorder(const QAudioDevice& device, const QAudioFormat& format, BoundedQueue<Block>& queue)
        : id_(device.id()),
          format_(format),
          source_(device, format),
          input_(source_.start()),
          queue_(queue),
          losses_(format.sampleRate()) {
        if (input_ == nullptr || source_.error() != QAudio::NoError) {
            throw Error(fmt::format("{}: cannot be opened; close other programs that record from it, and see "
                                    "that this one is allowed to use a microphone",
                                    device.description().toStdString()));
        }
        QObject::connect(&timer_, &QTimer::timeout, &timer_, [this] { fetch(); });
        timer_.start(audioReadInterval);
    }

private:
    /// A sound server moves the stream of an unplugged device to another microphone, with no error.
    [[nodiscard]] bool present() const {
        const QList<QAudioDevice> inputs = QMediaDevices::audioInputs();
        return source_.state() != QAudio::StoppedState &&
               std::ranges::find(inputs, id_, &QAudioDevice::id) != inputs.end();
    }

    void fetch() {
        if (!present()) {
            timer_.stop();
            queue_.close();
            return;
        }
        bytes_ += input_->readAll();
        const auto frames = static_cast<std::size_t>(bytes_.size() / format_.bytesPerFrame());
        if (frames == 0) {
            return;
        }
        Block block(0, static_cast<std::size_t>(format_.channelCount()), frames);
        const char* sample = bytes_.constData();
        for (std::size_t frame = 0; frame < frames; ++frame) {
            for (std::size_t channel = 0; channel < block.channels(); ++channel) {
                block.channel(channel)[frame] = format_.normalizedSampleValue(sample);
                sample += format_.bytesPerSample();
            }
        }
        bytes_ = bytes_.sliced(sample - bytes_.constData());
        for (Block& placed : losses_.add(std::move(block), Clock::now().time_since_epoch())) {
            // One that does not fit shows as a jump in the index.
            queue_.tryPush(placed, placed.frames());
        }
    }

    QByteArray id_;
    QAudioFormat format_;
    QAudioSource source_;
    QIODevice* input_;
    BoundedQueue<Block>& queue_;
    LossFinder losses_;
    QByteArray bytes_; ///< less than a frame, between calls
    QTimer timer_;
};

/// What the source's thread shares with the audio thread.
struct Capture {
    SourceInfo info;
    std::vector<std::string> warnings; ///< of the start
    BoundedQueue<Block> queue;
    std::optional<Recorder> recorder;

    void start(const AudioRequest& request) {
        const QAudioDevice device = deviceNamed(request.name);
        info.title = device.description().toStdString();
        QAudioFormat format = ownFormat(device);
        format.setSampleRate(request.rateHz.value_or(format.sampleRate()));
        if (request.channels && request.channels != format.channelCount()) {
            format.setChannelConfig(QAudioFormat::ChannelConfigUnknown);
            format.setChannelCount(*request.channels);
        }
        if (!device.isFormatSupported(format)) {
            throw Error(
                fmt::format("{}: cannot record {} channels at {} Hz; leave out rate and channels to use "
                            "its own",
                            info.title, format.channelCount(), format.sampleRate()));
        }
        if (!request.rateHz && device.preferredFormat().sampleRate() <= 0) {
            warnings.push_back(
                fmt::format("{}: its own rate is not known, so it is read at {} Hz; for another, "
                            "add ?rate=HZ to its address",
                            info.title, usualAudioRateHz));
        }
        info.stream.rateHz = format.sampleRate();
        for (std::string& name : audioChannelNames(format.channelCount())) {
            info.stream.channels.push_back({.name = std::move(name), .fullScale = fullScaleOf(format)});
        }
        queue.setCapacity(static_cast<std::size_t>(audioBufferSeconds * info.stream.rateHz));
        recorder.emplace(device, format, queue);
    }
};

class AudioConnection final : public Connection {
public:
    explicit AudioConnection(const AudioRequest& request)
        : capture_(new Capture, [](Capture* capture) { postToAudioThread([capture] { delete capture; }); }) {
        runOnAudioThread([capture = capture_, request] { capture->start(request); });
    }

    [[nodiscard]] const SourceInfo& info() const override { return capture_->info; }

    std::optional<Block> poll(const std::stop_token& /*stop*/) override {
        std::optional<Block> block = capture_->queue.pop(Clock::now() + audioPollPatience);
        if (!block && capture_->queue.drained()) {
            throw Error(info().title + " has been unplugged");
        }
        starting_ = starting_ && !block;
        return block;
    }

    std::vector<std::string> takeWarnings() override { return std::exchange(capture_->warnings, {}); }

    [[nodiscard]] std::chrono::duration<double> normalPause() const override {
        return starting_ ? audioStartingTime : std::chrono::seconds(0);
    }

private:
    std::shared_ptr<Capture> capture_;
    bool starting_ = true;
};

/// The server's own account of this input, if Qt would spoil its channels.
std::optional<PulseInput> beyondQt(const std::vector<PulseInput>& inputs, const std::string& id) {
    const auto found = std::ranges::find(inputs, id, &PulseInput::name);
    return found == inputs.end() || found->monoOrStereo ? std::nullopt : std::optional(*found);
}

std::unique_ptr<Source> openAudio(const Address& address, const SourceOptions& /*options*/) {
    AudioRequest request{address.target(), address.wholeNumber("rate"), address.wholeNumber("channels")};
    if (request.rateHz == 0 || request.channels == 0 || request.channels > static_cast<int>(maxChannels)) {
        address.refuse(fmt::format("rate must be above 0, and channels from 1 to {}", maxChannels));
    }
    return reconnecting([request](const std::stop_token&) mutable {
        const auto id = std::make_shared<std::string>();
        runOnAudioThread([id, name = request.name] { *id = deviceNamed(name).id().toStdString(); });
        // Once it is unplugged the default input is another microphone, which hears something else.
        request.name = *id;
        const std::optional<PulseInput> many = beyondQt(pulseInputs(), *id);
        std::unique_ptr<Connection> connection =
            many ? openPulseInput(*many, request.rateHz.value_or(many->rateHz),
                                  request.channels.value_or(many->channels))
                 : std::make_unique<AudioConnection>(request);
        request.rateHz = static_cast<int>(connection->info().stream.rateHz);
        return connection;
    });
}

} // namespace

SourceScheme audioScheme() {
    return {"audio", "audio:[NAME]", {"rate", "channels"}, openAudio};
}

FoundKind findAudioInputs() {
    FoundKind kind{.scheme = "audio", .label = "Microphones and sound cards"};
    const auto sources = std::make_shared<std::vector<FoundSource>>();
    try {
        runOnAudioThread([sources, known = pulseInputs()] {
            for (const QAudioDevice& input : QMediaDevices::audioInputs()) {
                const std::optional<PulseInput> many = beyondQt(known, input.id().toStdString());
                sources->push_back(
                    {.address = "audio:" + escapeTarget(input.id().toStdString()),
                     .label = input.description().toStdString(),
                     .channels = audioChannelNames(many ? many->channels : ownFormat(input).channelCount())});
                if (const int rateHz = many ? many->rateHz : input.preferredFormat().sampleRate();
                    rateHz > 0) {
                    sources->back().ratesHz.push_back(rateHz);
                }
            }
        });
        kind.sources = *sources;
        kind.missing = kind.sources.empty() ? noInputs : "";
    } catch (const Error& error) {
        kind.missing = error.what();
    }
    return kind;
}

} // namespace chatter
