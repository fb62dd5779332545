#include "core/jobs/tap/tap_file.h"

#include "core/base/error.h"
#include "core/formats/output_file.h"

#include <QFile>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QtEndian>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

using namespace Qt::StringLiterals;

constexpr QLatin1String tapFileKind("ChatterScope tap tests");
/// Ten tests of a hundred hits, a second long at 25.6 kHz, fit.
constexpr qint64 maxTapFileBytes = 600'000'000;
constexpr std::array<std::string_view, 4> responseUnitNames{"m/s2", "g", "m/s", "m"};
constexpr Interval anyNumber{-1e300, 1e300};
constexpr Interval positiveNumber{1e-300, 1e300};
constexpr Interval notNegative{0.0, 1e300};

/// Base 64 of little-endian doubles.
QJsonValue packed(std::span<const double> numbers) {
    QByteArray bytes(std::ssize(numbers) * qsizetype{sizeof(double)}, Qt::Uninitialized);
    qToLittleEndian<double>(numbers.data(), std::ssize(numbers), bytes.data());
    return QString::fromLatin1(bytes.toBase64());
}

QJsonValue wordsOf(std::string_view text) {
    return QString::fromUtf8(text);
}

QJsonArray sentencesOf(const std::vector<Message>& messages) {
    QJsonArray list;
    for (const Message& message : messages) {
        list << wordsOf(english(message));
    }
    return list;
}

QJsonObject objectOf(const TapSettings& settings) {
    const auto ifGiven = [](const auto& value, const auto& write) {
        return value ? QJsonValue(write(*value)) : QJsonValue();
    };
    return {{u"force"_s, ifGiven(settings.force, wordsOf)},
            {u"response"_s, ifGiven(settings.response, wordsOf)},
            {u"response_unit"_s, ifGiven(settings.responseUnit,
                                         [](ResponseUnit unit) {
                                             return wordsOf(
                                                 responseUnitNames.at(static_cast<std::size_t>(unit)));
                                         })},
            {u"trigger_n"_s, ifGiven(settings.trigger, std::identity())},
            {u"pre_trigger_s"_s, settings.preTrigger},
            {u"length_s"_s, settings.length},
            {u"force_window"_s, settings.forceWindow},
            {u"exponential_window"_s, settings.exponentialWindow},
            {u"sensor_mass_kg"_s, settings.sensorMass}};
}

QJsonObject objectOf(const Hit& hit) {
    return {{u"time_s"_s, hit.time},
            {u"rate_hz"_s, hit.rateHz},
            {u"force_n"_s, packed(hit.force)},
            {u"response"_s, packed(hit.response)},
            {u"derivative"_s, hit.derivative},
            {u"peak_force_n"_s, hit.peakForce},
            {u"rejection"_s, wordsOf(english(hit.rejection))}};
}

QJsonObject objectOf(const Frf& frf) {
    std::vector<double> parts;
    for (const std::complex<double> value : frf.receptance) {
        parts.insert(parts.end(), {value.real(), value.imag()});
    }
    return {{u"frequencies_hz"_s, packed(frf.frequenciesHz)},
            {u"receptance_m_per_n"_s, packed(parts)},
            {u"coherence"_s, packed(frf.coherence)},
            {u"low_hz"_s, frf.lowHz},
            {u"high_hz"_s, frf.highHz},
            {u"added_decay_per_s"_s, frf.addedDecay}};
}

QJsonObject objectOf(const ModalFit& fit) {
    QJsonArray modes;
    for (const Mode& mode : fit.modes) {
        modes << QJsonObject{{u"frequency_hz"_s, mode.frequencyHz},
                             {u"damping_ratio"_s, mode.dampingRatio},
                             {u"stiffness_n_per_m"_s, mode.stiffness}};
    }
    return {{u"modes"_s, modes},
            {u"flexibility_m_per_n"_s, fit.flexibility},
            {u"inverse_mass_per_kg"_s, fit.inverseMass},
            {u"misfit"_s, std::isfinite(fit.misfit) ? fit.misfit : 1.0},
            {u"warnings"_s, sentencesOf(fit.warnings)}};
}

