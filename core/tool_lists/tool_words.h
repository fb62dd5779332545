// What the words of a tool's type or description tell.
#pragma once

#include "core/shop/tool_entry.h"

#include <optional>
#include <string>
#include <string_view>

namespace chatter {

/// In lower case, with one space for each run of ASCII signs: "Stick-out (mm)" is "stick out mm".
std::string plainWords(std::string_view text);

/// Valid UTF-8 on one line, without blanks at its ends, and cut to the length of a name.
std::string tidyToolName(std::string_view text);

struct ToolSort {
    std::optional<ToolKind> kind; ///< nothing if there is no model of it
    std::string_view noun;        ///< then what it is, such as "a drill"
    bool ball = false;
    bool inserts = false; ///< so a material that is listed is not that of its body
};

/// By the first words that name a sort of tool. Nothing if there are none.
std::optional<ToolSort> toolSortIn(std::string_view text);

/// From a plain "3 flute", "3FL" or "single flute".
std::optional<int> flutesIn(std::string_view text);

std::optional<ToolMaterial> toolMaterialIn(std::string_view text);
std::optional<ToolHolder> toolHolderIn(std::string_view text);

/// Words that those functions read back.
std::string_view wordFor(ToolKind kind);
std::string_view wordFor(ToolMaterial material);
std::string_view wordFor(ToolHolder holder);

} // namespace chatter
