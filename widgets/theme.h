// The colours of the window and of every plot, light and dark.
#pragma once

#include <QColor>

namespace chatter {

struct Theme {
    QColor window, panel, field, border, grid;
    QColor text, mutedText, accent, onAccent;
    QColor good, danger, caution, neutral; ///< fills for states; white reads on all but caution
    QColor harmonic;                       ///< spindle and tooth marks
};

enum class ThemeKind { Dark, Light };

const Theme& theme();

/// Restyles the whole application; plots follow by themselves.
void applyTheme(ThemeKind kind);

/// The colour for 0 to 1 on a map whose lightness rises evenly, and which colour-blind eyes can read.
QRgb levelColour(double level);

QColor withAlpha(QColor colour, int alpha);

} // namespace chatter
