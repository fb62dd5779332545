// What the commands that take a list of labelled cuts share.
#pragma once

#include "app/cli/command.h"
#include "core/analysis/analysis.h"
#include "core/calibrate/calibration.h"
#include "core/formats/reader.h"

namespace chatter {

/// LIST
Option cutListOption();

/// --channels overrules the row's own. --rate and --group serve if it gives none.
void completeCut(LabelledCut& cut, const DetectorChoice& choice, const ReadOptions& options);

} // namespace chatter
