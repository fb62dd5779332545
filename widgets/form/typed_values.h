// Reads numbers as people type them: 12, 0,5, 1e7, 1/2, 1 1/4, 12mm, 0.5".
#pragma once

#include "widgets/look/units.h"

#include <vector>

namespace chatter {

/// With a decimal point or comma. Nothing for what may hold a thousands separator.
std::optional<double> typedNumber(QString word);

struct TypedValues {
    std::vector<double> values; ///< in SI
    QString problem;            ///< if not empty, why there are none
};

/// Blanks or semicolons part a list. A number with no unit is in `shown`. With `whole`, in SI, a percentage
/// is a share of that.
TypedValues typedValues(QString text, const SizedUnit& shown, std::optional<double> whole = {});

} // namespace chatter
