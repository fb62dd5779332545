// LinuxCNC's tool table: a line for each tool, with words such as T5 P5 D12 Z-80.1, and then ;its comment.
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/text/cells.h"
#include "core/formats/text/line_reader.h"
#include "core/tool_lists/list_formats.h"

#include <fmt/format.h>

#include <algorithm>

namespace chatter {
namespace {

struct TableLine {
    std::map<char, double> words; ///< by their letters, in lower case
    std::string fault;            ///< of the first that is not such a word
    std::string comment;

    explicit TableLine(std::string_view text) {
        const std::size_t semicolon = std::min(text.find(';'), text.size());
        comment = tidyToolName(text.substr(std::min(semicolon + 1, text.size())));
        if (commentIn(text)) {
            return;
        }
        std::string data(text.substr(0, semicolon));
        std::ranges::replace_if(data, [](char letter) { return letter == '\t' || letter == '\r'; }, ' ');
        for (const std::string_view word : split(data, ' ')) {
            if (!word.empty()) {
                take(word);
            }
        }
    }

    void take(std::string_view word) {
        const char letter = lowerCase(word.substr(0, 1)).front();
        const std::optional<double> value = parseNumber(word.substr(word.substr(1).starts_with('+') ? 2 : 1));
        if (!value || std::string_view("tpxyzabcuvwdijq").find(letter) == std::string_view::npos) {
            fault = fault.empty() ? shown(word) + " is not a letter with a number, such as D12.5; a comment "
                                                  "follows a semicolon"
                                  : fault;
        } else if (!words.try_emplace(letter, *value).second && fault.empty()) {
            fault = shown(word) + " repeats a letter; give each tool a line of its own";
        }
    }

    [[nodiscard]] bool blank() const { return words.empty() && fault.empty(); }
    [[nodiscard]] double valueOf(char letter) const {
        return words.contains(letter) ? words.at(letter) : 0.0;
    }
};

void addTableTool(const TableLine& line, std::size_t number, ToolListBuilder& list) {
    ListedTool tool{.place = fmt::format("line {}", number), .number = line.valueOf('t')};
    tool.entry.name = line.comment;
    const std::optional<ToolSort> sort = toolSortIn(line.comment);
    if (tool.number == 0.0) {
        list.note(tool, "left out, as T0 stands for the empty spindle");
        return;
    }
    if (sort && !sort->kind) {
        list.leaveOut(tool, sort->noun);
        return;
    }
    // Tables of mills have these words too, as zeros.
    const bool onLathe = line.valueOf('i') != 0.0 || line.valueOf('j') != 0.0 || line.valueOf('q') != 0.0;
    tool.entry.kind = sort ? sort->kind.value() : ToolKind::EndMill;
    if (onLathe && tool.entry.kind == ToolKind::EndMill) {
        tool.entry.kind = ToolKind::TurningTool;
    }
    if (tool.entry.kind != ToolKind::EndMill) {
        list.noteOnce(
            "The D of a turning or boring tool is that of its nose or its bore, and was not taken.");
    } else {
        tool.entry.diameter = list.length(line.valueOf('d'), std::nullopt);
        tool.ball = sort && sort->ball;
        tool.teeth = flutesIn(line.comment);
        if (tool.teeth) {
            list.note(tool,
                      fmt::format("the number of flutes, {:g}, was taken from the comment", *tool.teeth));
        }
    }
    list.add(std::move(tool));
}

} // namespace

bool isLinuxCncTable(const std::filesystem::path& path) {
    constexpr std::size_t linesJudged = 50;
    LineReader reader({path});
    int lead = 0; // of lines that are a tool's over others
    for (auto text = reader.next(); text && reader.lineNumber() <= linesJudged; text = reader.next()) {
        if (plainWords(*text).starts_with("toolno pocket") || plainWords(*text).starts_with("poc fms")) {
            throw Error(
                reader.at(reader.lineNumber(),
                          "this is the tool table of an early LinuxCNC, in columns; write its lines as "
                          "T1 P1 D6 ;comment"));
        }
        if (const TableLine line(*text); !line.blank()) {
            lead += line.words.contains('t') && line.words.size() > 1 ? 2 : -1;
        }
    }
    return lead > 0;
}

void readLinuxCncTable(const std::filesystem::path& path, ToolListBuilder& list) {
    list.noteOnce("A LinuxCNC table has no stick-out: its Z is a length offset, and was not taken.");
    LineReader reader({path});
    while (const std::optional<std::string_view> lines = reader.next()) {
        // The reader joins lines between quotes, which here are the marks of inches.
        std::size_t number = reader.lineNumber();
        for (const std::string_view text : split(*lines, '\n')) {
            const TableLine line(text);
            if (!line.fault.empty()) {
                throw Error(reader.at(number, line.fault));
            }
            if (line.words.contains('t')) {
                addTableTool(line, number, list);
            } else if (!line.blank()) {
                throw Error(reader.at(number, "this line has no T word; give it the tool's number"));
            }
            ++number;
        }
    }
}

} // namespace chatter
