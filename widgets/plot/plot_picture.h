// A plot as a figure for a paper or a wall.
#pragma once

#include "core/base/interval.h"

#include <QImage>
#include <QString>

#include <optional>
#include <string_view>

namespace chatter {

class Plot;

enum class PictureFormat { Png, Svg, Pdf };

/// The format of a file with this ending, given in lower case and without the dot.
std::optional<PictureFormat> pictureFormat(std::string_view ending);

inline constexpr Interval figureSidesMm{40.0, 2000.0};
inline constexpr Interval figureFontPoints{4.0, 100.0};

struct FigureStyle {
    QSizeF sizeMm{160.0, 90.0};
    QString font = QStringLiteral("sans-serif");
    double fontPoints = 9.0; ///< lines and marks grow with it
    bool dark = false;
    std::optional<QString> title; ///< else the plot's own heading
    QString caption;
};

/// The size of letters, in half points, that still leaves room for a plot.
double largestFontPoints(QSizeF sizeMm);

/// The range in view, without what belongs to the screen alone. It depends on no screen's size or resolution.
QByteArray plotPicture(Plot& plot, PictureFormat format, const FigureStyle& style = {});
QImage plotImage(Plot& plot, const FigureStyle& style, double pixelsPerMm);

} // namespace chatter
