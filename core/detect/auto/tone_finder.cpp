#include "core/detect/auto/tone_finder.h"

#include "core/base/units.h"
#include "core/detect/auto/window_features.h"

namespace chatter::tones {
namespace {

// Five revolutions put five bins between harmonics: room for a tone between two main lobes. A window is
// no shorter than a shop's knocks and clicks, nor so long that the warning comes after the damage.
constexpr double windowRevolutions = 5.0;
// On a slow spindle the wait matters more, and four will do.
constexpr double slowWindowRevolutions = 4.0;
constexpr double slowWindow = 0.5;
constexpr double shortestWindow = 0.16;
constexpr double longestWindow = 2.0;
constexpr double windowWithoutSpeed = 0.25;
constexpr double fewestFrames = 160.0;
constexpr double mostFrames = 1 << 20;
// Of all channels together: 134 MB.
constexpr double mostSamples = 1 << 24;

// Only tools small enough for a fast spindle have modes above this. Leaving the rest out halves the work.
constexpr double highestChatterHz = 12'000.0;
constexpr double fastSpindleRpm = 15'000.0;

// A change of the given speed by more than this is another cut, once the spindle has had time to follow.
constexpr double newSpeed = 0.01;
constexpr double spindleSettling = 0.3;

// Up to this multiple of the tooth frequency, lobes are too far apart for chatter to come near a harmonic.
constexpr double lowToothOrders = 4.5;

std::size_t windowLength(const StreamInfo& stream, const CutConditions& conditions) {
    double seconds = windowWithoutSpeed;
    if (conditions.speedRpm) {
        const double revolution = 1.0 / spindleHz(*conditions.speedRpm);
        seconds = std::max(std::clamp(windowRevolutions * revolution, shortestWindow, slowWindow),
                           std::min(slowWindowRevolutions * revolution, longestWindow));
    }
    const double most = std::min(mostFrames, mostSamples / static_cast<double>(stream.channels.size()));
    return fastFftSize(
        static_cast<std::size_t>(std::lround(std::clamp(seconds * stream.rateHz, fewestFrames, most))));
}

/// Picks the lines worth describing, strongest first: a few of any kind, and a few more off the harmonics.
class Shortlist {
public:
    explicit Shortlist(const Scene& scene) : leastPower_(leastShare * scene.total()) {}

    bool takes(const PlacedLine& placed) {
        int& left = placed.background ? background_ : placed.harmonic ? harmonics_ : others_;
        return placed.line->power >= leastPower_ && left-- > 0;
    }

private:
    // A tone with less of the power than this is not what shakes the machine.
    static constexpr double leastShare = 4e-3;

