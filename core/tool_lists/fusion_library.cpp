// The tool library that Autodesk Fusion exports: JSON with a list "data", plain or zipped as a .tools file.
#include "core/base/encoding.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/input_file.h"
#include "core/formats/packed/zip_file.h"
#include "core/formats/text/cells.h"
#include "core/formats/workbook/workbook.h"
#include "core/tool_lists/list_formats.h"
#include "core/tool_lists/shop_number.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace chatter {
namespace {

using nlohmann::json;

/// A tool with its holder and a few presets takes about 5 kB.
constexpr std::size_t maxLibraryMib = 64;
constexpr std::size_t maxLibraryBytes = maxLibraryMib << 20U;

std::optional<std::string> libraryMemberOf(const ZipFile& archive) {
    const auto found = std::ranges::find_if(
        archive.names(), [](const std::string& name) { return lowerCase(name).ends_with(".json"); });
    return found == archive.names().end() ? std::nullopt : std::optional(*found);
}

std::string decodedLibrary(std::string_view bytes) {
    const Encoding encoding = detectEncoding(bytes.substr(0, 4096));
    bytes.remove_prefix(encoding.markBytes);
    return encoding.wideName ? Decoder(encoding.wideName).decode(bytes) : toUtf8(bytes);
}

template <typename Source>
std::string libraryBytes(Source source, const std::filesystem::path& path) {
    constexpr std::size_t piece = 1U << 16U;
    std::string bytes;
    for (std::string next = source.read(piece); !next.empty(); next = source.read(piece)) {
        bytes += next;
        if (bytes.size() > maxLibraryBytes) {
            throw Error(fmt::format("{}: a library has at most {} MiB; export only the tools in use",
                                    path.string(), maxLibraryMib));
        }
    }
    return bytes;
}

json parsedLibrary(const std::filesystem::path& path) {
    std::string bytes;
    if (isZip(InputFile(path).read(4))) {
        const ZipFile archive(path);
        bytes = libraryBytes(archive.open(libraryMemberOf(archive).value_or("tools.json")), path);
    } else {
        bytes = libraryBytes(InputFile(path), path);
    }
    const std::string text = decodedLibrary(bytes);
    try {
        return json::parse(text, nullptr, true, true);
    } catch (const json::parse_error& fault) {
        const std::string_view before = std::string_view(text).substr(0, fault.byte - 1);
        throw Error(fmt::format("{}, line {}: the JSON {}; export the library again", path.string(),
                                1 + std::ranges::count(before, '\n'),
                                fault.byte > text.size() ? "is cut short" : "is not valid here"));
    } catch (const json::exception&) {
        throw Error(path.string() + ": the JSON has a number that is too large; export the library again");
    }
}

/// null if there is none.
const json& memberOf(const json& object, const char* name) {
    static const json none;
    const auto found = object.find(name);
    return found == object.end() ? none : *found;
}

std::string textOf(const json& object, const char* name) {
    const json& value = memberOf(object, name);
    return value.is_string() ? tidyToolName(value.get_ref<const std::string&>()) : "";
}

class FusionTool {
public:
    FusionTool(const json& item, std::size_t index, const std::filesystem::path& path, ToolListBuilder& list)
        : item_(item), path_(path), list_(list) {
        tool_.place = fmt::format("entry {}", index + 1);
    }

    void read() {
        const std::string type = textOf(item_, "type");
        if (type.empty()) {
            refuse("it has no \"type\", so it is no tool of a Fusion library");
        }
        ToolEntry& entry = tool_.entry;
        entry.name = textOf(item_, "description");
        if (entry.name.empty()) {
            entry.name = tidyToolName(textOf(item_, "vendor") + ' ' + textOf(item_, "product-id"));
        }
        tool_.number = number(memberOf(item_, "post-process"), "number");
        const std::optional<ToolSort> sort = toolSortIn(type);
        // Of all that Fusion calls a mill, only these have the edges of an end mill.
        const bool otherMill =
            sort && sort->kind == ToolKind::EndMill && !type.ends_with("end mill") && !sort->inserts;
        if (!sort || !sort->kind || otherMill) {
            list_.leaveOut(tool_, sort && !otherMill ? std::string(sort->noun) : "the type " + shown(type));
            return;
        }
        entry.kind = *sort->kind;
        unit_ = unitOf(item_, std::nullopt);
        if (type.starts_with("turning")) {
            list_.noteOnce("Of a lathe's tool only the name, the number and the feed were taken.");
        } else {
            readGeometry(*sort);
            readHolder();
        }
        readPreset();
        list_.add(std::move(tool_));
    }

private:
    [[noreturn]] void refuse(std::string_view cause) const {
        throw Error(fmt::format("{}, {}{}: {}", path_.string(), tool_.place,
                                tool_.entry.name.empty() ? "" : ", " + shown(tool_.entry.name), cause));
    }

