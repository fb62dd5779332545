// Test programs, judged by a parser and a model of the stock that share nothing with the writer, and by
// LinuxCNC's interpreter. Lengths here are in mm.
#include "core/gcode/program_text.h"
#include "core/gcode/test_program.h"
#include "core/learn/proposal.h"
#include "core/process/milling/milling.h"
#include "core/setup_file/setup_file.h"
#include "tests/support/refusal.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <QProcess>
#include <QRegularExpression>
#include <QStandardPaths>
#include <QTemporaryDir>
#include <QTest>

#include <array>
#include <fstream>
#include <random>

using namespace chatter;
using namespace Qt::StringLiterals;

namespace {

constexpr double mm = millimetre;
/// Twice the step of a program in inches.
constexpr double tolerance = 0.005;

using Place = std::array<double, 3>;

struct Move {
    Place from{};
    Place to{};
    bool rapid = false;
    double feed = 0.0; ///< a minute
    double rpm = 0.0;  ///< 0 while the spindle stands
    int stops = 0;     ///< so far
};

void require(bool kept, const QString& promise) {
    if (!kept) {
        throw std::logic_error(promise.toStdString());
    }
}

/// Refuses any word that it does not know. At first and after each stop, the tool may be anywhere above the
/// block.
struct Control {
    std::vector<Move> moves;
    Move now{.to = {1.0, 1.0, 0.1}};
    double unit = NAN;
    double speed = 0.0;

    explicit Control(const std::string& program) {
        static const QRegularExpression form(
            u"^(%|\\([A-Z0-9 .,+/=-]*\\)|(([GMSTH]\\d+|[XYZF]-?\\d+\\.\\d+) ?)+)$"_s);
        for (const QString& line : QString::fromStdString(program).split(u'\n', Qt::SkipEmptyParts)) {
            require(form.match(line).hasMatch() && line.size() < 70, line);
            if (line.front().isLetter()) {
                obey(line);
            }
        }
    }

    void obey(const QString& line) {
        static const QStringList harmless = u"G17 G40 G43 G54 G61 G80 G90 G94 M6 M30"_s.split(u' ');
        now.from = now.to;
        for (const QString& word : line.split(u' ')) {
            const double value = word.mid(1).toDouble();
            if (const qsizetype axis = u"XYZ"_s.indexOf(word.front()); axis >= 0) {
                now.to.at(axis) = value * unit;
            } else if (word == u"G0" || word == u"G1") {
                now.rapid = value == 0.0;
            } else if (word == u"G20" || word == u"G21") {
                unit = value == 20.0 ? 25.4 : 1.0;
            } else if (word == u"M3" || word == u"M5") {
                now.rpm = value == 3.0 ? speed : 0.0;
            } else if (word == u"M0") {
                require(now.rpm == 0.0, u"the spindle stands at a stop"_s);
                ++now.stops;
                now.from = now.to = {1.0, 1.0, 0.1};
            } else if (word.front() == u'F') {
                now.feed = value * unit;
            } else if (word.front() == u'S') {
                speed = value;
            } else {
                require(harmless.contains(word) || u"TH"_s.contains(word.front()), word);
            }
        }
        if (line.contains(u'.')) {
            moves.push_back(now);
        }
    }
};

struct Job {
    Setup setup;
    Stock stock;
    bool inches = false;
    std::vector<TestPass> passes;
    std::optional<OperatingPoint> safeCut;

    [[nodiscard]] const Milling& cutter() const { return setup.process.as<Milling>(); }
    [[nodiscard]] BlockLayout layout() const {
        return BlockPlanner(setup, stock, inches).layOut(passes, safeCut);
    }

