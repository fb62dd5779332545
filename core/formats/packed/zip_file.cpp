#include "core/formats/packed/zip_file.h"

#include "core/base/encoding.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/input_file.h"
#include "core/formats/packed/unpack_limit.h"
#include "core/formats/read_watch.h"

#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <utility>

namespace chatter {

bool isZip(std::string_view head) {
    return head.starts_with("PK\x03\x04");
}

std::string ZipMember::read(std::size_t count) {
    const auto wanted = static_cast<std::size_t>(std::min<std::uint64_t>(count, size_ - position_));
    // Asking for a byte past the end makes libzip test the checksum, and shows a size that was understated.
    std::string bytes(position_ + wanted == size_ ? wanted + 1 : wanted, '\0');
    zip_int64_t got = zip_fread(file_.get(), bytes.data(), bytes.size());
    if (std::cmp_equal(got, wanted) && bytes.size() > wanted) {
        got = zip_fread(file_.get(), &bytes[wanted], 1) == 0 ? got : -1;
    }
    if (std::cmp_not_equal(got, wanted)) {
        zip_error_t* const failure = zip_file_get_error(file_.get());
        throw Error(fmt::format("{}: the packed data is damaged ({}); save or copy the file again", place_,
                                zip_error_code_zip(failure) != ZIP_ER_OK ? zip_error_strerror(failure)
                                                                         : "it is not of the size stated"));
    }
    bytes.resize(wanted);
    position_ += wanted;
    ReadWatch::reached(progress());
    return bytes;
}

void ZipMember::skip(std::uint64_t count) {
    constexpr std::uint64_t skippedAtOnce = 1U << 16U;
    for (count = std::min(count, size_ - position_); count > 0;) {
        count -= read(std::min(count, skippedAtOnce)).size();
    }
}

double ZipMember::progress() const {
    return position_ >= size_ ? 1.0 : static_cast<double>(position_) / static_cast<double>(size_);
}

ZipFile::ZipFile(const std::filesystem::path& path) : name_(path.string()) {
    constexpr zip_int64_t mostMembers = 10'000;
    const std::uint64_t packedBytes = InputFile(path).size();
    int code = 0;
    zip_t* const opened = zip_open(name_.c_str(), ZIP_RDONLY, &code);
    if (opened == nullptr) {
        zip_error_t failure;
        zip_error_init_with_code(&failure, code);
        const std::string cause = zip_error_strerror(&failure);
        zip_error_fini(&failure);
        throw Error(
            fmt::format("{}: the archive is cut short or damaged ({}); save or copy it again", name_, cause));
    }
    archive_.reset(opened, zip_discard);
    const zip_int64_t count = zip_get_num_entries(opened, 0);
    if (count > mostMembers) {
        throw Error(
            fmt::format("{}: the archive has {} parts; at most {} can be read", name_, count, mostMembers));
    }
    std::uint64_t unpackedBytes = 0;
    for (zip_uint64_t index = 0; std::cmp_less(index, count); ++index) {
        zip_stat_t facts{};
        if (zip_stat_index(opened, index, 0, &facts) != 0 || facts.name == nullptr) {
            throw Error(fmt::format("{}: part {} of the archive is damaged", name_, index + 1));
        }
        names_.push_back(toUtf8(facts.name));
        sizes_.push_back(facts.size);
        // Each by itself first, so that the sum cannot overflow.
        checkUnpackedSize(name_, packedBytes, facts.size);
        checkUnpackedSize(name_, packedBytes, unpackedBytes += facts.size);
    }
}

std::optional<std::size_t> ZipFile::indexOf(std::string_view name) const {
    auto found = std::ranges::find(names_, name);
    if (found == names_.end()) {
        found = std::ranges::find(names_, lowerCase(name), lowerCase);
    }
    return found == names_.end() ? std::nullopt
                                 : std::optional(static_cast<std::size_t>(found - names_.begin()));
}

ZipMember ZipFile::open(std::string_view name) const {
    ZipMember member;
    member.place_ = fmt::format("{}, part \"{}\"", name_, name);
    const std::optional<std::size_t> index = indexOf(name);
    zip_file_t* const opened = index ? zip_fopen_index(archive_.get(), *index, 0) : nullptr;
    if (!index || opened == nullptr) {
        throw Error(fmt::format("{}: it cannot be unpacked ({}); save the file again", member.place_,
                                index ? zip_strerror(archive_.get()) : "it is missing"));
    }
    member.file_.reset(opened, [archive = archive_](zip_file_t* file) { zip_fclose(file); });
    member.size_ = sizes_[*index];
    return member;
}

} // namespace chatter