    /// Libraries that other programs write have some numbers as text.
    [[nodiscard]] std::optional<double> number(const json& object, const char* name) const {
        const json& value = memberOf(object, name);
        if (value.is_number()) {
            return value.get<double>();
        }
        const std::string text = textOf(object, name);
        const std::optional<double> spelt = parseShopNumber(text);
        if (!spelt && !value.is_null() && !(value.is_string() && text.empty())) {
            refuse(fmt::format("{} must be a number{}", name, text.empty() ? "" : ", not " + shown(text)));
        }
        return spelt;
    }

    [[nodiscard]] std::optional<double> unitOf(const json& object, std::optional<double> otherwise) const {
        const std::string name = textOf(object, "unit");
        const std::optional<double> unit = lengthUnitNamed(name);
        if (!unit && !name.empty() && name != "unspecified") {
            refuse(fmt::format("the unit must be millimeters or inches, not {}", shown(name)));
        }
        return unit ? unit : otherwise;
    }

    std::optional<double> length(const json& object, const char* name, std::optional<double> unit) {
        const std::optional<double> value = number(object, name);
        return value ? std::optional(list_.length(*value, unit)) : std::nullopt;
    }

    void readGeometry(const ToolSort& sort) {
        const json& geometry = memberOf(item_, "geometry");
        ToolEntry& entry = tool_.entry;
        entry.stickOut = length(geometry, "LB", unit_);
        if (entry.kind == ToolKind::BoringBar) {
            entry.boreDiameter = length(geometry, "DC", unit_);
            entry.diameter = length(geometry, "SFDM", unit_);
            return;
        }
        entry.diameter = length(geometry, "DC", unit_);
        entry.fluteLength = length(geometry, "LCF", unit_);
        entry.shankDiameter = length(geometry, "SFDM", unit_);
        entry.cornerRadius = length(geometry, "RE", unit_);
        tool_.teeth = number(geometry, "NOF");
        tool_.ball = sort.ball;
        entry.material = sort.inserts ? std::nullopt : toolMaterialIn(textOf(item_, "BMC"));
    }

    void readHolder() {
        const json& holder = memberOf(item_, "holder");
        tool_.entry.holderLength = length(holder, "gaugeLength", unitOf(holder, unit_));
        if (const auto kind = toolHolderIn(textOf(holder, "description")); kind != ToolHolder::Chuck) {
            tool_.entry.holder = kind;
        }
    }

    void readPreset() {
        const json& values = memberOf(item_, "start-values");
        const json& presets = memberOf(values, "presets");
        // Early libraries have one set of values, named "*".
        const json& preset = presets.is_array() && !presets.empty() ? presets.front() : memberOf(values, "*");
        ToolEntry& entry = tool_.entry;
        const bool mills = entry.kind == ToolKind::EndMill;
        entry.feedPerEdge = length(preset, mills ? "f_z" : "f_n", unit_);
        if (mills && memberOf(preset, "use-stepover") != false) {
            entry.width = length(preset, "stepover", unit_);
        }
        if (presets.is_array() && presets.size() > 1) {
            list_.note(tool_, fmt::format("its cut is that of {}, the first of {} presets",
                                          shown(textOf(preset, "name")), presets.size()));
        }
    }

    const json& item_;
    const std::filesystem::path& path_;
    ToolListBuilder& list_;
    ListedTool tool_;
    std::optional<double> unit_;
};

} // namespace

bool isFusionLibrary(const std::filesystem::path& path, std::string_view head) {
    if (isZip(head)) {
        return !isWorkbook(path, head) && libraryMemberOf(ZipFile(path)).has_value();
    }
    // A title in brackets is no list.
    std::string text = decodedLibrary(head);
    std::erase_if(text, [](char letter) { return static_cast<unsigned char>(letter) <= ' '; });
    return text.starts_with('{') || text.starts_with("[{");
}

void readFusionLibrary(const std::filesystem::path& path, ToolListBuilder& list) {
    const json library = parsedLibrary(path);
    const json& items = library.is_array() ? library : memberOf(library, "data");
    if (!items.is_array()) {
        throw Error(path.string() + ": this JSON has no list \"data\", so it is no tool library of Fusion");
    }
    for (std::size_t index = 0; index < items.size(); ++index) {
        FusionTool(items[index], index, path, list).read();
    }
}

} // namespace chatter
