// Saves a plot as a picture or as its numbers.
#pragma once

#include "widgets/plot/plot_picture.h"

#include <functional>
#include <string>

class QObject;

namespace chatter {

class NoticeBar;

/// Off the window's thread, where `content` is called too. A failure is told in `notices`. While `asker`
/// lives, `done` is then told whether the file was written.
void writeInBackground(const QString& path, std::function<std::string()> content, NoticeBar& notices,
                       const QObject* asker = nullptr, std::function<void(bool written)> done = {});

/// What goes into a file of this name: png, svg, pdf or csv. Null for any other ending.
std::function<std::string()> contentOf(Plot& plot, const QString& path, const FigureStyle& style = {});

} // namespace chatter
