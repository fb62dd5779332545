// matio inflates a compressed variable from its start for every part that is asked for, and allocates what
// a header claims. So this version is walked here, with zlib.
#include "core/formats/mat/version5.h"

#include "core/base/encoding.h"
#include "core/base/error.h"
#include "core/formats/arrays/variable.h"
#include "core/formats/mat/element_stream.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter::mat {
namespace {

constexpr std::uint64_t complexFlag = 0x800;
constexpr std::uint64_t logicalFlag = 0x200;
constexpr std::uint64_t longestField = 1U << 20U;

struct Tag {
    std::uint64_t type = 0;
    std::uint64_t bytes = 0;
    std::uint64_t end = 0; ///< with the padding
};

NumberType numberTypeOf(const Tag& tag, const ElementStream& stream) {
    using enum NumberType;
    constexpr std::pair<std::uint64_t, NumberType> types[] = {
        {1, Int8},   {2, UInt8},  {3, Int16},   {4, UInt16}, {5, Int32},   {6, UInt32}, {7, Float},
        {9, Double}, {12, Int64}, {13, UInt64}, {16, UInt8}, {17, UInt16}, {18, UInt32}};
    for (const auto& [code, type] : types) {
        if (code == tag.type) {
            return type;
        }
    }
    stream.refuse(fmt::format("{} is not a type of number", tag.type));
}

/// `check` is the position after which nothing but the checksum is left, if there is such a one.
ColumnSource valuesFrom(std::shared_ptr<ElementStream> stream, NumberType type, bool bigEndian,
                        std::optional<std::uint64_t> check) {
    return [stream = std::move(stream), type, bigEndian, check](std::span<double> values) {
        decodeNumbers(stream->take(values.size() * sizeOf(type)), type, bigEndian, sizeOf(type), values);
        if (stream->position() == check) {
            stream->verify();
        }
    };
}

/// Lists what one variable of the file holds.
class Walk {
public:
    Walk(const std::filesystem::path& path, std::function<std::shared_ptr<ElementStream>()> open,
         bool bigEndian, bool cut, Catalogue& catalogue)
        : path_(path),
          open_(std::move(open)),
          stream_(open_()),
          bigEndian_(bigEndian),
          cut_(cut),
          catalogue_(catalogue) {}

    /// An empty name is that of the file's own variables, which carry theirs.
    void readArray(Variable variable, std::size_t depth) {
        const Tag array = readTag();
        if (array.type != MatrixElement || depth > deepestScope || ++arrays_ > mostVariables) {
            stream_->refuse("an array is missing, or there are too many");
        }
        if (array.bytes > 0) {
            readContents(std::move(variable), depth);
        }
        if (depth > 0) {
            stream_->skipTo(array.end);
        }
    }

private:
    Tag readTag() {
        const std::uint64_t first = unsignedIn(stream_->take(4), bigEndian_);
        if (first > 0xFFFF) { // up to four bytes lie in the tag itself
            return {first & 0xFFFFU, first >> 16U, stream_->position() + 4};
        }
        const std::uint64_t bytes = unsignedIn(stream_->take(4), bigEndian_);
        return {first, bytes, stream_->position() + padded(bytes)};
    }

    std::string readBytes(const Tag& tag) {
        if (tag.bytes > longestField) {
            stream_->refuse("a name or a list of sizes is impossibly long");
        }
        std::string bytes(stream_->take(tag.bytes));
        stream_->skipTo(tag.end);
        return bytes;
    }

    std::uint64_t readFirstWord() { return unsignedIn(readBytes(readTag()).substr(0, 4), bigEndian_); }

    /// False if more than two dimensions are not 1.
    bool readShape(Variable& variable) {
        const std::string bytes = readBytes(readTag());
        std::vector<std::uint64_t> sizes;
        for (std::size_t offset = 0; offset + 4 <= bytes.size(); offset += 4) {
            sizes.push_back(unsignedIn(std::string_view(bytes).substr(offset, 4), bigEndian_));
        }
        if (sizes.size() > 2) {
            std::erase(sizes, 1U);
        }
        sizes.resize(std::max<std::size_t>(sizes.size(), 2), 1);
        variable.rows = sizes[0];
        variable.columns = sizes[1];
        return sizes.size() == 2;
    }

    void readContents(Variable variable, std::size_t depth) {
        const std::uint64_t flags = readFirstWord();
        const std::uint64_t kind = flags & 0xFFU;
        const bool flat = kind == OpaqueClass || readShape(variable);
        const std::string name = toUtf8(readBytes(readTag()));
        variable.name = depth == 0 ? name : variable.name;
        if (variable.name.empty() || (flags & logicalFlag) != 0) {
            return; // without a name, it is MATLAB's own store for objects
        }
        if (kind == OpaqueClass || kind == ObjectClass) {
            if (depth == 0) {
                catalogue_.leaveOut(path_, variable, notPlainArray);
            }
        } else if (!flat || (flags & complexFlag) != 0) {
            catalogue_.leaveOut(path_, variable, notRealMatrix);
        } else if (kind == CellClass || kind == StructClass) {
            readMembers(variable, kind == StructClass, depth);
        } else if (kind == CharClass) {
            readText(std::move(variable));
        } else if (kind >= DoubleClass && kind <= UInt64Class) {
            readNumbers(std::move(variable), depth == 0);
        }
    }