    double leastPower_;
    int background_ = 1;
    int harmonics_ = 3;
    int others_ = 3;
};

/// A wave in step with the teeth leaves the chip as it was, so it cannot excite itself. That the line is in
/// step must follow from the given speed, now or before it changed, or from other lines.
bool isPlainlyForced(const PlacedLine& placed, const Scene& scene, double offGivenTeeth) {
    constexpr int enoughWitnesses = 4;
    const Spindle& spindle = scene.spindle();
    return placed.ofTeeth && spindle.given && spindle.measured && spindle.teeth > 1 &&
           placed.line->hz < lowToothOrders * spindle.hz * *spindle.teeth &&
           (placed.track->forced || offGivenTeeth < usualSlip || scene.witnesses(placed) >= enoughWitnesses);
}

/// With no speed given, any tone may be that of the teeth, unless other lines show a spindle that misses it,
/// or it has grown by itself.
bool mayBeTeeth(const PlacedLine& placed, const Scene& scene) {
    constexpr int enoughWitnesses = 3;
    constexpr double grownDb = 15.0;
    const LevelCourse& course = placed.track->course;
    return (placed.harmonic || scene.witnesses(placed) < enoughWitnesses) &&
           std::min(course.swellDb(), course.swellOverBreadthDb()) < grownDb;
}

void averageOverTrack(Track& track, FeatureValues& values) {
    const std::size_t hops = ++track.describedHops;
    const float ofWindow = 1.0F / static_cast<float>(std::min(hops, hopsPerWindow - 1));
    const float ofLasting = 1.0F / static_cast<float>(std::min(hops, Track::lastingHops));
    for (std::size_t index = 0; index < featureCount; ++index) {
        if (const Mean mean = featureKinds[index].mean; mean != Mean::None) {
            values[index] = track.recent[index] +=
                (mean == Mean::Window ? ofWindow : ofLasting) * (values[index] - track.recent[index]);
        }
    }
}

} // namespace

ToneFinder::ToneFinder(const StreamInfo& stream, const CutConditions& conditions)
    : stream_(stream), settledRpm_(conditions.speedRpm), startsInCut_(conditions.cutting) {
    for (const Channel& channel : stream.channels) {
        channels_.emplace_back(channel.unit);
    }
    spindle_.setConditions(conditions);
    resize(windowLength(stream, conditions));
}

void ToneFinder::push(const Block& block, const std::function<void(const HeardWindow&)>& onWindow) {
    window_->push(block, [&] {
        hearWindow();
        onWindow(heard_);
    });
    now_ = static_cast<double>(block.endIndex()) / stream_.rateHz;
}

void ToneFinder::setConditions(const CutConditions& conditions) {
    spindle_.setConditions(conditions);
    startsInCut_ = conditions.cutting;
    const std::optional<double> rpm = conditions.speedRpm;
    if (rpm && settledRpm_ ? std::abs(*rpm / *settledRpm_ - 1.0) <= newSpeed : rpm == settledRpm_) {
        return;
    }
    if (settledRpm_ && rpm) {
        settledAt_ = now_ + spindleSettling;
    }
    const bool otherBand = (rpm > fastSpindleRpm) != (settledRpm_ > fastSpindleRpm);
    settledRpm_ = rpm;
    const std::size_t wanted = windowLength(stream_, conditions);
    constexpr double usable = 0.15;
    if (otherBand ||
        std::abs(static_cast<double>(wanted) / static_cast<double>(window_->length()) - 1.0) > usable) {
        resize(wanted);
    }
}

void ToneFinder::resize(std::size_t length) {
    window_.emplace(stream_.channels.size(), length, length / hopsPerWindow);
    spectra_.emplace(stream_, length, settledRpm_ > fastSpindleRpm ? stream_.rateHz : highestChatterHz);
    for (ChannelView& channel : channels_) {
        channel.tracks.clear();
        channel.history = {};
    }
}

void ToneFinder::hearWindow() {
    const std::vector<Spectrum>& spectra = spectra_->measure(*window_);
    heard_.end = static_cast<double>(window_->endIndex()) / stream_.rateHz;
    heard_.duration = static_cast<double>(window_->length()) / stream_.rateHz;
    heard_.spindle = spindle_.update(spectra);
    heard_.speedGiven = settledRpm_.has_value();
    heard_.misfit = spindle_.misfit();
    heard_.settling = heard_.end - heard_.duration < settledAt_;
    heard_.clipped = std::ranges::any_of(spectra, &Spectrum::clipped);
    heard_.channels = channels_;
    heard_.tones.clear();
    for (std::size_t index = 0; index < spectra.size(); ++index) {
        hearChannel(index, spectra[index]);
    }
}

double ToneFinder::offGivenTeeth(const Line& line) const {
    return settledRpm_ ? std::abs(std::remainder(line.hz, spindleHz(*settledRpm_) *
                                                              heard_.spindle.teeth.value_or(1))) /
                             line.hz
                       : 0.0;
}

void ToneFinder::hearChannel(std::size_t index, const Spectrum& spectrum) {
    ChannelView& channel = channels_[index];
    channel.silent = spectrum.silent;
    if (spectrum.silent) {
        channel.tracks.clear();
        return;
    }
    if (heard_.settling) {
        // Another speed moves harmonics into a resonance, which is no growth.
        for (Track& track : channel.tracks) {
            track.course = {};
        }
    }
    Scene& scene = channel.scene;
    scene.take(spectrum, heard_.spindle, channel.tracks, channel.history.empty());
    channel.presence = channel.cut.update(scene, startsInCut_);
    channel.history.add(scene, channel.presence != Presence::Air);

    Shortlist shortlist(scene);
    for (const PlacedLine& placed : scene.lines()) {
        const double offGiven = offGivenTeeth(*placed.line);
        const bool forced = isPlainlyForced(placed, scene, offGiven);
        placed.track->forced = placed.track->forced || (forced && placed.track->settled());
        if (forced || placed.folded || placed.surelyHum || !shortlist.takes(placed)) {
            continue;
        }
        Tone& tone = heard_.tones.emplace_back(
            index, *placed.line, decibels(placed.line->power, scene.strongestForced(placed, false)),
            placed.ofTeeth);
        tone.mayBeTeeth = !heard_.speedGiven && mayBeTeeth(placed, scene);
        describeLoudness(placed, scene, tone.features);
        describePlace(placed, scene, tone.features);
        describeCompany(placed, scene, tone.features);
        describeCut(placed, scene, tone.features);
        channel.history.describe(placed, scene, tone.features);
        tone.features.set(Feature::OffGivenToothHarmonic, offGiven);
        tone.features.set(Feature::SpeedChange, spindle_.change());
        tone.features.set(Feature::InCut, channel.presence == Presence::Cut ? 1.0 : 0.0);
        tone.features.set(Feature::ToldCutting,
                          startsInCut_ && channel.presence == Presence::Cut ? 1.0 : 0.0);
        averageOverTrack(*placed.track, tone.features);
    }
}

} // namespace chatter::tones
