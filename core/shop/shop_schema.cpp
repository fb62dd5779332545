#include "core/shop/shop_schema.h"

#include "core/base/error.h"
#include "core/session/schema.h"
#include "core/shop/shop.h"

#include <fmt/core.h>

#include <cerrno>
#include <fstream>

namespace chatter {
namespace {

constexpr std::uint32_t shopApplicationId = 0x43485348; // "CHSH"

constexpr const char* shopTables = R"(
CREATE TABLE machines (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT, spindle TEXT, limits TEXT,
    spindle_fit TEXT, control TEXT, sensor TEXT, simulated INTEGER, deleted INTEGER);
CREATE TABLE materials (name TEXT PRIMARY KEY, kt REAL, kn REAL, ka REAL, kte REAL, kne REAL, kae REAL,
    process_damping REAL, top_speed REAL);
CREATE TABLE tools (id INTEGER PRIMARY KEY AUTOINCREMENT, machine INTEGER, number INTEGER, name TEXT, kind TEXT,
    diameter REAL, teeth INTEGER, stickout REAL, holder TEXT, flute_length REAL, shank_diameter REAL,
    corner_radius REAL, helix REAL, made_of TEXT, holder_length REAL, width REAL, feed_per_edge REAL,
    bore_diameter REAL, top_speed REAL, material TEXT, cuts INTEGER DEFAULT 0, deleted INTEGER);
CREATE UNIQUE INDEX tools_by_number ON tools (machine, number) WHERE deleted IS NULL;
CREATE TABLE tool_setups (tool INTEGER PRIMARY KEY, setup TEXT);
CREATE TABLE cuts (id INTEGER PRIMARY KEY AUTOINCREMENT, tool INTEGER, time INTEGER, name TEXT, outcome TEXT,
    judge TEXT, speed_rpm REAL, depth REAL, chatter_hz REAL, settings TEXT, material TEXT, diameter REAL,
    teeth INTEGER, stickout REAL, holder TEXT, job TEXT, part TEXT, operator TEXT, recording TEXT, start REAL,
    stop REAL, deleted INTEGER);
CREATE INDEX cuts_by_tool ON cuts (tool, time);
)";

void refuseNewerShop(const std::filesystem::path& file, std::int64_t format) {
    if (format > shopFormat) {
        throw Error(
            fmt::format("{}: this shop has format {}, from a newer ChatterScope; this version reads up "
                        "to format {}, and has left it untouched",
                        file.string(), format, shopFormat));
    }
}

/// From the bytes alone, as SQLite may change a file by opening it. False for an empty one.
bool checkShopHead(const std::filesystem::path& file) {
    std::ifstream stream(file, std::ios::binary);
    if (std::error_code ignored; !stream || std::filesystem::is_directory(file, ignored)) {
        throw Error(fmt::format("{}: cannot be read: {}", file.string(),
                                stream ? "it is a folder" : std::generic_category().message(errno)));
    }
    std::string head(sessionHeadBytes, '\0');
    head.resize(static_cast<std::size_t>(stream.read(head.data(), std::ssize(head)).gcount()));
    if (head.empty()) {
        return false;
    }
    const std::optional<DatabaseMarks> marks = databaseMarksIn(head);
    if (!marks || marks->application != shopApplicationId) {
        throw Error(fmt::format("{}: this is not a ChatterScope shop", file.string()));
    }
    refuseNewerShop(file, marks->format);
    return true;
}

std::int64_t formatOfShop(const Database& database) {
    Statement row = database.query("PRAGMA user_version");
    return row.next() ? row.integer(0) : 0;
}

std::unique_ptr<Database> connectToShop(const std::filesystem::path& file) {
    auto database = std::make_unique<Database>(file, Database::Access::Write, file.string(), "shop");
    // It keeps SQLite's plain journal: changes are rare and small, the shop stays one file, and it can be
    // shared on a network drive, which a write-ahead log cannot.
    database->execute("PRAGMA synchronous = EXTRA");
    return database;
}

} // namespace

void checkShopFormat(const Database& database, const std::filesystem::path& file) {
    refuseNewerShop(file, formatOfShop(database));
}

std::unique_ptr<Database> openShopFile(const std::filesystem::path& file) {
    std::error_code failure;
    if (std::filesystem::status(file, failure).type() == std::filesystem::file_type::not_found ||
        !checkShopHead(file)) {
        return nullptr;
    }
    std::unique_ptr<Database> database = connectToShop(file);
    checkShopFormat(*database, file);
    // A kill during its making leaves a journal that empties it again.
    return formatOfShop(*database) == 0 ? nullptr : std::move(database);
}

std::unique_ptr<Database> createShopFile(const std::filesystem::path& file) {
    if (std::unique_ptr<Database> existing = openShopFile(file)) {
        return existing;
    }
    std::error_code ignored;
    std::filesystem::create_directories(std::filesystem::absolute(file).parent_path(), ignored);
    if (!std::filesystem::exists(file, ignored) && !std::ofstream(file, std::ios::app)) {
        throw Error(
            fmt::format("{}: cannot be written: {}", file.string(), std::generic_category().message(errno)));
    }
    std::unique_ptr<Database> database = connectToShop(file);
    database->begin();
    // Another program may have been first.
    if (formatOfShop(*database) == 0) {
        database->execute(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}; {}",
                                      shopApplicationId, shopFormat, shopTables)
                              .c_str());
    }
    database->commit();
    return database;
}

} // namespace chatter
