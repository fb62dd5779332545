// Work for a library that may crash or hang on a damaged file, done where that harms nothing.
#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace chatter {

/// A copy of this process that answers questions. For one thread at a time. A port replaces
/// child_process_posix.cpp.
class ChildProcess {
public:
    /// Runs in the child alone, which has no other thread and none of this process's open files.
    using Server = std::function<std::string(std::string_view question)>;

    /// The child ends if an answer takes longer than `patience`. Throws Error if it cannot be started.
    ChildProcess(const Server& server, std::chrono::seconds patience);
    ChildProcess(const ChildProcess&) = delete;
    ChildProcess& operator=(const ChildProcess&) = delete;
    ~ChildProcess();

    /// Nothing once the child has crashed, thrown or run out of time.
    [[nodiscard]] std::optional<std::string> ask(std::string_view question) const;

private:
    int id_ = -1;
    int channel_ = -1;
};

} // namespace chatter