QJsonObject ringObjectOf(const TapTest& test) {
    QJsonArray strikes;
    for (const auto& strike : test.strikes) {
        strikes << QJsonObject{
            {u"time_s"_s, strike->time},
            {u"rate_hz"_s, strike->rateHz},
            {u"channel"_s, wordsOf(strike->channel)},
            {u"samples"_s, packed(strike->samples)},
            {u"first"_s, static_cast<qint64>(strike->first)},
            {u"last"_s, static_cast<qint64>(strike->last)},
            {u"full_scale"_s, strike->fullScale ? QJsonValue(*strike->fullScale) : QJsonValue()},
            {u"rejection"_s, wordsOf(english(strike->rejection))}};
    }
    return {{u"strikes"_s, strikes},
            {u"taken_hz"_s, packed(test.choices.takenHz)},
            {u"left_out_hz"_s, packed(test.choices.leftOutHz)}};
}

QJsonObject objectOf(const TapTest& test) {
    QJsonArray hits;
    for (const auto& hit : test.hits) {
        hits << objectOf(*hit);
    }
    QJsonObject object{{u"title"_s, wordsOf(test.title)},
                       {u"direction"_s, wordsOf(directionNames.at(indexOf(test.place.direction)))},
                       {u"body"_s, wordsOf(bodyNames.at(static_cast<std::size_t>(test.place.body)))},
                       {u"simulated"_s, test.simulated},
                       {u"settings"_s, objectOf(test.settings)},
                       {u"hits"_s, hits},
                       {u"imported"_s, test.imported ? objectOf(*test.imported) : QJsonValue()},
                       {u"warnings"_s, sentencesOf(test.warnings)},
                       {u"fit"_s, objectOf(test.fit)},
                       {u"placed_by_hand"_s, test.placedByHand}};
    if (test.ringing) {
        object[u"ring"] = ringObjectOf(test);
    }
    return object;
}

/// A value that knows its place in the file, and refuses to be read as what it is not.
class StoredValue {
public:
    StoredValue(QJsonValue value, std::string place) : value_(std::move(value)), place_(std::move(place)) {}

    StoredValue operator[](const char* key) const {
        need(value_.isObject(), "an object");
        return {value_[QLatin1String(key)],
                fmt::format("{}{}{}", place_, place_.ends_with(' ') ? "" : ".", key)};
    }
    [[nodiscard]] bool given() const { return !value_.isNull() && !value_.isUndefined(); }
    [[nodiscard]] bool flag() const {
        need(value_.isBool(), "true or false");
        return value_.toBool();
    }
    [[nodiscard]] double number(Interval allowed = anyNumber) const {
        need(value_.isDouble() && value_.toDouble() >= allowed.low && value_.toDouble() <= allowed.high,
             allowed == anyNumber ? "a number"
                                  : fmt::format("a number from {:g} to {:g}", allowed.low, allowed.high));
        return value_.toDouble();
    }
    [[nodiscard]] std::string text() const {
        need(value_.isString(), "text");
        return value_.toString().toStdString();
    }
    [[nodiscard]] std::ptrdiff_t word(std::span<const std::string_view> words) const {
        const auto found = std::ranges::find(words, text());
        need(found != words.end(), fmt::format("a word such as \"{}\"", words.front()));
        return found - words.begin();
    }
    [[nodiscard]] std::vector<StoredValue> items() const {
        need(value_.isArray(), "a list");
        std::vector<StoredValue> all;
        for (const auto& item : value_.toArray()) {
            all.emplace_back(item, fmt::format("{}[{}]", place_, all.size()));
        }
        return all;
    }
    [[nodiscard]] std::vector<Message> sentences() const {
        std::vector<Message> all;
        std::ranges::transform(items(), std::back_inserter(all), &StoredValue::text);
        return all;
    }
    [[nodiscard]] std::vector<double> numbers() const {
        const auto bytes = QByteArray::fromBase64Encoding(value_.toString().toLatin1(),
                                                          QByteArray::AbortOnBase64DecodingErrors);
        need(value_.isString() && bytes && static_cast<std::size_t>((*bytes).size()) % sizeof(double) == 0,
             "doubles in base 64");
        std::vector<double> all(static_cast<std::size_t>((*bytes).size()) / sizeof(double));
        qFromLittleEndian<double>((*bytes).constData(), std::ssize(all), all.data());
        return all;
    }
    void need(bool holds, std::string_view what) const {
        if (!holds) {
            throw Error(fmt::format("{} must be {}; the file is damaged", place_, what));
        }
    }

private:
    QJsonValue value_;
    std::string place_;
};

