// A plot as the bytes of a picture file.
#pragma once

#include <QByteArray>

namespace chatter {

class Plot;

enum class PictureFormat { Png, Svg, Pdf };

/// As it is on the screen, at a size fit for a report.
QByteArray plotPicture(Plot& plot, PictureFormat format);

} // namespace chatter
