#include "core/detect/auto/auto_detector.h"

#include "core/base/units.h"
#include "core/detect/auto/all_clear.h"
#include "core/detect/auto/persistence.h"
#include "core/detect/auto/scorer.h"
#include "core/detect/auto/swing_judge.h"
#include "core/detect/auto/tone_choice.h"
#include "core/detect/signal_fault.h"

namespace chatter {
namespace {

using namespace tones;

constexpr double periodicCost = 4.0;

class AutoDetector final : public Detector {
public:
    AutoDetector(const StreamInfo& stream, const CutConditions& conditions)
        : rateHz_(stream.rateHz), finder_(stream, conditions), swing_(stream), choice_(stream) {
        swing_.setConditions(conditions);
    }

    void push(const Block& block, std::vector<Reading>& readings) override {
        swing_.push(block);
        finder_.push(block, [&](const HeardWindow& heard) { readings.push_back(judge(heard)); });
    }

    void setConditions(const CutConditions& conditions) override {
        finder_.setConditions(conditions);
        swing_.setConditions(conditions);
    }

private:
    Reading judge(const HeardWindow& heard) {
        const Spindle& spindle = heard.spindle;
        const bool silent = std::ranges::all_of(heard.channels, &ChannelView::silent);
        const bool tooSlow = spindle.given && rateHz_ < fewestSamplesPerRevolution * spindle.hz;
        Reading reading{.time = heard.end, .features = Features(4)};
        if (spindle.measured && spindle.given) {
            reading.speedRpm = spindle.hz * secondsPerMinute;
        }
        reading.misfit = heard.misfit;
        weighTones(heard, reading);
        if (silent || tooSlow || heard.settling) {
            persistence_.restart();
        }
        if (persistence_.alarm()) {
            reading.state = CutState::Chatter;
            reading.chatterHz = choice_.hz();
            reading.onset = onset_;
            reading.lastHeard = lastHeard_;
        } else {
            allClear_.judge(heard, persistence_, reading);
            reading.indicator = std::min(reading.indicator, std::lerp(0.5, 0.98, persistence_.evidence()));
        }
        if (silent) {
            markNoSignal(reading);
        } else if (tooSlow) {
            doubt(reading, "rate-too-low", say::rateTooLow());
        } else if (heard.clipped) {
            markClipping(reading);
        } else if (heard.settling) {
            doubt(reading, "speed-changing", say::speedIsChanging());
        }
        swing_.reviseAllClear(heard, reading);
        return reading;
    }

    void weighTones(const HeardWindow& heard, Reading& reading) {
        odds_.clear();
        scored_.clear();
        double best = noOdds;
        for (const Tone& tone : heard.tones) {
            const double odds = swing_.oddsOf(tone, chatterOdds(tone.features, shippedScorer()), heard);
            // A tone that the signal's own period explains is the last to be named as the chatter.
            odds_.push_back(tone.mayBeTeeth && tone.ofTeeth ? odds - periodicCost : odds);
            scored_.push_back({tone.line.hz, odds, tone.mayBeTeeth});
            if (const double counted = scored_.back().raisingOdds(); counted > best) {
                best = counted;
                reading.features = {tone.line.hz, tone.overHarmonicsDb, tone.line.prominenceDb, best};
            }
        }
        if (persistence_.evidence() == 0.0) {
            onset_ = heard.end - heard.duration;
            choice_.forget();
        }
        const double before = persistence_.evidence();
        persistence_.add(scored_, heard.duration / hopsPerWindow, heard.speedGiven);
        if (persistence_.evidence() > 0.0 && persistence_.evidence() >= before) {
            lastHeard_ = heard.end;
            choice_.add(heard.tones, odds_);
        }
        // Even odds are at the limit of 1, and odds of three to one at 2. Only a tone that has lasted passes
        // it.
        constexpr double power = 0.63;
        constexpr double surest = 2.5;
        reading.indicator =
            std::max(std::exp(power * std::min(best, surest)), persistence_.alarm() ? 1.0 : 0.0);
    }

    double rateHz_;
    ToneFinder finder_;
    SwingJudge swing_;
    Persistence persistence_;
    ToneChoice choice_;
    AllClear allClear_;
    std::vector<ScoredTone> scored_; ///< the tones of the window
    std::vector<double> odds_;       ///< that each is the one to be named
    double onset_ = 0.0;
    double lastHeard_ = 0.0;
};

std::unique_ptr<Detector> createAuto(const StreamInfo& stream, const CutConditions& conditions,
                                     const Tuning& /*tuning*/) {
    return std::make_unique<AutoDetector>(stream, conditions);
}

} // namespace

DetectorMethod autoMethod() {
    return {.name = "auto",
            .summary =
                "A sustained tone off the spindle's harmonics, in any vibration, force or sound channel",
            .features = {"tone_hz", "over_harmonics_db", "prominence_db", "log_odds"},
            .create = createAuto,
            .bridgesLosses = true};
}

} // namespace chatter
