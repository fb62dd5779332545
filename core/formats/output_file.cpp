#include "core/formats/output_file.h"

#include "core/base/error.h"
#include "core/base/platform.h"

#include <fmt/core.h>

#include <cerrno>
#include <random>

namespace chatter {
namespace {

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
        temporary_ = target_.parent_path() / fmt::format(".chatterscope-{:08x}.part", std::random_device{}());
        file_.reset(std::fopen(temporary_.string().c_str(), "wbx"));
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

void OutputFile::commit() {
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
