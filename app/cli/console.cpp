#include "app/cli/console.h"

#include "app/cli/command.h"
#include "core/base/error.h"
#include "core/base/platform.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>

namespace chatter {
namespace {

constexpr std::chrono::milliseconds progressInterval{250};

/// Names and cells quoted from a file must not steer the terminal.
std::string printable(std::string_view text) {
    std::string result(text);
    std::ranges::replace_if(
        result, [](char letter) { return letter >= 0 && letter < ' ' && letter != '\n' && letter != '\t'; },
        '?');
    return result;
}

/// Replaces the progress line, if there is one.
void printNotice(std::string_view text) {
    std::fputs(((errorsGoToTerminal() ? "\r\x1b[K" : "") + printable(text)).c_str(), stderr);
}

} // namespace

void printLine(std::string_view line) {
    if (std::puts(printable(line).c_str()) < 0 || std::fflush(stdout) != 0) {
        throw Error("the result cannot be written: " + std::generic_category().message(errno));
    }
}

void printWarning(std::string_view warning) {
    printNotice(fmt::format("warning: {}\n", warning));
}

int exitCodeFor(const std::exception& failure) {
    return dynamic_cast<const UsageError*>(&failure) != nullptr ? exitWrongUsage : exitFailed;
}

int reportFailure(const std::exception& failure) {
    const bool needsRate = dynamic_cast<const RateNeeded*>(&failure) != nullptr;
    printNotice(
        fmt::format("error: {}{}\n", failure.what(), needsRate ? "; give the rate with --rate HZ" : ""));
    return exitCodeFor(failure);
}

ProgressLine::ProgressLine(std::string title) : title_(std::move(title)) {}

ProgressLine::~ProgressLine() {
    printNotice("");
}

void ProgressLine::show(double fraction) {
    const auto now = std::chrono::steady_clock::now();
    if (now - lastShown_ >= progressInterval && errorsGoToTerminal()) {
        lastShown_ = now;
        printNotice(fmt::format("{} {:.0f} %", title_, 100.0 * fraction));
    }
}

} // namespace chatter
