#include "core/gcode/program_text.h"

#include "core/base/text.h"
#include "core/process/engagement.h"

#include <fmt/format.h>

#include <cmath>

namespace chatter {
namespace {

constexpr std::size_t commentWidth = 64;
/// The way down after the spindle starts takes this long, for controls that do not wait for its speed. It
/// stands in for G4, whose P is seconds on some controls and milliseconds on others.
constexpr double spinUpSeconds = 4.0;

/// Only what means nothing to any control. Brackets, % and ; end a comment or a program, a colon starts one
/// on a Fanuc, and Grbl acts on ! ? ~ and any byte above ASCII wherever it stands.
std::string harmlessText(std::string_view text) {
    std::string kept;
    for (const char letter : lowerCase(text)) {
        if (letter >= 'a' && letter <= 'z') {
            kept += static_cast<char>(letter - 'a' + 'A');
        } else if (std::string_view("0123456789.,+-/=").find(letter) != std::string_view::npos) {
            kept += letter;
        } else if (const char gap = static_cast<unsigned char>(letter) < 0x80 ? ' ' : '-';
                   !kept.ends_with(gap)) {
            kept += gap;
        }
    }
    return std::string(trimmed(kept));
}

class ProgramWriter {
public:
    ProgramWriter(const Setup& setup, const BlockLayout& layout, bool inches)
        : setup_(setup), layout_(layout), inches_(inches), safeHeight_(inches ? inch : 25.0 * millimetre) {}

    std::string write(std::optional<int> toolNumber) && {
        line("%");
        describe(toolNumber);
        line(inches_ ? "G20" : "G21");
        // G61 keeps a control from rounding the corners of a stroke into the block.
        line("G17 G40 G54 G61 G80 G90 G94");
        if (toolNumber) {
            line(fmt::format("T{} M6", *toolNumber));
            line(fmt::format("G0 G43 Z{} H{}", number(safeHeight_), *toolNumber));
        }
        for (std::size_t index = 0; index < layout_.passes.size(); ++index) {
            writePass(index);
        }
        line("M30");
        line("%");
        return std::move(text_);
    }

private:
    void line(std::string_view words) { text_.append(words).append("\n"); }

    /// Of our own words, in as many lines as they need.
    void comment(std::string_view words) {
        const std::string plain = harmlessText(words);
        for (std::string_view rest = plain; !rest.empty();) {
            const std::size_t end = rest.size() <= commentWidth ? rest.size() : rest.rfind(' ', commentWidth);
            line(fmt::format("({})", rest.substr(0, end)));
            rest = end < rest.size() ? rest.substr(end + 1) : "";
        }
    }

    /// With a decimal point, without which a Fanuc counts in its smallest steps.
    [[nodiscard]] std::string number(double length) const {
        std::string text = fmt::format("{:.{}f}", length / (inches_ ? inch : millimetre), inches_ ? 4 : 3);
        text.resize(std::max(text.find_last_not_of('0') + 1, text.find('.') + 2));
        return text == "-0.0" ? "0.0" : text;
    }

    [[nodiscard]] std::string size(double length) const { return number(length) + (inches_ ? " in" : " mm"); }

    [[nodiscard]] std::string feed(double speed) const {
        // Controls take two decimals fewer in a feed.
        const double step = 100.0 * coordinateStep(inches_);
        return number(step * std::max(1.0, std::round(speed * secondsPerMinute / step)));
    }

    void describe(std::optional<int> toolNumber) {
        const Engagement cutter = engagementOf(setup_);
        const Stock& stock = layout_.stock;
        comment("ChatterScope test cuts");
        // On one line behind our own word, as LinuxCNC obeys a comment that begins with MSG, LOGOPEN and
        // more.
        comment(("Setup " + harmlessText(setup_.name)).substr(0, commentWidth));
        comment("Check this program, and run it above the block first. It knows nothing of your vice, clamps "
                "or travels.");
        comment(fmt::format("Block X {} by Y {} by Z {}", number(stock.length), number(stock.width),
                            size(stock.height)));
        comment("Origin G54 at the front left corner of the top face. The block lies in +X, +Y and -Z.");
        comment(fmt::format("Its top must stand {} or more above the jaws. Keep X {} to {} free.",
                            size(layout_.deepest + toolClearance),
                            number(std::min(layout_.fromX, layout_.toX) - cutter.diameter.value() / 2.0),
                            number(std::max(layout_.fromX, layout_.toX) + cutter.diameter.value() / 2.0)));
        comment(fmt::format("The tool travels at Z {}. No clamp may reach that high.", number(safeHeight_)));
        comment(fmt::format("Tool diameter {}, flutes {}, corner radius {}", size(cutter.diameter.value()),
                            cutter.edges, number(cutter.shape.cornerRadius)));
        comment(fmt::format("Flutes longer than {}{}", size(layout_.deepest),
                            setup_.tool.stickOut ? ", stick-out " + size(*setup_.tool.stickOut) : ""));
        comment(toolNumber
                    ? fmt::format("Length offset H{0} must be that of T{0}.", *toolNumber)
                    : "Load the tool first. Z0 must hold for its tip with the length offset that is active.");
        const std::string_view way =
            cutter.direction == CutDirection::Down ? "Climb milling" : "Conventional milling";
        comment(fmt::format("{}, {} wide. No coolant is switched on.",
                            cutter.sweptWidth < cutter.diameter ? way : "Slots",
                            size(cutter.sweptWidth.value())));
        comment("Set the overrides to 100 percent. A pass may chatter, so be ready to stop the feed.");
    }

    /// It assumes nothing of where the tool is, which may have been jogged during a stop.
    void cut(std::span<const Stroke> strokes) {
        line(fmt::format("G90 G0 Z{}", number(safeHeight_)));
        line(fmt::format("S{:.0f} M3", strokes.front().speedRpm));
        for (const Stroke& stroke : strokes) {
            const double gentle = (safeHeight_ + stroke.bottom) / spinUpSeconds;
            line(fmt::format("G0 X{} Y{}", number(layout_.fromX), number(stroke.y)));
            line(fmt::format("G1 Z{} F{}", number(-stroke.bottom), feed(gentle)));
            line(fmt::format("G1 X{} F{}", number(layout_.toX), feed(stroke.feed)));
            line(fmt::format("G0 Z{}", number(safeHeight_)));
        }
        line("M5");
    }

    void writePass(std::size_t index) {
        const PlacedPass& pass = layout_.passes[index];
        if (index > 0) {
            line("M0");
        }
        comment(fmt::format("Pass {} of {}, {:.0f} rpm, {} deep", index + 1, layout_.passes.size(),
                            pass.stroke.speedRpm, size(pass.stroke.bottom)));
        comment(fmt::format("{:.0f} percent likely to be stable", std::floor(pass.cut.chance / percent)));
        cut({&pass.stroke, 1});
        comment(fmt::format("Note whether pass {} chattered", index + 1));
        if (!pass.clearing.empty()) {
            line("M0");
            comment(fmt::format("No test. Light cuts clear the step, to {} deep",
                                size(pass.clearing.back().bottom)));
            cut(pass.clearing);
        }
    }

    const Setup& setup_;
    const BlockLayout& layout_;
    bool inches_;
    double safeHeight_;
    std::string text_;
};

} // namespace

std::string programText(const Setup& setup, const BlockLayout& layout, bool inches,
                        std::optional<int> toolNumber) {
    return ProgramWriter(setup, layout, inches).write(toolNumber);
}

} // namespace chatter
