#include "core/shop/shop.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/process/conflict.h"
#include "core/shop/shop_rows.h"
#include "core/shop/shop_schema.h"
#include "core/wording/shop.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <utility>

namespace chatter {
namespace {

void checkShopName(const std::string& name) {
    if (name.size() > maxShopNameBytes) {
        throw Error(say::nameIsTooLong(maxShopNameBytes));
    }
}

void recountCuts(const Database& database, ShopId tool) {
    database.run("UPDATE tools SET cuts = (SELECT count(*) FROM cuts WHERE tool = ?1 AND deleted IS NULL) "
                 "WHERE id = ?1",
                 tool);
}

bool nameIsTaken(const Database& database, const std::string& name, ShopId own) {
    return database
        .query("SELECT 1 FROM machines WHERE name = ? COLLATE NOCASE AND id != ? AND deleted IS NULL", name,
               own)
        .next();
}

void setDeleted(const Database& database, ShopPart part, ShopId id, std::optional<std::int64_t> time) {
    constexpr const char* statements[] = {"UPDATE machines SET deleted = ? WHERE id = ?",
                                          "UPDATE tools SET deleted = ? WHERE id = ?",
                                          "UPDATE cuts SET deleted = ? WHERE id = ?"};
    database.run(statements[static_cast<std::size_t>(part)], time, id);
    if (part != ShopPart::Cut) {
        return;
    }
    if (Statement row = database.query("SELECT tool FROM cuts WHERE id = ?", id); row.next()) {
        recountCuts(database, row.integer(0));
    }
}

void freeNameOfMachine(const Database& database, ShopId id) {
    Statement row = database.query("SELECT name FROM machines WHERE id = ?", id);
    const std::string own = row.next() ? row.text(0) : std::string();
    std::string name = own;
    for (int count = 2; nameIsTaken(database, name, id); ++count) {
        name = fmt::format("{} ({})", own, count);
    }
    database.run("UPDATE machines SET name = ? WHERE id = ?", name, id);
}

} // namespace

std::string toolTitle(std::optional<int> number, const std::string& name) {
    if (!number) {
        return name.empty() ? "Unnamed tool" : name;
    }
    return name.empty() ? fmt::format("T{}", *number) : fmt::format("T{} {}", *number, name);
}

std::int64_t clockNow() {
    using namespace std::chrono;
    return duration_cast<seconds>(system_clock::now().time_since_epoch()).count();
}

Shop::Shop(std::filesystem::path file) : file_(std::move(file)) {
    [[maybe_unused]] const bool first = changedElsewhere();
}

Shop::~Shop() = default;

const Database* Shop::database() {
    if (!database_) {
        database_ = openShopFile(file_);
    } else if (!changing_) {
        checkShopFormat(*database_, file_);
    }
    return database_.get();
}

const Database& Shop::writable() {
    if (!database_) {
        database_ = createShopFile(file_);
    }
    return *database_;
}

bool Shop::changedElsewhere() {
    const Database* open = database();
    if (open == nullptr) {
        return false;
    }
    Statement row = open->query("PRAGMA data_version");
    const std::int64_t version = row.next() ? row.integer(0) : 0;
    return std::exchange(version_, version) != version;
}

void Shop::atOnce(const std::function<void()>& changes) {
    if (changing_) {
        changes();
        return;
    }
    const Database& open = writable();
    open.begin();
    changing_ = true;
    try {
        checkShopFormat(open, file_);
        changes();
        open.commit();
        changing_ = false;
    } catch (...) {
        changing_ = false;
        open.rollBack();
        throw;
    }
}

std::vector<ShopMachine> Shop::machines() {
    const Database* open = database();
    return open != nullptr ? machineRows(*open) : std::vector<ShopMachine>();
}

std::optional<ShopMachine> Shop::machine(ShopId id) {
    const std::vector<ShopMachine> all = machines();
    const auto found = std::ranges::find(all, id, &ShopMachine::id);
    return found == all.end() ? std::nullopt : std::optional(*found);
}

ShopId Shop::put(const ShopMachine& machine) {
    checkShopName(machine.name);
    if (trimmed(machine.name).empty()) {
        throw Error(say::machineNeedsName());
    }
    if (const std::optional<SetupConflict> conflict = machineConflict(machine.limits)) {
        throw Error(say::valueOfTool(std::string(conflict->key), conflict->cause));
    }
    ShopId id = 0;
    atOnce([&] {
        if (nameIsTaken(*database_, machine.name, machine.id)) {
            throw Error(say::machineNameIsTaken(machine.name));
        }
        id = storeRow(*database_, machine);
    });
    return id;
}

std::vector<Material> Shop::materials() {
    const Database* open = database();
    return open != nullptr ? materialRows(*open) : std::vector<Material>();
}

void Shop::put(const Material& material) {
    atOnce([&] { storeRow(*database_, material); });
}

std::vector<ToolRow> Shop::tools() {
    const Database* open = database();
    return open != nullptr ? toolRows(*open) : std::vector<ToolRow>();
}

std::optional<ShopTool> Shop::tool(ShopId id) {
    const Database* open = database();
    return open != nullptr ? toolRow(*open, id) : std::nullopt;
}

std::optional<ShopId> Shop::toolNumbered(ShopId machine, int number) {
    const Database* open = database();
    if (open == nullptr) {
        return std::nullopt;
    }
    Statement row = open->query("SELECT id FROM tools WHERE machine = ? AND number = ? AND deleted IS NULL",
                                machine, number);
    return row.next() ? std::optional(row.integer(0)) : std::nullopt;
}

ShopId Shop::put(const ShopTool& tool) {
    const std::optional<int> number = tool.entry.number;
    checkShopName(tool.entry.name);
    if (number && (*number < 1 || *number > maxToolNumber)) {
        throw Error(say::toolNumberOutOfRange(maxToolNumber));
    }
    ShopId id = 0;
    atOnce([&] {
        const std::optional<ShopId> holder = number ? toolNumbered(tool.machine, *number) : std::nullopt;
        if (holder && *holder != tool.id) {
            const std::string name = toolRow(*database_, *holder).value_or(ShopTool()).entry.name;
            throw Error(say::toolNumberIsTaken(*number, name.empty() ? "another tool" : name));
        }
        id = storeRow(*database_, tool);
    });
    return id;
}

void Shop::forCutsOf(ShopId tool, const std::function<bool(ShopCut)>& take) {
    if (const Database* open = database()) {
        cutRows(*open, tool, take);
    }
}

ShopId Shop::put(const ShopCut& cut) {
    ShopId id = 0;
    atOnce([&] {
        id = storeRow(*database_, cut);
        if (cut.id == 0) {
            database_->run("UPDATE tools SET cuts = cuts + 1 WHERE id = ?", cut.tool);
        } else {
            recountCuts(*database_, cut.tool);
        }
    });
    return id;
}

void Shop::placeInRecording(const ShopCut& cut) {
    atOnce([&] {
        database_->run("UPDATE cuts SET recording = ?, start = ?, stop = ? WHERE tool = ? AND time = ? AND "
                       "speed_rpm = ? AND recording = ''",
                       cut.recording, cut.cut.from, cut.cut.to, cut.tool, cut.time, cut.cut.speedRpm);
    });
}

void Shop::forgetHeardIn(ShopId tool, const std::string& recording) {
    atOnce([&] {
        database_->run("DELETE FROM cuts WHERE tool = ? AND recording = ? AND judge = 'detector'", tool,
                       recording);
        recountCuts(*database_, tool);
    });
}

void Shop::remove(ShopPart part, ShopId id) {
    atOnce([&] {
        // Later than any other, so that deleted() has their order even within a second.
        Statement last = database_->query("SELECT max(deleted) FROM (SELECT deleted FROM machines UNION ALL "
                                          "SELECT deleted FROM tools)");
        const std::int64_t after = part != ShopPart::Cut && last.next() ? last.integer(0) + 1 : 0;
        setDeleted(*database_, part, id, std::max(clockNow(), after));
    });
}

void Shop::restore(ShopPart part, ShopId id) {
    atOnce([&] {
        if (part == ShopPart::Machine) {
            freeNameOfMachine(*database_, id);
        } else if (part == ShopPart::Tool) {
            database_->run(
                "UPDATE tools SET number = NULL WHERE id = ?1 AND EXISTS (SELECT 1 FROM tools AS other "
                "WHERE other.machine = tools.machine AND other.number = tools.number AND "
                "other.id != ?1 AND other.deleted IS NULL)",
                id);
        }
        setDeleted(*database_, part, id, std::nullopt);
    });
}

std::vector<DeletedItem> Shop::deleted() {
    std::vector<DeletedItem> items;
    const Database* open = database();
    if (open == nullptr) {
        return items;
    }
    // A tool of a deleted machine could not be seen, were it restored.
    Statement row =
        open->query("SELECT 0, id, NULL, name, deleted FROM machines WHERE deleted IS NOT NULL UNION ALL "
                    "SELECT 1, id, number, name, deleted FROM tools WHERE deleted IS NOT NULL AND machine IN "
                    "(SELECT id FROM machines WHERE deleted IS NULL) ORDER BY 5 DESC, 2 DESC");
    while (row.next()) {
        const std::optional<int> number =
            row.optionalReal(2) ? std::optional(static_cast<int>(row.integer(2))) : std::nullopt;
        items.push_back({row.integer(0) == 0 ? ShopPart::Machine : ShopPart::Tool, row.integer(1),
                         toolTitle(number, row.text(3)), row.integer(4)});
    }
    return items;
}

} // namespace chatter
