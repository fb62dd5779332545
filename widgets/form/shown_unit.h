// The unit in which the window shows a value of a setup file.
#pragma once

#include "core/base/units.h"

#include <QString>

#include <string_view>

namespace chatter {

struct ShownUnit {
    QString name;
    double size = 1.0; ///< in the file's unit
};

inline ShownUnit shownUnit(std::string_view unit, bool inches) {
    if (inches && unit.starts_with("mm")) {
        return {QStringLiteral("in") + QString::fromUtf8(unit.substr(2)), inch / millimetre};
    }
    if (inches && unit == "m/min") {
        return {QStringLiteral("ft/min"), 12.0 * inch};
    }
    return {QString::fromUtf8(unit)};
}

} // namespace chatter
