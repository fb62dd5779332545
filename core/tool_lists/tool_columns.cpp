#include "core/tool_lists/tool_columns.h"

#include "core/base/text.h"
#include "core/base/units.h"
#include "core/tool_lists/shop_number.h"
#include "core/tool_lists/tool_words.h"

#include <algorithm>
#include <array>

namespace chatter {
namespace {

// clang-format off
constexpr std::array<ToolColumn, 17> knownColumns{{
    {"number", "tool number,tool no,tool nr,tool num,t,t number,t no,t nr,tool,number,no,nr"},
    {"name", "description,name,tool description,tool name,desc,comment"},
    {"type", "type,tool type,kind"},
    {"unit", "unit,units"},
    {"diameter", "diameter,cutter diameter,cutting diameter,tool diameter,dia,diam,cutter dia,cutting dia,tool dia,"
                 "dc,d,d1,ø,Ø,⌀,durchmesser,size", &ToolEntry::diameter},
    {"flutes", "flutes,teeth,number of flutes,number of teeth,no of flutes,no flutes,of flutes,num flutes,flute count,"
               "nof,flute,fl,inserts"},
    {"stickout", "stickout,stick out,length below holder,overhang,protrusion,projection,lbh,lb,body length",
                 &ToolEntry::stickOut},
    {"flute_length", "flute length,flute len,length of cut,loc,cutting length,cut length,lcf", &ToolEntry::fluteLength},
    {"shank_diameter", "shank diameter,shank dia,shank,shank ø,shank Ø,shaft diameter,sfdm", &ToolEntry::shankDiameter},
    {"corner_radius", "corner radius,corner rad,corner r,corner,cr,re", &ToolEntry::cornerRadius},
    {"helix", "helix,helix angle"},
    {"material", "tool material,made of,substrate,bmc,material"},
    {"holder", "holder,holder type,tool holder,toolholder,holder description"},
    {"holder_length", "holder length,holder gauge length,holder gage length", &ToolEntry::holderLength},
    {"radial_depth", "radial depth,radial depth of cut,width of cut,woc,stepover,step over,ae,rdoc", &ToolEntry::width},
    {"chip_load", "chip load,chipload,feed per tooth,fz,f z,fpt,ipt,feed per rev,feed per revolution,ipr",
                  &ToolEntry::feedPerEdge},
    {"bore_diameter", "bore diameter,bore dia,bore", &ToolEntry::boreDiameter},
}};
// clang-format on

ToolHeading headingNamed(std::string_view words) {
    for (const ToolColumn& column : knownColumns) {
        const std::vector<std::string_view> headings = split(column.headings, ',');
        if (const auto found = std::ranges::find(headings, words); found != headings.end()) {
            return {&column, static_cast<std::size_t>(found - headings.begin())};
        }
    }
    return {};
}

/// What may follow a name, as in "Chip load (mm/tooth)" and "Helix in degrees".
bool isPartOfUnit(std::string_view word) {
    constexpr std::array<std::string_view, 10> words{"per", "tooth", "flute",   "rev", "z",
                                                     "t",   "deg",   "degrees", "°",   "in"};
    return std::ranges::count(words, word) > 0;
}

} // namespace

std::span<const ToolColumn> toolColumns() {
    return knownColumns;
}

ToolHeading toolHeading(std::string_view text) {
    // Fusion's CSV has its own key after each heading.
    text = text.substr(0, std::min(text.find(" (tool_"), text.find(" (holder_")));
    std::string words = trimmed(text) == "#" ? "no" : plainWords(text);
    std::optional<double> unit =
        text.find('"') == std::string_view::npos ? std::nullopt : std::optional(inch);
    while (true) {
        const std::size_t gap = words.rfind(' ');
        const std::string last = words.substr(gap + 1);
        const std::optional<double> named = last == "ipt" || last == "ipr" ? inch : lengthUnitNamed(last);
        // In "diameter in mm" the last word counts.
        unit = unit ? unit : named;
        if (ToolHeading heading = headingNamed(words); heading.column) {
            heading.unit = unit;
            return heading;
        }
        if (gap == std::string::npos || !(named || isPartOfUnit(last))) {
            return {};
        }
        words.resize(gap);
    }
}

} // namespace chatter
