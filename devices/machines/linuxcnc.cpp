// linuxcnc: LinuxCNC through its text server linuxcncrsh. Every line that is ever sent to it stands here.
#include "core/base/text.h"
#include "core/base/units.h"
#include "devices/machines/adapters.h"
#include "devices/machines/line_link.h"
#include "devices/machines/linuxcnc_replies.h"
#include "devices/machines/reported_number.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace chatter {
namespace {

constexpr int defaultPort = 5007;
constexpr int highestSpindlePercent210 = 100; // it refuses more
constexpr std::size_t longestPassword = 64;   // the server copies a line into a fixed buffer unchecked
// A server that does not answer about its tool must not make the rest of its state stale.
constexpr std::chrono::milliseconds toolPatience(400);
constexpr std::chrono::seconds toolRetry(5);

struct Login {
    Address server;
    std::optional<Address> hal;
    std::string password;
    std::string enablePassword;
};

/// A greeted connection to linuxcncrsh or halrmt, which talk alike.
class Shell {
public:
    Shell(const Address& address, const std::string& password, const std::stop_token& stop)
        : lines_(address, stop) {
        if (!ask(fmt::format("hello {} ChatterScope 1.0", password), "HELLO")
                 .value_or("")
                 .starts_with("ACK")) {
            throw Error("it refused the connection's password; add ?password=… to the address");
        }
        tell("set echo off");
    }

    void tell(std::string_view command) { lines_.stream().write(fmt::format("{}\r\n", command)); }

    struct Reply {
        bool came = false;
        std::optional<std::string> text; ///< what follows the keyword; nothing if the command is refused
    };

    /// Other lines, such as echoes, are skipped.
    Reply tryToAsk(std::string_view command, std::string_view keyword, LineLink::Clock::duration patience) {
        tell(command);
        const std::string start = fmt::format("{} ", keyword);
        const auto deadline = LineLink::Clock::now() + patience;
        while (const std::optional<std::string> line = lines_.next(deadline)) {
            // A refusal to tell the tool may come after the wait for it has ended.
            if (trimmed(*line).ends_with(" NAK") &&
                (keyword == "TOOL" || !lowerCase(*line).starts_with("get tool "))) {
                return {.came = true};
            }
            if (line->starts_with(start)) {
                return {true, std::string(trimmed(line->substr(start.size())))};
            }
        }
        return {};
    }

    std::optional<std::string> ask(std::string_view command, std::string_view keyword) {
        Reply reply = tryToAsk(command, keyword, linkPatience);
        if (!reply.came) {
            throw Error("it does not answer; check that linuxcncrsh runs on that port");
        }
        return std::move(reply.text);
    }

    std::string get(std::string_view what, std::string_view keyword) {
        std::optional<std::string> reply = ask(fmt::format("get {}", what), keyword);
        if (!reply) {
            throw Error(fmt::format("it refused to tell its {}", what));
        }
        return std::move(*reply);
    }

private:
    LineLink lines_;
};

class LinuxCncLink final : public ControlLink {
public:
    LinuxCncLink(const Login& login, const std::stop_token& stop)
        : shell_(login.server, login.password, stop), enablePassword_(login.enablePassword) {
        shell_.ask("set verbose on", "SET VERBOSE"); // else an override that is taken gets no reply
        version210_ = shell_.ask("get wait_mode", "WAIT_MODE").has_value();
        if (login.hal) {
            hal_.emplace(*login.hal, login.password, stop);
        }
    }

    // A command about the spindle that lacks its number crashes the server.
    std::optional<MachineState> poll() override {
        LinuxCncReplies replies{.programCodes = shell_.get("program_codes", "PROGRAM_CODES"),
                                .programStatus = shell_.get("program_status", "PROGRAM_STATUS"),
                                .spindle = shell_.get("spindle 0", "SPINDLE"),
                                .spindleOverride = shell_.get("spindle_override 0", "SPINDLE_OVERRIDE"),
                                .feedOverride = shell_.get("feed_override", "FEED_OVERRIDE")};
        if (hal_) {
            replies.speedPin = hal_->get("pinval spindle.0.speed-out-abs", "PINVAL spindle.0.speed-out-abs");
        }
        numbersSpindles_ = replies.spindleOverride.starts_with("0 ");
        MachineState state = linuxCncState(replies);
        state.toolNumber = askTool();
        if (version210_) {
            state.highestSpindleOverride = highestSpindlePercent210 * percent;
        }
        return state;
    }

