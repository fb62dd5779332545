// Controls played by a test at the far end of a real transport. Each keeps all that it was sent.
#pragma once

#include "tests/support/far_end.h"

#include <QString>

#include <atomic>
#include <map>
#include <mutex>
#include <set>
#include <thread>

namespace chatter::test {

/// A text that a test may change while the control runs.
class SharedText {
public:
    explicit SharedText(std::string text = {}) : text_(std::move(text)) {}

    void set(std::string text) {
        const std::scoped_lock lock(mutex_);
        text_ = std::move(text);
    }
    [[nodiscard]] std::string get() const {
        const std::scoped_lock lock(mutex_);
        return text_;
    }

private:
    mutable std::mutex mutex_;
    std::string text_;
};

/// Runs a Control, which turns the bytes that it gets into a reply, and sends each reply in two pieces.
template <typename Control, typename End = LoopbackServer>
class StandIn : public Control {
public:
    End end;
    SharedText received;
    SharedText garbage; ///< sent before each reply
    std::atomic<bool> silent = false;
    std::atomic<bool> unplugged = false;
    std::atomic<int> connections = 0;
    std::atomic<int> delayMs = 0; ///< before each reply

private:
    void plug() {
        if constexpr (std::is_same_v<End, LoopbackServer>) {
            if (!end.connected()) {
                connections += end.accept(std::chrono::milliseconds(10)) ? 1 : 0;
            }
            if (unplugged) {
                end.hangUp();
            }
        } else if (unplugged) {
            end.unplug();
        } else if (!end.connected()) {
            end.plugIn();
        }
    }

    void run(const std::stop_token& stop) {
        while (!stop.stop_requested()) {
            plug();
            const std::string bytes = end.receive(std::chrono::milliseconds(10));
            received.set(received.get() + bytes);
            const std::string reply = silent ? "" : this->answer(bytes);
            if (!reply.empty()) {
                std::this_thread::sleep_for(std::chrono::milliseconds(delayMs));
                end.send(garbage.get() + reply.substr(0, reply.size() / 2));
                std::this_thread::sleep_for(std::chrono::milliseconds(1));
                end.send(reply.substr(reply.size() / 2));
            }
        }
    }

    std::jthread thread_{[this](const std::stop_token& stop) { run(stop); }};
};

struct Overridable {
    std::atomic<int> spindle = 100;
    std::atomic<int> feed = 100;
    std::atomic<bool> ignoring = false;
};

/// Answers as LinuxCNC 2.9 does, or an older one, or 2.10.
class LinuxCnc : public Overridable {
public:
    enum class Version { Old, Known, New };
    std::atomic<Version> version = Version::Known;
    std::atomic<bool> switchedOn = true;
    SharedText codes{"G1 G17 G21 G94 G97 F600 S8000"};
    SharedText waiting{"RECEIVED"};
    SharedText toolReply{"TOOL 0"};

    std::string answer(const std::string& bytes) {
        unread_ += bytes;
        std::string replies;
        for (std::size_t stop = unread_.find("\r\n"); stop != std::string::npos;
             stop = unread_.find("\r\n")) {
            const std::string line = unread_.substr(0, stop);
            unread_.erase(0, stop + 2);
            replies += line.starts_with("set") ? set(line) + "\n\r" : get(line) + "\r\n";
        }
        return replies;
    }

private:
    std::string get(const std::string& line) {
        const std::string decimals = version == Version::New ? ".000000" : "";
        const std::map<std::string, std::string> replies{
            {"hello EMC ChatterScope 1.0", "HELLO ACK EMCNETSVR 1.1"},
            {"get wait_mode", version == Version::New ? "WAIT_MODE " + ownWaiting_ : "GET WAIT_MODE NAK\r\n"},
            {"get set_wait", version == Version::New ? "GET SET_WAIT NAK" : "SET_WAIT " + waiting.get()},
            {"get program_codes", "PROGRAM_CODES " + codes.get()},
            {"get program_status", "PROGRAM_STATUS RUNNING"},
            {"get tool", toolReply.get()},
            {"get spindle 0", "SPINDLE 0 FORWARD"},
            {"get spindle_override 0",
             (version == Version::Old ? "SPINDLE_OVERRIDE " : "SPINDLE_OVERRIDE 0 ") +
                 std::to_string(spindle) + decimals},
            {"get feed_override", "FEED_OVERRIDE " + std::to_string(feed) + decimals}};
        return replies.contains(line) ? replies.at(line) : "HELLO NAK";
    }

