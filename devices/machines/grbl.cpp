// grbl: Grbl 1.1, grblHAL and FluidNC. Only real-time bytes are sent, never a line, so that a program
// which something else streams to the control is not disturbed.
#include "core/base/units.h"
#include "devices/machines/adapters.h"
#include "devices/machines/grbl_report.h"
#include "devices/machines/line_link.h"

#include <cstdlib>
#include <utility>

namespace chatter {
namespace {

using Clock = LineLink::Clock;

constexpr std::chrono::milliseconds reportWait{700}; // Bluetooth is slow, and a late report is still fresh
constexpr std::chrono::milliseconds backlogWait{2};
constexpr int telnetPort = 23; // FluidNC's and grblHAL's
// Five times as many as Grbl leaves between two reports of its overrides.
constexpr int mostReportsWithoutOverrides = 100;
constexpr int fullPercent = 100;
constexpr int coarseStep = 10;

struct OverrideBytes {
    char full, coarseUp, coarseDown, fineUp, fineDown;
};
constexpr OverrideBytes feedBytes{'\x90', '\x91', '\x92', '\x93', '\x94'};
constexpr OverrideBytes spindleBytes{'\x99', '\x9A', '\x9B', '\x9C', '\x9D'};

class GrblLink final : public ControlLink {
public:
    GrblLink(const Address& transport, std::optional<int> inches, bool staysOpen, const std::stop_token& stop)
        : lines_(transport, stop), inches_(inches), staysOpen_(staysOpen) {}

    [[nodiscard]] bool toldOverrides() const override { return told_; }
    // FluidNC gives each client a channel of its own.
    [[nodiscard]] bool provedHarmless() const override { return fluidNc_; }

    std::optional<MachineState> poll() override {
        // What came unasked, or late, may tell of overrides or a reset, but is not the present state.
        told_ = false;
        const Clock::time_point backlogEnd = Clock::now() + backlogWait;
        while (nextReport(backlogEnd)) {
        }
        lines_.stream().write("?");
        if (const std::optional<GrblReport> report = nextReport(Clock::now() + reportWait)) {
            heardAt_ = Clock::now();
            return stateOf(*report);
        }
        if (Clock::now() - heardAt_ < linkPatience) {
            return std::nullopt;
        }
        overrides_.reset();
        tool_.reset(); // a change may have been missed
        const char* cause =
            "it sends no status report; check the address, the baud rate and that it is Grbl 1.1";
        if (!staysOpen_) {
            throw Error(cause);
        }
        return MachineState{.linked = false, .problem = cause};
    }

    // Equal bytes in a burst count once, so a step has each at most once. Ten up and three down would be
    // quicker than seven up, but would pass the target and perhaps the user's limit.
    [[nodiscard]] int nextStep(int from, int target) const override {
        if (target == fullPercent) {
            return target;
        }
        const int way = std::abs(target - from);
        const int step = (way >= coarseStep ? coarseStep : 0) + (way % coarseStep != 0 ? 1 : 0);
        return target > from ? from + step : from - step;
    }

    void send(Knob knob, int from, int to) override {
        const OverrideBytes& codes = knob == Knob::Spindle ? spindleBytes : feedBytes;
        const int step = std::abs(to - from);
        std::string bytes;
        if (step >= coarseStep) {
            bytes += to > from ? codes.coarseUp : codes.coarseDown;
        }
        if (step % coarseStep != 0) {
            bytes += to > from ? codes.fineUp : codes.fineDown;
        }
        lines_.stream().write(to == fullPercent ? std::string(1, codes.full) : bytes);
    }

private:
    std::optional<GrblReport> nextReport(Clock::time_point deadline) {
        while (const std::optional<std::string> line = lines_.next(deadline)) {
            if (std::optional<GrblReport> report = parseGrblReport(*line)) {
                noteOverrides(*report);
                tool_ = report->tellsTool ? report->toolNumber : tool_;
                return report;
            }
            fluidNc_ = fluidNc_ || line->find("FluidNC") != std::string::npos;
            if (line->starts_with("Grbl")) { // the greeting of all three
                overrides_.reset();
                tool_.reset();
                wasReset_ = true;
            }
        }
        return std::nullopt;
    }

    void noteOverrides(const GrblReport& report) {
        if (report.overrides) {
            overrides_ = report.overrides;
            speedWithOverridesRpm_ = report.speedRpm;
            told_ = true;
            reportsWithoutOverrides_ = 0;
        } else if (overrides_ && ++reportsWithoutOverrides_ > mostReportsWithoutOverrides) {
            overrides_.reset();
        }
    }

    MachineState stateOf(const GrblReport& report) {
        if (std::exchange(wasReset_, false)) {
            return {.linked = false, .problem = "it has been reset"};
        }
        if (report.state == "Alarm") {
            return {.linked = false, .problem = "it is in alarm; clear that at the machine"};
        }
        if (!overrides_) {
            return {.linked = false, .problem = "waiting for it to report its overrides"};
        }
        MachineState state{.spindleOverride = overrides_->spindle, .feedOverride = overrides_->feed};
        state.overridesUnknown = report.speedRpm != speedWithOverridesRpm_;
        state.toolNumber = tool_;
        state.programRunning = report.state == "Run" || report.state == "Hold" || report.state == "Door";
        if (report.feedPerMinute) {
            const bool inches = inches_ ? *inches_ != 0 : report.inches;
            state.feed = *report.feedPerMinute * (inches ? inch : millimetre) / secondsPerMinute;
        }
        if (report.speedRpm) {
            state.spindleOn = *report.speedRpm > 0.0;
            state.speedRpm = *state.spindleOn ? report.speedRpm : std::nullopt;
        }
        return state;
    }

    LineLink lines_;
    std::optional<int> inches_;
    bool staysOpen_; ///< through a silence
    bool fluidNc_ = false;
    std::optional<GrblOverrides> overrides_; ///< as last told
    std::optional<double> speedWithOverridesRpm_;
    std::optional<int> tool_; ///< as last told
    bool told_ = false;
    int reportsWithoutOverrides_ = 0;
    bool wasReset_ = false;
    Clock::time_point heardAt_ = Clock::now();
};

} // namespace

ControlAdapter grblAdapter(const Address& transport) {
    const std::string& scheme = transport.scheme();
    if ((scheme != "serial" && scheme != "tcp" && scheme != "bluetooth") || transport.target().empty()) {
        transport.refuse("after grbl: write serial:PORT, tcp:HOST:PORT or bluetooth:ADDRESS");
    }
    std::vector<std::string_view> known = transportParameters(scheme);
    known.emplace_back("inches");
    if (scheme == "tcp") {
        known.emplace_back("reconnect");
    }
    transport.allowOnly(known);
    const std::optional<int> inches = transport.wholeNumber("inches");
    const bool connectsOnce = scheme == "tcp" && transport.wholeNumber("reconnect").value_or(0) == 0;
    // Opening a serial port resets most Arduino boards, and grblHAL changes its input when a client leaves.
    const bool staysOpen = scheme == "serial" || connectsOnce;
    const Address device =
        scheme == "tcp" ? tcpAddress(transport, transport.target(), telnetPort) : transport;
    return {MachineInfo{.title = "Grbl at " + transport.target(),
                        .overrideStep = percent,
                        .lowestOverride = 10 * percent,
                        .highestOverride = 200 * percent},
            [device, inches, staysOpen](const std::stop_token& stop) {
                return std::make_unique<GrblLink>(device, inches, staysOpen, stop);
            },
            connectsOnce};
}

} // namespace chatter
