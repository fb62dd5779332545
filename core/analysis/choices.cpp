#include "core/analysis/choices.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <algorithm>

namespace chatter {

void setChoices(AnalysisSettings& settings, const std::vector<DetectorChoice>& choices) {
    settings.method = choices.front().method;
    settings.channels = choices.front().channels;
    settings.beside.assign(choices.begin() + 1, choices.end());
}

void chooseMain(AnalysisSettings& settings, const std::string& method) {
    std::vector<DetectorChoice> choices = allChoices(settings);
    const auto running = std::ranges::find(choices, method, &DetectorChoice::method);
    if (running == choices.end()) {
        choices.front() = {method};
    } else {
        std::iter_swap(choices.begin(), running);
    }
    setChoices(settings, choices);
}

std::vector<DetectorChoice> choicesForAnotherSource(const AnalysisSettings& settings) {
    std::vector<DetectorChoice> choices = allChoices(settings);
    for (DetectorChoice& choice : choices) {
        if (detectorMethod(choice.method).roles.empty()) {
            choice.channels.clear();
        }
    }
    return choices;
}

DetectorFit SourceFit::of(std::string_view method) const {
    const auto found = methods.find(method);
    return found == methods.end() ? DetectorFit() : found->second;
}

std::string SourceFit::wordFor(std::size_t channel) const {
    const std::string& name = channels[channel].name;
    const bool clear = std::ranges::count(channels, name, &Channel::name) == 1 && !parseNumber(name);
    return clear ? name : std::to_string(channel + 1);
}

std::optional<std::size_t> SourceFit::channelOf(const std::string& word) const {
    for (std::size_t channel = 0; channel < channels.size(); ++channel) {
        if (word == wordFor(channel) || word == std::to_string(channel + 1)) {
            return channel;
        }
    }
    return std::nullopt;
}

SourceFit fitToSource(const StreamInfo& stream, const AnalysisSettings& settings) {
    SourceFit fit{.channels = stream.channels};
    for (const DetectorChoice& choice : allChoices(settings)) {
        DetectorFit& result = fit.methods[choice.method];
        try {
            result.channels = Analysis(stream, {.method = choice.method,
                                                .channels = choice.channels,
                                                .conditions = settings.conditions,
                                                .profile = settings.profile})
                                  .channels();
        } catch (const UsageError& error) {
            result.problem = error.what();
        }
    }
    return fit;
}

} // namespace chatter
