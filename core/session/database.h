// SQLite behind RAII. Values are always bound, and every failure is an Error that names the file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>

struct sqlite3;
struct sqlite3_stmt;

namespace chatter {

using Bytes = std::span<const std::byte>;

class Database;

class Statement {
public:
    Statement(const Database& database, const char* sql);

    /// Starts it anew with these values, which are copied.
    template <typename... Values>
    Statement& with(const Values&... values) {
        reset();
        [[maybe_unused]] int place = 0;
        (bind(++place, values), ...);
        return *this;
    }

    /// False when there is no further row.
    bool next();

    [[nodiscard]] std::int64_t integer(int column) const;
    [[nodiscard]] double real(int column) const; ///< NaN for NULL, which is how SQLite stores it
    [[nodiscard]] std::optional<double> optionalReal(int column) const;
    [[nodiscard]] std::string text(int column) const;
    [[nodiscard]] Bytes blob(int column) const; ///< until the next row

private:
    void reset();
    void bind(int place, std::int64_t value);
    void bind(int place, std::size_t value) { bind(place, static_cast<std::int64_t>(value)); }
    void bind(int place, int value) { bind(place, std::int64_t{value}); }
    void bind(int place, double value);
    void bind(int place, std::string_view value);
    void bind(int place, Bytes value);

    template <typename Value>
    void bind(int place, const std::optional<Value>& value) {
        if (value) {
            bind(place, *value);
        }
    }

    const Database* database_;
    std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_;
};

/// For one thread at a time.
class Database {
public:
    enum class Access {
        Read,
        ReadAlone,        ///< without locks or a journal: for a file that nothing is writing
        ReadAloneWithLog, ///< the same, with its write-ahead log, and with no file made beside it
        Write
    };

    /// The file must exist. Errors call it `name`, and what it holds `kind`.
    Database(const std::filesystem::path& file, Access access, std::string name,
             const char* kind = "session");

    void execute(const char* script) const;

    template <typename... Values>
    [[nodiscard]] Statement query(const char* sql, const Values&... values) const {
        Statement statement(*this, sql);
        statement.with(values...);
        return statement;
    }

    template <typename... Values>
    void run(const char* sql, const Values&... values) const {
        query(sql, values...).next();
    }

    [[nodiscard]] std::int64_t lastId() const;

    /// Starts a transaction, unless one is open.
    void begin() const;
    void commit() const;
    void rollBack() const noexcept;
    /// Copies the write-ahead log into the file, as far as readers allow.
    void checkpoint() const;
    /// Ends the use of the write-ahead log, unless another connection has the file open.
    void leaveLog() const;

    void copyFrom(const Database& source) const;

    /// For a file that was cut short: from now on a query ends where its rows do.
    void readWhatIsWhole();

    [[noreturn]] void damaged(std::string_view cause) const;

private:
    friend class Statement;
    void check(int code) const;

    std::string name_;
    const char* kind_;
    bool writing_ = false;
    bool cutShort_ = false;
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
};

/// Removes what SQLite keeps beside a file. A new file of that name would take it for its own.
void removeJournals(const std::filesystem::path& file);

} // namespace chatter
