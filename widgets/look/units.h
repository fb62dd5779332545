// The units in which the window shows quantities, and those that its fields understand.
#pragma once

#include "core/process/keys.h"

#include <QString>

#include <optional>
#include <string_view>

namespace chatter {

struct SizedUnit {
    QString name;
    double size = 1.0; ///< in SI
    QString inColumn;  ///< as the end of a column's name

    /// Of a value in SI: in three digits, or whole, and never with an exponent.
    [[nodiscard]] QString number(double value) const;
    /// The same, with the unit's name.
    [[nodiscard]] QString text(double value) const;
};

/// The metric unit of this name, such as "kW", or in inches what a shop has in its place.
SizedUnit shownUnit(std::string_view metric, bool inches);
SizedUnit shownUnit(const SetupKey& key, bool inches);

SizedUnit lengthUnit(bool inches);
SizedUnit smallLengthUnit(bool inches);
SizedUnit forceUnit(bool inches);
SizedUnit removalUnit(bool inches);

/// In SI, of a unit as people type it. Nothing unless it measures the same as the unit named `shown`.
std::optional<double> sizeOfTypedUnit(const QString& typed, const QString& shown);

} // namespace chatter