bool allFinite(const std::vector<double>& numbers) {
    return std::ranges::all_of(numbers, [](double number) { return std::isfinite(number); });
}

TapSettings settingsIn(const StoredValue& stored) {
    TapSettings settings;
    settings.force = stored["force"].given() ? std::optional(stored["force"].text()) : std::nullopt;
    settings.response = stored["response"].given() ? std::optional(stored["response"].text()) : std::nullopt;
    if (stored["response_unit"].given()) {
        settings.responseUnit = static_cast<ResponseUnit>(stored["response_unit"].word(responseUnitNames));
    }
    settings.trigger = stored["trigger_n"].given() ? std::optional(stored["trigger_n"].number(positiveNumber))
                                                   : std::nullopt;
    settings.preTrigger = stored["pre_trigger_s"].number({1e-4, 0.1});
    settings.length = stored["length_s"].number({0.01, 10.0});
    settings.forceWindow = stored["force_window"].flag();
    settings.exponentialWindow = stored["exponential_window"].flag();
    settings.sensorMass = stored["sensor_mass_kg"].number({0.0, heaviestSensor});
    return settings;
}

Hit hitIn(const StoredValue& stored) {
    constexpr std::size_t fewestGoodSamples = 8;
    Hit hit;
    hit.time = stored["time_s"].number();
    hit.rateHz = stored["rate_hz"].number({1.0, 1e9});
    hit.force = stored["force_n"].numbers();
    hit.response = stored["response"].numbers();
    hit.derivative = static_cast<int>(stored["derivative"].number({0.0, 2.0}));
    hit.peakForce = stored["peak_force_n"].number();
    hit.rejection = stored["rejection"].text();
    stored.need(hit.force.size() == hit.response.size() &&
                    (!hit.rejection.empty() || (hit.force.size() >= fewestGoodSamples &&
                                                allFinite(hit.force) && allFinite(hit.response))),
                "a hit with equally many samples of force and response");
    return hit;
}

Strike strikeIn(const StoredValue& stored) {
    Strike strike;
    strike.time = stored["time_s"].number();
    strike.rateHz = stored["rate_hz"].number({lowestRingRate, highestRingRate});
    strike.channel = stored["channel"].text();
    strike.samples = stored["samples"].numbers();
    stored["samples"].need(!strike.samples.empty() && allFinite(strike.samples), "finite samples");
    const double last = stored["last"].number({0.0, static_cast<double>(strike.samples.size() - 1)});
    strike.last = static_cast<std::size_t>(last);
    strike.first = static_cast<std::size_t>(stored["first"].number({0.0, last}));
    if (stored["full_scale"].given()) {
        strike.fullScale = stored["full_scale"].number();
    }
    strike.rejection = stored["rejection"].text();
    return strike;
}

Frf responseIn(const StoredValue& stored) {
    Frf frf;
    frf.frequenciesHz = stored["frequencies_hz"].numbers();
    frf.coherence = stored["coherence"].numbers();
    frf.lowHz = stored["low_hz"].number(notNegative);
    frf.highHz = stored["high_hz"].number(notNegative);
    frf.addedDecay = stored["added_decay_per_s"].number({0.0, 1e6});
    const std::vector<double> parts = stored["receptance_m_per_n"].numbers();
    const std::vector<double>& hz = frf.frequenciesHz;
    stored.need(!hz.empty() && hz.front() > 0.0 && allFinite(hz) &&
                    std::ranges::adjacent_find(hz, std::greater_equal()) == hz.end() &&
                    parts.size() == 2 * hz.size() &&
                    (frf.coherence.empty() || frf.coherence.size() == hz.size()),
                "a response with a value for each of its rising frequencies");
    for (std::size_t line = 0; line < hz.size(); ++line) {
        frf.receptance.emplace_back(parts[2 * line], parts[2 * line + 1]);
    }
    return frf;
}

