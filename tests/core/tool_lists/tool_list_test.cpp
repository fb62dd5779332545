// Tool lists as shops keep them, and the CSV that is written of them.
#include "core/base/units.h"
#include "core/tool_lists/shop_number.h"
#include "core/tool_lists/tool_list.h"
#include "tests/support/built_archives.h"
#include "tests/support/paths.h"
#include "tests/support/refusal.h"
#include "tests/support/test_table.h"

#include <QTemporaryDir>
#include <QTest>

#include <fstream>
#include <random>

using namespace chatter;
using namespace Qt::StringLiterals;

namespace {

constexpr double mm = millimetre;

std::string sample(const char* name) {
    std::ifstream file(test::sourcePath("tests/fuzz/inputs/tools") / name, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
}

/// The file's name tells nothing of its format.
ToolList listOf(const std::string& bytes, double unit = millimetre) {
    const QTemporaryDir folder;
    const std::string path = folder.filePath(u"tools"_s).toStdString();
    std::ofstream(path, std::ios::binary) << bytes;
    return readToolList(path, unit);
}

QString notesOf(const ToolList& list) {
    QString notes;
    for (const std::string& note : list.notes) {
        notes += QString::fromStdString(note) + u'\n';
    }
    return notes;
}

#define VERIFY_TELLS(text, part) QVERIFY2((text).contains(QString::fromUtf8(part)), qPrintable(text))
#define COMPARE_TOOLS(found, ...)                                                                            \
    QVERIFY2((found) == std::vector<ToolEntry>(__VA_ARGS__), toolListCsv(found, false).c_str())

} // namespace

class ToolListTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void fractionsAreNumbers() {
        for (const char* text : {"1.25", " 5/4 ", "1 1/4", "1-1/4", "1 - 1/4", "1¼", "1 1 / 4"}) {
            QVERIFY2(parseShopNumber(text) == 1.25, text);
        }
        for (const char* text :
             {"", "1/0", "1/", "/2", "1/2/3", "1/4-20", "1 5/4", "-1/2", "1.5/2", "nan", "12 mm"}) {
            QVERIFY2(!parseShopNumber(text), text);
        }
    }

    void aSpreadsheetIsReadInItsShopsWords() {
        const ToolList list = listOf(sample("shop.csv"));
        COMPARE_TOOLS(list.tools, {{.number = 1,
                                    .name = "1/2\" rougher, long",
                                    .diameter = 0.5 * inch,
                                    .teeth = 3,
                                    .stickOut = 1.75 * inch,
                                    .fluteLength = 1.25 * inch,
                                    .cornerRadius = 0.03 * inch,
                                    .helix = 37 * degree,
                                    .material = ToolMaterial::Carbide,
                                    .holder = ToolHolder::Collet,
                                    .feedPerEdge = 0.003 * inch},
                                   {.number = 2,
                                    .name = "Finisher",
                                    .diameter = 12 * mm,
                                    .teeth = 4,
                                    .stickOut = 50 * mm,
                                    .fluteLength = 26 * mm,
                                    .material = ToolMaterial::Hss,
                                    .holder = ToolHolder::Shrink},
                                   {.number = 4,
                                    .name = "Ball nose",
                                    .diameter = 0.25 * inch,
                                    .teeth = 2,
                                    .stickOut = inch,
                                    .cornerRadius = 0.125 * inch}});
        QVERIFY(!list.unitAssumed);
        VERIFY_TELLS(notesOf(list), "passed over: \"Vendor\"");
        VERIFY_TELLS(notesOf(list), "Line 3, T2, \"Finisher\": the helix \"35/38\"");
        VERIFY_TELLS(notesOf(list), "Line 4, T3, \"#7 drill\": left out");
        VERIFY_TELLS(notesOf(list), "\"Aluminium\" was left empty");
    }

    void theWayOfSavingChangesNothing_data() {
        const std::string clean = "T,Name,Diameter,Flutes\n5,Fräser,12.5,3\n";
        const auto row = [](const char* name, const std::string& bytes) {
            QTest::newRow(name) << QByteArray::fromStdString(bytes);
        };
        QTest::addColumn<QByteArray>("bytes");
        row("clean", clean);
        row("German Excel", "Tool;Description;Dia;Teeth\r\nT05;Fr\xE4ser;12,5;3\r\n;;;\r\n");
        row("title, sections and total", "Tools by diameter\n\nTool #,Name,Ø,No. of flutes\nEND "
                                         "MILLS\n5,Fräser,Ø12.5,3FL\n6\nTotal,,12.5,3\n");
        row("names under Tool", "No.\tTool\tCutter dia. [mm]\t# of flutes\n5\tFräser\t12.5\t3\n");
        row("a row of units", "T,Name,Diameter,Flutes\n,,(mm),\n5,Fräser,12.5,3\n");
        row("Fusion's CSV, with a row for each preset",
            "Description (tool_description),Diameter (tool_diameter),Number (tool_number),Unit (tool_unit),"
            "Number of Flutes "
            "(tool_numberOfFlutes)\nFräser,12.5,5,millimeters,3\nFräser,12.5,5,millimeters,3\n");
        row("no-break spaces", "Tool\u00A0number,Name,Diameter,Flutes\n5,Fräser,12.5\u00A0mm,3\n");
        row("packed", test::gzipOf(clean));
        row("a workbook's second sheet",
            test::workbookOf({{"Notes", test::sheetOf("Kept by,Ann")},
                              {"Tools", test::sheetOf("T,Name,Dia (mm),Flutes\n5,Fräser,12.5,3")}}));
    }

