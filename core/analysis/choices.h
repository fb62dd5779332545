// Which detectors run, on which channels, and whether a source suits them.
#pragma once

#include "core/analysis/analysis.h"

namespace chatter {

/// The main one first, as allChoices() gives them.
void setChoices(AnalysisSettings& settings, const std::vector<DetectorChoice>& choices);

/// One that ran beside keeps its channels, and changes places with the main one.
void chooseMain(AnalysisSettings& settings, const std::string& method);

/// As allChoices(), but a method that takes any channels has none chosen. Roles keep theirs: they go by the
/// sensors' names, which the next recording is likely to share.
std::vector<DetectorChoice> choicesForAnotherSource(const AnalysisSettings& settings);

struct DetectorFit {
    std::vector<std::size_t> channels; ///< those it takes, in the order of its roles
    std::string problem;               ///< why it cannot work; then it takes none
};

struct SourceFit {
    std::vector<Channel> channels;
    std::map<std::string, DetectorFit, std::less<>> methods;

    /// Nothing wrong and no channels for a method that was not tried.
    [[nodiscard]] DetectorFit of(std::string_view method) const;
    /// How a choice refers to this channel: by name, so that it holds for the next source, unless that is
    /// unclear.
    [[nodiscard]] std::string wordFor(std::size_t channel) const;
    /// The channel that a name or a number stands for, if there is one.
    [[nodiscard]] std::optional<std::size_t> channelOf(const std::string& word) const;
};

/// Tries each chosen detector on the stream. Not for the window's thread, as detectors plan their FFTs.
SourceFit fitToSource(const StreamInfo& stream, const AnalysisSettings& settings);

} // namespace chatter