    /// The height above the tip of the tool's underside, this far from its axis. Shank and holder are thicker
    /// than the flutes.
    [[nodiscard]] double underside(double offAxis) const {
        const double radius = cutter().diameter / 2.0 / mm;
        const double corner = cutter().cornerRadius / mm;
        if (offAxis > radius) {
            return std::min(*setup.tool.fluteLength, *setup.tool.stickOut) / mm;
        }
        const double onCorner = std::max(0.0, offAxis - (radius - corner));
        return corner - std::sqrt(std::max(0.0, corner * corner - onCorner * onCorner));
    }
};

Job randomJob(unsigned seed) {
    std::mt19937 random(seed);
    const auto between = [&](double low, double high) {
        return std::uniform_real_distribution(low, high)(random);
    };
    const double diameter = between(3, 40) * mm;
    Job job{.setup = loadSetup("milling-from-tool"), .inches = random() % 2 == 0};
    auto& cutter = job.setup.process.as<Milling>();
    cutter.diameter = diameter;
    cutter.radialDepth = diameter * std::min(1.0, between(0.05, 1.2));
    cutter.cornerRadius = diameter * std::array{0.0, 0.0, between(0.02, 0.3), 0.5}.at(random() % 4);
    cutter.direction = random() % 2 == 0 ? CutDirection::Up : CutDirection::Down;
    cutter.feedPerTooth = between(0.02, 0.2) * mm;
    job.setup.tool.fluteLength = diameter * between(0.8, 3);
    job.setup.tool.stickOut = *job.setup.tool.fluteLength * between(1, 2);
    job.stock = {between(20, 300) * mm, diameter * between(1, 10), between(6, 120) * mm};
    job.passes.resize(1 + random() % 6);
    for (TestPass& pass : job.passes) {
        pass.point = {between(500, 15'000), diameter * between(0.05, 1.5)};
    }
    if (random() % 8 != 0) {
        job.safeCut = {between(500, 15'000), diameter * between(0.05, 0.8)};
    }
    return job;
}

/// Every cut goes through the whole length, so the stock is the height of its top at each y.
class Workpiece {
public:
    explicit Workpiece(const Job& job) : job_(job) {}

    void follow(const std::vector<Move>& moves, const BlockLayout& layout) {
        std::size_t next = 0;
        int lastStop = -1;
        for (const Move& move : moves) {
            if (!reachesBlock(move)) {
                continue;
            }
            require(!move.rapid, u"no rapid comes near the stock"_s);
            checkStroke(move);
            const bool afterStop = std::exchange(lastStop, move.stops) != move.stops;
            if (afterStop && next < layout.passes.size() && move.to[1] > lastY_ + tolerance) {
                checkPass(move, layout.passes[next++].cut.point);
            } else {
                require(next < layout.passes.size() && (afterStop || !lastWasPass_),
                        u"a stop follows a pass"_s);
                checkClearing(move);
            }
            lastY_ = move.to[1];
        }
        require(next == layout.passes.size(), u"every pass is made"_s);
        require(tops_.back() == 0.0, u"the back of the block stands"_s);
    }

private:
    /// By the box that the cutter sweeps, against the whole block.
    [[nodiscard]] bool reachesBlock(const Move& move) const {
        return std::min(move.from[2], move.to[2]) <= 0.0 && std::max(move.from[0], move.to[0]) >= -radius_ &&
               std::min(move.from[0], move.to[0]) <= job_.stock.length / mm + radius_;
    }

    void checkStroke(const Move& move) const {
        require(move.from[1] == move.to[1] && move.from[2] == move.to[2], u"a cut is straight along X"_s);
        require(std::min(move.from[0], move.to[0]) < -radius_ &&
                    std::max(move.from[0], move.to[0]) > job_.stock.length / mm + radius_,
                u"a cut starts and ends outside"_s);
        require(-move.to[2] < *job_.setup.tool.fluteLength / mm &&
                    -move.to[2] < *job_.setup.tool.stickOut / mm - 2.0 + tolerance,
                u"shank and holder stay above the block"_s);
        require(-move.to[2] < job_.stock.height / mm - 5.0 + tolerance, u"the vice is spared"_s);
        const double feed = move.rpm * job_.cutter().teeth * job_.cutter().feedPerTooth / mm;
        require(move.rpm > 0.0 && std::abs(move.feed - feed) < 0.13, u"the feed is the setup's"_s);
        // Clockwise from above, the tooth at the wall on +Y moves to +X. Up milling feeds the same way.
        require((move.to[0] > move.from[0]) == (job_.cutter().direction == CutDirection::Up),
                u"the direction is the setup's"_s);
    }

    /// It must take what it would from the square side of a new block.
    void checkPass(const Move& move, const OperatingPoint& point) {
        const double width = job_.cutter().radialDepth / mm;
        const double side = move.to[1] + radius_ - width;
        require(move.rpm == point.speedRpm && std::abs(move.to[2] + point.depth / mm) < 1e-6,
                u"it is the stated cut"_s);
        require(side > -tolerance, u"the width lies in the block"_s);
        cut(move, [&](double y, double top, double tool) {
            const double expected = y > side ? std::max(0.0, -tool) : 0.0;
            const bool atEdge = std::abs(y - side) < tolerance || std::abs(y - side - width) < tolerance;
            require(atEdge || std::abs(std::max(0.0, top - tool) - expected) < tolerance,
                    u"a pass meets its own width and depth, at y = %1"_s.arg(y));
        });
        lastWasPass_ = true;
    }

    void checkClearing(const Move& move) {
        const OperatingPoint safe = job_.safeCut.value();
        double area = 0.0;
        cut(move, [&](double /*y*/, double top, double tool) { area += cell_ * std::max(0.0, top - tool); });
        require(move.rpm == std::floor(safe.speedRpm) && move.to[1] == lastY_,
                u"clearing is at the safe speed"_s);
        require(lastZ_ - move.to[2] < safe.depth / mm + tolerance, u"clearing is no deeper than is safe"_s);
        require(job_.cutter().cornerRadius > 0.0 ||
                    area < (job_.cutter().radialDepth / mm + 2.0 * cell_ + tolerance) * safe.depth / mm,
                u"clearing is no wider than the setup's cut"_s);
        lastWasPass_ = false;
    }

    void cut(const Move& move, const std::function<void(double, double, double)>& meet) {
        for (std::size_t index = 0; index < tops_.size(); ++index) {
            const double y = cell_ * (static_cast<double>(index) + 0.5);
            const double tool = move.to[2] + job_.underside(std::abs(y - move.to[1]));
            meet(y, tops_[index], tool);
            tops_[index] = std::min(tops_[index], tool);
        }
        lastZ_ = std::exchange(presentZ_, move.to[2]);
    }

    const Job& job_;
    double radius_ = job_.cutter().diameter / 2.0 / mm;
    std::vector<double> tops_ = std::vector<double>(600, 0.0);
    double cell_ = job_.stock.width / mm / static_cast<double>(tops_.size());
    double lastY_ = -INFINITY;
    double lastZ_ = 0.0;
    double presentZ_ = 0.0;
    bool lastWasPass_ = false;
};

/// LinuxCNC's canonical calls. Throws if it refuses the program.
QString interpreted(const std::string& program) {
    const QTemporaryDir folder;
    std::ofstream(folder.filePath(u"test.ngc"_s).toStdString()) << program;
    std::ofstream(folder.filePath(u"tool.tbl"_s).toStdString()) << "T5 P1 Z2\n";
    QProcess rs274;
    rs274.setWorkingDirectory(folder.path());
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.insert(u"HOME"_s, folder.path());
    rs274.setProcessEnvironment(environment);
    rs274.setStandardInputFile(QProcess::nullDevice());
    rs274.start(u"rs274"_s, {u"-t"_s, u"tool.tbl"_s, u"-g"_s, u"test.ngc"_s});
    const bool ended = rs274.waitForFinished() && rs274.exitStatus() == QProcess::NormalExit;
    require(ended && rs274.exitCode() == 0, QString::fromUtf8(rs274.readAllStandardError()));
    return QString::fromUtf8(rs274.readAllStandardOutput());
}

std::vector<Move> canonicalMoves(const QString& calls) {
    static const QRegularExpression call(u"N\\.+ (\\w+)\\((.*)\\)"_s);
    std::vector<Move> moves;
    Move now{.to = {1.0, 1.0, 0.1}};
    double unit = 1.0;
    double speed = 0.0;
    for (const QRegularExpressionMatch& match : call.globalMatch(calls)) {
        const QString name = match.captured(1);
        const QStringList values = match.captured(2).split(u',');
        if (name == u"USE_LENGTH_UNITS") {
            unit = values.front().endsWith(u"INCHES") ? 25.4 : 1.0;
        } else if (name == u"SET_FEED_RATE") {
            now.feed = unit * values.front().toDouble();
        } else if (name == u"SET_SPINDLE_SPEED") {
            speed = values.back().toDouble();
        } else if (name == u"START_SPINDLE_CLOCKWISE" || name == u"STOP_SPINDLE_TURNING") {
            now.rpm = name.startsWith(u"START") ? speed : 0.0;
        } else if (name == u"PROGRAM_STOP") {
            ++now.stops;
        } else if (name.startsWith(u"STRAIGHT_")) {
            now.rapid = name != u"STRAIGHT_FEED";
            now.from = now.to;
            now.to = {unit * values[0].toDouble(), unit * values[1].toDouble(), unit * values[2].toDouble()};
            moves.push_back(now);
        }
    }
    return moves;
}

QString warningsOf(const std::vector<Message>& warnings) {
    QString text;
    for (const Message& warning : warnings) {
        text += QString::fromStdString(english(warning)) + u'\n';
    }
    return text;
}

Observation madeCut(double speedRpm, double depth, Outcome outcome) {
    return {.outcome = outcome, .speedRpm = speedRpm, .depth = depth};
}

const Stock roomy{200 * mm, 80 * mm, 60 * mm};

} // namespace

class TestProgramTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void noRapidTouchesTheStockAndEachPassMeetsOnlyItsOwn() {
        std::size_t passes = 0;
        std::size_t cleared = 0;
        for (unsigned seed = 1; seed <= 600; ++seed) {
            const Job job = randomJob(seed);
            BlockLayout layout;
            if (const QString refusal = test::refusalOf([&] { layout = job.layout(); }); !refusal.isEmpty()) {
                QVERIFY2(refusal.contains(u" is too ") || refusal.contains(u"reaches only"),
                         qPrintable(refusal));
                continue;
            }
            const std::string text =
                programText(job.setup, layout, job.inches, seed % 2 == 0 ? std::optional(5) : std::nullopt);
            try {
                Workpiece(job).follow(Control(text).moves, layout);
            } catch (const std::logic_error& broken) {
                QFAIL(qPrintable(u"seed %1: %2"_s.arg(seed).arg(QString::fromUtf8(broken.what()))));
            }
            QVERIFY(layout.passes.size() == job.passes.size() || !layout.warnings.empty());
            passes += layout.passes.size();
            cleared += layout.passes.front().clearing.empty() ? 0 : 1;
        }
        QVERIFY2(passes > 1000 && cleared > 100, qPrintable(u"%1, %2"_s.arg(passes).arg(cleared)));
    }

    void theModelOfTheStockSeesAStepThatIsLeft() {
        const Job job{
            loadSetup("milling-from-tool"), roomy, false, {{{9000, 2 * mm}}, {{9500, 5 * mm}}}, {{9000, mm}}};
        BlockLayout layout = job.layout();
        QCOMPARE(layout.passes.front().clearing.size(), 3U);
        layout.passes.front().clearing.pop_back();
        const Control control(programText(job.setup, layout, false, {}));
        QVERIFY_THROWS_EXCEPTION(std::logic_error, Workpiece(job).follow(control.moves, layout));
    }

    void linuxCncMakesTheSameCutsAndObeysNoComment() {
        if (QStandardPaths::findExecutable(u"rs274"_s).isEmpty()) {
            QSKIP("rs274 is not installed; run ./dev install linuxcnc");
        }
        const std::vector<std::string> names{
            "MSG,hello",   "a)\nG0 Z-50 (b",   "%\nM2",
            "LOGOPEN,x",   "Fräser ~!? ;py,1", std::string(58, 'x') + " DEBUG,#1",
            "PROBEOPEN x", "PRINT,x"};
        for (unsigned seed = 0; seed < 2 * names.size(); ++seed) {
            Job job = randomJob(seed);
            job.stock = {150 * mm, 400 * mm, 100 * mm};
            job.setup.name = names[seed / 2];
            const BlockLayout layout = job.layout();
            const std::string text =
                programText(job.setup, layout, job.inches, seed % 2 == 0 ? std::optional(5) : std::nullopt);
            try {
                const QString calls = interpreted(text);
                QVERIFY2(!calls.contains(
                             QRegularExpression(u"N\\.+ (MESSAGE|LOG|DWELL)|\\(\"(PROBE|PRINT|DEBUG|PY)"_s)),
                         qPrintable(calls));
                QVERIFY(calls.contains(u"PROGRAM_END"));
                QCOMPARE(calls.count(u"USE_TOOL_LENGTH_OFFSET"_s), seed % 2 == 0 ? 1 : 0);
                QCOMPARE(canonicalMoves(calls).size(), Control(text).moves.size());
                Workpiece(job).follow(canonicalMoves(calls), layout);
            } catch (const std::logic_error& broken) {
                QFAIL(qPrintable(u"seed %1: %2"_s.arg(seed).arg(QString::fromUtf8(broken.what()))));
            }
        }
    }

    void theFirstPassIsTheNextCutAndNoneIsRash() {
        const Setup setup = loadSetup("milling-from-tool");
        const std::vector cuts{madeCut(12'000, 1 * mm, Outcome::Stable),
                               madeCut(9000, 4 * mm, Outcome::Chatter)};
        const Belief belief(setup, cuts);
        const Proposal proposal = propose(belief);
        const TestProgram program = planTestProgram(setup, cuts, {.stock = roomy, .passes = 4});
        QCOMPARE(program.passes.size(), 4U);
        QCOMPARE(program.passes.front().cut.point.speedRpm, proposal.next.value().point.speedRpm);
        QCOMPARE(program.passes.front().cut.point.depth, proposal.next.value().point.depth);
        double before = 1.0;
        for (const PlacedPass& pass : std::span(program.passes).subspan(1)) {
            const auto [speedRpm, depth] = pass.cut.point;
            const std::vector<double> chances = belief.chancesOf(
                {madeCut(speedRpm, depth, Outcome::Stable), madeCut(speedRpm, depth / 3, Outcome::Stable)});
            VERIFY_NEAR(pass.cut.chance, chances[0], 0.01);
            QVERIFY(chances[0] >= 0.25 && chances[0] < 0.9 && chances[1] >= 0.75 && speedRpm <= 15'000);
            QVERIFY(pass.cut.chance <= std::exchange(before, pass.cut.chance));
        }
        const Job job{setup, roomy, false, {}, proposal.best.value().point};
        Workpiece(job).follow(Control(program.text).moves, {.passes = program.passes});
    }

    void gearsPowerAndTheBlocksHeightBind() {
        Setup setup = loadSetup("milling-from-tool");
        setup.machine.speedsRpm = {2720, 4200, 6000};
        setup.machine.power = 150.0;
        const TestProgram program = planTestProgram(setup, {}, {.stock = roomy, .inches = true});
        for (const Move& move : Control(program.text).moves) {
            QVERIFY(move.rapid || std::ranges::count(setup.machine.speedsRpm, move.rpm) == 1);
        }
        for (const PlacedPass& pass : program.passes) {
            // Kt times the removal rate.
            QVERIFY(800e6 * 6 * mm * pass.cut.point.depth * pass.stroke.feed <= 150.001);
        }
        const TestProgram low =
            planTestProgram(setup, {}, {.stock = {200 * mm, 80 * mm, 5.3 * mm}, .passes = 1});
        QVERIFY(low.deepest < 0.3001 * mm);
        QVERIFY(warningsOf(low.warnings).contains(u"limits the passes to 0.3 mm"));
    }

    void withNoTestWorthMakingTheBestCutIsProved() {
        const TestProgram program =
            planTestProgram(loadSetup("milling-from-tool"), {madeCut(15'000, 1 * mm, Outcome::Stable)},
                            {.stock = roomy, .deepest = 0.2 * mm});
        QVERIFY(program.proving);
        QCOMPARE(program.passes.size(), 1U);
        QCOMPARE(program.passes.front().cut.point.speedRpm, 15'000.0);
        QCOMPARE(program.passes.front().cut.point.depth, 0.2 * mm);
        QVERIFY(warningsOf(program.warnings).contains(u"No further test cut is worth making"));
    }

    void aSmallBlockIsTold() {
        // Two strips of 6 mm and a wall of 2 mm fit. At 36 mm/s a second and the radius take 42 mm.
        Job job{loadSetup("milling-from-tool"), {30 * mm, 15 * mm, 40 * mm}};
        job.passes.assign(3, {{9000, 2 * mm}});
        const BlockLayout layout = job.layout();
        QCOMPARE(layout.passes.size(), 2U);
        QVERIFY2(warningsOf(layout.warnings).contains(u"only 2 of 3 passes. All need 20 mm") &&
                     warningsOf(layout.warnings).contains(u"at least 42 mm long"),
                 qPrintable(warningsOf(layout.warnings)));
        job.stock.width = 7 * mm;
        QVERIFY(test::refusalOf([&] { (void)job.layout(); }).contains(u"at least 8 mm wide"));
        job.stock.height = 5 * mm;
        QVERIFY(test::refusalOf([&] { (void)job.layout(); }).contains(u"too low"));
    }

    void aSlopedEdgeMeetsTheWidthAtHalfItsDepth() {
        Job job{loadSetup("milling-from-tool"), roomy, false, {{{9000, 2 * mm}}, {{9500, 1 * mm}}}};
        job.setup.process.as<Milling>().edgeAngle = 45 * degree;
        const BlockLayout layout = job.layout();
        QCOMPARE(layout.passes.size(), 1U);
        // 1 mm above the tip the radius is 7 mm, and at the top 8 mm.
        QCOMPARE(layout.passes.front().stroke.y + 7 * mm, 6 * mm);
        QVERIFY(layout.toX < -12.9 * mm && warningsOf(layout.warnings).contains(u"slopes"));
    }

    void otherProcessesAreRefused() {
        for (const char* example : {"turning-bar-30", "wheel-basic", "grit-20-listed"}) {
            const QString refusal =
                test::refusalOf([&] { planTestProgram(loadSetup(example), {}, {.stock = roomy}); });
            QVERIFY2(refusal.contains(u"only for milling"), example);
        }
    }
};

CHATTER_TEST(TestProgramTest)
#include "test_program_test.moc"
