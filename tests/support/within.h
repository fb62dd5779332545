// Checks of a number that say, when they fail, what was found and what was expected.
#pragma once

#include <QTest>

#include <cmath>

#define VERIFY_NEAR(found, expected, distance)                                                               \
    QVERIFY2(std::abs((found) - (expected)) < (distance),                                                    \
             qPrintable(QStringLiteral("%1 for %2").arg(found).arg(expected)))

#define VERIFY_WITHIN(found, expected, share) VERIFY_NEAR(found, expected, (share) * std::abs(expected))
