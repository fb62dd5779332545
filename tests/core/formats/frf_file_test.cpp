// Frequency responses in files. Expected values come from the formula of a mode.
#include "core/base/error.h"
#include "core/base/random.h"
#include "core/base/units.h"
#include "core/formats/frf_file.h"
#include "core/formats/uff/dataset_writer.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"

#include <QTemporaryDir>
#include <QTest>
#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <functional>

using namespace chatter;

namespace {

using Complex = std::complex<double>;
using Stored = std::function<Complex(double)>;

constexpr int lines = 1000;
constexpr double stepHz = 2.5;

Complex receptanceAt(double hz) {
    const double ratio = hz / 800.0;
    return 1.0 / (2e7 * Complex(1.0 - ratio * ratio, 2.0 * 0.03 * ratio));
}

Stored derived(int order, double unit = 1.0) {
    return [=](double hz) {
        Complex value = receptanceAt(hz) / unit;
        for (int done = 0; done < order; ++done) {
            value *= Complex(0.0, twoPi * hz);
        }
        return value;
    };
}

Complex polarInDegrees(double hz) {
    return {std::abs(receptanceAt(hz)), std::arg(receptanceAt(hz)) / degree};
}

std::string rows(const Stored& stored, char separator = '\t', char mark = '.') {
    std::string text;
    for (int line = 0; line < lines; ++line) {
        const double hz = stepHz * line;
        text += fmt::format("{0:.1f}{3}{1:.9e}{3}{2:.9e}\r\n", hz, stored(hz).real(), stored(hz).imag(),
                            separator);
    }
    std::ranges::replace(text, '.', mark);
    return text;
}

std::string utf16(const std::string& ascii) {
    std::string text = "\xFF\xFE";
    for (const char letter : ascii) {
        text += {letter, '\0'};
    }
    return text;
}

double worstError(const Frf& frf) {
    double worst = frf.receptance.size() == lines - 1 ? 0.0 : 1.0;
    for (std::size_t line = 0; line < frf.receptance.size(); ++line) {
        worst = std::max(worst, std::abs(frf.receptance[line] / receptanceAt(frf.frequenciesHz[line]) - 1.0));
    }
    return worst;
}

std::string hitRows(double step, double hit, double ringing, double noise) {
    Random random(1);
    std::string text;
    for (int row = 0; row < 3000; ++row) {
        const double since = std::max(0, row - 100);
        const double force = (since < 8.0 ? hit * std::sin(pi * since / 8.0) : 0.0) + noise * random.noise();
        const double response =
            ringing * std::exp(-0.005 * since) * std::sin(0.15 * since) + noise * random.noise();
        text += fmt::format("{:.6f}\t{:.6e}\t{:.6e}\n", step * row, force, response);
    }
    return text;
}

} // namespace

class FrfFileTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    std::filesystem::path path(const char* name) {
        return folder_.filePath(QString::fromUtf8(name)).toStdString();
    }

    std::filesystem::path written(const std::string& text) {
        std::ofstream(path("f.txt"), std::ios::binary) << text;
        return path("f.txt");
    }

    QByteArray refusal(const std::string& text) {
        try {
            loadFrf(written(text));
        } catch (const Error& error) {
            return error.what();
        }
        return {};
    }

