#include "devices/ni/ni_source.h"

#include "core/base/error.h"
#include "devices/ni/daqmx.h"
#include "devices/ni/ni_address.h"
#include "devices/sources/reconnecting.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <thread>
#include <utility>

namespace chatter {
namespace {

using Clock = std::chrono::steady_clock;

/// The DAQmx_Val_ constants of NIDAQmx.h.
namespace val {
constexpr Daqmx::Int defaultTerminal = -1;
constexpr std::array<Daqmx::Int, 4> terminalCodes{10083, 10078, 10106, 12529}; ///< by NiTerminal
constexpr Daqmx::Int ac = 10045;
constexpr Daqmx::Int dc = 10050;
constexpr Daqmx::Int volts = 10348;
constexpr Daqmx::Int g = 10186;
constexpr Daqmx::Int newtons = 15875;
constexpr Daqmx::Int pascals = 10081;
constexpr Daqmx::Int millivoltsPerG = 12509;
constexpr Daqmx::Int millivoltsPerNewton = 15891;
constexpr Daqmx::Int internal = 10200;
constexpr Daqmx::Int none = 10230;
constexpr Daqmx::Int rising = 10280;
constexpr Daqmx::Int continuous = 10123;
constexpr Daqmx::Int allAvailable = -1;
constexpr Daqmx::Size interleaved = 1;
} // namespace val

constexpr std::array<std::string_view, 4> unitCodes{"V", "g", "N", "Pa"}; ///< by NiKind
constexpr double zeroDecibels = 20e-6;                                    ///< Pa

/// The driver turns a sensor's limit back into volts, which rounding must not take past the device's range.
constexpr double roundingMargin = 0.9999;
/// How long the computer may be busy elsewhere before samples are lost.
constexpr double bufferSeconds = 2.0;
constexpr std::chrono::milliseconds readInterval(20);
/// A delta-sigma converter settles before its first sample.
constexpr std::chrono::seconds startingTime(2);
/// A rate that is further than this from the one asked for is worth a warning.
constexpr double rateTolerance = 1e-3;

class NiConnection final : public Connection {
public:
    explicit NiConnection(const NiRequest& request)
        : info_{.title = request.title}, task_(nullptr, driver_.clearTask) {
        Daqmx::Task task = nullptr;
        check(driver_.createTask("", &task));
        task_.reset(task);
        for (const NiChannel& channel : request.channels) {
            driver_.check(create(channel), "ni:" + channel.physical);
            if (channel.coupling) {
                driver_.check(driver_.setCoupling(task, channel.physical.c_str(),
                                                  channel.coupling == NiCoupling::Ac ? val::ac : val::dc),
                              "ni:" + channel.physical);
            }
        }
        setClock(request.rateHz);
        for (const NiChannel& channel : request.channels) {
            info_.stream.channels.push_back(describe(channel));
        }
        check(driver_.startTask(task));
        emptiedAt_ = Clock::now();
    }

    [[nodiscard]] const SourceInfo& info() const override { return info_; }

    std::optional<Block> poll(const std::stop_token& /*stop*/) override {
        std::this_thread::sleep_until(emptiedAt_ + readInterval);
        Daqmx::Int frames = 0;
        const Daqmx::Int code =
            driver_.read(task_.get(), val::allAvailable, 0.0, val::interleaved, rows_.data(),
                         static_cast<Daqmx::Size>(rows_.size()), &frames, nullptr);
        if (isOverrun(code)) {
            restart();
            return std::nullopt;
        }
        if (!isTimeOut(code)) {
            check(code);
        }
        emptiedAt_ = Clock::now();
        if (frames <= 0) {
            return std::nullopt;
        }
        Block block(next_, info_.stream.channels.size(), static_cast<std::size_t>(frames));
        for (std::size_t channel = 0; channel < block.channels(); ++channel) {
            const std::span<double> values = block.channel(channel);
            for (std::size_t frame = 0; frame < values.size(); ++frame) {
                values[frame] = rows_[frame * block.channels() + channel];
            }
        }
        next_ = block.endIndex();
        starting_ = false;
        return block;
    }

    std::vector<std::string> takeWarnings() override { return std::exchange(warnings_, {}); }

    [[nodiscard]] std::chrono::duration<double> normalPause() const override {
        return starting_ ? startingTime + std::chrono::duration<double>(bufferSeconds)
                         : std::chrono::duration<double>();
    }

private:
    void check(Daqmx::Int code) const { driver_.check(code, info_.title); }

