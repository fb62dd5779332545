#include "core/session/database.h"

#include "core/base/error.h"
#include "core/base/platform.h"
#include "core/formats/read_watch.h"

#include <fmt/core.h>
#include <sqlite3.h>

#include <cerrno>
#include <limits>
#include <thread>

namespace chatter {
namespace {

/// Asks often, since a recording lets go of its file only briefly after each commit.
int waitForLock(void* /*unused*/, int attempts) {
    constexpr int longestWaitMs = 5000;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
    return attempts < longestWaitMs ? 1 : 0;
}

std::string uriOf(const std::filesystem::path& file, Database::Access access) {
    std::string uri = "file://";
    for (const char letter : std::filesystem::absolute(file).string()) {
        const bool reserved = letter == '%' || letter == '?' || letter == '#';
        uri += reserved ? fmt::format("%{:02X}", int{letter}) : std::string(1, letter);
    }
    if (access == Database::Access::ReadAloneWithLog) {
        return uri + "?vfs=unix-none";
    }
    return access == Database::Access::ReadAlone ? uri + "?immutable=1" : uri;
}

} // namespace

Statement::Statement(const Database& database, const char* sql)
    : database_(&database), statement_(nullptr, sqlite3_finalize) {
    sqlite3_stmt* prepared = nullptr;
    const int code = sqlite3_prepare_v2(database.handle_.get(), sql, -1, &prepared, nullptr);
    statement_.reset(prepared);
    database.check(code);
}

bool Statement::next() {
    errno = 0;
    const int code = sqlite3_step(statement_.get());
    if (code == SQLITE_ROW) {
        return true;
    }
    if (code != SQLITE_DONE && !(code == SQLITE_CORRUPT && database_->cutShort_)) {
        database_->check(code);
    }
    return false;
}

std::int64_t Statement::integer(int column) const {
    return sqlite3_column_int64(statement_.get(), column);
}

double Statement::real(int column) const {
    return optionalReal(column).value_or(std::numeric_limits<double>::quiet_NaN());
}

std::optional<double> Statement::optionalReal(int column) const {
    if (sqlite3_column_type(statement_.get(), column) == SQLITE_NULL) {
        return std::nullopt;
    }
    return sqlite3_column_double(statement_.get(), column);
}

std::string Statement::text(int column) const {
    const Bytes bytes = blob(column);
    return bytes.empty() ? "" : std::string(reinterpret_cast<const char*>(bytes.data()), bytes.size());
}

Bytes Statement::blob(int column) const {
    const auto* data = static_cast<const std::byte*>(sqlite3_column_blob(statement_.get(), column));
    return {data, static_cast<std::size_t>(sqlite3_column_bytes(statement_.get(), column))};
}

void Statement::reset() {
    sqlite3_reset(statement_.get());
    sqlite3_clear_bindings(statement_.get());
}

void Statement::bind(int place, std::int64_t value) {
    database_->check(sqlite3_bind_int64(statement_.get(), place, value));
}

void Statement::bind(int place, double value) {
    database_->check(sqlite3_bind_double(statement_.get(), place, value));
}

void Statement::bind(int place, std::string_view value) {
    database_->check(sqlite3_bind_text64(statement_.get(), place, value.empty() ? "" : value.data(),
                                         value.size(), SQLITE_TRANSIENT, SQLITE_UTF8));
}

void Statement::bind(int place, Bytes value) {
    database_->check(
        sqlite3_bind_blob64(statement_.get(), place, value.data(), value.size(), SQLITE_TRANSIENT));
}

Database::Database(const std::filesystem::path& file, Access access, std::string name, const char* kind)
    : name_(std::move(name)),
      kind_(kind),
      writing_(access == Access::Write),
      handle_(nullptr, sqlite3_close_v2) {
    sqlite3* opened = nullptr;
    const int flags =
        SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX | (writing_ ? SQLITE_OPEN_READWRITE : SQLITE_OPEN_READONLY);
    const int code = sqlite3_open_v2(uriOf(file, access).c_str(), &opened, flags, nullptr);
    handle_.reset(opened);
    check(code);
    sqlite3_busy_handler(opened, waitForLock, nullptr);
    // The file is data: no code in it is run.
    for (const int option :
         {SQLITE_DBCONFIG_ENABLE_TRIGGER, SQLITE_DBCONFIG_ENABLE_VIEW, SQLITE_DBCONFIG_TRUSTED_SCHEMA}) {
        sqlite3_db_config(opened, option, 0, nullptr);
    }
    if (access == Access::ReadAloneWithLog) {
        sqlite3_db_config(opened, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
        // The log's index is then kept in memory.
        execute("PRAGMA locking_mode = EXCLUSIVE");
    }
}

void Database::execute(const char* script) const {
    errno = 0;
    check(sqlite3_exec(handle_.get(), script, nullptr, nullptr, nullptr));
}

std::int64_t Database::lastId() const {
    return sqlite3_last_insert_rowid(handle_.get());
}

void Database::begin() const {
    if (sqlite3_get_autocommit(handle_.get()) != 0) {
        execute("BEGIN IMMEDIATE");
    }
}

void Database::commit() const {
    if (sqlite3_get_autocommit(handle_.get()) == 0) {
        execute("COMMIT");
    }
}

void Database::rollBack() const noexcept {
    sqlite3_exec(handle_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
}

void Database::checkpoint() const {
    errno = 0;
    const int code = sqlite3_wal_checkpoint(handle_.get(), nullptr);
    if (code != SQLITE_BUSY) {
        check(code);
    }
}

void Database::leaveLog() const {
    sqlite3_busy_handler(handle_.get(), nullptr, nullptr);
    errno = 0;
    const int code = sqlite3_exec(handle_.get(), "PRAGMA journal_mode = DELETE", nullptr, nullptr, nullptr);
    sqlite3_busy_handler(handle_.get(), waitForLock, nullptr);
    if (code != SQLITE_BUSY) {
        check(code);
    }
}

void Database::copyFrom(const Database& source) const {
    constexpr int pagesAtOnce = 256;
    // One snapshot for all steps: else the copy of a session that is being recorded would start over and
    // over.
    const auto endSnapshot = [](const Database* read) { read->rollBack(); };
    const std::unique_ptr<const Database, decltype(endSnapshot)> snapshot(&source, endSnapshot);
    source.execute("BEGIN; SELECT 1 FROM sqlite_master");
    std::unique_ptr<sqlite3_backup, int (*)(sqlite3_backup*)> backup(
        sqlite3_backup_init(handle_.get(), "main", source.handle_.get(), "main"), sqlite3_backup_finish);
    if (!backup) {
        check(sqlite3_errcode(handle_.get()));
    }
    errno = 0;
    int code = sqlite3_backup_step(backup.get(), pagesAtOnce);
    for (; code == SQLITE_OK; code = sqlite3_backup_step(backup.get(), pagesAtOnce)) {
        ReadWatch::reached(1.0 - static_cast<double>(sqlite3_backup_remaining(backup.get())) /
                                     sqlite3_backup_pagecount(backup.get()));
    }
    check(sqlite3_backup_finish(backup.release()));
    check(code == SQLITE_DONE ? SQLITE_OK : code);
}

void Database::readWhatIsWhole() {
    // Without this SQLite refuses a file that is shorter than its header says.
    sqlite3_db_config(handle_.get(), SQLITE_DBCONFIG_WRITABLE_SCHEMA, 1, nullptr);
    cutShort_ = true;
}

void Database::damaged(std::string_view cause) const {
    throw Error(fmt::format("{}: the {} is damaged: {}", name_, kind_, cause));
}

void Database::check(int code) const {
    if (code == SQLITE_OK) {
        return;
    }
    const int system = errno;
    std::string cause = sqlite3_errmsg(handle_.get());
    if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB || code == SQLITE_ERROR) {
        damaged(cause);
    }
    const bool failedCall = code == SQLITE_IOERR || code == SQLITE_CANTOPEN;
    if (code == SQLITE_FULL || (failedCall && meansDiskFull(system))) {
        cause = "the disk is full";
    } else if (failedCall && system == EFBIG) {
        cause = "the disk is full, or allows no larger file";
    } else if (failedCall && system != 0) {
        cause = std::generic_category().message(system);
    } else if (code == SQLITE_READONLY) {
        cause = "the file or its folder is read-only";
    } else if (code == SQLITE_BUSY) {
        cause = "another program is using it";
    }
    const bool written = writing_ || code == SQLITE_FULL;
    throw Error(fmt::format("{}: cannot be {}: {}", name_, written ? "written" : "read", cause));
}

void removeJournals(const std::filesystem::path& file) {
    for (const char* ending : {"-wal", "-shm", "-journal"}) {
        std::error_code ignored;
        std::filesystem::remove(file.string() + ending, ignored);
    }
}

} // namespace chatter
