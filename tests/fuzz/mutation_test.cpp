// The fuzzers' targets on the inputs kept in inputs/, and on seeded damage to them.
#include "tests/fuzz/targets.h"
#include "tests/support/paths.h"
#include "tests/support/test_table.h"

#include <QDir>
#include <QTest>

#include <random>

using namespace chatter;
using namespace Qt::StringLiterals;

namespace {

constexpr unsigned mutantsOfAnInput = 300;

QByteArray mutant(QByteArray bytes, unsigned seed) {
    static const QByteArrayList words{"1e308", "-1", "nan", "inf", "0",
                                      "\n",    "\t", ",",   "\"",  "\xFF\xFF\xFF\xFF"};
    std::mt19937 random(seed);
    const auto below = [&](qsizetype count) { return static_cast<qsizetype>(random()) % count; };
    for (qsizetype edits = 1 + below(3); edits > 0 && !bytes.isEmpty(); --edits) {
        const qsizetype at = below(bytes.size());
        const qsizetype length = 1 + below(16);
        const QByteArray& word = words.at(below(words.size()));
        switch (below(6)) {
        case 0:
            bytes[at] = static_cast<char>(random());
            break;
        case 1:
            bytes.remove(at, length);
            break;
        case 2:
            bytes.insert(at, bytes.mid(below(bytes.size()), 4 * length));
            break;
        case 3:
            bytes.insert(at, word);
            break;
        case 4:
            bytes.replace(at, std::min(word.size(), bytes.size() - at), word);
            break;
        default:
            bytes.truncate(at);
        }
    }
    return bytes;
}

} // namespace

class MutationTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aParserKeepsItsPromisesOrRefuses_data() {
        QTest::addColumn<std::size_t>("target");
        QTest::addColumn<QString>("path");
        for (std::size_t target = 0; target < test::fuzzTargets().size(); ++target) {
            const QDir folder(test::sourcePath("tests/fuzz/inputs") / test::fuzzTargets()[target].name);
            QVERIFY2(!folder.isEmpty(), qPrintable(folder.path()));
            for (const QString& name : folder.entryList(QDir::Files)) {
                QTest::newRow(qPrintable(folder.dirName() + u'/' + name)) << target << folder.filePath(name);
            }
        }
    }

    void aParserKeepsItsPromisesOrRefuses() {
        QFETCH(const std::size_t, target);
        QFETCH(const QString, path);
        QFile file(path);
        QVERIFY(file.open(QIODevice::ReadOnly));
        const QByteArray whole = file.readAll();
        unsigned seed = 0;
        try {
            const auto feed = test::fuzzTargets()[target].feed;
            // An input that once showed a fault may be refused. The others lead the fuzzer into the parser.
            QVERIFY(feed(whole.toStdString()) || QFileInfo(path).fileName().startsWith(u"fault-"_s));
            for (seed = 1; seed <= mutantsOfAnInput; ++seed) {
                feed(mutant(whole, seed).toStdString());
            }
        } catch (const std::exception& fault) {
            QFAIL(qPrintable(u"mutant %1: %2"_s.arg(seed).arg(QString::fromUtf8(fault.what()))));
        }
    }
};

CHATTER_TEST(MutationTest)
#include "mutation_test.moc"
