#include "core/session/run_store.h"

#include "core/base/error.h"
#include "core/session/json_text.h"
#include "core/session/schema.h"

#include <fmt/core.h>

#include <cmath>
#include <cstring>
#include <limits>

namespace chatter {
namespace {

// Part of the format: the bins of level n last 2^n / 16 s, up to about an hour.
constexpr int finestExponent = -4;
constexpr int levels = 17;

struct Candidate {
    int severity = -1;
    double indicator = 0.0;
    std::int64_t reading = 0;

    void raiseTo(const Candidate& other) {
        if (std::tie(other.severity, other.indicator) > std::tie(severity, indicator)) {
            *this = other;
        }
    }
};

Candidate candidateOf(CutState state, double indicator, std::int64_t reading) {
    // Doubt ranks above Stable, so that no overview calls a stretch sound that was not judged.
    constexpr std::array<int, stateWords.size()> severities{2, 0, 1, 3};
    return {severities.at(static_cast<std::size_t>(state)), std::isnan(indicator) ? 0.0 : indicator, reading};
}

CutState stateOf(std::string_view word) {
    return valueFor<CutState>(stateWords, word).value_or(CutState::Unknown);
}

double binSeconds(int level) {
    return std::ldexp(1.0, level + finestExponent);
}

std::int64_t binOf(double time, int level) {
    constexpr double latest = 1e15;
    return static_cast<std::int64_t>(std::fmin(std::fmax(time / binSeconds(level), 0.0), latest));
}

Statement runRow(const Database& database, std::int64_t run) {
    return database.query("SELECT settings, detector FROM runs WHERE id = ?", run);
}

/// The ids of the gravest reading of each part. The parts' borders are rounded to those of bins.
std::vector<std::int64_t> gravest(const Database& database, std::int64_t run, double from, double to,
                                  std::size_t count) {
    std::vector<Candidate> parts(count);
    const double width = (to - from) / static_cast<double>(count);
    const auto offer = [&](double time, const Candidate& candidate) {
        const double part = std::fmin(std::fmax((time - from) / width, 0.0), static_cast<double>(count - 1));
        parts[static_cast<std::size_t>(part)].raiseTo(candidate);
    };
    const auto offerEach = [&](double first, double last) {
        Statement row = database.query(
            "SELECT time, state, indicator, id FROM readings WHERE run = ? AND time BETWEEN ? AND ?", run,
            first, last);
        while (row.next()) {
            offer(row.real(0), candidateOf(stateOf(row.text(1)), row.real(2), row.integer(3)));
        }
    };
    if (width >= binSeconds(0)) {
        const int level = std::min(std::ilogb(width), levels - 1 + finestExponent) - finestExponent;
        const double seconds = binSeconds(level);
        const std::int64_t first = binOf(from, level) + 1;
        const std::int64_t end = binOf(to, level);
        offerEach(from, static_cast<double>(first) * seconds);
        Statement row = database.query("SELECT bin, severity, indicator, reading FROM gravest "
                                       "WHERE run = ? AND level = ? AND bin >= ? AND bin < ?",
                                       run, level, first, end);
        while (row.next()) {
            offer((row.real(0) + 0.5) * seconds,
                  {static_cast<int>(row.integer(1)), row.real(2), row.integer(3)});
        }
        offerEach(static_cast<double>(end) * seconds, to);
    } else {
        offerEach(from, to);
    }
    std::vector<std::int64_t> ids;
    for (const Candidate& part : parts) {
        if (part.severity >= 0 && (ids.empty() || ids.back() != part.reading)) {
            ids.push_back(part.reading);
        }
    }
    return ids;
}

/// Narrows a range to the times that have readings, so that an endless one can be parted.
void narrowEndless(const Database& database, std::int64_t run, double& from, double& to) {
    Statement row = database.query("SELECT (SELECT min(time) FROM readings WHERE run = ?1), "
                                   "(SELECT max(time) FROM readings WHERE run = ?1)",
                                   run);
    if (row.next()) {
        from = std::isinf(from) ? row.real(0) : from;
        to = std::isinf(to) ? row.real(1) : to;
    }
}

Features featuresOf(Bytes stored, std::span<const std::optional<std::size_t>> places) {
    Features features;
    for (const std::optional<std::size_t>& place : places) {
        double value = std::numeric_limits<double>::quiet_NaN();
        if (place && *place < stored.size() / sizeof value) {
            std::memcpy(&value, &stored[*place * sizeof value], sizeof value);
        }
        features.push_back(std::isnan(value) ? std::nullopt : std::optional(value));
    }
    return features;
}

} // namespace

std::int64_t storeRun(const Database& database, const AnalysisSettings& settings, bool original) {
    AnalysisSettings alone = settings;
    alone.beside.clear();
    database.run("INSERT INTO runs (original, settings, detector) VALUES (?, ?, ?)", original ? 1 : 0,
                 toJson(alone), detectorJson(alone));
    return database.lastId();
}

void storeSummary(const Database& database, std::int64_t run, const AnalysisSummary& summary) {
    Statement row = runRow(database, run);
    if (!row.next()) {
        throw Error(fmt::format("the session has no run {}", run));
    }
    const std::string method = settingsFromJson(database, row.text(0)).method;
    database.run("UPDATE runs SET summary = ? WHERE id = ?", toJson(summary, method), run);
}

void storeReadings(const Database& database, std::int64_t run, std::span<const Reading> readings) {
    Statement insert(database, "INSERT INTO readings VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
    std::map<std::pair<int, std::int64_t>, Candidate> bins;
    std::vector<double> features;
    for (const Reading& reading : readings) {
        features.clear();
        for (const std::optional<double>& feature : reading.features) {
            features.push_back(feature.value_or(std::numeric_limits<double>::quiet_NaN()));
        }
        insert
            .with(run, reading.time, wordFor(stateWords, reading.state), wordFor(faultWords, reading.fault),
                  english(reading.reason), reading.indicator, reading.speedRpm, reading.chatterHz,
                  reading.onset, reading.lastHeard, reading.feedFactor, std::as_bytes(std::span(features)))
            .next();
        const Candidate candidate = candidateOf(reading.state, reading.indicator, database.lastId());
        for (int level = 0; level < levels; ++level) {
            bins[{level, binOf(reading.time, level)}].raiseTo(candidate);
        }
    }
    Statement raise(database,
                    "INSERT INTO gravest VALUES (?1, ?2, ?3, ?4, ?5, ?6) ON CONFLICT (run, level, bin) "
                    "DO UPDATE SET severity = ?4, indicator = ?5, reading = ?6 "
                    "WHERE (?4, ?5) > (severity, indicator)");
    for (const auto& [bin, candidate] : bins) {
        raise.with(run, bin.first, bin.second, candidate.severity, candidate.indicator, candidate.reading)
            .next();
    }
}

void deleteRun(const Database& database, std::int64_t run) {
    database.run("DELETE FROM gravest WHERE run = ?", run);
    database.run("DELETE FROM readings WHERE run = ?", run);
    database.run("DELETE FROM runs WHERE id = ?", run);
}

std::vector<DetectorRun> loadRuns(const Database& database) {
    std::vector<DetectorRun> runs;
    Statement row = database.query("SELECT id, original, settings, summary FROM runs "
                                   "WHERE summary IS NOT NULL ORDER BY original DESC, id");
    while (row.next()) {
        DetectorRun run{row.integer(0), row.integer(1) != 0, settingsFromJson(database, row.text(2)), {}};
        run.summary = summaryFromJson(database, row.text(3), run.settings.method);
        runs.push_back(std::move(run));
    }
    return runs;
}

std::vector<Reading> loadReadings(const Database& database, std::int64_t run, double from, double to,
                                  std::size_t most) {
    Statement about = runRow(database, run);
    if (most == 0 || !about.next()) {
        return {};
    }
    const std::vector<std::optional<std::size_t>> places = featurePlaces(database, about.text(1));

    std::vector<std::int64_t> ids;
    Statement row = database.query(
        "SELECT id FROM readings WHERE run = ? AND time BETWEEN ? AND ? ORDER BY time, id", run, from, to);
    while (ids.size() <= most && row.next()) {
        ids.push_back(row.integer(0));
    }
    if (ids.size() > most) {
        narrowEndless(database, run, from, to);
        ids = gravest(database, run, from, to, most);
    }

    std::vector<Reading> readings;
    row = Statement(database, "SELECT time, state, fault, reason, speed_rpm, chatter_hz, onset, last_heard, "
                              "indicator, features, feed_factor FROM readings WHERE id = ?");
    for (const std::int64_t id : ids) {
        if (row.with(id).next()) {
            readings.push_back(
                {.time = row.real(0),
                 .state = stateOf(row.text(1)),
                 .fault = valueFor<SignalFault>(faultWords, row.text(2)).value_or(SignalFault::None),
                 .reason = row.text(3),
                 .speedRpm = row.optionalReal(4),
                 .chatterHz = row.optionalReal(5),
                 .onset = row.optionalReal(6),
                 .lastHeard = row.optionalReal(7),
                 .indicator = row.real(8),
                 .features = featuresOf(row.blob(9), places),
                 .feedFactor = row.optionalReal(10)});
        }
    }
    return readings;
}

} // namespace chatter
