// Core's messages, put into words at the edge.
#include "core/base/error.h"
#include "core/wording/advice.h"
#include "tests/support/test_table.h"
#include "widgets/look/sentence_text.h"

#include <QTest>
#include <QTranslator>

using namespace chatter;
using namespace Qt::StringLiterals;

namespace {

constexpr Phrase<Length, double> cutAt{"cut {:g} {mm} at {:.0f} rpm"};

class German : public QTranslator {
public:
    [[nodiscard]] bool isEmpty() const override { return false; }
    QString translate(const char* context, const char* source, const char* /*note*/,
                      int /*count*/) const override {
        return QByteArray(context) == "chatter::say" && QByteArray(source) == cutAt.pattern
                   ? u"bei {1:.0f} U/min {0:g} {mm} tief"_s
                   : QString();
    }
};

} // namespace

class SentenceTextTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void lengthsFollowTheUnitsAtAnyDepthOfNesting() {
        const Message message = say::stableBetween({0.0127}, say::ofDepth({0.0254}));
        QCOMPARE(inWords(message, false), u"Stable at this speed from 12.7 to 25.4 mm.");
        QCOMPARE(inWords(message, true), u"Stable at this speed from 0.5 to 1 in.");
    }

    void anErrorKeepsItsQuantitiesAndIsEnglishForScripts() {
        const UsageError error(cutAt({0.0254}, 6000.0));
        QCOMPARE(error.what(), "cut 25.4 mm at 6000 rpm");
        QCOMPARE(inWords(messageOf(error), true), u"cut 1 in at 6000 rpm");
    }

    void aUsersTextIsNoQuantityAndNoPattern() {
        constexpr Phrase<std::string> cannotOpen{"cannot open {}"};
        QCOMPARE(inWords(cannotOpen("25.4 mm {mm} {}.toml"), true), u"cannot open 25.4 mm {mm} {}.toml");
    }

    void aTranslationMayReorderTheValues() {
        German german;
        QCoreApplication::installTranslator(&german);
        QCOMPARE(inWords(cutAt({0.0254}, 6000.0), true), u"bei 6000 U/min 1 in tief");
        QCOMPARE(english(cutAt({0.0254}, 6000.0)), "cut 25.4 mm at 6000 rpm");
    }
};

CHATTER_TEST(SentenceTextTest)
#include "sentence_text_test.moc"
