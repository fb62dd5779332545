#include "core/session/schema.h"

#include "core/base/error.h"
#include "core/base/platform.h"
#include "core/formats/columns/binary_file.h"
#include "core/formats/input_file.h"
#include "core/formats/sample_rate.h"
#include "core/session/overview.h"

#include <fmt/core.h>

#include <bit>
#include <cmath>

namespace chatter {
namespace {

static_assert(std::endian::native == std::endian::little, "blobs are stored as they are in memory");

constexpr std::uint32_t applicationId = 0x43485452; // "CHTR"

// Places in the header of an SQLite file: https://www.sqlite.org/fileformat.html, section 1.3.
constexpr std::size_t pageSizeAt = 16;
constexpr std::size_t writeVersionAt = 18; // 2 with a write-ahead log
constexpr std::size_t pageCountAt = 28;
constexpr std::size_t userVersionAt = 60;
constexpr std::size_t applicationIdAt = 68;

constexpr const char* tables = R"(
CREATE TABLE session (title TEXT, started_utc TEXT, simulated INTEGER, rate_hz REAL, spectrum_window INTEGER);
CREATE TABLE channels (channel INTEGER PRIMARY KEY, name TEXT, unit TEXT, full_scale REAL, sensitivity REAL);
CREATE TABLE gaps (first INTEGER PRIMARY KEY, frames INTEGER);
CREATE TABLE settings (first INTEGER, settings TEXT, setup TEXT);
CREATE TABLE machine (time REAL, speed_rpm REAL, feed_m_s REAL, spindle_override REAL, feed_override REAL);
CREATE TABLE advice (time REAL, advice TEXT);
CREATE TABLE log (time REAL, kind TEXT, text TEXT);
CREATE TABLE marks (id INTEGER PRIMARY KEY AUTOINCREMENT, start REAL, stop REAL, label TEXT, note TEXT);
CREATE TABLE runs (id INTEGER PRIMARY KEY AUTOINCREMENT, original INTEGER, settings TEXT, detector TEXT,
    summary TEXT);
CREATE TABLE samples (id INTEGER PRIMARY KEY, first INTEGER, channel INTEGER, frames INTEGER, type TEXT,
    data BLOB);
CREATE TABLE readings (id INTEGER PRIMARY KEY, run INTEGER, time REAL, state TEXT, fault TEXT, reason TEXT,
    indicator REAL, speed_rpm REAL, chatter_hz REAL, onset REAL, last_heard REAL, feed_factor REAL,
    features BLOB);
CREATE INDEX readings_by_time ON readings (run, time);
CREATE TABLE gravest (run INTEGER, level INTEGER, bin INTEGER, severity INTEGER, indicator REAL,
    reading INTEGER, PRIMARY KEY (run, level, bin)) WITHOUT ROWID;
CREATE TABLE overview (kind TEXT, channel INTEGER, level INTEGER, tile INTEGER, data BLOB,
    UNIQUE (kind, channel, level, tile));
CREATE TABLE recording (utc_offset_s INTEGER, scope TEXT);
CREATE TABLE jobs (time REAL, job TEXT, part TEXT, tool TEXT, operator TEXT);
CREATE TABLE left_out (first INTEGER PRIMARY KEY, frames INTEGER);
)";

std::uint32_t bigEndian(std::string_view head, std::size_t at, std::size_t bytes = 4) {
    return static_cast<std::uint32_t>(unsignedIn(head.substr(at, bytes), true));
}

void checkFormat(const std::filesystem::path& file, std::int64_t format) {
    if (format > sessionFormat) {
        throw Error(fmt::format("{}: this session has format {}, from a newer ChatterScope; this version "
                                "reads up to format {}",
                                file.string(), format, sessionFormat));
    }
    if (format < 1) {
        throw Error(fmt::format("{}: the session is damaged: its header gives no format", file.string()));
    }
}

/// From the bytes alone, as SQLite may change a file by opening it.
void checkHead(const std::filesystem::path& file, std::string_view head) {
    if (!startsLikeDatabase(head)) {
        throw Error(fmt::format("{}: this is not a session", file.string()));
    }
    if (head.size() < sessionHeadBytes) {
        throw Error(fmt::format("{}: the file is cut short within its header", file.string()));
    }
    // A newer format is told by its number alone, whatever else it has changed.
    if (startsLikeSession(head) || file.extension() == ".chatter") {
        checkFormat(file, std::max<std::int64_t>(bigEndian(head, userVersionAt), 1));
    }
    if (!startsLikeSession(head)) {
        throw Error(fmt::format("{}: this is an SQLite database, but not a session", file.string()));
    }
}

std::uintmax_t sizeOf(const std::filesystem::path& file) {
    std::error_code failure;
    const std::uintmax_t size = std::filesystem::file_size(file, failure);
    return failure ? 0 : size;
}

void readHeader(OpenedSession& opened) {
    const Database& database = opened.database;
    Statement row =
        database.query("SELECT title, started_utc, simulated, rate_hz, spectrum_window FROM session");
    if (!row.next()) {
        database.damaged("the table session is empty");
    }
    opened.header = {row.text(0), row.text(1), row.integer(2) != 0, {.rateHz = row.real(3)}};
    opened.window = static_cast<std::size_t>(row.integer(4));
    if (!isUsableRate(opened.header.stream.rateHz)) {
        database.damaged(fmt::format("its sample rate is {} Hz", opened.header.stream.rateHz));
    }
    if (!isSpectrumWindow(opened.window)) {
        database.damaged(fmt::format("its spectrum window is {} samples", row.integer(4)));
    }
    std::vector<Channel>& channels = opened.header.stream.channels;
    row =
        database.query("SELECT channel, name, unit, full_scale, sensitivity FROM channels ORDER BY channel");
    while (row.next()) {
        if (row.integer(0) != std::ssize(channels) || channels.size() == maxChannels || row.text(1).empty()) {
            database.damaged(fmt::format("row {} of the table channels is wrong", channels.size() + 1));
        }
        channels.push_back({row.text(1), row.text(2), row.optionalReal(3), row.optionalReal(4)});
    }
    if (channels.empty()) {
        database.damaged("it has no channels");
    }
}

void readRecordingRow(const Database& database, SessionHeader& header) {
    constexpr double secondsPerDay = 86'400.0;
    if (!hasTable(database, "recording")) {
        return;
    }
    if (Statement row = database.query("SELECT utc_offset_s, scope FROM recording"); row.next()) {
        if (const double offset = row.real(0); std::abs(offset) < secondsPerDay) {
            header.utcOffset = static_cast<int>(offset);
        }
        header.scope = valueFor<RecordingScope>(scopeWords, row.text(1)).value_or(RecordingScope::Everything);
    }
}

} // namespace