    void theWayOfSavingChangesNothing() {
        QFETCH(const QByteArray, bytes);
        const ToolList list = listOf(bytes.toStdString());
        COMPARE_TOOLS(list.tools, {{.number = 5, .name = "Fräser", .diameter = 12.5 * mm, .teeth = 3}});
    }

    void onlyALengthWithoutAUnitGetsTheGivenOne() {
        const ToolList list = listOf("diameter_mm,Stickout,Stepover\n10,2,40%\n", inch);
        QVERIFY(list.unitAssumed);
        QCOMPARE(list.tools.at(0).diameter.value(), 0.010);
        QCOMPARE(list.tools.at(0).stickOut.value(), 0.0508);
        QCOMPARE(list.tools.at(0).width.value(), 0.004);
        QCOMPARE(listOf("Diameter\n⅜\n").tools.at(0).diameter.value(), 0.009525);
        VERIFY_TELLS(notesOf(listOf("Dia (mm)\n6/8\n")), "the fraction \"6/8\" was taken as inches");
        VERIFY_TELLS(notesOf(listOf("Diameter\n0.25\n0.5\n")), "look like inches");
        VERIFY_TELLS(notesOf(listOf("Diameter\n6\n12\n", inch)), "look like millimetres");
    }

    void linuxCncGivesOnlyNumberNameAndDiameter() {
        const ToolList list = listOf(sample("mill.tbl"));
        COMPARE_TOOLS(
            list.tools,
            {{.number = 1, .name = "12 mm end mill 3FL", .diameter = 12 * mm, .teeth = 3},
             {.number = 2, .name = "ball nose, 25 mm flute", .diameter = 6 * mm, .cornerRadius = 3 * mm},
             {.number = 4, .name = "finishing", .kind = ToolKind::TurningTool},
             {.number = 5}});
        QVERIFY(list.unitAssumed);
        VERIFY_TELLS(notesOf(list), "Line 5, T3, \"5 mm Drill\": left out");
        VERIFY_TELLS(notesOf(list), "no model of a probe");
        VERIFY_TELLS(notesOf(list), "flutes, 3, was taken from the comment");
        QCOMPARE(listOf(sample("mill.tbl"), inch).tools.at(0).diameter.value(), 0.3048);
    }

    void aFusionLibraryIsReadPlainOrZipped() {
        const std::string json = sample("fusion.json");
        for (const std::string& bytes : {json, "\xEF\xBB\xBF" + json, test::zipOf({{"tools.json", json}})}) {
            const ToolList list = listOf(bytes, inch);
            COMPARE_TOOLS(
                list.tools,
                {{.number = 7,
                  .name = "Rougher",
                  .diameter = 0.5 * inch,
                  .teeth = 3,
                  .stickOut = 1.75 * inch,
                  .fluteLength = 1.25 * inch,
                  .shankDiameter = 0.5 * inch,
                  .cornerRadius = 0.03 * inch,
                  .material = ToolMaterial::Carbide,
                  .holder = ToolHolder::Collet,
                  .holderLength = 60 * mm,
                  .width = 0.2 * inch,
                  .feedPerEdge = 0.003 * inch},
                 {.name = "Acme B6",
                  .diameter = 6 * mm,
                  .teeth = 2,
                  .stickOut = 30 * mm,
                  .fluteLength = 12 * mm,
                  .cornerRadius = 3 * mm,
                  .feedPerEdge = 0.04 * mm},
                 {.number = 12, .name = "S16 bar", .kind = ToolKind::BoringBar, .feedPerEdge = 0.15 * mm}});
            QVERIFY(!list.unitAssumed);
            VERIFY_TELLS(notesOf(list), "Entry 3, \"M6\": left out, as ChatterScope has no model of a tap");
            VERIFY_TELLS(notesOf(list), "no model of a holder");
            VERIFY_TELLS(notesOf(list), "\"6061\", the first of 2 presets");
        }
    }

    void repeatedNumbersAndAbsurdValuesAreNoted() {
        const ToolList list =
            listOf("T,diameter_mm,Flutes,stickout_mm,Corner radius\n1,10,2.5,-4,6\n1,1e6,3,40,\n");
        COMPARE_TOOLS(list.tools, {{.number = 1, .diameter = 10 * mm}, {.teeth = 3, .stickOut = 40 * mm}});
        for (const char* note :
             {"2.5 flutes", "stick-out of -4 mm", "corner radius of 6 mm", "diameter of 1e+06 mm",
              "Line 3, T1: taken without a number, as line 2 has the same"}) {
            VERIFY_TELLS(notesOf(list), note);
        }
    }

