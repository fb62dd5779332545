#include "devices/sources/stream_source.h"

#include "core/base/error.h"
#include "devices/sources/reconnecting.h"
#include "devices/sources/schemes.h"
#include "devices/streams/stream_decoder.h"
#include "devices/streams/timeline.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace chatter {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds readWait{50};
// All in s.
/// Opening the port restarts an Arduino, which takes about two seconds.
constexpr double startWait = 5.0;
/// A device that states its rate does so four times a second.
constexpr double statementWait = 0.3;
constexpr double answerWait = 1.5;
constexpr double longestPause = 3600.0;
/// A timer's divider seldom gives the very rate that was asked for.
constexpr double rateRounding = 0.001;

struct StreamSettings {
    std::string title;
    std::optional<double> rateHz;
    double pause = 0.0;
};

class StreamConnection : public Connection {
public:
    StreamConnection(std::unique_ptr<ByteStream> stream, StreamSettings settings, const std::stop_token& stop)
        : stream_(std::move(stream)), settings_(std::move(settings)) {
        awaitSamples(stop);
        info_.title = settings_.title;
        info_.stream.rateHz = agreeOnRate(stop);
        const Packet last = arrivals_.back().packet;
        info_.stream.channels = decoder_.channels(last.channels);
        std::erase_if(arrivals_, [&](const Arrival& arrival) {
            const Packet& early = arrival.packet;
            return early.channels != last.channels ||
                   early.sequence.has_value() != last.sequence.has_value() ||
                   (early.rateHz != last.rateHz && (early.rateHz || askedAt_));
        });
        askedAt_.reset();
        timeline_.emplace(info_.stream.rateHz, stream_->bytesPerSecond());
    }

    [[nodiscard]] const SourceInfo& info() const override { return info_; }

    std::optional<Block> poll(const std::stop_token& stop) override {
        if (std::optional<Block> block = timeline_->take()) {
            return block;
        }
        if (failure_) {
            throw Error(*failure_);
        }
        if (arrivals_.empty()) {
            receive(stop);
        }
        const bool idle = arrivals_.empty();
        for (Arrival& arrival : std::exchange(arrivals_, {})) {
            place(std::move(arrival));
        }
        failure_ = failure_ ? failure_ : gone_;
        if (idle || failure_) {
            timeline_->idle(failure_ ? HUGE_VAL : now());
        }
        return timeline_->take();
    }

    std::vector<std::string> takeWarnings() override {
        for (const std::string& warning : timeline_->takeWarnings()) {
            warn(warning);
        }
        return std::exchange(warnings_, {});
    }

    [[nodiscard]] std::chrono::duration<double> normalPause() const override {
        return std::chrono::duration<double>(std::max(settings_.pause, timeline_->normalPause()));
    }

private:
    struct Arrival {
        Packet packet;
        double time = 0.0;
    };

