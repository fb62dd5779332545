// What the commands that draw a picture have in common.
#pragma once

#include "app/cli/command.h"
#include "widgets/plot/plot_picture.h"

namespace chatter {

/// By its ending.
std::optional<PictureFormat> pictureFormatOf(const std::filesystem::path& file);

std::vector<Option> withPictureOptions(std::vector<Option> own);

struct PictureLook {
    FigureStyle style;
    bool inLines = false;
    bool inches = false;
};

/// Throws UsageError, also for any of those options if no picture is drawn.
PictureLook pictureLookOf(const Arguments& arguments, bool drawsPicture);

} // namespace chatter
