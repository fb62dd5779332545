#include "app/cli/picture_options.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

/// Whether the option is the second of its two words.
bool secondOf(const Arguments& arguments, std::string_view name, std::string_view first,
              std::string_view second) {
    const std::string word = arguments.text(name).value_or(std::string(first));
    if (word != first && word != second) {
        throw UsageError(fmt::format("{} takes {} or {}, not \"{}\"", name, first, second, word));
    }
    return word == second;
}

QSizeF pictureSizeOf(const std::string& given) {
    const std::string lower = lowerCase(given);
    const std::vector<std::string_view> sides = split(lower, 'x');
    const auto side = [&](std::size_t index) {
        const std::optional<double> length = sides.size() == 2 ? parseNumber(sides[index]) : std::nullopt;
        if (!length || *length < figureSidesMm.low || *length > figureSidesMm.high) {
            throw UsageError(fmt::format("--size {}: give WxH in mm, such as 160x90, each from {:g} to {:g}",
                                         given, figureSidesMm.low, figureSidesMm.high));
        }
        return *length;
    };
    return {side(0), side(1)};
}

} // namespace

std::optional<PictureFormat> pictureFormatOf(const std::filesystem::path& file) {
    const std::string ending = lowerCase(file.extension().string());
    return ending.empty() ? std::nullopt : pictureFormat(ending.substr(1));
}

std::vector<Option> withPictureOptions(std::vector<Option> own) {
    const FigureStyle usual;
    own.insert(own.end(),
               {{"--style", "map|lines", "A chart in colours (the default), or in vector lines alone"},
                {"--size", "WxH",
                 fmt::format("Of the picture, in mm; the default is {:g}x{:g}", usual.sizeMm.width(),
                             usual.sizeMm.height())},
                {"--title", "TEXT", "Of the picture, in place of its own"},
                {"--font", "NAME", "The picture's typeface"},
                {"--font-size", "PT",
                 fmt::format("In points; the default is {:g}, or less in a small picture", usual.fontPoints)},
                {"--theme", "light|dark", "The picture's colours; the default is light"},
                {"--units", "mm|inch", "Of the picture's axes. Options stay in mm"}});
    return own;
}

PictureLook pictureLookOf(const Arguments& arguments, bool drawsPicture) {
    for (const Option& option : withPictureOptions({})) {
        if (!drawsPicture && arguments.has(option.name)) {
            throw UsageError(
                fmt::format("{} is for a picture; leave it out, or write a .png, .svg or .pdf", option.name));
        }
    }
    PictureLook look;
    look.inLines = secondOf(arguments, "--style", "map", "lines");
    look.inches = secondOf(arguments, "--units", "mm", "inch");
    FigureStyle& style = look.style;
    style.dark = secondOf(arguments, "--theme", "light", "dark");
    if (const std::optional<std::string> size = arguments.text("--size")) {
        style.sizeMm = pictureSizeOf(*size);
    }
    if (const std::optional<std::string> title = arguments.text("--title")) {
        style.title = QString::fromStdString(*title).simplified();
    }
    style.font = QString::fromStdString(arguments.text("--font").value_or(style.font.toStdString()));
    style.fontPoints =
        arguments.number("--font-size").value_or(std::min(style.fontPoints, largestFontPoints(style.sizeMm)));
    if (style.fontPoints < figureFontPoints.low || style.fontPoints > largestFontPoints(style.sizeMm)) {
        throw UsageError(fmt::format("--font-size takes {:g} to {:g} points in a picture of this size",
                                     figureFontPoints.low, largestFontPoints(style.sizeMm)));
    }
    return look;
}

} // namespace chatter
