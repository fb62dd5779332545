// The limits of docs/limits.md, at them and past them, through the real program under `ulimit -v`.
#include "tests/support/paths.h"
#include "tests/support/test_table.h"

#include <QDataStream>
#include <QFile>
#include <QProcess>
#include <QTemporaryDir>
#include <QTest>

using namespace Qt::StringLiterals;

namespace {

// A sanitizer reserves terabytes of addresses.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SANITIZED
#endif
#endif

#ifdef SANITIZED
constexpr auto cap = ""_L1;
#else
constexpr auto cap = "ulimit -v 1000000 && "_L1;
#endif

QByteArray wav(quint16 channels, quint32 rateHz, quint32 frames) {
    const auto frameBytes = static_cast<quint16>(2 * channels);
    QByteArray bytes;
    QDataStream stream(&bytes, QIODevice::WriteOnly);
    stream.setByteOrder(QDataStream::LittleEndian);
    stream.writeRawData("RIFF", 4);
    stream << 36 + frames * frameBytes;
    stream.writeRawData("WAVEfmt ", 8);
    stream << quint32{16} << quint16{1} << channels << rateHz << rateHz * frameBytes << frameBytes
           << quint16{16};
    stream.writeRawData("data", 4);
    stream << frames * frameBytes;
    return bytes + QByteArray(qsizetype{frames} * frameBytes, 1);
}

QByteArray modes(int count) {
    QByteArray text = "format = 1\n";
    for (int mode = 0; mode < count; ++mode) {
        text += "[[mode]]\ndamping_ratio = 0.02\nstiffness_n_per_m = 5e7\nfrequency_hz = " +
                QByteArray::number(400 + 70 * mode) + '\n';
    }
    return text;
}

QByteArray milling(int modeCount, const QByteArray& teeth) {
    return modes(modeCount) +
           "[milling]\ndiameter_mm = 20\nradial_depth_mm = 5\ndirection = 'down'\nkt_n_per_mm2 = 700\n"
           "kn_n_per_mm2 = 200\nfeed_mm_per_tooth = 0.1\nteeth = " +
           teeth + '\n';
}

QByteArray grinding(const QByteArray& grits) {
    return modes(1) +
           "[grit_regeneration]\nwheel_radius_mm = 100\ndepth_mm = 5\ndirection = 'up'\nkt_n_per_mm2 = 700\n"
           "kn_n_per_mm2 = 200\npitch_seed = 1\ngrits = " +
           grits + '\n';
}

/// `line` is for a shell, and may name a file `in` with these contents.
void row(const QByteArray& line, int exitCode, const QByteArray& says, const QByteArray& in = {}) {
    QTest::newRow((line.left(100) + ": " + says).constData()) << line << exitCode << says << in;
}

/// With each value in place of the @.
void rows(const QByteArray& line, const QByteArrayList& values, const QByteArray& says) {
    for (const QByteArray& value : values) {
        row(QByteArray(line).replace('@', value), 2, says);
    }
}

void pastTheLimitsOfOptions() {
    rows("info cut.wav --rate @", {"10000001", "1e308", "-1"}, "0.001 to 10000000 Hz");
    rows("detect cut.wav --rpm @", {"500001", "0.9", "1e18"}, "1 to 500000 rpm");
    rows("detect cut.wav --rpm @", {"inf", "nan"}, "takes a number");
    rows("detect cut.wav --teeth @", {"1001", "1e18", "-1"}, " 1000");
    rows("detect cut.wav --channels @", {QByteArray("1,").repeated(256) + '1'}, "at most 256");
    rows("detect cut.wav --method peak-ratio --rate @", {"1000001"}, "at most 1000000");
    rows("monitor --source 'file:cut.wav?rate=@'", {"10000001"}, "0.001 to 10000000 Hz");
    rows("monitor --source 'hammer:milling-demo?rate=@'", {"10000001"}, "to 10000000 Hz, not 10000001");
    rows("monitor --source 'sim:milling-demo?rpm=6000&depth=1&rate=@'", {"1000001"}, "1000 to 1000000 Hz");
    rows("tap cut.wav --rate @", {"1e7"}, "0.21 s");
    rows("point milling-demo --depth 1 --rpm @", {"1000001", "0.09"}, "0.1 to 1000000 rpm");
    rows("point milling-demo --depth 1 --rpm 6000 --harmonics @", {"201", "1e308", "-1"}, "limit of 200");
    rows("limit milling-demo --rpm 1000:2000:@", {"10001", "1e18", "-1"}, "limit of 10000");
    rows("chart milling-demo --rpm 1:2:4000 --depth 0:1:@ --out a.png", {"4001"}, "limit is 16000000");
    rows("simulate milling-demo --rpm 6000 --depth 1 --out a.wav --seconds @", {"86401", "1e308"}, "86400");
}

void pastTheLimitsOfFiles() {
    row("info in", 1, "257 channels; at most 256", wav(257, 1000, 1));
    row("info in", 1, "10000001 Hz, outside 0.001 to 10000000", wav(1, 10'000'001, 1));
    row("info in --rate 1000", 1, "at most 256", (QByteArray("1.5,").repeated(256) + "1.5\n").repeated(9));
    row("info in --rate 1000", 1, "longer than 65536 bytes", "a\n" + QByteArray(65'537, '1') + '\n');
    const QByteArray point = "point in --rpm 3000 --depth 1";
    row(point, 1, "at most 64 modes", milling(65, "4"));
    row(point, 1, "1 to 200, not 201", milling(1, "201"));
    row(point, 1, "1 to 20000, not 20001", grinding("20001"));
    row(point, 1, "1 to 20000, not nan", grinding("nan"));
    row(point, 1, "at most 1048576 bytes", milling(1, "4") + QByteArray(1 << 20, '#'));
    row("simulate in --rpm 3000 --depth 1 --seconds 1 --out a.wav", 2, "grits in the cut", grinding("20000"));
}

void withinTheLimits() {
    const QByteArray widest = wav(256, 10'000'000, 1000);
    row("detect in --rpm 1", 0, "too short", widest);
    row("monitor --source file:in --record a.chatter", 0, "summary", widest);
    row("point in --rpm 6000 --depth 1", 0, "growth rate", milling(64, "4"));
    row("point in --rpm 10 --depth 1", 0, "did not converge", milling(64, "4"));
    row("point in --rpm 100 --depth 1", 0, "growth rate", milling(1, "200"));
    row("point in --rpm 3000 --depth 1", 0, "unstable roots", grinding("20000"));
    row("point milling-demo --rpm 6000 --depth 1 --harmonics 200", 0, "more frequencies than it can hold");
    row("chart turning-two-modes --rpm 3000:9000:1600 --depth 0:3:10000 --out a.png", 0, "of 16000000 cells");
    row("report cut.wav --rpm 6000 --setup milling-demo --out a.pdf", 0, "written");
}

} // namespace

class LimitsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void endsAsItShould_data() {
        QTest::addColumn<QByteArray>("line");
        QTest::addColumn<int>("exitCode");
        QTest::addColumn<QByteArray>("says");
        QTest::addColumn<QByteArray>("in");
        pastTheLimitsOfOptions();
        pastTheLimitsOfFiles();
        withinTheLimits();
    }

    void endsAsItShould() {
        QFETCH(const QByteArray, line);
        QFETCH(const int, exitCode);
        QFETCH(const QByteArray, says);
        QFETCH(const QByteArray, in);
        const QTemporaryDir folder;
        for (const auto& [name, bytes] : {std::pair(u"in"_s, in), {u"cut.wav"_s, wav(2, 8000, 8000)}}) {
            QFile file(folder.filePath(name));
            QVERIFY(file.open(QIODevice::WriteOnly) && file.write(bytes) == bytes.size());
        }
        QProcess shell;
        shell.setWorkingDirectory(folder.path());
        shell.setProcessChannelMode(QProcess::MergedChannels);
        shell.start(u"sh"_s, {u"-c"_s, cap + u"exec \"$0\" "_s + QString::fromUtf8(line),
                              QString::fromStdString(chatter::test::programPath("chatterscope-cli"))});
        constexpr int patienceMs = 240'000;
        QVERIFY(shell.waitForFinished(patienceMs) && shell.exitStatus() == QProcess::NormalExit);
        const QByteArray said = shell.readAll();
        QVERIFY2(shell.exitCode() == exitCode && said.contains(says), said.constData());
    }
};

CHATTER_TEST(LimitsTest)
#include "limits_test.moc"
