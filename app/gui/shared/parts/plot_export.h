// Saves a plot as a picture or as its numbers.
#pragma once

#include <QString>

namespace chatter {

class NoticeBar;
class Plot;

/// In the format of the path's ending: png, svg, pdf or csv. The file is written off the window's
/// thread; a failure is told in `notices`.
void exportPlot(Plot& plot, const QString& path, NoticeBar& notices);

/// Asks for the file first.
void exportPlot(Plot& plot, NoticeBar& notices);

} // namespace chatter
