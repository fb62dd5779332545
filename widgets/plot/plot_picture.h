// A plot as the bytes of a picture file.
#pragma once

#include <QByteArray>

#include <optional>
#include <string_view>

namespace chatter {

class Plot;

enum class PictureFormat { Png, Svg, Pdf };

/// The format of a file with this ending, given in lower case and without the dot.
std::optional<PictureFormat> pictureFormat(std::string_view ending);

/// As it is on the screen, at a size fit for a report.
QByteArray plotPicture(Plot& plot, PictureFormat format);

} // namespace chatter
