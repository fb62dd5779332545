#include "devices/audio/pulse_input.h"

#include "core/base/error.h"
#include "devices/audio/audio_terms.h"
#include "devices/audio/loss_finder.h"

#include <fmt/core.h>

#include <pulse/pulseaudio.h>

#include <algorithm>
#include <deque>
#include <functional>
#include <iterator>

namespace chatter {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::seconds serverPatience(3);

/// A connection to the server, with an event loop that runs only while it is waited on.
class PulseServer {
public:
    PulseServer() {
        pa_context_connect(context(), nullptr, PA_CONTEXT_NOAUTOSPAWN, nullptr);
        waitFor([this] { return pa_context_get_state(context()) == PA_CONTEXT_READY; }, serverPatience);
    }

    [[nodiscard]] pa_context* context() const { return context_.get(); }

    /// False if the time runs out, or the server has gone.
    bool waitFor(const std::function<bool()>& done, std::chrono::milliseconds patience) {
        for (const Clock::time_point end = Clock::now() + patience; !done();) {
            const auto left = std::chrono::ceil<std::chrono::microseconds>(end - Clock::now()).count();
            if (left <= 0 || !PA_CONTEXT_IS_GOOD(pa_context_get_state(context())) ||
                pa_mainloop_prepare(loop_.get(), static_cast<int>(left)) < 0 ||
                pa_mainloop_poll(loop_.get()) < 0 || pa_mainloop_dispatch(loop_.get()) < 0) {
                return false;
            }
        }
        return true;
    }

    /// False if the answer has not come.
    bool await(pa_operation* operation) {
        if (operation == nullptr) {
            return false;
        }
        const bool ended = waitFor([&] { return pa_operation_get_state(operation) != PA_OPERATION_RUNNING; },
                                   serverPatience);
        if (!ended) {
            pa_operation_cancel(operation);
        }
        pa_operation_unref(operation);
        return ended;
    }

private:
    std::unique_ptr<pa_mainloop, void (*)(pa_mainloop*)> loop_{pa_mainloop_new(), pa_mainloop_free};
    std::unique_ptr<pa_context, void (*)(pa_context*)> context_{
        pa_context_new(pa_mainloop_get_api(loop_.get()), "ChatterScope"), [](pa_context* context) {
            pa_context_disconnect(context);
            pa_context_unref(context);
        }};
};

bool isMonoOrStereo(const pa_channel_map& map) {
    return (map.channels == 1 && map.map[0] == PA_CHANNEL_POSITION_MONO) ||
           (map.channels == 2 && map.map[0] == PA_CHANNEL_POSITION_FRONT_LEFT &&
            map.map[1] == PA_CHANNEL_POSITION_FRONT_RIGHT);
}

class PulseConnection final : public Connection {
public:
    PulseConnection(const PulseInput& input, int rateHz, int channels)
        : format_{PA_SAMPLE_FLOAT32NE, static_cast<std::uint32_t>(rateHz),
                  static_cast<std::uint8_t>(input.channels)},
          losses_(rateHz) {
        info_.title = input.description;
        info_.stream.rateHz = rateHz;
        for (std::string& name : audioChannelNames(channels)) {
            info_.stream.channels.push_back({.name = std::move(name), .fullScale = audioFullScale});
        }
        if (channels > input.channels || pa_sample_spec_valid(&format_) == 0) {
            throw Error(fmt::format(
                "{}: cannot record {} channels at {} Hz; leave out rate and channels to use its own",
                info_.title, channels, rateHz));
        }
        if (!start(input.name)) {
            throw Error(fmt::format("{}: cannot be opened: {}", info_.title,
                                    pa_strerror(pa_context_errno(server_.context()))));
        }
    }

    [[nodiscard]] const SourceInfo& info() const override { return info_; }

    std::optional<Block> poll(const std::stop_token& /*stop*/) override {
        if (ready_.empty()) {
            server_.waitFor([this] { return !running() || pa_stream_readable_size(stream_.get()) > 0; },
                            audioPollPatience);
            if (!running()) {
                throw Error(info_.title + " has been unplugged");
            }
            fetch();
        }
        if (ready_.empty()) {
            return std::nullopt;
        }
        starting_ = false;
        Block block = std::move(ready_.front());
        ready_.pop_front();
        return block;
    }

