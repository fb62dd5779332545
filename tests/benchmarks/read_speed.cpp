// How fast 200 MB of CSV are read, against NumPy's loadtxt in the same run, and whether the memory of
// `detect` grows with a recording's length. Fails if either misses its mark.
#include "core/formats/channel_range.h"
#include "core/formats/output_file.h"
#include "core/formats/reader.h"
#include "core/recordings/format_table.h"
#include "tests/support/paths.h"

#include <QProcess>
#include <QTemporaryDir>
#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <cmath>
#include <ctime>
#include <numbers>
#include <random>

using namespace chatter;
namespace fs = std::filesystem;

namespace {

constexpr double rateHz = 51'200.0;
constexpr std::size_t fileBytes = 200'000'000;
constexpr int rounds = 3;
constexpr double leastRatio = 2.0;
constexpr double mostGrowth = 1.1;

/// Times the call alone, without the start of Python.
constexpr const char* loadtxt = R"(
import sys, time, numpy
wall, cpu = time.perf_counter(), time.process_time()
table = numpy.loadtxt(sys.argv[1], delimiter=",", skiprows=1)
print(time.perf_counter() - wall, time.process_time() - cpu, len(table), table[:, 4].max(), numpy.__version__)
)";

struct Style {
    const char* name;
    const char* row;
};

/// Four forces of a two-tooth cut at 6000 rpm, with noise.
void writeCsv(const fs::path& path, const Style& style, std::size_t bytes) {
    OutputFile file(path);
    file.write("Time (s),Fx (N),Fy (N),Fz (N),Fw (N)\n");
    std::mt19937 random(1);
    std::uniform_real_distribution noise(-20.0, 20.0);
    for (std::size_t row = 0, written = 0; written < bytes; ++row) {
        const double time = static_cast<double>(row) / rateHz;
        const double force = 300.0 * std::sin(2.0 * std::numbers::pi * 200.0 * time);
        const std::string line = fmt::format(fmt::runtime(style.row), time, force + noise(random),
                                             noise(random) - force, noise(random), force / 2 + noise(random));
        file.write(line);
        written += line.size();
    }
    file.commit();
}

struct Timing {
    double wall = HUGE_VAL;
    double cpu = HUGE_VAL;
    std::size_t rows = 0;
    double largest = 0.0; ///< of the last column

    void keepBest(const Timing& other) {
        *this = {std::min(wall, other.wall), std::min(cpu, other.cpu), other.rows, other.largest};
    }
};

Timing timeReader(const fs::path& path) {
    const auto start = std::chrono::steady_clock::now();
    const std::clock_t cpuStart = std::clock();
    const auto reader = openRecording(path);
    std::size_t rows = 0;
    ChannelRange range;
    while (const std::optional<Block> block = reader->read(4096)) {
        rows += block->frames();
        range.add(block->channel(3));
    }
    return {std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
            static_cast<double>(std::clock() - cpuStart) / CLOCKS_PER_SEC, rows, range.max().value_or(0.0)};
}

Timing timeNumpy(const fs::path& path, std::string& version) {
    QProcess python;
    python.start(QStringLiteral("/usr/bin/python3"),
                 {QStringLiteral("-c"), QString::fromLatin1(loadtxt), QString::fromStdString(path.string())});
    python.waitForFinished(-1);
    const QList<QByteArray> words = python.readAllStandardOutput().trimmed().split(' ');
    if (words.size() != 5) {
        throw std::runtime_error("NumPy did not run: " + python.readAllStandardError().toStdString());
    }
    version = words[4].toStdString();
    return {words[0].toDouble(), words[1].toDouble(), words[2].toULongLong(), words[3].toDouble()};
}

bool compareSpeed(const fs::path& path, const Style& style) {
    Timing ours;
    Timing numpy;
    std::string version;
    for (int round = 0; round < rounds; ++round) {
        ours.keepBest(timeReader(path));
        numpy.keepBest(timeNumpy(path, version));
    }
    const bool agree = ours.rows == numpy.rows && ours.largest == numpy.largest;
    fmt::print("{:<12} {} rows{}: {:.2f} s, NumPy {} {:.2f} s: {:.1f} times as fast; by CPU time {:.1f}\n",
               style.name, ours.rows, agree ? "" : " (THE READERS DISAGREE)", ours.wall, version, numpy.wall,
               numpy.wall / ours.wall, numpy.cpu / ours.cpu);
    // Other programs on the machine disturb the CPU time least.
    return agree && numpy.cpu >= leastRatio * ours.cpu;
}

double peakMegabytesOfDetect(const fs::path& path) {
    std::vector<std::string> words{test::programPath("chatterscope-cli").string(),
                                   "detect",
                                   path.string(),
                                   "--rpm",
                                   "6000",
                                   "--teeth",
                                   "2"};
    std::vector<char*> arguments(words.size() + 1, nullptr);
    std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
    posix_spawn_file_actions_t actions{};
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    pid_t child = 0;
    const int failure = posix_spawn(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    int status = 0;
    rusage usage{};
    if (failure != 0 || wait4(child, &status, 0, &usage) != child || status != 0) {
        throw std::runtime_error("detect did not run");
    }
    return static_cast<double>(usage.ru_maxrss) / 1024.0;
}

bool measure() {
    const QTemporaryDir folder;
    const fs::path path = fs::path(folder.path().toStdString()) / "cut.csv";
    const std::array<Style, 3> styles{{{"exponents", "{:.8E},{:.6E},{:.6E},{:.6E},{:.6E}\r\n"},
                                       {"all digits", "{},{},{},{},{}\n"},
                                       {"few digits", "{:.6f},{:.3f},{:.3f},{:.3f},{:.3f}\n"}}};
    bool met = true;
    for (const Style& style : styles) {
        writeCsv(path, style, fileBytes);
        met = compareSpeed(path, style) && met;
    }
    const double whole = peakMegabytesOfDetect(path);
    writeCsv(path, styles.back(), fileBytes / 10);
    const double tenth = peakMegabytesOfDetect(path);
    fmt::print("detect: {:.1f} MB at its peak on 20 MB, {:.1f} MB on 200 MB\n", tenth, whole);
    return met && whole <= mostGrowth * tenth;
}

} // namespace

int main() {
    try {
        return measure() ? 0 : 1;
    } catch (const std::exception& failure) {
        std::fputs(failure.what(), stderr);
        return 1;
    }
}
