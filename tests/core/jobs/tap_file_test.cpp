#include "core/jobs/tap/tap_file.h"
#include "tests/support/paths.h"
#include "tests/support/refusal.h"
#include "tests/support/test_table.h"

#include <QFile>
#include <QTemporaryDir>
#include <QTest>

using namespace chatter;
using namespace Qt::StringLiterals;

namespace {

/// What the fixture of format 1 was saved from.
TapFile sampleTests() {
    Hit good{
        .time = 1.5, .rateHz = 4096.0, .force = std::vector<double>(64), .derivative = 0, .peakForce = 200.0};
    good.force[4] = good.force[6] = 50.0;
    good.force[5] = 200.0;
    for (int index = 0; index < 64; ++index) {
        good.response.push_back(index < 5 ? 0.0 : std::ldexp(index % 8 < 4 ? 1.0 : -1.0, -20 - index / 4));
    }
    Hit bad = good;
    bad.rejection = std::string("Double hit.");
    TapTest hits;
    hits.title = "Fräser \"A\"";
    hits.place = {Direction::Y, Body::Workpiece};
    hits.simulated = true;
    hits.settings = {"hammer", "2", ResponseUnit::G, 12.5, 0.01, 0.5, false, false, 0.004};
    hits.hits = {std::make_shared<const Hit>(good), std::make_shared<const Hit>(bad)};
    hits.warnings = {std::string("A warning.")};
    hits.fit.modes = {{Direction::X, 512.0, 0.2, 2e7}};
    hits.fit.flexibility = 1e-9;
    hits.fit.inverseMass = 0.25;
    hits.fit.misfit = 0.125;
    hits.placedByHand = true;
    Frf frf;
    frf.frequenciesHz = {100.0, 200.0};
    frf.receptance = {{1e-7, -1e-9}, {-2e-7, -3e-8}};
    frf.coherence = {0.9, 1.0};
    frf.lowHz = 100.0;
    frf.highHz = 200.0;
    frf.addedDecay = 3.0;
    TapTest imported;
    imported.imported = std::make_shared<const Frf>(frf);
    return {hits, {imported, hits}, 1};
}

bool sameHit(const std::shared_ptr<const Hit>& a, const std::shared_ptr<const Hit>& b) {
    const auto parts = [](const Hit& hit) {
        return std::tuple(hit.time, hit.rateHz, hit.force, hit.response, hit.derivative, hit.peakForce,
                          english(hit.rejection));
    };
    return parts(*a) == parts(*b);
}

bool sameTest(const TapTest& a, const TapTest& b) {
    const auto parts = [](const TapTest& test) {
        const Frf frf = test.imported ? *test.imported : Frf();
        return std::tuple(test.title, test.place, test.simulated, test.settings, test.warnings.size(),
                          test.fit.modes, test.fit.flexibility, test.fit.inverseMass, test.fit.misfit,
                          test.placedByHand, frf.frequenciesHz, frf.receptance, frf.coherence, frf.lowHz,
                          frf.highHz, frf.addedDecay);
    };
    return parts(a) == parts(b) && std::ranges::equal(a.hits, b.hits, sameHit);
}

bool isTheSample(const TapFile& tests) {
    const TapFile sample = sampleTests();
    return sameTest(tests.present.value(), sample.present.value()) &&
           std::ranges::equal(tests.kept, sample.kept, sameTest) && tests.presentKeptAs == 1;
}

} // namespace

class TapFileTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void keepsEverything() {
        const QTemporaryDir folder;
        const std::string file = folder.filePath(u"tests.tap"_s).toStdString();
        saveTapFile(sampleTests(), file);
        QVERIFY(isTheSample(loadTapFile(file)));
    }

    void format1OpensWhole() {
        QVERIFY(isTheSample(loadTapFile(test::sourcePath("tests/fixtures/format-1.tap"))));
    }

    void namesWhatIsWrong_data() {
        QTest::addColumn<QByteArray>("from");
        QTest::addColumn<QByteArray>("to");
        QTest::addColumn<QString>("cause");
        QTest::newRow("newer") << QByteArray(R"("format": 1)") << QByteArray(R"("format": 2)")
                               << "format 2 is newer";
        QTest::newRow("rate") << QByteArray("4096") << QByteArray("-1") << "present.hits[0].rate_hz";
        QTest::newRow("broken") << QByteArray("]") << QByteArray() << "at byte";
    }
    void namesWhatIsWrong() {
        QFETCH(const QByteArray, from);
        QFETCH(const QByteArray, to);
        QFETCH(const QString, cause);
        QFile fixture(test::sourcePath("tests/fixtures/format-1.tap"));
        const QTemporaryDir folder;
        QFile changed(folder.filePath(u"changed.tap"_s));
        QVERIFY(fixture.open(QIODevice::ReadOnly) && changed.open(QIODevice::WriteOnly));
        changed.write(fixture.readAll().replace(from, to));
        changed.close();
        const QString refusal = test::refusalOf([&] { loadTapFile(changed.filesystemFileName()); });
        QVERIFY2(refusal.contains(u"changed.tap") && refusal.contains(cause), qPrintable(refusal));
    }
};

CHATTER_TEST(TapFileTest)
#include "tap_file_test.moc"
