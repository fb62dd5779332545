// The members of a ZIP archive, as workbooks and NumPy's npz files are.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

struct zip;
struct zip_file;

namespace chatter {

bool isZip(std::string_view head);

/// Unpacked as it is read. Every failure is an Error that names the archive and the member.
class ZipMember {
public:
    /// The next bytes: fewer than `count` only at the end. Reaching the end tests the checksum.
    std::string read(std::size_t count);
    void skip(std::uint64_t count);

    [[nodiscard]] std::uint64_t size() const { return size_; }
    /// The part read so far, from 0 to 1.
    [[nodiscard]] double progress() const;
    /// "ARCHIVE, part "NAME"", for a message.
    [[nodiscard]] const std::string& place() const { return place_; }

private:
    friend class ZipFile;
    ZipMember() = default;

    std::shared_ptr<zip_file> file_; ///< keeps the archive open
    std::string place_;
    std::uint64_t size_ = 0;
    std::uint64_t position_ = 0;
};

/// For one thread at a time, with its members.
class ZipFile {
public:
    /// Throws Error on damage, and past the limit on unpacked size.
    explicit ZipFile(const std::filesystem::path& path);

    /// In UTF-8.
    [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
    /// Whatever its case.
    [[nodiscard]] bool has(std::string_view name) const { return indexOf(name).has_value(); }
    /// From its start. Throws Error if there is none.
    [[nodiscard]] ZipMember open(std::string_view name) const;

private:
    [[nodiscard]] std::optional<std::size_t> indexOf(std::string_view name) const;

    std::string name_;
    std::shared_ptr<zip> archive_;
    std::vector<std::string> names_;
    std::vector<std::uint64_t> sizes_;
};

} // namespace chatter