TapTest testIn(const StoredValue& stored) {
    TapTest test;
    test.title = stored["title"].text();
    test.place = {static_cast<Direction>(stored["direction"].word(directionNames)),
                  static_cast<Body>(stored["body"].word(bodyNames))};
    test.simulated = stored["simulated"].flag();
    test.settings = settingsIn(stored["settings"]);
    for (const StoredValue& hit : stored["hits"].items()) {
        test.hits.push_back(std::make_shared<const Hit>(hitIn(hit)));
    }
    if (stored["imported"].given()) {
        test.imported = std::make_shared<const Frf>(responseIn(stored["imported"]));
    }
    test.warnings = stored["warnings"].sentences();
    const StoredValue fit = stored["fit"];
    for (const StoredValue& mode : fit["modes"].items()) {
        test.fit.modes.push_back({Direction::X, mode["frequency_hz"].number(positiveNumber),
                                  mode["damping_ratio"].number({1e-9, 1.0}),
                                  mode["stiffness_n_per_m"].number(positiveNumber)});
    }
    test.fit.flexibility = fit["flexibility_m_per_n"].number();
    test.fit.inverseMass = fit["inverse_mass_per_kg"].number();
    test.fit.misfit = fit["misfit"].number(notNegative);
    test.fit.warnings = fit["warnings"].sentences();
    test.placedByHand = stored["placed_by_hand"].flag();
    if (const StoredValue ring = stored["ring"]; ring.given()) {
        ring.need(test.hits.empty() && !test.imported, "absent from a test that has hits or a response");
        test.ringing = true;
        for (const StoredValue& strike : ring["strikes"].items()) {
            test.strikes.push_back(std::make_shared<const Strike>(strikeIn(strike)));
        }
        test.choices = {ring["taken_hz"].numbers(), ring["left_out_hz"].numbers()};
    }
    return test;
}

} // namespace

TapFile loadTapFile(const std::filesystem::path& file) {
    const std::string name = file.string();
    QFile input(file);
    if (!input.open(QIODevice::ReadOnly)) {
        throw Error(fmt::format("{} cannot be opened: {}", name, input.errorString().toStdString()));
    }
    if (input.size() > maxTapFileBytes) {
        throw Error(fmt::format("{}: this is too large for tap tests, which have at most {} bytes", name,
                                maxTapFileBytes));
    }
    QJsonParseError fault;
    const QJsonObject root = QJsonDocument::fromJson(input.read(maxTapFileBytes), &fault).object();
    if (root[u"kind"].toString() != tapFileKind) {
        throw Error(fmt::format(
            "{} is no file of tap tests, or is damaged{}", name,
            fault.error == QJsonParseError::NoError ? "" : fmt::format(" at byte {}", fault.offset)));
    }
    const StoredValue stored(root, name + ": ");
    if (const double format = stored["format"].number({1.0, 1e9}); format > tapFileFormat) {
        throw Error(fmt::format(
            "{}: format {} is newer than this program, which reads format {}; update ChatterScope", name,
            format, tapFileFormat));
    }
    TapFile tests;
    if (stored["present"].given()) {
        tests.present = testIn(stored["present"]);
    }
    std::ranges::transform(stored["kept"].items(), std::back_inserter(tests.kept), testIn);
    if (stored["present_kept_as"].given()) {
        tests.presentKeptAs = static_cast<std::size_t>(
            stored["present_kept_as"].number({0.0, static_cast<double>(tests.kept.size()) - 1.0}));
    }
    return tests;
}

void saveTapFile(const TapFile& tests, const std::filesystem::path& file) {
    QJsonArray kept;
    for (const TapTest& test : tests.kept) {
        kept << objectOf(test);
    }
    const QByteArray bytes =
        QJsonDocument(
            {{u"kind"_s, tapFileKind},
             {u"format"_s, tapFileFormat},
             {u"present"_s, tests.present ? objectOf(*tests.present) : QJsonValue()},
             {u"kept"_s, kept},
             {u"present_kept_as"_s,
              tests.presentKeptAs ? QJsonValue(static_cast<qint64>(*tests.presentKeptAs)) : QJsonValue()}})
            .toJson();
    OutputFile output(file);
    if (bytes.size() > maxTapFileBytes) {
        output.fail(fmt::format("it would pass the limit of {} bytes; remove some hits or kept tests",
                                maxTapFileBytes));
    }
    output.write({bytes.constData(), static_cast<std::size_t>(bytes.size())});
    output.commit();
}

} // namespace chatter