    [[nodiscard]] double now() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }
    [[nodiscard]] std::optional<double> statedRate() const { return arrivals_.back().packet.rateHz; }
    [[nodiscard]] std::string titled(std::string_view text) const {
        return fmt::format("{}: {}", settings_.title, text);
    }
    void warn(std::string_view text) { warnings_.push_back(titled(text)); }

    /// A failure is kept until the samples before it have been passed on.
    void receive(const std::stop_token& stop) {
        try {
            const std::string bytes = stream_->read(readWait, stop);
            const double time = now();
            heard_ = heard_ || !bytes.empty();
            for (Packet& packet : decoder_.push(bytes)) {
                arrivals_.push_back({std::move(packet), time});
            }
        } catch (const Error& error) {
            gone_ = error.what();
        }
    }

    template <typename Done>
    void receiveUntil(double seconds, const std::stop_token& stop, Done done) {
        for (const double end = now() + seconds;
             !done() && !gone_ && !stop.stop_requested() && now() < end;) {
            receive(stop);
        }
    }

    void awaitSamples(const std::stop_token& stop) {
        receiveUntil(startWait + settings_.pause, stop, [this] { return !arrivals_.empty(); });
        if (!arrivals_.empty()) {
            return;
        }
        throw Error(gone_.value_or(titled(
            heard_ ? "what it sends is neither lines of numbers nor frames; check the baud rate and what the "
                     "device prints"
                   : "it sends nothing; check that the device is running, and add pause=SECONDS if it sends "
                     "seldom")));
    }

    void ask(double rateHz) {
        askedAt_ = now();
        stream_->write(fmt::format("#rate={}\n", rateHz));
    }

    double agreeOnRate(const std::stop_token& stop) {
        const std::optional<double> wanted = settings_.rateHz;
        receiveUntil(wanted ? statementWait : answerWait, stop,
                     [this] { return statedRate() || arrivals_.back().packet.sequence; });
        const std::optional<double> first = statedRate();
        if (!first && !wanted) {
            throw RateNeeded(titled("the device states no sample rate; add rate=HZ to its address"));
        }
        const auto differs = [&] {
            return wanted && statedRate() && std::abs(*statedRate() / *wanted - 1.0) > rateRounding;
        };
        // Only a device that has shown that it knows the protocol is written to.
        if (differs() && !gone_) {
            ask(*wanted);
            receiveUntil(answerWait + settings_.pause, stop, [&] { return statedRate() != first; });
        }
        if (differs()) {
            warn(fmt::format("{:g} Hz was asked for, but the device samples at {:g} Hz, which is used.",
                             *wanted, *statedRate()));
        }
        return statedRate().value_or(wanted.value_or(first.value_or(0.0)));
    }

    void place(Arrival arrival) {
        Packet& packet = arrival.packet;
        if (packet.channels != info_.stream.channels.size()) {
            failure_ = titled("the number of channels has changed");
        }
        if (failure_) {
            return;
        }
        if (packet.rateHz && std::abs(*packet.rateHz / info_.stream.rateHz - 1.0) > rateRounding) {
            leaveOut(packet);
            return;
        }
        askedAt_.reset();
        packet.lostBefore += std::exchange(leftOut_, 0);
        timeline_->push(std::move(packet), arrival.time);
    }

    /// A device that has restarted is back at its own rate.
    void leaveOut(const Packet& packet) {
        leftOut_ = 1;
        if (!askedAt_) {
            ask(info_.stream.rateHz);
        } else if (now() - *askedAt_ > answerWait) {
            failure_ = titled(fmt::format("it now samples at {:g} Hz", *packet.rateHz));
        }
    }

    std::unique_ptr<ByteStream> stream_;
    StreamSettings settings_;
    Clock::time_point start_ = Clock::now();
    StreamDecoder decoder_;
    std::vector<Arrival> arrivals_;
    std::optional<Timeline> timeline_;
    SourceInfo info_;
    std::vector<std::string> warnings_;
    std::optional<std::string> gone_;    ///< why the stream gives no more bytes
    std::optional<std::string> failure_; ///< why no more samples are placed
    std::optional<double> askedAt_;
    std::int64_t leftOut_ = 0;
    bool heard_ = false;
};

SourceScheme streamScheme(std::string_view name, std::string_view form) {
    std::vector<std::string_view> parameters = transportParameters(name);
    parameters.insert(parameters.end(), {"rate", "pause"});
    return {name, form, parameters, [](const Address& address, const SourceOptions& options) {
                return streamSource(address, options, [address](const std::stop_token& stop) {
                    return openByteStream(address, stop);
                });
            }};
}

} // namespace

std::unique_ptr<Source> streamSource(const Address& address, const SourceOptions& options,
                                     StreamOpener open) {
    const std::optional<double> rateHz = address.number("rate");
    const StreamSettings settings{address.target(), rateHz ? rateHz : options.rateHz,
                                  address.number("pause").value_or(0.0)};
    if ((settings.rateHz && !(*settings.rateHz >= 1.0 && *settings.rateHz <= maxRateHz)) ||
        settings.pause > longestPause) {
        address.refuse(fmt::format("rate must be from 1 to {:.0f} Hz, and pause at most {:.0f} s", maxRateHz,
                                   longestPause));
    }
    return reconnecting([settings, open = std::move(open)](const std::stop_token& stop) {
        return std::make_unique<StreamConnection>(open(stop), settings, stop);
    });
}

SourceScheme serialScheme() {
    return streamScheme("serial", "serial:PORT?baud=N&rate=HZ");
}

SourceScheme tcpScheme() {
    return streamScheme("tcp", "tcp:HOST:PORT?rate=HZ");
}

SourceScheme bluetoothScheme() {
    return streamScheme("bluetooth", "bluetooth:ADDRESS?rate=HZ");
}

} // namespace chatter