    std::vector<std::string> readFieldNames() {
        const std::uint64_t width = readFirstWord();
        const std::string all = readBytes(readTag());
        std::vector<std::string> names;
        for (std::size_t offset = 0; width > 0 && offset < all.size(); offset += width) {
            names.push_back(toUtf8(all.substr(offset, width).c_str()));
        }
        return names;
    }

    void readMembers(const Variable& holder, bool isStruct, std::size_t depth) {
        const std::uint64_t count = holder.rows * holder.columns;
        const std::vector<std::string> fields = isStruct ? readFieldNames() : std::vector<std::string>(1);
        for (std::uint64_t item = 0; item < count && !fields.empty(); ++item) {
            for (const std::string& field : fields) {
                readArray(isStruct ? holder.field(field, item, count) : holder.cell(item), depth + 1);
            }
        }
        if (depth == 0) {
            stream_->verify();
        }
    }

    void readText(Variable variable) {
        const Tag tag = readTag();
        if (tag.bytes > longestText) {
            return;
        }
        const std::string bytes = readBytes(tag);
        const NumberType type = numberTypeOf(tag, *stream_);
        if (tag.type == Utf8Element && variable.rows == 1) {
            variable.texts = {toUtf8(bytes)};
        } else {
            std::vector<double> codes(bytes.size() / sizeOf(type));
            decodeNumbers(bytes, type, bigEndian_, sizeOf(type), codes);
            variable.setText(tag.type == Utf8Element ? codesOf(bytes) : codes);
        }
        catalogue_.variables.push_back(std::move(variable));
    }

    static std::vector<double> codesOf(std::string_view utf8) {
        std::vector<double> codes;
        for (const char letter : utf8) {
            const auto byte = static_cast<unsigned char>(letter);
            if ((byte & 0xC0U) == 0x80U && !codes.empty()) {
                codes.back() = 64.0 * codes.back() + (byte & 0x3FU);
            } else {
                codes.push_back(byte < 0x80U ? byte : byte & (byte < 0xE0U ? 0x1FU : 0x0FU));
            }
        }
        return codes;
    }

    void readNumbers(Variable variable, bool standsAlone) {
        const Tag tag = readTag();
        const NumberType type = numberTypeOf(tag, *stream_);
        const std::uint64_t start = stream_->position();
        variable.stored = tag.bytes / sizeOf(type);
        if (variable.stored != variable.rows * variable.columns) {
            stream_->refuse(fmt::format("\"{}\" has {} values for a size of {} × {}", variable.fullName(),
                                        variable.stored, variable.rows, variable.columns));
        }
        if (cut_) {
            ElementStream ahead(*stream_);
            ahead.skipTo(start + tag.bytes);
            variable.stored = (ahead.position() - start) / sizeOf(type);
        }
        variable.readHead(valuesFrom(stream_, type, bigEndian_, std::nullopt));
        variable.open =
            [open = open_, start, type, bigEndian = bigEndian_, step = variable.rows * sizeOf(type),
             check = standsAlone ? std::optional(start + tag.bytes) : std::nullopt](std::size_t count) {
                const std::shared_ptr<ElementStream> stream = open();
                std::vector<ColumnSource> sources;
                for (std::size_t index = 0; index < count; ++index) {
                    stream->skipTo(start + index * step);
                    sources.push_back(
                        valuesFrom(std::make_shared<ElementStream>(*stream), type, bigEndian, check));
                }
                return sources;
            };
        catalogue_.variables.push_back(std::move(variable));
    }

    const std::filesystem::path& path_;
    std::function<std::shared_ptr<ElementStream>()> open_;
    std::shared_ptr<ElementStream> stream_;
    bool bigEndian_;
    bool cut_; ///< the file ends inside this variable
    Catalogue& catalogue_;
    std::size_t arrays_ = 0;
};

} // namespace

Catalogue listVersion5(const std::filesystem::path& path) {
    const auto file = std::make_shared<BinaryFile>(path);
    const bool bigEndian = file->bytes(headerBytes - 2, 2) == "MI";
    Catalogue catalogue;
    for (std::uint64_t start = headerBytes, end = 0; start < file->size(); start = end) {
        const std::string tag(file->bytes(start, std::min(tagBytes, file->size() - start)));
        const bool compressed = unsignedIn(tag.substr(0, 4), bigEndian) == CompressedElement;
        end = start + tagBytes + (tag.size() == tagBytes ? unsignedIn(tag.substr(4), bigEndian) : 0);
        const bool cut = end > file->size();
        end = std::min(end, file->size());
        const auto open = [file, from = std::min(start + (compressed ? tagBytes : 0), end), end, compressed] {
            return std::make_shared<ElementStream>(file, from, end, compressed);
        };
        try {
            Walk(path, open, bigEndian, cut, catalogue).readArray({}, 0);
        } catch (const Error&) {
            if (!cut) {
                throw;
            }
        }
        if (cut) {
            catalogue.warnings.push_back(file->at(
                start, "the file is cut short in the variable that starts here; what is whole is read"));
        }
    }
    return catalogue;
}

} // namespace chatter::mat
