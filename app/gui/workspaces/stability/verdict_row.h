// The buttons by which a user says how a cut went, and a field for its tone.
#pragma once

#include "core/base/observation.h"

#include <QString>

#include <functional>

class QWidget;

namespace chatter {

/// `cut` names it for a screen reader. `take` is given the outcome and the tone.
QWidget* createVerdictRow(const QString& cut, const std::function<void(Observation)>& take);

} // namespace chatter