private Q_SLOTS:
    void readsTextAsItIsSaved_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<QString>("guess");
        const auto add = [](const char* name, const std::string& text, const char* guess = "") {
            QTest::newRow(name) << QByteArray::fromStdString(text) << QString::fromUtf8(guess);
        };
        add("bare receptance", rows(derived(0)), "m");
        add("bare micrometres", rows(derived(0, 1e-6)), "µm");
        add("bare mobility", rows(derived(1), ' '), "m/s");
        add("bare accelerance", rows(derived(2), ','), "m/s2");
        add("bare polar", rows(polarInDegrees), "m");
        add("reversed", rows(derived(2, -1.0)), "m/s2");
        add("mirrored", rows([](double hz) { return std::conj(derived(1)(hz)); }), "m/s");
        add("German", "Frequenz [Hz];Real [\xB5m/N];Imag [\xB5m/N]\n" + rows(derived(0, 1e-6), ';', ','));
        add("UTF-16", utf16("f\tRe\tIm\nHz\tg/N\tg/N\n" + rows(derived(2, 9.80665)) + "End of data\n"));
        add("inches", "# unit: in/lbf\n" + rows(derived(0, 0.0254 / 4.4482216)));
        add("polar", "Hz,Magnitude (m/N),Phase (deg)\n" + rows(polarInDegrees, ','));
        add("imaginary first",
            "Hz,Imag (m/N),Real (m/N)\n" +
                rows([](double hz) { return Complex(0.0, 1.0) * std::conj(receptanceAt(hz)); }, ','));
        add("stiffness",
            "Hz,Re (N/mm),Im (N/mm)\n" + rows([](double hz) { return 1e-3 / receptanceAt(hz); }, ','));
        add("Testlab",
            "Sensitivity\t10 mV/g\t\nX axis unit\tHz\t\nY axis unit\t(m/s2)/N\t\n" + rows(derived(2)));
        std::string cutPro = rows(derived(0, 1e-3));
        add("CutPro", cutPro.insert(cutPro.find('\r'), "\tFreq\tHz\tReal\tmm/N\tImag\tReal\t"));
    }

    void readsTextAsItIsSaved() {
        QFETCH(const QByteArray, text);
        QFETCH(const QString, guess);
        QVERIFY(isFrfFile(written(text.toStdString())));
        const LoadedFrf loaded = loadFrf(path("f.txt"));
        QCOMPARE(QString::fromStdString(loaded.guessedUnit.value_or("")), guess);
        QCOMPARE_LT(worstError(loaded.frf), 1e-6);
        QCOMPARE(loaded.warnings.empty(), guess.isEmpty());
    }

    void aGivenUnitOverrulesTheFile() {
        const LoadedFrf loaded =
            loadFrf(written("Hz,Re (m/N),Im (m/N)\n" + rows(derived(2, 9.80665), ',')), {"g"});
        QCOMPARE_LT(worstError(loaded.frf), 1e-6);
        QVERIFY(!loaded.guessedUnit);
        QVERIFY_THROWS_EXCEPTION(UsageError, loadFrf(path("f.txt"), {"volt"}));
    }

    void aSpectrumUpToHalfTheRateIsTrustedToItsSpan() {
        const std::string text = rows(derived(2));
        const Frf whole = loadFrf(written(text)).frf;
        QCOMPARE(whole.highHz, whole.frequenciesHz.back());
        const double halfRate = whole.highHz + stepHz;
        const LoadedFrf loaded = loadFrf(written(text + fmt::format("{}\t1.5\t0\r\n", halfRate)));
        QCOMPARE(loaded.frf.highHz, 2.0 * halfRate / 2.56);
        QVERIFY(loaded.warnings.at(0).find("if it is g") != std::string::npos);
    }

    void tellsRecordsFromResponses() {
        // Time in seconds, milliseconds and samples; good hits, none, swapped sizes and a dead sensor.
        for (const double step : {2e-5, 0.02, 1.0}) {
            for (const double noise : {0.0, 0.05}) {
                for (const auto& [hit, ringing] :
                     {std::pair{200.0, 200.0}, {0.0, 0.0}, {0.0, 50.0}, {200.0, 0.0}}) {
                    QVERIFY(!isFrfFile(written(hitRows(step, hit, ringing, noise))));
                }
            }
        }
        Random random(2);
        for (const int order : {0, 1, 2}) {
            const auto noisy = [&](double hz) {
                return derived(order)(hz) * Complex(1.0 + 0.03 * random.noise(), 0.03 * random.noise());
            };
            QVERIFY(isFrfFile(written(rows(noisy))));
        }
    }

    void namesLineAndCause() {
        const std::string good = "Hz;Re;Im\n1;1;-1\n2;1;-2\n3;1;-3\n4;1;-4\n";
        QVERIFY(refusal(good + "5;x;-1\n6;1;-1\n").contains("line 6: column 2 holds"));
        QVERIFY(refusal(good + "2;1;-1\n").contains("line 6: 2 Hz follows 4 Hz"));
        QVERIFY(refusal(good + "oops\n6;1;-1\n").contains("line 6"));
        QVERIFY(refusal("Hz;Size\n1;1\n2;1\n3;1\n").contains("three columns"));
        QVERIFY(refusal("Hz;Re;Im\n1;0;0\n2;0;0\n3;0;0\n").contains("zero throughout"));
        QVERIFY(refusal("Imag;Real;Hz\n-1;1;1\n-2;1;2\n-3;1;3\n").contains("first column"));
        QVERIFY(refusal("time;F;a\n1;0;0\n2;0;0\n3;0;0\n").contains("recording"));
    }

    void takesTheDrivingPointOfAUniversalFile() {
        OutputFile file(path("two.uff"));
        for (const int node : {2, 1}) {
            UffDatasetWriter dataset(file,
                                     {.function = UffFunction::Frf,
                                      .response = {.node = node, .direction = 2},
                                      .reference = {.node = 1, .direction = -2},
                                      .complex = true,
                                      .count = lines,
                                      .step = stepHz,
                                      .numerator = {.unit = "mm/s"},
                                      .denominator = {.unit = "kN"}},
                                     UffEncoding::Binary);
            for (int line = 0; line < lines; ++line) {
                dataset.add({.y = derived(1, -1e-6 * node)(stepHz * line)});
            }
            dataset.finish();
        }
        file.commit();
        const LoadedFrf loaded = loadFrf(path("two.uff"));
        QCOMPARE_LT(worstError(loaded.frf), 1e-9);
        QVERIFY(!loaded.guessedUnit);
    }

    void exportsReadBackEqual() {
        Frf frf = loadFrf(written(rows(derived(0)))).frf;
        frf.coherence.assign(frf.receptance.size(), 0.875);
        frf.lowHz = 100.0;
        frf.highHz = 2000.5;
        frf.addedDecay = 3.25;
        saveFrf(frf, path("out.csv"));
        QVERIFY(isFrfFile(path("out.csv")));
        QVERIFY(loadFrf(path("out.csv")).frf == frf);
        saveFrf(frf, path("out.uff"));
        QVERIFY(isFrfFile(path("out.uff")));
        LoadedFrf back = loadFrf(path("out.uff"));
        QVERIFY(back.warnings.empty());
        QCOMPARE_LT(worstError(back.frf), 1e-8);
        back.frf.receptance = frf.receptance;
        QVERIFY(back.frf == frf);
        QVERIFY_THROWS_EXCEPTION(UsageError, saveFrf(frf, path("out.wav")));
    }

    void importsMeasuredFiles() {
        const std::filesystem::path data = test::measuredData("taps").value_or("").parent_path();
        if (data.empty()) {
            QSKIP("the measured data are absent");
        }
        QVERIFY(!isFrfFile(data / "taps/tool-hit.txt"));
        for (const char* folder : {"cuts", "formats"}) {
            for (const auto& entry : std::filesystem::directory_iterator(data / folder)) {
                QVERIFY2(isFrfFile(entry) == (entry.path().filename() == "non_ascii_header.uff"),
                         entry.path().c_str());
            }
        }
        for (const char* name : {"taps/cutpro-x.frf", "taps/cutpro-y.frf", "taps/testlab-frf.txt",
                                 "formats/non_ascii_header.uff"}) {
            QVERIFY2(isFrfFile(data / name), name);
            QVERIFY2(!loadFrf(data / name).guessedUnit, name);
        }
        QCOMPARE(loadFrf(data / "taps/cutpro-x.frf").frf.receptance.size(), 8000U);
        QCOMPARE(loadFrf(data / "taps/testlab-frf.txt").frf.highHz, 1250.0);
        QVERIFY(isFrfFile(data / "taps/tool-frf.txt"));
        const LoadedFrf tool = loadFrf(data / "taps/tool-frf.txt");
        QCOMPARE(tool.guessedUnit.value_or(""), "m");
        QCOMPARE_LT(std::abs(tool.frf.receptance.at(1073).imag() / -0.6433e-6 - 1.0),
                    1e-3); // published, at 1074 Hz
    }
};

CHATTER_TEST(FrfFileTest)
#include "frf_file_test.moc"
