// Writes under a temporary name and renames when done, so a failure never damages what was there.
#pragma once

#include "core/base/platform.h"

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string_view>

namespace chatter {

/// Every failure is an Error that names the file.
class OutputFile {
public:
    /// Also removes the temporary files that a crash has left in that folder.
    explicit OutputFile(std::filesystem::path path);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    /// Removes the temporary file, unless committed.
    ~OutputFile();

    void write(std::string_view bytes);

    /// For a library that writes the file itself, in place of write().
    [[nodiscard]] int descriptor() const;
    /// For one that opens it by name. Empty for a device or pipe.
    [[nodiscard]] const std::filesystem::path& temporaryPath() const { return temporary_; }

    /// Fails if the name is that of a session that is being recorded, or of its log. Making and committing
    /// check too.
    void checkReplaceable() const;

    /// Gives the file its name, replacing any file of that name.
    void commit();
    /// The same, but it replaces nothing: false if the name is taken. Not for a device or pipe.
    [[nodiscard]] bool commitAsNew();

    [[noreturn]] void fail(std::string_view cause) const;

private:
    void flush();

    std::filesystem::path path_;
    std::filesystem::path target_;    ///< the path with links followed
    std::filesystem::path temporary_; ///< empty once committed, and for a device or pipe
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
    WriterMark mark_;
    RemovalOnSignal removal_;
};

} // namespace chatter