    void aRefusalNamesPlaceAndCause() {
        const std::vector<std::pair<std::string, const char*>> cases{
            {"", "tools, line 1: there is no column Diameter"},
            {"T,Flutes\n1,2\n", "tools, line 1: there is no column Diameter"},
            {"T,Dia\n1,12\n2,big\n", "tools, line 3: \"Dia\" must be a length"},
            {"T,Dia\n1,2-Jan\n", "made a date of a fraction"},
            {"T,Dia\n1,12,5\n", "line 2: this row has more cells"},
            {"T,Dia,Flutes\n1,12,#REF!\n", "line 2: \"Flutes\" must be a whole number"},
            {"T1 P1 D6\nT2 P2 D6,5\n", "tools, line 2: \"D6,5\" is not a letter with a number"},
            {"TOOLNO POCKET LENGTH DIAMETER COMMENT\n1 1 0 6 end mill\n",
             "line 1: this is the tool table of an early"},
            {"T1 P1 D6\nP2 D6\n", "line 2: this line has no T word"},
            {"{\"data\": [\n{\"type\": }]}", "tools, line 2: the JSON is not valid"},
            {"{\"data\": [", "cut short"},
            {"{\"tools\": []}", "no list \"data\""},
            {"{\"data\": [{\"type\": \"flat end mill\", \"geometry\": {\"DC\": \"big\"}}]}",
             "entry 1: DC must be a number"}};
        for (const auto& refused : cases) {
            const QString refusal = test::refusalOf([&] { listOf(refused.first); });
            VERIFY_TELLS(refusal, refused.second);
        }
    }

    void aListEndsAtItsLimit() {
        std::string rows = "T,Diameter\n";
        for (std::size_t number = 1; number <= maxListedTools; ++number) {
            rows += std::to_string(number) + ",10\n";
        }
        QCOMPARE(listOf(rows).tools.size(), maxListedTools);
        const QString refusal = test::refusalOf([&] { listOf(rows + "10001,10\n"); });
        VERIFY_TELLS(refusal, "line 10002: a list has at most 10000 tools");
    }

    void aWrittenListReadsBackTheSame() {
        const std::vector<std::string> names{"",    "=1+1", "'@x", "#7 drill", "1/2\" \"ball\", 3FL; ø",
                                             "n/a", "Total"};
        std::mt19937 random(1);
        const auto length = [&](double lowMm, double highMm) -> std::optional<double> {
            const double any = std::uniform_real_distribution(lowMm, highMm)(random);
            const std::array<std::optional<double>, 4> ways{
                std::nullopt, any * mm, std::round(100 * any) / 100 * mm, std::round(any * 40) / 1000 * inch};
            return ways.at(random() % ways.size());
        };
        std::vector<ToolEntry> tools(400);
        for (std::size_t index = 0; index < tools.size(); ++index) {
            ToolEntry& tool = tools[index];
            tool = {.name = names[index % names.size()],
                    .kind = static_cast<ToolKind>(index % 3),
                    .diameter = length(6, 30),
                    .stickOut = length(40, 90),
                    .fluteLength = length(5, 30),
                    .shankDiameter = length(6, 30),
                    .cornerRadius = length(0, 2),
                    .holderLength = length(40, 90),
                    .width = length(1, 5),
                    .feedPerEdge = length(0.05, 0.2),
                    .boreDiameter = length(40, 90)};
            if (index % 5 != 0) {
                tool.number = static_cast<int>(index);
                tool.teeth = tool.kind == ToolKind::EndMill ? std::optional(4) : std::nullopt;
                tool.helix = std::uniform_real_distribution(-1.0, 1.0)(random);
                tool.material = static_cast<ToolMaterial>(random() % 7);
                tool.holder =
                    static_cast<ToolHolder>(random() % (tool.kind == ToolKind::TurningTool ? 7 : 6));
            }
        }
        for (const bool inches : {false, true}) {
            const std::string csv = toolListCsv(tools, inches);
            QVERIFY(csv.find(",'=1+1,") != std::string::npos && csv.find(",=") == std::string::npos);
            const ToolList list = listOf(csv, inches ? millimetre : inch);
            QCOMPARE(list.tools.size(), tools.size());
            for (std::size_t index = 0; index < tools.size(); ++index) {
                COMPARE_TOOLS(std::vector{list.tools[index]}, {tools[index]});
            }
            QVERIFY(!list.unitAssumed);
        }
        QVERIFY(listOf(toolListCsv({}, false)).tools.empty());
    }
};

CHATTER_TEST(ToolListTest)
#include "tool_list_test.moc"
