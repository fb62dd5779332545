// Results to the standard output; warnings, errors and progress to the standard error.
#pragma once

#include <chrono>
#include <exception>
#include <string>
#include <string_view>

namespace chatter {

/// One line of result, flushed at once. Throws Error if it cannot be written.
void printLine(std::string_view line);

void printWarning(std::string_view warning);

int exitCodeFor(const std::exception& failure);

/// Prints the failure and returns the exit code that it calls for.
int reportFailure(const std::exception& failure);

/// Shows a percentage while a long job runs, on a terminal only, and wipes it at the end.
class ProgressLine {
public:
    explicit ProgressLine(std::string title);
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;
    ~ProgressLine();

    void show(double fraction);

private:
    std::string title_;
    std::chrono::steady_clock::time_point lastShown_ = std::chrono::steady_clock::now();
};

} // namespace chatter
