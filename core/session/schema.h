// The tables of a session, and what must hold before one is trusted. docs/sessions.md describes them.
#pragma once

#include "core/session/contents.h"
#include "core/session/database.h"

#include <algorithm>
#include <array>

namespace chatter {

/// Fills an empty file. `window` is the length of the stored spectra's transform.
void createSchema(const Database& database, const SessionHeader& header, std::size_t window);

struct OpenedSession {
    Database database;
    SessionHeader header;
    std::size_t window = 0;
    std::optional<std::string> cutShort; ///< by how much, in words
};

/// For reading. Throws Error for a file that is no session, or one of a newer format.
OpenedSession openSessionFile(const std::filesystem::path& file);

/// The first release wrote no `recording`, `jobs` and `left_out`.
bool hasTable(const Database& database, std::string_view name);

inline constexpr std::size_t sessionHeadBytes = 100;
bool startsLikeDatabase(std::string_view head);
bool startsLikeSession(std::string_view head);

struct DatabaseMarks {
    std::uint32_t application = 0;
    std::uint32_t format = 0;
};
/// Nothing unless `head` is the whole header of an SQLite file.
std::optional<DatabaseMarks> databaseMarksIn(std::string_view head);

/// Adds it, or replaces the one with its id. Returns the id.
std::int64_t storeMark(const Database& database, const Mark& mark);

// The stored words for each enumeration, in the order of its values.
inline constexpr std::array<std::string_view, 4> stateWords{"unknown", "no-cut", "stable", "chatter"};
inline constexpr std::array<std::string_view, 4> faultWords{"", "no-signal", "clipping", "lost-data"};
inline constexpr std::array<std::string_view, 3> labelWords{"stable", "chatter", "air"};
inline constexpr std::array<std::string_view, 3> logWords{"command", "warning", "error"};
inline constexpr std::array<std::string_view, 3> scopeWords{"everything", "cuts", "chatter"};

template <typename Enum>
std::string_view wordFor(std::span<const std::string_view> words, Enum value) {
    return words[static_cast<std::size_t>(value)];
}

template <typename Enum>
std::optional<Enum> valueFor(std::span<const std::string_view> words, std::string_view word) {
    const auto found = std::ranges::find(words, word);
    return found == words.end() ? std::nullopt : std::optional(static_cast<Enum>(found - words.begin()));
}

} // namespace chatter
