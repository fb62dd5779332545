#include "core/detect/analysis_settings.h"

namespace chatter {

std::vector<DetectorChoice> allChoices(const AnalysisSettings& settings) {
    std::vector<DetectorChoice> choices{{settings.method, settings.channels}};
    choices.insert(choices.end(), settings.beside.begin(), settings.beside.end());
    return choices;
}

} // namespace chatter
