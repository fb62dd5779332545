#include "core/formats/output_file.h"

#include "core/base/error.h"
#include "core/base/platform.h"

#include <fmt/core.h>

#include <cerrno>
#include <chrono>
#include <random>

namespace chatter {
namespace {

constexpr std::string_view temporaryStart = ".chatterscope-";
constexpr std::string_view temporaryEnd = ".part";

void removeLeftovers(const std::filesystem::path& folder) {
    namespace fs = std::filesystem;
    // A younger one may be about to get its mark.
    constexpr std::chrono::seconds leastAge(10);
    std::error_code failure;
    for (fs::directory_iterator entry(folder, failure); !failure && entry != fs::end(entry);
         entry.increment(failure)) {
        const std::string name = entry->path().filename().string();
        if (std::error_code ignored;
            name.starts_with(temporaryStart) && name.ends_with(temporaryEnd) &&
            entry->last_write_time(ignored) < fs::file_time_type::clock::now() - leastAge &&
            isBeingWritten(entry->path()) == false) {
            fs::remove(entry->path(), ignored);
        }
    }
}

std::string systemCause() {
    return std::generic_category().message(errno);
}

} // namespace

OutputFile::OutputFile(std::filesystem::path path) : path_(std::move(path)), file_(nullptr, std::fclose) {
    std::error_code failure;
    if (std::filesystem::exists(path_, failure) && !std::filesystem::is_regular_file(path_, failure)) {
        // A device or pipe, such as the standard output, must be written to, not replaced.
        file_.reset(std::fopen(path_.string().c_str(), "wb"));
    } else {
        target_ = std::filesystem::weakly_canonical(path_, failure);
        if (failure) {
            fail(failure.message());
        }
        checkReplaceable();
        const std::filesystem::path folder = std::filesystem::absolute(target_).parent_path();
        removeLeftovers(folder);
        temporary_ = folder / fmt::format("{}{:08x}{}", temporaryStart, std::random_device{}(), temporaryEnd);
        removal_ = removeOnSignal(temporary_);
        file_.reset(std::fopen(temporary_.string().c_str(), "wbx"));
        mark_ = file_ ? markAsBeingWritten(temporary_) : nullptr;
    }
    if (!file_) {
        fail(systemCause());
    }
}

OutputFile::~OutputFile() {
    file_.reset();
    std::error_code ignored;
    std::filesystem::remove(temporary_, ignored);
}

void OutputFile::write(std::string_view bytes) {
    if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) {
        fail(systemCause());
    }
}

int OutputFile::descriptor() const {
    return descriptorOf(file_.get());
}

void OutputFile::checkReplaceable() const {
    std::string session = target_.string();
    if (session.ends_with("-wal") || session.ends_with("-shm")) {
        session.erase(session.rfind('-'));
    }
    if (isBeingWritten(session).value_or(false)) {
        fail("a recording into it is still running; end that first, or give another name");
    }
}

void OutputFile::commit() {
    checkReplaceable();
    // Or a power cut could leave the name on an empty file, and the old one gone.
    if (std::error_code absent; !temporary_.empty() && std::filesystem::exists(target_, absent)) {
        flush();
    }
    if (std::fclose(file_.release()) != 0) {
        fail(systemCause());
    }
    if (temporary_.empty()) {
        return;
    }
    std::error_code failure;
    if (const auto replaced = std::filesystem::status(target_, failure); !failure) {
        std::filesystem::permissions(temporary_, replaced.permissions(), failure);
    }
    std::filesystem::rename(temporary_, target_, failure);
    if (failure) {
        fail(failure.message());
    }
    temporary_.clear();
    mark_.reset();
}

bool OutputFile::commitAsNew() {
    flush();
    file_.reset();
    const std::error_code failure = renameToNew(temporary_, path_);
    if (failure && failure != std::errc::file_exists) {
        fail(failure.message());
    }
    return !failure;
}

void OutputFile::flush() {
    if (const std::error_code failure = flushToDisk(file_.get())) {
        fail(failure.message());
    }
}

void OutputFile::fail(std::string_view cause) const {
    throw Error(fmt::format("{}: cannot be written: {}", path_.string(), cause));
}

} // namespace chatter
