// Gathers the tools of any format, and gives them the same checks.
#pragma once

#include "core/tool_lists/tool_list.h"
#include "core/tool_lists/tool_words.h"

#include <map>

namespace chatter {

/// A tool as its file has it, before any check.
struct ListedTool {
    std::string place; ///< such as "line 5"
    std::optional<double> number;
    std::optional<double> teeth;
    ToolEntry entry; ///< without those two
    bool ball = false;
};

class ToolListBuilder {
public:
    ToolListBuilder(std::string file, double assumedUnit) : file_(std::move(file)), unit_(assumedUnit) {}

    /// In m. Without a unit of its own it is in the assumed one.
    double length(double value, std::optional<double> statedUnit);

    /// A value that no tool can have stays empty, with a note. Throws Error past the limit of tools.
    void add(ListedTool tool);
    /// For want of a model.
    void leaveOut(const ListedTool& tool, std::string_view noun);
    void note(const ListedTool& tool, std::string_view text);
    /// Of the whole file. It is given once, and ahead of those of single tools.
    void noteOnce(std::string text);

    ToolList finish() &&;

private:
    void checkSizes(ListedTool& tool);
    void checkProportions(ListedTool& tool);
    /// False if the tool only repeats an earlier one.
    bool takeNumber(ListedTool& tool);
    void doubtUnit();

    std::string file_;
    double unit_;
    ToolList list_;
    std::vector<std::string> toolNotes_;
    std::size_t untoldNotes_ = 0;
    std::map<int, std::pair<std::size_t, std::string>> numbered_; ///< each with its index and its place
};

} // namespace chatter
