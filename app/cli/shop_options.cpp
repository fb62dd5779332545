#include "app/cli/shop_options.h"

#include "app/cli/stability_options.h"
#include "app/report/shop_place.h"
#include "core/base/error.h"
#include "core/base/text.h"

#include <fmt/format.h>

#include <algorithm>

namespace chatter {
namespace {

constexpr std::string_view followWord = "follow";

/// A tool's name may hold a slash too, as in 1/2.
std::pair<std::optional<ShopMachine>, std::string_view> partedAtMachine(Shop& shop, std::string_view words) {
    for (const ShopMachine& machine : shop.machines()) {
        if (lowerCase(words).starts_with(lowerCase(machine.name) + '/')) {
            return {machine, words.substr(machine.name.size() + 1)};
        }
    }
    return {std::nullopt, words};
}

} // namespace

Option shopOption() {
    return {"--shop", "F.sqlite", "The shop's file; the default is the one that the window uses"};
}

std::vector<Option> toolOptions() {
    return {{"--tool", "T", "A tool of the shop in place of --setup: T1, a name, or MACHINE/T1"},
            {"--material", "NAME", "What that tool cuts, if not what the shop says"},
            {"--width", "MM", "Its width of cut, if not what the shop says"},
            shopOption()};
}

std::filesystem::path shopFileOf(const Arguments& arguments) {
    const std::optional<std::string> given = arguments.text("--shop");
    if (given && given->empty()) {
        throw UsageError("--shop needs the name of a file");
    }
    return given ? std::filesystem::path(*given) : chosenShopFile();
}

ShopMachine machineNamed(Shop& shop, std::string_view name) {
    const std::vector<ShopMachine> machines = shop.machines();
    std::vector<std::string_view> names;
    for (const ShopMachine& machine : machines) {
        if (name.empty() ? machines.size() == 1 : lowerCase(machine.name) == lowerCase(name)) {
            return machine;
        }
        names.push_back(machine.name);
    }
    if (machines.empty()) {
        throw Error(shop.file().string() +
                    ": the shop has no machine; add one in Tools, or by shop add-machine");
    }
    throw Error(
        fmt::format("{}: {}; its machines are {}", shop.file().string(),
                    name.empty() ? "name the machine" : fmt::format("there is no machine \"{}\"", name),
                    fmt::join(names, ", ")));
}

ShopId toolNamed(Shop& shop, std::string_view words) {
    const auto [machine, name] = partedAtMachine(shop, trimmed(words));
    const std::optional<double> number =
        parseNumber(lowerCase(name).starts_with('t') ? name.substr(1) : name);
    std::vector<ToolRow> found = shop.tools();
    std::erase_if(found, [&, own = machine, wanted = lowerCase(name)](const ToolRow& row) {
        const bool named = number && row.number ? *row.number == *number : lowerCase(row.name) == wanted;
        return !named || (own && own->id != row.machine);
    });
    if (found.empty()) {
        throw Error(fmt::format("{}: the shop has no tool \"{}\"; shop list shows those that it has",
                                shop.file().string(), words));
    }
    if (found.size() > 1) {
        throw Error(fmt::format("{}: {} tools are \"{}\"; name the machine and the number, as in \"{}/T{}\"",
                                shop.file().string(), found.size(), words,
                                shop.machine(found.front().machine).value().name,
                                found.front().number.value_or(1)));
    }
    return found.front().id;
}

Material materialCalled(Shop& shop, std::string_view name) {
    std::vector<Material> known = shop.materials();
    std::ranges::copy(typicalMaterials(), std::back_inserter(known));
    std::vector<std::string_view> names;
    for (const Material& material : known) {
        if (lowerCase(material.name) == lowerCase(name)) {
            return material;
        }
        if (std::ranges::count(names, material.name) == 0) {
            names.push_back(material.name);
        }
    }
    throw UsageError(fmt::format("--material: there is none named \"{}\"; take one of \"{}\"", name,
                                 fmt::join(names, "\", \"")));
}

std::optional<ToolRequest> toolRequestOf(const Arguments& arguments) {
    const std::optional<std::string> words = arguments.text("--tool");
    if (!words) {
        for (const std::string_view option : {"--material", "--width", "--shop"}) {
            if (arguments.has(option)) {
                throw UsageError(fmt::format("{} is for a tool of the shop; give --tool too", option));
            }
        }
        return std::nullopt;
    }
    if (arguments.has("--setup")) {
        throw UsageError("give --tool or --setup, not both");
    }
    ToolRequest request;
    request.shop = shopFileOf(arguments);
    Shop shop(request.shop);
    if (const std::optional<std::string> material = arguments.text("--material")) {
        request.material = materialCalled(shop, *material);
    }
    if (const auto [machine, name] = partedAtMachine(shop, *words); name == followWord) {
        if (!arguments.has("--machine") || arguments.has("--width") || arguments.has("--teeth") ||
            arguments.has("--depth")) {
            throw UsageError(
                "--tool follow is for monitor with --machine; leave out --width, --depth and --teeth, which "
                "differ from tool to tool");
        }
        request.followed = machine ? *machine : machineNamed(shop, {});
        return request;
    }
    const CutChange change{request.material,
                           arguments.has("--width")
                               ? std::optional(positiveNumber(arguments, "--width") * millimetre)
                               : std::nullopt};
    request.tool =
        std::make_shared<const ChosenTool>(chooseTool(shop, toolNamed(shop, *words), change).value());
    if (!request.tool->setup) {
        throw Error(fmt::format("{}: {}", request.tool->title(), english(request.tool->lack)));
    }
    return request;
}

} // namespace chatter