bool hasTable(const Database& database, std::string_view name) {
    return database.query("SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ?", name).next();
}

void createSchema(const Database& database, const SessionHeader& header, std::size_t window) {
    database.begin();
    database.execute(
        fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {};", applicationId, sessionFormat)
            .c_str());
    database.execute(tables);
    database.run("INSERT INTO session VALUES (?, ?, ?, ?, ?)", header.title, header.startedUtc,
                 header.simulated ? 1 : 0, header.stream.rateHz, window);
    database.run("INSERT INTO recording VALUES (?, ?)", header.utcOffset, wordFor(scopeWords, header.scope));
    for (std::size_t index = 0; const Channel& channel : header.stream.channels) {
        database.run("INSERT INTO channels VALUES (?, ?, ?, ?, ?)", index++, channel.name, channel.unit,
                     channel.fullScale, channel.sensitivity);
    }
    database.commit();
}

OpenedSession openSessionFile(const std::filesystem::path& file) {
    const std::string head = InputFile(file).read(sessionHeadBytes);
    checkHead(file, head);

    std::error_code ignored;
    const std::string real = std::filesystem::canonical(file, ignored).string();
    const bool hasLog = std::filesystem::exists(real + "-wal", ignored);
    const std::uintmax_t claimed =
        std::uintmax_t{bigEndian(head, pageSizeAt, 2)} * bigEndian(head, pageCountAt);
    const std::uintmax_t size = sizeOf(file);
    Database::Access access = Database::Access::Read;
    if (sizeOf(real + "-journal") > 0) {
        access = Database::Access::Write; // an edit may have been interrupted, and must then be undone
    } else if (head[writeVersionAt] == 2 && !hasLog) {
        access = Database::Access::ReadAlone; // or SQLite would make a log, and leave it there
    } else if (hasLog && !std::filesystem::exists(real + "-shm", ignored)) {
        if (isBeingWritten(file).value_or(false)) {
            throw Error(fmt::format(
                "{}: it is being recorded on a network drive, and can be opened once that has ended",
                file.string()));
        }
        if (!mayWrite(std::filesystem::path(real).parent_path()) || isOnNetworkDrive(real)) {
            access = Database::Access::ReadAloneWithLog;
        }
    }

    OpenedSession opened{.database = Database(file, access, file.string())};
    if (size < claimed && sizeOf(real + "-wal") == 0 && access != Database::Access::Write) {
        opened.cutShort = fmt::format("the file is cut short: it has {} of its {} bytes", size, claimed);
        opened.database.readWhatIsWhole();
    }
    try {
        if (Statement format = opened.database.query("PRAGMA user_version"); format.next()) {
            checkFormat(file, format.integer(0));
        }
        readHeader(opened);
        readRecordingRow(opened.database, opened.header);
    } catch (const Error&) {
        if (opened.cutShort) {
            throw Error(fmt::format("{}: {}", file.string(), *opened.cutShort));
        }
        throw;
    }
    return opened;
}

bool startsLikeDatabase(std::string_view head) {
    using namespace std::string_view_literals;
    return head.starts_with("SQLite format 3\0"sv);
}

bool startsLikeSession(std::string_view head) {
    return databaseMarksIn(head).value_or(DatabaseMarks()).application == applicationId;
}

std::optional<DatabaseMarks> databaseMarksIn(std::string_view head) {
    if (!startsLikeDatabase(head) || head.size() < sessionHeadBytes) {
        return std::nullopt;
    }
    return DatabaseMarks{bigEndian(head, applicationIdAt), bigEndian(head, userVersionAt)};
}

std::int64_t storeMark(const Database& database, const Mark& mark) {
    database.run("INSERT OR REPLACE INTO marks VALUES (nullif(?, 0), ?, ?, nullif(?, ''), ?)", mark.id,
                 mark.from, mark.to, mark.label ? wordFor(labelWords, *mark.label) : "", mark.note);
    return database.lastId();
}

} // namespace chatter
