// The colours of the window and of every plot, light and dark.
#pragma once

#include <QColor>

namespace chatter {

struct Theme {
    QColor window, panel, field, border, grid;
    QColor text, mutedText, accent, onAccent;
    QColor good, danger, caution, neutral;         ///< fills for states; white reads on all but caution
    QColor harmonic;                               ///< spindle and tooth marks
    QColor second;                                 ///< a second curve beside the accent
    QColor stableArea, unstableArea, hopelessArea; ///< of a chart; they differ in lightness too
};

enum class ThemeKind { Dark, Light };

const Theme& theme();

/// Restyles the whole application; plots follow by themselves.
void applyTheme(ThemeKind kind);

/// The colour for 0 to 1 on a map whose lightness rises evenly, and which colour-blind eyes can read.
QRgb levelColour(double level);

/// The same for a signed value: blue at 0, light grey at one half, red at 1.
QRgb divergingColour(double level);

/// For the curves of a family, which colour-blind eyes can tell apart. They repeat after six.
QColor seriesColour(std::size_t index);

QColor withAlpha(QColor colour, int alpha);

} // namespace chatter
