// TDMS files built from NI's description of the format.
#include "tests/support/built_files.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"

#include <QTest>

using namespace chatter;
using namespace chatter::test;

namespace {

constexpr std::uint32_t fresh = 0x0E; // metadata, a new list, raw data
constexpr std::uint32_t update = 0x0A;
constexpr std::uint32_t dataOnly = 0x08;
constexpr std::uint32_t interleaved = 0x20;
using Parts = std::vector<std::string>;

struct Tdms {
    bool big = false;

    [[nodiscard]] std::string u32(std::size_t value) const {
        return bytesOf(static_cast<std::uint32_t>(value), big);
    }
    [[nodiscard]] std::string u64(std::uint64_t value) const { return bytesOf(value, big); }
    [[nodiscard]] std::string text(const std::string& value) const { return u32(value.size()) + value; }
    [[nodiscard]] std::string list(const Parts& parts) const {
        return std::accumulate(parts.begin(), parts.end(), u32(parts.size()));
    }
    [[nodiscard]] std::string number(const std::string& name, double value) const {
        return text(name) + u32(10) + bytesOf(value, big);
    }
    [[nodiscard]] std::string word(const std::string& name, const std::string& value) const {
        return text(name) + u32(0x20) + text(value);
    }
    [[nodiscard]] std::string index(std::size_t type, std::uint64_t count) const {
        return u32(20) + u32(type) + u32(1) + u64(count);
    }
    [[nodiscard]] std::string channel(const std::string& name, const std::string& layout,
                                      Parts properties = {}, double interval = 0.001) const {
        properties.push_back(number("wf_increment", interval));
        return text("/'g'/'" + name + "'") + layout + list(properties);
    }
    [[nodiscard]] std::string segment(std::uint32_t contents, const Parts& objects,
                                      const std::string& data) const {
        const std::string metadata = objects.empty() ? "" : list(objects);
        return "TDSm" + bytesOf(contents | (big ? 0x40U : 0U)) + u32(4713) +
               u64(metadata.size() + data.size()) + u64(metadata.size()) + metadata + data;
    }
};

const Tdms t;

/// Both channels count on: a from 1, b from 11.
std::string incremental() {
    const auto ints = [](const Values& values) { return packed<std::int16_t>(values); };
    return t.segment(fresh, {t.channel("a", t.index(2, 2)), t.channel("b", t.index(2, 2))},
                     ints({1, 2, 11, 12, 3, 4, 13, 14})) +
           t.segment(update, {t.channel("a", t.u32(0xFFFFFFFF))}, ints({15, 16})) +
           t.segment(fresh, {t.channel("a", t.u32(0))}, ints({5, 6})) +
           t.segment(update | interleaved, {t.channel("b", t.u32(0))}, ints({7, 17, 8, 18})) +
           t.segment(dataOnly, {}, ints({9, 10, 19, 20}));
}

std::string daqmx(const std::string& secondScale) {
    const auto layout = [](std::size_t offset) {
        return t.u32(0x1269) + t.u32(0xFFFFFFFF) + t.u32(1) + t.u64(2) + t.u32(1) + t.u32(3) + t.u32(0) +
               t.u32(offset) + t.u32(0) + t.u32(0) + t.u32(1) + t.u32(6);
    };
    const Parts scales{t.number("NI_Number_Of_Scales", 3),
                       t.word("NI_Scale[1]_Scale_Type", "Polynomial"),
                       t.number("NI_Scale[1]_Polynomial_Coefficients_Size", 3),
                       t.number("NI_Scale[1]_Polynomial_Coefficients[0]", 1),
                       t.number("NI_Scale[1]_Polynomial_Coefficients[1]", 0),
                       t.number("NI_Scale[1]_Polynomial_Coefficients[2]", 2),
                       t.number("NI_Scale[1]_Polynomial_Input_Source", 0),
                       t.word("NI_Scale[2]_Scale_Type", secondScale),
                       t.number("NI_Scale[2]_Linear_Slope", 10),
                       t.number("NI_Scale[2]_Linear_Y_Intercept", 0.5),
                       t.number("NI_Scale[2]_Linear_Input_Source", 1)};
    return t.segment(fresh | 0xA0, {t.channel("raw", layout(0)), t.channel("scaled", layout(4), scales)},
                     packed<std::int16_t>({-1, 99, 2, -2, 99, 3}));
}

} // namespace

class TdmsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void whatWasAppendedAtAnotherRateIsAnotherGroup() {
        const std::filesystem::path path = sourcePath("tests/inputs/appended-new-rate.tdms");
        const WholeRecording first = readWhole(path);
        QVERIFY(first.info.rateHz == 2000.0 && first.indices.size() == 3000 && first.channels.size() == 2);
        QVERIFY(mentions(first.warnings, "(2 × 6000 samples at 4000 Hz)"));
        const auto part = [](const Values& values, double interval) {
            return t.segment(fresh, {t.channel("a", t.index(10, 2), {}, interval)}, packed<double>(values));
        };
        const WholeRecording third =
            readBytes(part({1, 2}, 0.001) + part({3, 4}, 0.002) + part({5, 6}, 0.001), {.group = "3"});
        QCOMPARE(third.info.rateHz, 1000.0);
        QVERIFY((third.channels == std::vector<Values>{{5, 6}}));
    }

    void aPauseBetweenSegmentsIsAGap() {
        const auto part = [](std::uint64_t seconds, double fraction) {
            const std::string start = t.text("wf_start_time") + t.u32(0x44) +
                                      t.u64(static_cast<std::uint64_t>(fraction * 0x1p64)) +
                                      t.u64(3'800'000'000 + seconds);
            return t.segment(fresh, {t.channel("a", t.index(10, 2), {start})}, packed<double>({1, 2}));
        };
        const WholeRecording whole = readBytes(part(0, 0.0) + part(0, 0.002) + part(2, 0.004));
        QVERIFY((whole.indices == std::vector<std::int64_t>{0, 1, 2, 3, 2004, 2005}));
        QVERIFY(mentions(whole.warnings, "sample 5: a jump in time: 2 s"));
    }

    void aGivenRateRescuesTimesThatStartAgain() {
        Values times(60);
        std::ranges::generate(times, [row = 0]() mutable { return row++ % 50 / 1000.0; });
        const std::string file = t.segment(
            fresh, {t.channel("Time", t.index(10, 60), {}, 1.0), t.channel("a", t.index(10, 60), {}, 1.0)},
            packed<double>(times) + packed<double>(Values(60, 7.0)));
        QVERIFY(mentions(readBytes(file).error, "sample 51: the time goes backwards"));
        const WholeRecording whole = readBytes(file, {.rateHz = 1000.0});
        QVERIFY(mentions(whole.warnings, "the times are not used"));
        QCOMPARE(whole.indices.size(), 60U);
    }

    void readsEveryTypeInBothByteOrders() {
        const Values v{1, 100};
        for (const bool big : {false, true}) {
            const Tdms file{big};
            Parts channels{file.channel("note", file.u32(28) + file.index(0x20, 1).substr(4) + file.u64(6))};
            for (const std::size_t type : {1U, 2U, 3U, 4U, 5U, 6U, 7U, 8U, 9U, 10U, 0x19U, 0x1AU, 0x21U}) {
                channels.push_back(file.channel("it''s " + std::to_string(type), file.index(type, 2),
                                                {file.word("unit_string", "m/s²")}));
            }
            const std::string ints = packed<std::int8_t>(v) + packed<std::int16_t>(v, big) +
                                     packed<std::int32_t>(v, big) + packed<std::int64_t>(v, big);
            const std::string reals = packed<float>(v, big) + packed<double>(v, big);
            const WholeRecording whole = readBytes(file.segment(
                fresh, channels, file.text("ab") + ints + ints + reals + reals + packed<char>(v)));
            QCOMPARE(whole.channels, std::vector(13, v));
            QCOMPARE(whole.info.rateHz, 1000.0);
            QCOMPARE(whole.info.channels[0].name, "it's 1");
            QCOMPARE(whole.info.channels[0].unit, "m/s²");
        }
    }

    void followsIncrementalMetadata() {
        const WholeRecording whole = readBytes(incremental(), {}, 3);
        QCOMPARE(whole.error + whole.warnings, "");
        QCOMPARE(whole.channels[0], (Values{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}));
        QCOMPARE(whole.channels[1], (Values{11, 12, 13, 14, 15, 16, 17, 18, 19, 20}));
    }

    void keepsWhatIsWholeOfAnInterruptedSegment() {
        std::string bytes = incremental();
        bytes.replace(bytes.rfind("TDSm") + 12, 8, 8, '\xFF').pop_back();
        const WholeRecording whole = readBytes(bytes);
        QVERIFY(mentions(whole.warnings, "cut short"));
        QCOMPARE(whole.channels.size(), 2U);
        QCOMPARE(whole.channels[1].back(), 19.0);
    }

    void scalesDaqmxDataOrLeavesItOut() {
        QCOMPARE(readBytes(daqmx("Linear")).channels, (std::vector<Values>{{-1, -2}, {90.5, 190.5}}));
        const WholeRecording unknown = readBytes(daqmx("Thermistor"));
        QCOMPARE(unknown.channels.size(), 1U);
        QVERIFY(mentions(unknown.warnings, "Thermistor"));
    }

    void warnsOfATableScale() {
        Parts scale{t.word("NI_Scale[0]_Scale_Type", "Table")};
        for (const std::string index : {"0", "1", "2", "3"}) {
            scale.push_back(t.number("NI_Scale[0]_Table_Scaled_Values[" + index + "]", 2 * std::stod(index)));
            scale.push_back(
                t.number("NI_Scale[0]_Table_Pre_Scaled_Values[" + index + "]", 10 * std::stod(index)));
        }
        const WholeRecording whole =
            readBytes(t.segment(fresh, {t.channel("a", t.index(1, 2), scale)}, "\1\4"));
        QCOMPARE(whole.channels, (std::vector<Values>{{5, 20}}));
        QVERIFY(mentions(whole.warnings, "scaled by a table"));
    }

    void offersOtherRatesAsGroups() {
        const std::string bytes = t.segment(
            fresh, {t.channel("a", t.index(1, 2)), t.channel("b", t.index(1, 2), {}, 0.1)}, "\1\2\3\4");
        QVERIFY(mentions(readBytes(bytes).warnings, "g/b"));
        for (const char* const name : {"2", "G/B"}) {
            const WholeRecording whole = readBytes(bytes, {.group = name});
            QCOMPARE(whole.channels, (std::vector<Values>{{3, 4}}));
            QCOMPARE(whole.info.rateHz, 10.0);
            QCOMPARE(whole.warnings, "");
        }
        QVERIFY(mentions(readBytes(bytes, {.group = "3"}).error, "no group"));
    }

    void takesTheRateFromTimeStamps() {
        std::string stamps;
        for (const std::uint64_t tick : {0U, 1U, 2U, 3U}) {
            stamps += t.u64(tick << 54U) + t.u64(3'800'000'000);
        }
        const Parts channels{t.channel("when", t.index(0x44, 4), {}, 0),
                             t.channel("a", t.index(1, 4), {}, 0)};
        QCOMPARE(readBytes(t.segment(fresh, channels, stamps + "abcd")).info.rateHz, 1024.0);
        QVERIFY(readBytes(t.segment(fresh, {channels[1]}, "abcd")).neededRate);
    }

    void readsChannelsWrittenOneAfterTheOther() {
        constexpr std::size_t count = 25'000;
        std::string bytes;
        Values expected{0};
        for (const char* const name : {"a", "b"}) {
            bytes += t.segment(fresh, {t.channel(name, t.index(3, 1))}, t.u32(0));
            for (std::size_t value = 1; value < count; ++value) {
                bytes += t.segment(dataOnly, {}, t.u32(value));
            }
        }
        expected.resize(count);
        std::iota(expected.begin(), expected.end(), 0.0);
        QVERIFY(readBytes(bytes).channels == std::vector(2, expected));
    }

    void survivesDamage() {
        QCOMPARE(faultUnderDamage(incremental(), 0), "");
        QCOMPARE(faultUnderDamage(daqmx("Linear"), 0), "");
        std::string bytes = incremental();
        const std::size_t last = bytes.rfind("TDSm");
        bytes[last] = 'X';
        QVERIFY(mentions(readBytes(bytes).error, "byte " + std::to_string(last)));
    }
};

CHATTER_TEST(TdmsTest)
#include "tdms_test.moc"