    std::string set(const std::string& line) {
        if (line == "set echo off") {
            return line;
        }
        const QString text = QString::fromStdString(line);
        const std::string name = text.section(u' ', 1, 1).toUpper().toStdString();
        enabled_ = enabled_ || line == "set enable EMCTOO";
        const bool isOverride = name.ends_with("OVERRIDE");
        const bool taken = name == "VERBOSE" || (enabled_ && (switchedOn || !isOverride));
        const int value =
            text.section(u' ', version == Version::New ? 2 : -1, version == Version::New ? 2 : -1).toInt();
        if (version == Version::New && name == "SPINDLE_OVERRIDE" && value > 100) {
            return "error: invalid\r\nSET SPINDLE_OVERRIDE NAK";
        }
        if (taken && line == "set wait_mode received") {
            ownWaiting_ = "RECEIVED";
        }
        if (taken && isOverride && !ignoring) {
            (name == "FEED_OVERRIDE" ? feed : spindle) = value;
        }
        if (version == Version::New && isOverride && ownWaiting_ == "DONE") {
            return {}; // until the program ends
        }
        return "SET " + name + (taken ? " ACK" : " NAK");
    }

    std::string unread_;
    std::string ownWaiting_ = "DONE"; ///< of a connection to 2.10
    bool enabled_ = false;
};

/// Answers as Grbl 1.1 does, running at S8000 F600.
class Grbl : public Overridable {
public:
    SharedText status{"Run|MPos:1.000,2.000,3.000"};
    std::atomic<bool> resetting = false;
    std::atomic<int> highestSpindle = 100;
    std::atomic<int> reports = 0;
    std::atomic<int> highestFeed = 100;
    std::atomic<int> ceilingRpm = 24'000; ///< $30
    /// As FluidNC's, which gets the report that has a changed override.
    std::atomic<bool> webPageOpen = false;

    std::string answer(const std::string& bytes) {
        std::string reply;
        if (resetting.exchange(false)) {
            spindle = feed = 100;
            reply = "\r\nGrbl 1.1h ['$' for help]\r\n";
            lastOverrides_.clear();
        }
        // Each byte only sets a flag, and the report is made before the overrides are moved.
        const std::set<unsigned char> flags(bytes.begin(), bytes.end());
        reply += flags.contains('?') ? report() : "";
        for (const unsigned char flag : flags) {
            if (flag >= 0x90 && !ignoring) {
                move(flag < 0x99 ? feed : spindle, flag - (flag < 0x99 ? 0x90 : 0x99));
            }
        }
        highestSpindle = std::max(highestSpindle.load(), spindle.load());
        highestFeed = std::max(highestFeed.load(), feed.load());
        return reply;
    }

private:
    static void move(std::atomic<int>& value, int code) {
        const std::map<int, int> steps{{0, 100 - value}, {1, 10}, {2, -10}, {3, 1}, {4, -1}};
        value += steps.at(code);
    }

    std::string report() {
        const std::string overrides = "|Ov:" + std::to_string(feed) + ",100," + std::to_string(spindle);
        const bool due = ++reports % 20 == 0 || (reports > 2 && overrides != lastOverrides_ && !webPageOpen);
        lastOverrides_ = due ? overrides : lastOverrides_;
        return "<" + status.get() + "|FS:" + std::to_string(6 * feed) + "," +
               std::to_string(std::min(80 * spindle, ceilingRpm.load())) + (due ? overrides : "") + ">\r\n";
    }

    std::string lastOverrides_;
};

/// Serves /probe with a length and /current in chunks.
class MtAgent {
public:
    SharedText probe;
    SharedText current;
    std::atomic<bool> knowsXPath = true;

    std::string answer(const std::string& request) {
        if (request.starts_with("GET /mill/probe ")) {
            const std::string body = probe.get();
            return "HTTP/1.1 200 OK\r\nContent-Length: " + std::to_string(body.size()) + "\r\n\r\n" + body;
        }
        if (request.starts_with("GET /mill/current ") ||
            (knowsXPath && request.starts_with("GET /mill/current?path="))) {
            const std::string body = current.get();
            return "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n" +
                   QString::number(body.size(), 16).toStdString() + "\r\n" + body + "\r\n0\r\n\r\n";
        }
        return request.empty() ? "" : "HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n";
    }
};

} // namespace chatter::test
