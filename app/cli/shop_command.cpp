// shop: lists the shop's machines, tools and cuts, brings tools in, and takes them out.
#include "app/cli/analysis_options.h"
#include "app/cli/commands.h"
#include "app/cli/console.h"
#include "app/cli/shop_json.h"
#include "app/cli/shop_options.h"
#include "app/cli/stability_options.h"
#include "core/base/error.h"
#include "core/base/spelling.h"
#include "core/base/text.h"
#include "core/formats/csv_cell.h"
#include "core/formats/output_file.h"
#include "core/setup_file/setup_file.h"
#include "core/shop/composition.h"
#include "core/shop/shop_import.h"
#include "core/shop/shop_words.h"
#include "core/tool_lists/tool_list.h"

#include <fmt/format.h>

#include <algorithm>

namespace chatter {
namespace {

std::string neededText(const Arguments& arguments, std::string_view option) {
    const std::optional<std::string> text = arguments.text(option);
    if (!text) {
        throw UsageError(fmt::format("shop {} needs {}", arguments.text("ACTION").value(), option));
    }
    return *text;
}

/// That of --tool, on the machine of --machine if that is given.
ShopId givenTool(Shop& shop, const Arguments& arguments) {
    const std::optional<std::string> machine = arguments.text("--machine");
    return toolNamed(shop, (machine ? machineNamed(shop, *machine).name + '/' : "") +
                               neededText(arguments, "--tool"));
}

/// Nothing if --units is not given.
std::optional<double> givenLengthUnit(const Arguments& arguments) {
    const std::optional<std::string> word = arguments.text("--units");
    if (word && *word != "mm" && *word != "inch") {
        throw UsageError(fmt::format("--units takes mm or inch, not \"{}\"", *word));
    }
    return word ? std::optional(*word == "mm" ? millimetre : inch) : std::nullopt;
}

void printOutcome(const Arguments& arguments, const Json::Members& members, const std::string& text) {
    printLine(arguments.has("--json") ? Json::object(members).text() : text);
}

void listShop(Shop& shop, const Arguments& arguments) {
    const bool json = arguments.has("--json");
    const std::vector<ToolRow> rows = shop.tools();
    const std::optional<std::string> wanted = arguments.text("--machine");
    std::vector<Json> machines;
    for (const ShopMachine& machine : wanted ? std::vector{machineNamed(shop, *wanted)} : shop.machines()) {
        std::vector<Json> tools;
        if (!json) {
            printLine(machine.name + (machine.simulated ? " (simulated)" : ""));
        }
        for (const ToolRow& row : rows) {
            const std::optional<ShopTool> tool = row.machine == machine.id ? shop.tool(row.id) : std::nullopt;
            if (tool && json) {
                Json::Members members = toolMembers(*tool);
                members.emplace_back("cuts", row.cuts);
                tools.push_back(Json::object(members));
            } else if (tool) {
                printLine(trimmed(fmt::format("- {}, in {}; cuts: {}. {}", toolTitle(row.number, row.name),
                                              tool->workMaterial, row.cuts, english(lackOf(*tool)))));
            }
        }
        Json::Members members = machineMembers(machine);
        members.emplace_back("tools", tools);
        machines.push_back(Json::object(members));
    }
    if (json || machines.empty()) {
        printOutcome(arguments, {{"file", shop.file().string()}, {"machines", machines}},
                     shop.file().string() + ": the shop is empty");
    }
}

std::string cutRowText(const ShopCut& kept) {
    const Observation& cut = kept.cut;
    const auto number = [](std::optional<double> value, double unit = 1.0) {
        return value ? fmt::format("{:.8g}", *value / unit) : std::string();
    };
    return fmt::format("{},{},{},{},{},{},{},{},{},{},{},{},{},{}", kept.id, shopTimeText(kept.time),
                       number(cut.speedRpm), number(cut.depth, millimetre), number(widthOf(cut), millimetre),
                       wordOf(cut.outcome), number(cut.chatterHz), wordOf(cut.judge), csvCell(kept.material),
                       number(kept.build.stickOut, millimetre), csvCell(kept.job.job), csvCell(kept.job.part),
                       csvCell(kept.job.operatorName), csvCell(kept.recording));
}

void listCuts(Shop& shop, const Arguments& arguments) {
    // All are read first, as a reader that waits for a pipe would keep every writer out.
    std::vector<ShopCut> cuts;
    shop.forCutsOf(givenTool(shop, arguments), [&](ShopCut cut) {
        cuts.push_back(std::move(cut));
        return true;
    });
    const bool json = arguments.has("--json");
    if (!json) {
        printLine("cut,clock,rpm,depth_mm,width_mm,observed,chatter_hz,judge,material,stickout_mm,job,part,"
                  "operator,session");
    }
    for (const ShopCut& cut : cuts) {
        printLine(json ? Json::object(cutMembers(cut)).text() : cutRowText(cut));
    }
}

void addMachine(Shop& shop, const Arguments& arguments) {
    ShopMachine machine;
    machine.name = trimmed(neededText(arguments, "--machine"));
    machine.simulated = arguments.has("--simulated");
    machine.limits.speedsRpm = listedSpeeds(arguments);
    if (arguments.has("--max-rpm") || machine.limits.speedsRpm.empty()) {
        neededText(arguments, "--max-rpm");
        machine.limits.maxRpm = positiveNumber(arguments, "--max-rpm");
    }
    if (arguments.has("--power")) {
        machine.limits.power = 1e3 * positiveNumber(arguments, "--power");
    }
    const std::span<const std::string_view> kinds = wordsOf(SpindleKind());
    const auto kind = std::ranges::find(kinds, arguments.text("--spindle").value_or("40"));
    if (kind == kinds.end()) {
        throw UsageError(fmt::format("--spindle takes one of {}", fmt::join(kinds, ", ")));
    }
    machine.spindle = static_cast<SpindleKind>(kind - kinds.begin());
    shop.put(machine);
    printOutcome(arguments, machineMembers(machine), machine.name + ": added");
}

void importSetupFile(Shop& shop, const Arguments& arguments, const std::string& file) {
    const NotedSetup noted = loadNotedSetup(file);
    const std::optional<int> number = arguments.wholeNumber("--number", maxToolNumber);
    const std::string name = arguments.text("--machine").value_or("");
    shop.atOnce([&] {
        const auto named = [&](const ShopMachine& machine) {
            return lowerCase(machine.name) == lowerCase(name);
        };
        const bool isNew = !name.empty() && std::ranges::none_of(shop.machines(), named);
        importSetup(shop, isNew ? shop.put(machineOf(noted.setup, name)) : machineNamed(shop, name).id, noted,
                    number);
    });
    printOutcome(
        arguments,
        {{"added", 1},
         {"updated", 0},
         {"incomplete", 0},
         {"cuts", noted.notes.cuts.size()},
         {"warnings", std::vector<Json>()}},
        fmt::format("{}: added, with {} cuts", toolTitle(number, noted.setup.name), noted.notes.cuts.size()));
}

void importFile(Shop& shop, const Arguments& arguments) {
    const std::string file = neededText(arguments, "FILE");
    if (lowerCase(file).ends_with(".toml")) {
        importSetupFile(shop, arguments, file);
        return;
    }
    const std::optional<double> unit = givenLengthUnit(arguments);
    ToolList list = readToolList(file, unit.value_or(millimetre));
    if (list.unitAssumed && !unit) {
        throw UsageError(file +
                         ": it does not state the unit of its lengths; give --units mm or --units inch");
    }
    const ShopMachine machine = machineNamed(shop, arguments.text("--machine").value_or(""));
    const std::optional<std::string> material = arguments.text("--material");
    const ImportResult result =
        importTools(shop, machine.id, list.tools, material ? materialCalled(shop, *material) : Material());
    std::ranges::copy(result.notes, std::back_inserter(list.notes));
    std::ranges::for_each(list.notes, printWarning);
    printOutcome(arguments,
                 {{"added", result.added.size()},
                  {"updated", result.updated.size()},
                  {"incomplete", result.incomplete},
                  {"cuts", 0},
                  {"warnings", list.notes}},
                 fmt::format("{}: {} tools added and {} updated; {} lack a value for a chart", machine.name,
                             result.added.size(), result.updated.size(), result.incomplete));
}

void exportFile(Shop& shop, const Arguments& arguments) {
    const std::string file = neededText(arguments, "FILE");
    const bool ofSetup = arguments.has("--tool");
    if (!lowerCase(file).ends_with(ofSetup ? ".toml" : ".csv")) {
        throw UsageError(
            file +
            ": end the name with .csv for a machine's tools, or with .toml and give --tool for a setup");
    }
    refuseToReplace(shop, file);
    if (ofSetup) {
        const ChosenTool tool = chooseTool(shop, givenTool(shop, arguments)).value();
        if (!tool.setup) {
            throw Error(fmt::format("{}: {}", tool.title(), english(tool.lack)));
        }
        saveSetup(*tool.setup, file, {.cuts = tool.cuts()});
    } else {
        const ShopMachine machine = machineNamed(shop, arguments.text("--machine").value_or(""));
        const std::string text = toolListCsv(entriesOf(shop, machine.id), givenLengthUnit(arguments) == inch);
        OutputFile output(file);
        output.write(text);
        output.commit();
    }
    printOutcome(arguments, {{"file", file}}, file + ": written");
}

void deleteItem(Shop& shop, const Arguments& arguments) {
    if (arguments.has("--tool")) {
        shop.remove(ShopPart::Tool, givenTool(shop, arguments));
    } else {
        shop.remove(ShopPart::Machine, machineNamed(shop, neededText(arguments, "--machine")).id);
    }
    const std::string name = shop.deleted().at(0).name;
    printOutcome(arguments, {{"deleted", name}}, name + ": deleted; shop restore brings it back");
}

void restoreItem(Shop& shop, const Arguments& arguments) {
    const std::vector<DeletedItem> items = shop.deleted();
    if (items.empty()) {
        throw Error(shop.file().string() + ": no machine or tool is deleted");
    }
    shop.restore(items.front().part, items.front().id);
    printOutcome(arguments, {{"restored", items.front().name}}, items.front().name + ": restored");
}

struct ShopAction {
    std::string_view name;
    void (*run)(Shop&, const Arguments&) = nullptr;
    std::vector<std::string_view> options; ///< that it takes, besides --shop
};

std::vector<ShopAction> shopActions() {
    return {{"list", listShop, {"--machine"}},
            {"cuts", listCuts, {"--machine", "--tool"}},
            {"add-machine",
             addMachine,
             {"--machine", "--max-rpm", "--speeds", "--power", "--spindle", "--simulated"}},
            {"import", importFile, {"FILE", "--machine", "--material", "--units", "--number"}},
            {"export", exportFile, {"FILE", "--machine", "--tool", "--units"}},
            {"delete", deleteItem, {"--machine", "--tool"}},
            {"restore", restoreItem, {}}};
}

int runShop(const Arguments& arguments) {
    const std::string word = arguments.text("ACTION").value_or("list");
    std::vector<std::string_view> names;
    for (const ShopAction& action : shopActions()) {
        names.push_back(action.name);
        if (action.name != word) {
            continue;
        }
        for (const Option& option : shopCommand().options) {
            if (arguments.has(option.name) && option.name != "ACTION" && option.name != "--shop" &&
                std::ranges::count(action.options, option.name) == 0) {
                throw UsageError(fmt::format("shop {} takes no {}", word, option.name));
            }
        }
        Shop shop(shopFileOf(arguments));
        action.run(shop, arguments);
        return exitDone;
    }
    throw UsageError(fmt::format("shop cannot \"{}\"; {}", word, suggestion(word, names)));
}

} // namespace

Command shopCommand() {
    return {"shop",
            "List, import and export the shop's machines, tools and cuts",
            {{.name = "ACTION",
              .help = "list (the default), cuts, add-machine, import, export, delete or restore"},
             {.name = "FILE",
              .help = "To import: a list of tools or a setup. To export: F.csv, or F.toml with --tool"},
             {"--machine", "NAME", "The machine, if the shop has several"},
             {"--tool", "T", "A tool: T1, or its name"},
             {"--material", "NAME", "What the imported tools cut"},
             {"--units", "mm|inch", "Of a list that states none, and of one that is exported"},
             {"--number", "N", "The T number for an imported setup"},
             {"--max-rpm", "N", "The new machine's top speed"},
             {"--speeds", "A,B,C", "Or the speeds of its gears"},
             {"--power", "KW", "Its spindle's power"},
             {"--spindle", "KIND", "router, r8, 30, 40 (the default), 50 or lathe"},
             {"--simulated", "", "It is for practice, and keeps only simulated cuts"},
             shopOption()},
            runShop};
}

} // namespace chatter
