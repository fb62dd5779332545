#include "tests/support/test_table.h"
#include "tests/support/within.h"
#include "widgets/form/typed_values.h"

#include <QTest>

using namespace chatter;

class TypedValuesTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void reads_data() {
        QTest::addColumn<QString>("unit");
        QTest::addColumn<bool>("inches");
        QTest::addColumn<double>("inSi");
        QTest::newRow("0,5") << "mm" << false << 0.0005;
        QTest::newRow("1/2") << "mm" << true << 0.0127;
        QTest::newRow("1 1/4") << "mm" << true << 0.03175;
        QTest::newRow("1-1/4\"") << "mm" << false << 0.03175;
        QTest::newRow("⅜ in") << "mm" << false << 0.009525;
        QTest::newRow(".002") << "mm" << true << 5.08e-5;
        QTest::newRow("12mm") << "mm" << true << 0.012;
        QTest::newRow("3 thou") << "mm" << false << 7.62e-5;
        QTest::newRow("300 sfm") << "m/min" << false << 1.524;
        QTest::newRow("60 IPM") << "mm/min" << false << 0.0254;
        QTest::newRow("1") << "kW" << true << 745.69987;
        QTest::newRow("100 ksi") << "N/mm²" << false << 6.894757e8;
        QTest::newRow("2e7 N/m") << "N/µm" << false << 2e7;
    }
    void reads() {
        QFETCH(const QString, unit);
        QFETCH(const bool, inches);
        QFETCH(const double, inSi);
        const TypedValues typed =
            typedValues(QString::fromUtf8(QTest::currentDataTag()), shownUnit(unit.toStdString(), inches));
        QVERIFY2(typed.values.size() == 1, qPrintable(typed.problem));
        VERIFY_WITHIN(typed.values.front(), inSi, 1e-6);
    }

    void refuses() {
        for (const char* text : {"1/0", "1 3/2", "10,000", "12 kW", "1.2.3", "deep", "1/", "50%"}) {
            const TypedValues typed = typedValues(QString::fromUtf8(text), lengthUnit(false));
            QVERIFY2(typed.values.empty() && !typed.problem.isEmpty(), text);
        }
    }
};

CHATTER_TEST(TypedValuesTest)
#include "typed_values_test.moc"
