// A machine, a tool and a process, as a setup file describes them.
#pragma once

#include <chatterscope/error.h>

#include <filesystem>
#include <memory>
#include <string>

namespace chatterscope {

/// Immutable and cheap to copy. Any number of threads may use one.
class Setup {
public:
    /// The setup in this file or, if there is no such file, the built-in example of this name.
    static Setup load(const std::filesystem::path& fileOrExample);
    /// From the text of a setup file. Files that it names are relative to the current folder.
    static Setup parse(const std::string& toml);

    [[nodiscard]] std::string name() const;

private:
    friend struct SetupAccess;
    struct State;
    explicit Setup(std::shared_ptr<const State> state);
    std::shared_ptr<const State> state_;
};

} // namespace chatterscope
