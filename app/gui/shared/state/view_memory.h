// How each setup's chart was last seen, where that was not saved in its file. Kept in the window's settings.
#pragma once

#include "core/setup_file/setup_notes.h"

#include <QString>

namespace chatter {

/// `origin` is the setup's file or the example's name, and `saved` the view that this holds.
void keepView(const QString& origin, const ChartView& saved, const ChartView& view);

/// `saved`, unless another was kept since the file got that. One of a newer format is not used.
ChartView keptView(const QString& origin, const ChartView& saved);

} // namespace chatter
