// Plots for paper, whatever the window's theme.
#pragma once

namespace chatter {

struct Theme;

/// While it lives, theme() is the light one. The window is not restyled, so no event loop may run meanwhile.
class PaperTheme {
public:
    PaperTheme();
    PaperTheme(const PaperTheme&) = delete;
    PaperTheme& operator=(const PaperTheme&) = delete;
    ~PaperTheme();

private:
    const Theme* before_;
};

} // namespace chatter
