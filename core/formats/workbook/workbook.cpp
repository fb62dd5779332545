#include "core/formats/workbook/workbook.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/workbook/xml_part.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

namespace chatter {
namespace {

/// Of sheets, links or styles. Excel allows 65 490 styles.
constexpr std::size_t mostEntries = 70'000;
constexpr std::size_t longestEntry = 512;

struct Link {
    std::string kind; ///< the end of its type: "worksheet", "styles"
    std::string part;
};

/// By their ids. Of the package itself if `part` is empty.
std::map<std::string, Link, std::less<>> linksOf(const ZipFile& zip, const std::filesystem::path& part) {
    std::map<std::string, Link, std::less<>> links;
    const std::string list = (part.parent_path() / "_rels" / part.filename()).generic_string() + ".rels";
    const auto take = [&](std::string_view name, const XmlAttributes& attributes) {
        const std::string_view type = attributes["Type"];
        const std::filesystem::path target = attributes["Target"].substr(0, longestEntry);
        if (name == "Relationship" && links.size() < mostEntries) {
            links[std::string(attributes["Id"].substr(0, longestEntry))] = {
                std::string(type.substr(type.rfind('/') + 1, longestEntry)),
                (part.parent_path() / target).lexically_normal().relative_path().generic_string()};
        }
    };
    XmlPart(zip.open(list), {.start = take}).feedAll();
    return links;
}

std::optional<std::string> partOfKind(const std::map<std::string, Link, std::less<>>& links,
                                      std::string_view kind) {
    const auto found =
        std::ranges::find_if(links, [kind](const auto& link) { return link.second.kind == kind; });
    return found == links.end() ? std::nullopt : std::optional(found->second.part);
}

/// The numbers are those of ECMA-376, part 1, 18.8.30.
CellStyle builtInStyle(double id) {
    if (id >= 14 && id <= 17) {
        return CellStyle::Date;
    }
    return (id >= 18 && id <= 22) || (id >= 45 && id <= 47) ? CellStyle::Clock : CellStyle::Number;
}

CellStyle styleOfFormat(std::string_view format) {
    std::string codes; // without literal text, colours and conditions
    for (std::size_t index = 0; index < format.size(); ++index) {
        const char letter = format[index];
        if (letter == '"' || letter == '[') {
            const std::size_t close =
                std::min(format.find(letter == '"' ? '"' : ']', index + 1), format.size());
            const std::string inner = lowerCase(format.substr(index + 1, close - index - 1));
            codes += letter == '[' && inner.find_first_not_of("hms") == std::string::npos ? "h" : "";
            index = close;
        } else if (letter == '\\' || letter == '_' || letter == '*') {
            ++index;
        } else {
            codes += letter;
        }
    }
    if (codes.find_first_of("hHsS") != std::string::npos) {
        return CellStyle::Clock;
    }
    return codes.find_first_of("dDyY") != std::string::npos ? CellStyle::Date : CellStyle::Number;
}

} // namespace

bool isWorkbook(const std::filesystem::path& path, std::string_view head) {
    if (!isZip(head)) {
        return false;
    }
    const ZipFile zip(path);
    return zip.has("_rels/.rels") &&
           std::ranges::any_of(zip.names(),
                               [](const std::string& name) {
                                   return lowerCase(name).starts_with("xl/") && name.ends_with(".xml.rels");
                               }) &&
           !zip.has("xl/workbook.bin");
}

Workbook::Workbook(const std::filesystem::path& path) : zip_(path) {
    const std::string book = partOfKind(linksOf(zip_, {}), "officeDocument").value_or("xl/workbook.xml");
    const auto links = linksOf(zip_, book);
    std::vector<Sheet> hidden;
    const auto take = [&](std::string_view name, const XmlAttributes& attributes) {
        const auto link = name == "sheet" ? links.find(attributes["id"]) : links.end();
        if (link != links.end() && link->second.kind == "worksheet" &&
            sheets_.size() + hidden.size() < zip_.names().size()) {
            const bool shown = attributes["state"].empty() || attributes["state"] == "visible";
            (shown ? sheets_ : hidden).push_back({std::string(attributes["name"]), link->second.part});
        }
    };
    XmlPart(zip_.open(book), {.start = take}).feedAll();
    sheets_.insert(sheets_.end(), hidden.begin(), hidden.end());
    if (sheets_.empty()) {
        throw Error(fmt::format("{}: the workbook has no sheet of cells", path.string()));
    }
    if (const auto part = partOfKind(links, "styles"); part && zip_.has(*part)) {
        readStyles(*part);
    }
    if (const auto part = partOfKind(links, "sharedStrings"); part && zip_.has(*part)) {
        readTexts(*part);
    }
}

CellStyle Workbook::style(std::size_t number) const {
    return number < styles_.size() ? styles_[number] : CellStyle::Number;
}

void Workbook::readStyles(const std::string& part) {
    std::map<double, CellStyle> own;
    std::string list; // formats and styles also stand in other lists
    const auto take = [&](std::string_view name, const XmlAttributes& attributes) {
        const double id = parseNumber(attributes["numFmtId"]).value_or(0.0);
        if (name == "numFmts" || name == "cellXfs") {
            list = name;
        } else if (name == "numFmt" && list == "numFmts" && own.size() < mostEntries) {
            own[id] = styleOfFormat(attributes["formatCode"]);
        } else if (name == "xf" && list == "cellXfs" && styles_.size() < mostEntries) {
            styles_.push_back(own.contains(id) ? own[id] : builtInStyle(id));
        }
    };
    const auto close = [&](std::string_view name, std::string_view /*text*/) {
        if (name == list) {
            list.clear();
        }
    };
    XmlPart(zip_.open(part), {take, close}).feedAll();
}

void Workbook::readTexts(const std::string& part) {
    constexpr std::size_t longestText = 128 * 1024; // Excel allows 32 767 letters
    ZipMember member = zip_.open(part);
    const std::string place = member.place();
    std::string whole;
    bool isPhonetic = false;
    const auto open = [&](std::string_view name, const XmlAttributes& /*attributes*/) {
        isPhonetic = name == "rPh" || (isPhonetic && name != "si");
    };
    const auto close = [&](std::string_view name, std::string_view text) {
        if (name == "t" && !isPhonetic && whole.size() < longestText) {
            whole += text;
        } else if (name == "si" && !texts_.add(std::exchange(whole, {}))) {
            throw Error(place +
                        ": the workbook has more text than the limit of 20 million cells or 64 MiB, or "
                        "the disk is full; export the sheet as CSV");
        }
    };
    XmlPart(std::move(member), {open, close}).feedAll();
}

} // namespace chatter
