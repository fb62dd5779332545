#include "core/formats/arrays/numpy_reader.h"

#include "core/base/encoding.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/arrays/array_reader.h"
#include "core/formats/arrays/npy_header.h"
#include "core/formats/input_file.h"
#include "core/formats/packed/zip_file.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

constexpr std::string_view npyMagic = "\x93NUMPY";
constexpr std::string_view npyEnding = ".npy";

/// The bytes of one saved array.
struct NpyBytes {
    using Stream = std::function<std::string(std::size_t count)>;

    std::string place;
    std::uint64_t size = 0;
    std::function<Stream(std::uint64_t offset)> from;
};

struct NpyArray {
    NpyBytes bytes;
    NpyHeader header;
    std::uint64_t start = 0; ///< of the values
};

NpyArray arrayIn(NpyBytes bytes) {
    constexpr std::uint64_t longestHeader = 64 * 1024;
    const NpyBytes::Stream read = bytes.from(0);
    const std::string magic = read(npyMagic.size() + 2);
    const std::size_t lengthBytes = magic.size() > npyMagic.size() && magic[npyMagic.size()] == 1 ? 2 : 4;
    const std::uint64_t length = unsignedIn(read(lengthBytes), false);
    const std::uint64_t start = magic.size() + lengthBytes + length;
    const std::optional<NpyHeader> header =
        magic.starts_with(npyMagic) && length <= longestHeader && start <= bytes.size
            ? parseNpyHeader(read(length))
            : std::nullopt;
    if (!header) {
        throw Error(bytes.place +
                    ": the header of the array is damaged, or its fields are nested; save it again as "
                    "a plain array of numbers");
    }
    return {std::move(bytes), *header, start};
}

ColumnSource valuesOf(const NpyArray& array, const NpyField& field, std::uint64_t firstItem) {
    constexpr std::size_t npyBytesAtOnce = 1U << 16U;
    const std::size_t itemBytes = array.header.itemBytes;
    // Opened when first read, as getting to a place in a packed array takes time.
    return [bytes = array.bytes, offset = array.start + firstItem * itemBytes, read = NpyBytes::Stream(),
            field, itemBytes](std::span<double> values) mutable {
        read = read ? std::move(read) : bytes.from(offset);
        while (!values.empty()) {
            const std::size_t count = std::min(values.size(), npyBytesAtOnce / itemBytes + 1);
            const std::string items = read(count * itemBytes);
            if (items.size() < count * itemBytes) {
                throw Error(bytes.place + ": the file has changed since it was opened");
            }
            decodeNumbers(std::string_view(items).substr(field.offset),
                          field.number.value_or(NumberType::UInt8), field.bigEndian, itemBytes,
                          values.first(count));
            values = values.subspan(count);
        }
    };
}

std::vector<std::string> textsOf(const NpyArray& array, std::uint64_t items) {
    const NpyField& field = array.header.fields.front();
    const NpyBytes::Stream read = array.bytes.from(array.start);
    std::vector<std::string> texts;
    while (texts.size() < items && items <= maxChannels + 1 && field.bytes <= longestText) {
        const std::string item = read(field.bytes);
        const std::string text =
            field.kind == 'U' ? Decoder(field.bigEndian ? "UTF-32BE" : "UTF-32LE").decode(item) : item;
        texts.push_back(toUtf8(trimmed(text.substr(0, text.find('\0')))));
    }
    return texts;
}

/// The items that the file really has, with a warning if its header says otherwise.
std::uint64_t itemsStored(const NpyArray& array, std::vector<std::string>& warnings) {
    const std::uint64_t held = (array.bytes.size - array.start) / array.header.itemBytes;
    if (held < array.header.items) {
        warnings.push_back(
            fmt::format("{}: the array is cut short after {} of its {} values; what is whole is read",
                        array.bytes.place, held, array.header.items));
    } else if (held > array.header.items) {
        warnings.push_back(
            fmt::format("{}, byte {}: the array ends here, and what follows is not read; if more were "
                        "saved to the same file, save them as one array or as npz",
                        array.bytes.place, array.start + array.header.items * array.header.itemBytes));
    }
    return std::min(held, array.header.items);
}

