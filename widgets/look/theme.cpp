#include "widgets/look/theme.h"

#include "widgets/look/paper_theme.h"

#include <QApplication>
#include <QPalette>

#include <array>

namespace chatter {
namespace {

constexpr QColor rgb(int hex) {
    return {hex >> 16, (hex >> 8) & 0xff, hex & 0xff};
}

constexpr Theme dark{.window = rgb(0x0f1319),
                     .panel = rgb(0x181d26),
                     .field = rgb(0x232a36),
                     .border = rgb(0x364052),
                     .grid = rgb(0x272f3c),
                     .text = rgb(0xe6eaf0),
                     .mutedText = rgb(0x9aa6b8),
                     .accent = rgb(0x4da8ff),
                     .onAccent = rgb(0x06111f),
                     .good = rgb(0x17834b),
                     .danger = rgb(0xd92d33),
                     .caution = rgb(0xf2b134),
                     .neutral = rgb(0x3b4658),
                     .harmonic = rgb(0x45d0b5),
                     .second = rgb(0xf5a340),
                     .stableArea = rgb(0x2f7fc1),
                     .unstableArea = rgb(0xe9a23b),
                     .hopelessArea = rgb(0x5e2433)};
constexpr Theme light{.window = rgb(0xe9edf2),
                      .panel = rgb(0xffffff),
                      .field = rgb(0xffffff),
                      .border = rgb(0xbcc5d2),
                      .grid = rgb(0xe7ebf0),
                      .text = rgb(0x18202c),
                      .mutedText = rgb(0x566274),
                      .accent = rgb(0x1268cc),
                      .onAccent = rgb(0xffffff),
                      .good = rgb(0x17834b),
                      .danger = rgb(0xd1242b),
                      .caution = rgb(0xf2b134),
                      .neutral = rgb(0x5b687c),
                      .harmonic = rgb(0x0a8a72),
                      .second = rgb(0xc76a00),
                      .stableArea = rgb(0xcfe6f7),
                      .unstableArea = rgb(0xf2ab45),
                      .hopelessArea = rgb(0xb04a55)};

const Theme* current = &dark;

QPalette paletteOf(const Theme& colours) {
    QPalette palette(colours.field, colours.window);
    for (const auto role :
         {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, colours.text);
        palette.setColor(QPalette::Disabled, role, withAlpha(colours.mutedText, 150));
    }
    palette.setColor(QPalette::Base, colours.field);
    palette.setColor(QPalette::AlternateBase, colours.panel);
    palette.setColor(QPalette::ToolTipBase, colours.field);
    palette.setColor(QPalette::PlaceholderText, colours.mutedText);
    palette.setColor(QPalette::Highlight, colours.accent);
    palette.setColor(QPalette::HighlightedText, colours.onAccent);
    palette.setColor(QPalette::Link, colours.accent);
    return palette;
}

QString styleSheetOf(const Theme& colours) {
    QString sheet = QStringLiteral(R"(
        QPushButton, QLineEdit, QComboBox { background: @field; color: @text; border: 1px solid @border;
                                            border-radius: 5px; padding: 5px 8px }
        QPushButton { padding: 5px 12px }
        QPushButton:hover, QComboBox:hover, QLineEdit:hover { border-color: @muted }
        QPushButton:focus, QComboBox:focus, QLineEdit:focus { border-color: @accent }
        QPushButton[dropDown="true"] { padding: 5px 16px 5px 6px }
        QComboBox { padding-right: 12px; combobox-popup: 0 }
        QPushButton::menu-indicator, QComboBox::down-arrow { image: url(:/icons/chevron.svg); width: 12px; height: 12px }
        QPushButton::menu-indicator { subcontrol-position: right center; right: 7px }
        QComboBox QAbstractItemView::item { padding: 3px 4px }
        QComboBox::drop-down { border: none; width: 24px }
        QPushButton[primary="true"] { background: @accent; color: @onAccent; border-color: @accent; font-weight: bold }
        QPushButton[primary="true"]:focus { border-color: @text }
        QPushButton#record:checked { background: @danger; color: white; border-color: @danger }
        QPushButton#record:checked:focus { border-color: @text }
        QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0 }
        QPushButton:disabled, QComboBox:disabled { background: @window; color: @muted; border-color: @grid }
        QLineEdit[invalid="true"] { border-color: @danger }
        QPushButton#apply { background: white; color: #18202c; border: 3px solid white; border-radius: 8px;
                            font-weight: bold; font-size: 15pt; padding: 10px 22px }
        QPushButton#apply:focus, QPushButton#apply:hover { border-color: #18202c }
        QLabel[caption="true"], QStatusBar QLabel { color: @muted }
        QLabel[heading="true"] { font-weight: bold }
        QLabel[problem="true"] { border: none; border-left: 3px solid @danger; padding-left: 3px }
        QLabel[remark="true"] { background: @panel; border: none; border-left: 5px solid @caution; padding: 4px }
        QLabel#programLine { color: @muted; padding: 0 4px }
        QLabel#programLine[advises="true"] { color: @text; font-weight: bold }
        QCheckBox::indicator:unchecked { background: @field; border: 1px solid @muted; border-radius: 2px }
        QLineEdit:disabled { background: @window; border-color: @grid }
        QScrollArea QLineEdit, QScrollArea QComboBox { padding-top: 2px; padding-bottom: 2px }
        QLineEdit[cell="true"], QComboBox[cell="true"] { padding-left: 1px; padding-right: 1px; border-radius: 3px }
        QComboBox[cell="true"] { padding-left: 5px }
        QComboBox[cell="true"]::drop-down { width: 14px }
        QLabel[marked="true"] { background: @caution; color: #18202c; border-radius: 3px }
        QToolButton#fillPane { background: @panel; color: @text; border: 1px solid @border; border-radius: 4px }
        QToolButton#fillPane:hover { border-color: @accent }
        QToolButton[link="true"] { color: @accent; background: none; border: 1px solid transparent; border-radius: 4px }
        QToolButton[link="true"]:focus, QToolButton[link="true"]:hover { border-color: @accent }
        QSlider::groove { background: @border; height: 3px; border-radius: 1px }
        QSlider::handle { background: @accent; border: 2px solid @panel; width: 11px; margin: -6px 0; border-radius: 7px }
        QSlider::handle:focus, QSlider::handle:hover { border-color: @text }
        QTabWidget::pane { background: @panel; border: none }
        QTabBar::tab { color: @muted; padding: 6px 12px; border-bottom: 2px solid transparent }
        #stabilitySide QTabBar::tab { padding: 6px 8px }
        #stabilityDetails QTabBar::tab { padding: 6px 5px }
        QTabBar::tab:selected { color: @text; background: @panel; border-bottom-color: @accent }
        QTabBar::tab:selected:focus { background: @grid }
        QFrame#notice { background: @panel; border: 1px solid @caution; border-left-width: 5px }
        QFrame#machineBar { background: @panel; border-radius: 5px }
        QFrame#machineBar QPushButton, QFrame#machineBar QComboBox { padding-top: 3px; padding-bottom: 3px }
        QPushButton#machineMode { background: none; color: @muted; border-color: transparent; padding: 0 6px }
        QPushButton#machineMode:focus, QPushButton#machineMode:hover { border-color: @accent }
        QFrame#machineBar[alert="armed"] { background: @caution }
        QPushButton#machineMode[alert="armed"] { background: @caution; color: #18202c; font-weight: bold }
        QLabel[alert="armed"] { color: #18202c }
        QFrame#machineBar[alert="lost"] { background: @danger }
        QPushButton#machineMode[alert="lost"] { background: @danger; color: white; font-weight: bold }
        QLabel[alert="lost"] { color: white }
        QLabel#statusAlarm { background: @danger; color: white; font-weight: bold; padding: 0 6px }
        QSplitter::handle { background: @window }
        QMenuBar, QStatusBar, QToolBar#sideBar { background: @panel; border: none }
        QMenuBar::item:selected { background: @grid }
        QStatusBar::item { border: none }
        QToolBar#sideBar { padding: 6px 4px }
        QToolBar#sideBar QToolButton { color: @muted; border: 1px solid transparent; border-radius: 6px; padding: 6px }
        QToolBar#sideBar QToolButton:checked { color: @text; background: @grid }
        QToolBar#sideBar QToolButton:focus { border-color: @accent }
    )");
    const std::pair<const char*, QColor> names[] = {
        {"@window", colours.window},   {"@panel", colours.panel},    {"@field", colours.field},
        {"@border", colours.border},   {"@grid", colours.grid},      {"@text", colours.text},
        {"@muted", colours.mutedText}, {"@accent", colours.accent},  {"@onAccent", colours.onAccent},
        {"@danger", colours.danger},   {"@caution", colours.caution}};
    for (const auto& [name, colour] : names) {
        sheet.replace(QLatin1String(name), colour.name());
    }
    return sheet;
}

constexpr int mapSteps = 256;

using ColourMap = std::array<QRgb, mapSteps>;

/// Joins even samples by straight lines.
constexpr ColourMap joined(const std::array<int, 17>& samples) {
    constexpr int stride = mapSteps / 16;
    ColourMap colours{};
    for (int step = 0; step < mapSteps; ++step) {
        const auto sample = static_cast<std::size_t>(step / stride);
        const auto part = [&](int shift) {
            const int from = (samples[sample] >> shift) & 0xff;
            const int to = (samples[sample + 1] >> shift) & 0xff;
            return from + (to - from) * (step % stride) / stride;
        };
        colours[static_cast<std::size_t>(step)] = qRgb(part(16), part(8), part(0));
    }
    return colours;
}

/// Inferno (van der Walt and Smith, CC0).
constexpr ColourMap inferno =
    joined({0x000004, 0x0b0724, 0x210c4a, 0x3d0965, 0x57106e, 0x71196e, 0x8a226a, 0xa32c61, 0xbc3754,
            0xd24644, 0xe45a31, 0xf1731d, 0xf98e09, 0xfcac11, 0xf9cb35, 0xf2ea69, 0xfcffa4});
/// Cool to warm (Moreland, 2009).
constexpr ColourMap coolWarm =
    joined({0x3b4cc0, 0x4e68d8, 0x6282ea, 0x779af7, 0x8db0fe, 0xa3c2fe, 0xb9d0f9, 0xccd9ed, 0xdddcdc,
            0xecd3c5, 0xf5c4ac, 0xf7b093, 0xf4987a, 0xeb7d62, 0xdd5f4b, 0xca3b37, 0xb40426});

QRgb colourAt(const ColourMap& map, double level) {
    return map[level > 0.0 ? static_cast<std::size_t>(std::min(level, 1.0) * (mapSteps - 1)) : 0];
}

} // namespace

const Theme& theme() {
    return *current;
}

PaperTheme::PaperTheme(ThemeKind kind) : before_(current) {
    current = kind == ThemeKind::Light ? &light : &dark;
}

PaperTheme::~PaperTheme() {
    current = before_;
}

void applyTheme(ThemeKind kind) {
    current = kind == ThemeKind::Dark ? &dark : &light;
    qApp->setStyleSheet({});
    QApplication::setStyle(QStringLiteral("Fusion"));
    QApplication::setPalette(paletteOf(*current));
    qApp->setStyleSheet(styleSheetOf(*current));
}

QRgb levelColour(double level) {
    return colourAt(inferno, level);
}

QRgb divergingColour(double level) {
    return colourAt(coolWarm, level);
}

QColor seriesColour(std::size_t index) {
    // After Okabe and Ito.
    constexpr std::array<int, 6> colours{0xf0e442, 0x56b4e9, 0x00b988, 0xe88fc4, 0xff6a1f, 0xb0b0b0};
    return rgb(colours[index % colours.size()]);
}

QColor withAlpha(QColor colour, int alpha) {
    colour.setAlpha(alpha);
    return colour;
}

} // namespace chatter
