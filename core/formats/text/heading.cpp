#include "core/formats/text/heading.h"

#include "core/base/encoding.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/formats/csv_cell.h"
#include "core/formats/sample_rate.h"
#include "core/formats/text/cells.h"

#include <algorithm>
#include <array>

namespace chatter {
namespace {

/// UTF-8 on one line, with a doubled quote made single.
std::string plainText(std::string_view cell) {
    std::string text = toUtf8(withoutFormulaGuard(cell));
    for (std::size_t quote = text.find("\"\""); quote != std::string::npos;
         quote = text.find("\"\"", quote + 1)) {
        text.erase(quote, 1);
    }
    // East Asian keyboards type full-width brackets.
    for (const auto& [wide, narrow] : {std::pair{std::string_view("（"), '('}, {"）", ')'}}) {
        for (std::size_t found = text.find(wide); found != std::string::npos;
             found = text.find(wide, found)) {
            text.erase(found + 1, wide.size() - 1)[found] = narrow;
        }
    }
    std::erase(text, '\r');
    std::ranges::replace(text, '\n', ' ');
    return text;
}

/// Where the bracket opens that closes the text.
std::size_t openingBracket(std::string_view text) {
    if (!text.ends_with(')') && !text.ends_with(']')) {
        return std::string::npos;
    }
    int depth = 0;
    for (std::size_t index = text.size(); index-- > 0;) {
        depth += text[index] == ')' || text[index] == ']' ? 1 : 0;
        depth -= text[index] == '(' || text[index] == '[' ? 1 : 0;
        if (depth == 0) {
            return index;
        }
    }
    return std::string::npos;
}

/// The only number in a sentence, and the letters around it.
struct Statement {
    double number = 0.0;
    std::string words;
};

std::optional<Statement> statementIn(const std::string& lower) {
    const std::size_t start = lower.find_first_of("0123456789");
    if (start == std::string::npos) {
        return std::nullopt;
    }
    const std::size_t end = std::min(lower.find_first_not_of("0123456789.,e+-", start), lower.size());
    std::string_view number = std::string_view(lower).substr(start, end - start);
    number = number.substr(0, number.find_last_not_of(',') + 1);
    const std::optional<double> withPoint = numberIn(number, '.');
    const std::optional<double> withComma = numberIn(number, ',');
    const std::optional<double> value = withPoint ? withPoint : withComma;
    if (!value || withComma.value_or(*value) != *value ||
        lower.find_first_of("0123456789", end) != std::string::npos) {
        return std::nullopt;
    }
    std::string words = toUtf8(lower.substr(0, start) + lower.substr(end));
    for (const std::string_view micro : {"µ", "μ"}) {
        if (const std::size_t found = words.find(micro); found != std::string::npos) {
            words.replace(found, micro.size(), "u");
        }
    }
    std::erase_if(words, [](char letter) { return letter < 'a' || letter > 'z'; });
    return Statement{*value, words};
}

/// The line's first sentence that starts with one of the keys, with only what follows the key as its words.
std::optional<Statement> statementOf(std::string_view line, std::string_view keys) {
    const std::string lower = lowerCase(commentIn(line).value_or(line));
    for (std::size_t start = 0, end = 0; start < lower.size(); start = end + 1) {
        end = std::min(lower.find(". ", start), lower.size());
        std::optional<Statement> statement = statementIn(lower.substr(start, end - start));
        for (const std::string_view key : split(keys, '|')) {
            if (statement && statement->words.starts_with(key)) {
                statement->words.erase(0, key.size());
                return statement;
            }
        }
    }
    return std::nullopt;
}

/// "Time (ms) - Plot 0" has its unit in the middle.
std::optional<Heading> timeWithInnerUnit(std::string_view text) {
    const std::size_t open = text.find_first_of("([");
    const std::size_t close = text.find_first_of(")]", open);
    if (close == std::string::npos || !startsWithTime(text) ||
        !secondsPer(text.substr(open + 1, close - open - 1))) {
        return std::nullopt;
    }
    return Heading{std::string(trimmed(text.substr(0, open))),
                   std::string(text.substr(open + 1, close - open - 1))};
}

} // namespace

bool isAmong(std::string_view word, std::string_view list) {
    return std::ranges::count(split(list, '|'), word) > 0;
}

Heading parseHeading(std::string_view cell) {
    std::string whole = plainText(cell);
    // catman numbers its channels after their names, and Arduino's clocks are functions.
    if (const std::size_t tag = whole.rfind(" CH=");
        tag != std::string::npos && parseNumber(whole.substr(tag + 4))) {
        whole = trimmed(whole.substr(0, tag));
    } else if (isAmong(whole, "millis()|micros()")) {
        whole.erase(whole.find('('));
    }
    const std::string_view text = whole;
    if (const std::size_t open = openingBracket(text); open != std::string::npos) {
        return {std::string(trimmed(text.substr(0, open))), parseUnit(text.substr(open))};
    }
    if (const std::optional<Heading> time = timeWithInnerUnit(text)) {
        return *time;
    }
    // Only for time is a bare suffix surely a unit: "time_ms", "Zeit in s", "t/ms", "TimeMs".
    for (std::size_t start = 1; start < text.size(); ++start) {
        std::string_view name = text.substr(0, start);
        name = name.substr(0, name.find_last_not_of("_/ ,.-") + 1);
        const bool apart = name.size() < start || name.size() > 3;
        if (apart && secondsPer(text.substr(start)) && namesTime(name)) {
            return {std::string(name), std::string(text.substr(start))};
        }
    }
    return {whole,
            isAmong(lowerCase(text), "s|sec|second|seconds|ms|millis|milliseconds|us|micros|microseconds")
                ? whole
                : ""};
}

std::string parseUnit(std::string_view cell) {
    return plainText(openingBracket(cell) == 0 ? trimmed(cell.substr(1, cell.size() - 2)) : cell);
}

bool looksLikeUnit(std::string_view cell) {
    const std::string unit = lowerCase(parseUnit(cell));
    return openingBracket(cell) == 0 || secondsPer(unit) ||
           isAmong(unit,
                   "n|kn|nm|n.m|lbf|v|mv|volt|volts|a|ma|g|mg|m/s2|m/s^2|m/s²|m/s/s|m/s|mm/s|in/s|m|mm|um|µm|"
                   "μm|pa|db|%|rpm|hz|w|kw|°c|counts");
}

std::optional<double> secondsPer(std::string_view unit) {
    constexpr std::array<std::pair<std::string_view, double>, 5> units{
        {{"s|sec|secs|sec.|second|seconds|sek|sekunden|с|сек|秒", 1.0},
         {"ms|msec|millis|millisecond|milliseconds|мс|毫秒", 1e-3},
         {"us|µs|μs|usec|µsec|micros|microsecond|microseconds|мкс", 1e-6},
         {"ns|nsec|nanos|nanoseconds", 1e-9},
         {"min|minutes", 60.0}}};
    const std::string lower = lowerCase(unit.substr(unit.starts_with("in ") ? 3 : 0));
    for (const auto& [spellings, seconds] : units) {
        if (isAmong(lower, spellings)) {
            return seconds;
        }
    }
    return std::nullopt;
}

std::optional<double> hertzPer(std::string_view unit) {
    constexpr std::array<std::pair<std::string_view, double>, 4> units{
        {{"hz|hertz|cps|1/s|rps|rev/s|гц", 1.0},
         {"khz", 1e3},
         {"rad/s|rad/sec|rads", 1.0 / twoPi},
         {"cpm|rpm|1/min|/min|min-1|min^-1|min⁻¹|u/min|rev/min|r/min|tr/min", 1.0 / secondsPerMinute}}};
    const std::string lower = lowerCase(unit);
    for (const auto& [spellings, hertz] : units) {
        if (isAmong(lower, spellings)) {
            return hertz;
        }
    }
    return std::nullopt;
}

bool namesTime(std::string_view name) {
    constexpr std::string_view words =
        "t|time|timestamp|datetime|elapsed|seconds|millis|micros|zeit|zeitstempel|uhrzeit|temps|tiempo|tempo|"
        "tijd|"
        "tid|aika|czas|čas|Čas|idő|zaman|waktu|время|Время|时间|時間|時刻|시간";
    std::string lower = lowerCase(name);
    std::ranges::replace(lower, '_', ' ');
    const std::vector<std::string_view> parts = split(lower, ' ');
    const auto isTimeWord = [words](std::string_view part) { return isAmong(part, words); };
    return std::ranges::any_of(parts, isTimeWord) && std::ranges::all_of(parts, [&](std::string_view part) {
               return isTimeWord(part) ||
                      isAmong(part, "in|stamp|date|relative|rel|absolute|sample|unix|epoch");
           });
}

bool startsWithTime(std::string_view name) {
    return namesTime(name.substr(0, name.find_first_of(" _-.:/([0123456789")));
}

bool namesIndex(std::string_view name) {
    return isAmong(lowerCase(name), "|#|i|n|no|no.|nr|nr.|id|idx|index|row|count|counter|sample|samples|"
                                    "sample no|sample number|sample index|sample_index|unnamed: 0");
}

std::optional<double> statedRateIn(std::string_view line) {
    const std::optional<Statement> rate = statementOf(
        line, "samplingrate|samplerate|samplingfrequency|samplefrequency|abtastrate|abtastfrequenz|fs");
    if (!rate || !isAmong(rate->words, "|hz|ss|sas|sps|khz|kss|ksas|ksps")) {
        return std::nullopt;
    }
    return rate->number * (rate->words.starts_with('k') ? 1000.0 : 1.0);
}

std::optional<double> rateOfStatedInterval(std::string_view line) {
    const std::optional<Statement> interval =
        statementOf(line, "sampleinterval|samplinginterval|sampleperiod|samplingperiod|xincrement|deltat|dt");
    if (!interval || interval->number <= 0.0) {
        return std::nullopt;
    }
    // Without a unit, a number this large is more likely in milliseconds.
    constexpr double longestInSeconds = 0.02;
    const std::optional<double> unit =
        interval->words.empty() && interval->number <= longestInSeconds ? 1.0 : secondsPer(interval->words);
    return unit ? std::optional(rateFromInterval(interval->number * *unit)) : std::nullopt;
}

} // namespace chatter