    Daqmx::Int create(const NiChannel& channel) {
        const char* const physical = channel.physical.c_str();
        const Daqmx::Int terminal = channel.terminal
                                        ? val::terminalCodes.at(static_cast<std::size_t>(*channel.terminal))
                                        : val::defaultTerminal;
        const double limit = roundingMargin * channel.range / channel.sensitivity;
        const double millivolts = 1000.0 * channel.sensitivity;
        const Daqmx::Int supply = channel.excitation > 0.0 ? val::internal : val::none;
        switch (channel.kind) {
        case NiKind::Accelerometer:
            return driver_.createAccelerometerChannel(task_.get(), physical, "", terminal, -limit, limit,
                                                      val::g, millivolts, val::millivoltsPerG, supply,
                                                      channel.excitation, nullptr);
        case NiKind::Force:
            return driver_.createForceChannel(task_.get(), physical, "", terminal, -limit, limit,
                                              val::newtons, millivolts, val::millivoltsPerNewton, supply,
                                              channel.excitation, nullptr);
        case NiKind::Microphone:
            return driver_.createMicrophoneChannel(task_.get(), physical, "", terminal, val::pascals,
                                                   millivolts, 20.0 * std::log10(limit / zeroDecibels),
                                                   supply, channel.excitation, nullptr);
        case NiKind::Voltage:
            break;
        }
        return driver_.createVoltageChannel(task_.get(), physical, "", terminal, -channel.range,
                                            channel.range, val::volts, nullptr);
    }

    void setClock(double askedHz) {
        check(driver_.configureClock(task_.get(), "", askedHz, val::rising, val::continuous,
                                     static_cast<std::uint64_t>(bufferSeconds * askedHz)));
        double& rateHz = info_.stream.rateHz;
        check(driver_.getRate(task_.get(), &rateHz));
        if (std::abs(rateHz / askedHz - 1.0) > rateTolerance) {
            warnings_.push_back(fmt::format("{}: the device has no rate of {:g} Hz, and samples at {:g} Hz",
                                            info_.title, askedHz, rateHz));
        }
        bufferFrames_ = static_cast<Daqmx::Size>(std::ceil(bufferSeconds * rateHz));
        check(driver_.configureBuffer(task_.get(), bufferFrames_));
    }

    /// The device takes the smallest of its ranges that holds the one asked for.
    Channel describe(const NiChannel& channel) {
        double fullScale = 0.0;
        check(driver_.getMaximum(task_.get(), channel.physical.c_str(), &fullScale));
        rows_.resize(rows_.size() + bufferFrames_);
        return {.name = channel.physical,
                .unit = std::string(unitCodes.at(static_cast<std::size_t>(channel.kind))),
                .fullScale = fullScale,
                .sensitivity =
                    channel.kind == NiKind::Voltage ? std::nullopt : std::optional(channel.sensitivity)};
    }

    /// An overrun ends the acquisition. All that was sampled since the last read is lost, and all until now.
    void restart() {
        driver_.stopTask(task_.get());
        check(driver_.startTask(task_.get()));
        const Clock::time_point now = Clock::now();
        const std::chrono::duration<double> lost = now - std::exchange(emptiedAt_, now);
        next_ += static_cast<std::int64_t>(std::ceil(lost.count() * info_.stream.rateHz));
        starting_ = true;
        if (!std::exchange(overran_, true)) {
            warnings_.push_back(info_.title +
                                ": the computer did not fetch the samples in time, and some are "
                                "lost; if it recurs, lower the rate or close other programs");
        }
    }

    const Daqmx driver_;
    SourceInfo info_;
    std::unique_ptr<void, Daqmx::Call<Daqmx::Task>> task_;
    Daqmx::Size bufferFrames_ = 0;
    std::vector<double> rows_; ///< as large as the driver's buffer, so that each read empties that
    Clock::time_point emptiedAt_;
    std::int64_t next_ = 0;
    bool starting_ = true;
    bool overran_ = false;
    std::vector<std::string> warnings_;
};

std::unique_ptr<Source> openNi(const Address& address, const SourceOptions& /*options*/) {
    return reconnecting([request = parseNiAddress(address)](const std::stop_token&) {
        return std::make_unique<NiConnection>(request);
    });
}

/// Inputs are numbered in a row, so "Dev1/ai0" and "Dev1/ai3" span "Dev1/ai0:3".
std::string rangeOf(const std::vector<std::string>& inputs) {
    const std::string& last = inputs.back();
    return inputs.size() == 1 ? last
                              : inputs.front() + ":" + last.substr(last.find_last_not_of("0123456789") + 1);
}

void addDevice(const Daqmx& driver, const std::string& device, FoundKind& kind) {
    try {
        // A chassis is a device too, and has no inputs of its own.
        if (const std::vector<std::string> inputs = driver.inputsOf(device); !inputs.empty()) {
            kind.sources.push_back({.address = "ni:" + rangeOf(inputs),
                                    .label = fmt::format("{} ({})", device, driver.productOf(device)),
                                    .channels = inputs});
        }
    } catch (const Error& error) {
        // The driver remembers devices that are switched off, and those must not hide the others.
        kind.missing = error.what();
    }
}

} // namespace

SourceScheme niScheme() {
    return {"ni",
            "ni:DEVICE/CHANNELS",
            {"rate", "kind", "sensitivity", "range", "coupling", "excitation", "terminal"},
            openNi};
}

FoundKind findNiDevices() {
    FoundKind kind{.scheme = "ni",
                   .label = "NI-DAQmx",
                   .missing = "the NI-DAQmx driver finds no device with analogue inputs; plug one in"};
    try {
        const Daqmx driver;
        for (const std::string& device : driver.devices()) {
            addDevice(driver, device, kind);
        }
    } catch (const Error& error) {
        kind.missing = error.what();
    }
    if (!kind.sources.empty()) {
        kind.missing.clear();
    }
    return kind;
}

} // namespace chatter