    std::vector<std::string> takeWarnings() override { return {}; }

    [[nodiscard]] std::chrono::duration<double> normalPause() const override {
        return starting_ ? audioStartingTime : std::chrono::seconds(0);
    }

private:
    bool start(const std::string& name) {
        // With the input's own map the server has nothing to mix or to move.
        pa_channel_map map{};
        const auto keepMap = [](pa_context*, const pa_source_info* source, int /*last*/, void* kept) {
            if (source != nullptr) {
                *static_cast<pa_channel_map*>(kept) = source->channel_map;
            }
        };
        server_.await(pa_context_get_source_info_by_name(server_.context(), name.c_str(), keepMap, &map));
        stream_.reset(pa_stream_new(server_.context(), "Vibration", &format_, &map));
        const auto bytesOf = [this](std::chrono::duration<double> time) {
            return static_cast<std::uint32_t>(
                pa_usec_to_bytes(static_cast<pa_usec_t>(time.count() * 1e6), &format_));
        };
        const pa_buffer_attr buffer{.maxlength = bytesOf(std::chrono::duration<double>(audioBufferSeconds)),
                                    .fragsize = bytesOf(audioReadInterval)};
        // Or the server would move the stream of an unplugged device to another microphone.
        const auto flags = static_cast<pa_stream_flags_t>(PA_STREAM_DONT_MOVE | PA_STREAM_ADJUST_LATENCY);
        return stream_ && pa_stream_connect_record(stream_.get(), name.c_str(), &buffer, flags) == 0 &&
               server_.waitFor([this] { return pa_stream_get_state(stream_.get()) != PA_STREAM_CREATING; },
                               serverPatience) &&
               running();
    }

    [[nodiscard]] bool running() const { return pa_stream_get_state(stream_.get()) == PA_STREAM_READY; }

    void fetch() {
        const void* data = nullptr;
        for (std::size_t bytes = 0; pa_stream_peek(stream_.get(), &data, &bytes) == 0 && bytes > 0;
             pa_stream_drop(stream_.get())) {
            // A hole shows as samples that stay late.
            const std::size_t frames = data == nullptr ? 0 : bytes / pa_frame_size(&format_);
            const auto* const values = static_cast<const float*>(data);
            Block block(0, info_.stream.channels.size(), frames);
            for (std::size_t channel = 0; channel < block.channels(); ++channel) {
                for (std::size_t frame = 0; frame < frames; ++frame) {
                    block.channel(channel)[frame] = values[frame * format_.channels + channel];
                }
            }
            if (frames > 0) {
                std::ranges::move(losses_.add(std::move(block), Clock::now().time_since_epoch()),
                                  std::back_inserter(ready_));
            }
        }
    }

    pa_sample_spec format_;
    SourceInfo info_;
    PulseServer server_;
    std::unique_ptr<pa_stream, void (*)(pa_stream*)> stream_{nullptr, pa_stream_unref};
    LossFinder losses_;
    std::deque<Block> ready_;
    bool starting_ = true;
};

} // namespace

std::vector<PulseInput> pulseInputs() {
    const auto keep = [](pa_context*, const pa_source_info* source, int /*last*/, void* kept) {
        if (source != nullptr) {
            static_cast<std::vector<PulseInput>*>(kept)->push_back(
                {source->name, source->description != nullptr ? source->description : source->name,
                 static_cast<int>(source->sample_spec.rate), source->sample_spec.channels,
                 isMonoOrStereo(source->channel_map)});
        }
    };
    std::vector<PulseInput> inputs;
    PulseServer server;
    server.await(pa_context_get_source_info_list(server.context(), keep, &inputs));
    return inputs;
}

std::unique_ptr<Connection> openPulseInput(const PulseInput& input, int rateHz, int channels) {
    return std::make_unique<PulseConnection>(input, rateHz, channels);
}

} // namespace chatter