    void send(Knob knob, int /*from*/, int to) override {
        // 2.9 takes the spindle's number first, 2.10 the percentage, and old versions nothing else. The wrong
        // order could be read as 0 %, so an override goes only to a server that shows every sign of its
        // version.
        const std::optional<std::string> waiting =
            version210_ ? shell_.ask("get wait_mode", "WAIT_MODE") : shell_.ask("get set_wait", "SET_WAIT");
        if (!numbersSpindles_ || !waiting) {
            throw OverrideRefused(
                "overrides go only to LinuxCNC 2.9 and 2.10, as other versions read them differently");
        }
        if (version210_ && knob == Knob::Spindle && to > highestSpindlePercent210) {
            throw OverrideRefused("version 2.10 takes no spindle override above 100 %");
        }
        if (*waiting == "DONE" && !version210_) {
            throw OverrideRefused("another client has chosen `set set_wait done`, under which it would not "
                                  "answer again before the program ends");
        }
        // Each time, since the client that enabled itself last is the one in control.
        if (!shell_.ask("set enable " + enablePassword_, "SET ENABLE")) {
            throw OverrideRefused("it refused the password for control; add ?enable=… to the address");
        }
        // In 2.10 each connection has its own mode, and begins with the one that waits for the program's end.
        if (*waiting == "DONE" && !shell_.ask("set wait_mode received", "SET WAIT_MODE")) {
            throw OverrideRefused(
                "it refused `set wait_mode received`, and would not answer before the program ends");
        }
        const std::string spindle = version210_ ? fmt::format("{} 0", to) : fmt::format("0 {}", to);
        const bool taken =
            knob == Knob::Spindle
                ? shell_.ask("set spindle_override " + spindle, "SET SPINDLE_OVERRIDE").has_value()
                : shell_.ask(fmt::format("set feed_override {}", to), "SET FEED_OVERRIDE").has_value();
        if (!taken) {
            throw OverrideRefused("it refused the override; check that the machine is switched on");
        }
    }

private:
    /// One late reply is no change of tool.
    std::optional<int> askTool() {
        if (LineLink::Clock::now() >= toolDue_) {
            if (const Shell::Reply reply = shell_.tryToAsk("get tool", "TOOL", toolPatience); reply.came) {
                tool_ = toolNumberIn(reply.text.value_or(""));
            } else {
                toolDue_ = LineLink::Clock::now() + toolRetry;
            }
        }
        return tool_;
    }

    Shell shell_;
    std::optional<Shell> hal_;
    std::string enablePassword_;
    bool version210_ = false;
    bool numbersSpindles_ = false;
    std::optional<int> tool_;
    LineLink::Clock::time_point toolDue_;
};

/// A blank or a line break in it would turn the rest into a command.
std::string password(const Address& address, std::string_view name, const char* standard) {
    std::string text = address.text(name).value_or(standard);
    if (text.empty() || text.size() > longestPassword ||
        !std::ranges::all_of(text, [](char letter) { return letter > ' ' && letter <= '~'; })) {
        address.refuse(fmt::format("{} must be 1 to {} ASCII letters, digits or signs, with no blank", name,
                                   longestPassword));
    }
    return text;
}

} // namespace

ControlAdapter linuxCncAdapter(const Address& address) {
    address.allowOnly(std::array<std::string_view, 3>{"password", "enable", "hal"});
    Login login{.server = tcpAddress(address, address.target(), defaultPort),
                .password = password(address, "password", "EMC"),
                .enablePassword = password(address, "enable", "EMCTOO")};
    if (const std::optional<int> port = address.wholeNumber("hal")) {
        const std::string& server = login.server.target();
        login.hal = tcpAddress(address, server.substr(0, server.rfind(':')), *port);
    }
    // It accepts any override, whatever its configuration says; 0 would stop the spindle in the cut.
    return {MachineInfo{.title = "LinuxCNC at " + address.target(),
                        .overrideStep = percent,
                        .lowestOverride = percent},
            [login](const std::stop_token& stop) { return std::make_unique<LinuxCncLink>(login, stop); }};
}

} // namespace chatter
