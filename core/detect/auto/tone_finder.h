// The stages before the scorer: windows, spectra, the spindle, tracks, and the features of each tone that
// could be chatter. The detector and its training both run this.
#pragma once

#include "core/detect/auto/channel_history.h"
#include "core/detect/auto/channel_spectra.h"
#include "core/detect/auto/cut_presence.h"
#include "core/detect/auto/spindle_fit.h"

namespace chatter::tones {

struct Tone {
    std::size_t channel = 0;
    Line line;
    double overHarmonicsDb = 0.0;
    bool ofTeeth = false;    ///< it lies on a harmonic of the tooth frequency
    bool mayBeTeeth = false; ///< only the speed could tell, so it can raise no alarm
    FeatureValues features{};
};

/// One channel, as it was last heard.
struct ChannelView {
    explicit ChannelView(std::string_view unit) : cut(unit) {}

    bool silent = true;
    Presence presence = Presence::Air;
    Scene scene; ///< unless it is silent
    std::vector<Track> tracks;
    ChannelHistory history;
    CutPresence cut;
};

struct HeardWindow {
    double end = 0.0;
    double duration = 0.0;
    Spindle spindle;
    bool speedGiven = false; ///< even if the lines contradict it, and `spindle` is another
    std::optional<Misfit> misfit;
    bool settling = false; ///< the given speed has just changed
    bool clipped = false;
    std::span<const ChannelView> channels;
    std::vector<Tone> tones;
};

/// Each channel is followed by itself, so that none can hide another's chatter. They share the spindle.
class ToneFinder {
public:
    ToneFinder(const StreamInfo& stream, const CutConditions& conditions);

    /// Calls `onWindow` for each window that the block completes.
    void push(const Block& block, const std::function<void(const HeardWindow&)>& onWindow);
    void setConditions(const CutConditions& conditions);

private:
    void resize(std::size_t length);
    void hearWindow();
    /// Its distance from the harmonics of the teeth at the given speed, over its frequency.
    [[nodiscard]] double offGivenTeeth(const Line& line) const;
    void hearChannel(std::size_t index, const Spectrum& spectrum);

    StreamInfo stream_;
    std::optional<SlidingWindow> window_;
    std::optional<ChannelSpectra> spectra_;
    SpindleFit spindle_;
    std::vector<ChannelView> channels_;
    HeardWindow heard_;
    std::optional<double> settledRpm_;
    bool startsInCut_ = false;
    double settledAt_ = -1.0;
    double now_ = 0.0;
};

} // namespace chatter::tones