void addArray(const std::filesystem::path& path, const NpyArray& array, const Variable& named,
              Catalogue& catalogue) {
    const NpyHeader& header = array.header;
    if (header.itemBytes == 0 || std::ranges::count(header.fields, 'O', &NpyField::kind) > 0) {
        return catalogue.leaveOut(path, named, "it holds Python objects; save it as an array of numbers");
    }
    if (header.longAxes.size() > 2) {
        return catalogue.leaveOut(path, named, notRealMatrix);
    }
    const std::uint64_t stored = itemsStored(array, catalogue.warnings);
    for (const NpyField& field : header.fields) {
        Variable variable = named;
        if (!field.name.empty()) {
            variable = named.name.empty() ? Variable{.name = field.name} : named.field(field.name, 0, 1);
        } else if (named.name.empty()) {
            variable.name = header.longAxes.size() == 2 ? "Channel" : "Channel 1";
        }
        if (field.number) {
            variable.rows = header.longAxes.empty() ? 1 : header.longAxes.front();
            variable.columns = header.items / variable.rows;
            variable.stored = stored;
            variable.readHead(valuesOf(array, field, 0));
            variable.open = [array, field, rows = variable.rows](std::size_t count) {
                std::vector<ColumnSource> sources;
                while (sources.size() < count) {
                    sources.push_back(valuesOf(array, field, sources.size() * rows));
                }
                return sources;
            };
        } else if (header.fields.size() == 1 && (field.kind == 'U' || field.kind == 'S')) {
            variable.texts = textsOf(array, stored);
        } else if (field.kind != 'V') { // padding
            catalogue.leaveOut(path, variable, "its values are not whole numbers, or reals of 32 or 64 bits");
        }
        catalogue.variables.push_back(std::move(variable));
    }
}

Catalogue listNpz(const std::filesystem::path& path) {
    const auto zip = std::make_shared<const ZipFile>(path);
    Catalogue catalogue;
    for (const std::string& name : zip->names()) {
        if (!name.ends_with(npyEnding) || name.size() == npyEnding.size()) {
            continue;
        }
        const auto from = [zip, name](std::uint64_t offset) -> NpyBytes::Stream {
            ZipMember member = zip->open(name);
            member.skip(offset);
            return [member](std::size_t count) mutable { return member.read(count); };
        };
        const ZipMember member = zip->open(name);
        addArray(path, arrayIn({member.place(), member.size(), from}),
                 {.name = name.substr(0, name.size() - npyEnding.size())}, catalogue);
    }
    return catalogue;
}

Catalogue listNpy(const std::filesystem::path& path) {
    const InputFile file(path);
    // Copies share the open file, but each has its own place in it.
    const auto from = [file](std::uint64_t offset) -> NpyBytes::Stream {
        InputFile own = file;
        own.seek(offset);
        return [own](std::size_t count) mutable { return own.read(count); };
    };
    Catalogue catalogue;
    addArray(path, arrayIn({path.string(), file.size(), from}), {}, catalogue);
    return catalogue;
}

} // namespace

bool isNumpy(const std::filesystem::path& path, std::string_view head) {
    const auto isArray = [](const std::string& name) { return name.ends_with(npyEnding); };
    return head.starts_with(npyMagic) || (isZip(head) && std::ranges::any_of(ZipFile(path).names(), isArray));
}

std::unique_ptr<Reader> openNumpy(const std::filesystem::path& path, const ReadOptions& options) {
    return readArrays(path, isZip(InputFile(path).read(4)) ? listNpz(path) : listNpy(path), options);
}

} // namespace chatter
