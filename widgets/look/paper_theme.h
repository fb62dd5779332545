// Plots for paper, whatever the window's theme.
#pragma once

#include "widgets/look/theme.h"

namespace chatter {

/// While it lives, theme() is this one. The window is not restyled, so no event loop may run meanwhile.
class PaperTheme {
public:
    explicit PaperTheme(ThemeKind kind = ThemeKind::Light);
    PaperTheme(const PaperTheme&) = delete;
    PaperTheme& operator=(const PaperTheme&) = delete;
    ~PaperTheme();

private:
    const Theme* before_;
};

} // namespace chatter
