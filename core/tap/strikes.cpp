#include "core/tap/strikes.h"

#include "core/base/error.h"
#include "core/base/statistics.h"
#include "core/base/text.h"
#include "core/signal/butterworth.h"
#include "core/signal/channel_choice.h"
#include "core/tap/hits.h"
#include "core/wording/ring.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>

namespace chatter {
namespace {

constexpr double strikeFrameTime = 0.002; // s
// In frames.
constexpr std::int64_t quietFrames = 160;  // kept before a strike, and looked at after it
constexpr std::int64_t recentFrames = 12;  // from which a strike must rise
constexpr std::int64_t blowFrames = 4;     // that one blow takes to rise
constexpr std::int64_t bounceFrames = 70;  // within which a blow belongs to the same strike
constexpr std::int64_t clearFrames = 100;  // after a strike, which are no quiet for the next
constexpr std::int64_t recordFrames = 200; // kept after the last blow
constexpr std::int64_t rattleFrames = 200; // of bounces, which no single strike has

/// Each is watched alone, so that hum in one does not hide a ring in another.
constexpr std::array<double, 5> strikeBandEdgesHz{80.0, 500.0, 2000.0, 6000.0, 16000.0};
/// In energy.
constexpr double suddenRise = 4.0;
constexpr double faintestBounce = 0.04;
constexpr double faintestStrike = 1e-5; // of one that still rings

std::vector<std::size_t> ringingChannels(const StreamInfo& stream, const std::optional<std::string>& named) {
    constexpr std::size_t mostChannels = 4;
    if (named) {
        return chooseChannels(stream, {*named});
    }
    std::vector<std::size_t> chosen;
    for (std::size_t index = 0; index < stream.channels.size() && chosen.size() < mostChannels; ++index) {
        const Channel& channel = stream.channels[index];
        if (!newtonsPer(channel.unit) && lowerCase(channel.name) != "force" && !isInDecibels(channel)) {
            chosen.push_back(index);
        }
    }
    if (chosen.empty()) {
        throw UsageError(say::noChannelRings(listChannels(stream.channels)));
    }
    return chosen;
}

} // namespace

class StrikeFinder::Listener {
public:
    Listener(const StreamInfo& stream, std::size_t index)
        : index_(index),
          channel_(stream.channels[index]),
          rateHz_(stream.rateHz),
          frame_(std::llround(strikeFrameTime * rateHz_)) {
        for (std::size_t band = 0; band + 1 < strikeBandEdgesHz.size(); ++band) {
            const double low = strikeBandEdgesHz.at(band);
            const double high = std::min(strikeBandEdgesHz.at(band + 1), 0.47 * rateHz_);
            if (high > 1.2 * low) {
                // The fewer cycles of its width a frame holds, the more its noise varies.
                const double aboveNoise = 1.0 + 28.0 / std::sqrt(2.0 * strikeFrameTime * (high - low));
                bands_.push_back({Butterworth::bandPass(low, high, rateHz_), aboveNoise, {}});
            }
        }
    }

    void push(const Block& block, std::vector<Strike>& done) {
        if (block.firstIndex() != origin_ + base_ * frame_ + std::ssize(samples_)) {
            afterHole_ = !samples_.empty();
            finish(done);
            origin_ = block.firstIndex();
        }
        for (const double value : block.channel(index_)) {
            constexpr double absurd = 1e100; // its square must not overflow
            const bool missing = !(std::abs(value) < absurd);
            held_ = missing ? held_ : value;
            samples_.push_back(held_);
            frameMissing_ = frameMissing_ || missing;
            if (std::ssize(samples_) == (std::ssize(missing_) + 1) * frame_) {
                measureFrame();
                while (next_ + quietFrames < frames()) {
                    decide(done);
                }
                forget();
            }
        }
    }

    void finish(std::vector<Strike>& done) {
        while (next_ + 1 < frames()) {
            decide(done);
        }
        close(frames(), done);
        samples_.clear();
        missing_.clear();
        std::ranges::for_each(bands_, [](Band& band) { band.energies.clear(); });
        base_ = 0;
        next_ = 0;
        quietFrom_ = 0;
    }

private:
    struct Band {
        Butterworth filter;
        double aboveNoise = 0.0;
        std::vector<double> energies; ///< of each frame
    };
    struct Blows {
        std::int64_t first = 0;
        std::int64_t last = 0;
        double energy = 0.0;
    };

    [[nodiscard]] std::int64_t frames() const { return base_ + std::ssize(missing_); }

    [[nodiscard]] std::span<const double> energies(const Band& band, std::int64_t from,
                                                   std::int64_t to) const {
        from = std::clamp(from, base_, frames());
        return std::span(band.energies)
            .subspan(static_cast<std::size_t>(from - base_),
                     static_cast<std::size_t>(std::clamp(to, from, frames()) - from));
    }

    void measureFrame() {
        for (Band& band : bands_) {
            scratch_.assign(samples_.end() - frame_, samples_.end());
            if (frames() == 0) {
                band.filter.restart(scratch_.front());
            }
            band.filter.apply(scratch_);
            band.energies.push_back(
                std::inner_product(scratch_.begin(), scratch_.end(), scratch_.begin(), 0.0));
        }
        missing_.push_back(std::exchange(frameMissing_, false));
    }

    [[nodiscard]] bool rises(const Band& band) const {
        const auto now = energies(band, next_, next_ + 2);
        const double energy = 0.5 * (now.front() + now.back());
        const auto recent = energies(band, next_ - recentFrames, next_ - 1);
        if (recent.empty() ? afterHole_ : energy <= suddenRise * std::ranges::max(recent)) {
            return false;
        }
        const auto around = energies(band, next_ - quietFrames, next_ + quietFrames);
        return energy > band.aboveNoise * quantile(around, 0.4);
    }

    [[nodiscard]] double loudest(std::int64_t from, std::int64_t to) const {
        double energy = 0.0;
        for (const Band& band : bands_) {
            energy += std::ranges::max(energies(band, from, to));
        }
        return energy;
    }

    void decide(std::vector<Strike>& done) {
        if (open_ && next_ >= open_->last + recordFrames) {
            close(next_, done);
        }
        const bool stillRising = open_ && next_ < open_->last + blowFrames;
        if (!stillRising && std::ranges::any_of(bands_, [this](const Band& band) { return rises(band); })) {
            const double energy = loudest(next_, next_ + blowFrames);
            // A loud tone that is there from the first sample jolts every band's filter.
            const std::int64_t later = std::min(frames(), quietFrames);
            if (next_ >= blowFrames || energy > 2.0 * loudest(later / 2, later)) {
                takeBlow(energy, done);
            }
        }
        ++next_;
    }

    void takeBlow(double energy, std::vector<Strike>& done) {
        if (open_ && energy < faintestStrike * open_->energy) {
            return;
        }
        if (open_ && next_ < open_->last + bounceFrames && next_ < open_->first + 2 * rattleFrames) {
            if (energy > faintestBounce * open_->energy) {
                open_ = Blows{open_->first, next_, std::max(energy, open_->energy)};
            }
            return;
        }
        close(next_ - 2, done);
        open_ = Blows{next_, next_, energy};
    }

    void close(std::int64_t end, std::vector<Strike>& done) {
        if (!open_) {
            return;
        }
        const Blows blows = *open_;
        open_.reset();
        const std::int64_t begin =
            std::max({base_, blows.first - quietFrames, std::min(quietFrom_, blows.first - recentFrames)});
        quietFrom_ = blows.last + clearFrames;
        Strike strike;
        strike.time = static_cast<double>(origin_ + blows.first * frame_) / rateHz_;
        strike.rateHz = rateHz_;
        strike.channel = channel_.name;
        strike.samples.assign(samples_.begin() + (begin - base_) * frame_,
                              samples_.begin() + (end - base_) * frame_);
        strike.first = static_cast<std::size_t>((blows.first - begin) * frame_);
        strike.last = static_cast<std::size_t>((blows.last - begin) * frame_);
        strike.fullScale = channel_.fullScale;
        if (std::any_of(missing_.begin() + (blows.first - base_),
                        missing_.begin() + (std::min(end, blows.last + bounceFrames) - base_),
                        std::identity())) {
            strike.rejection = say::strikeLostSamples();
        } else if (blows.last > blows.first + rattleFrames) {
            strike.rejection = say::strikeRattles();
        }
        done.push_back(std::move(strike));
    }

    /// Drops what no strike can need, seldom enough to cost nothing.
    void forget() {
        const std::int64_t spare = (open_ ? open_->first : next_) - quietFrames - base_;
        if (spare > 4 * quietFrames) {
            samples_.erase(samples_.begin(), samples_.begin() + spare * frame_);
            missing_.erase(missing_.begin(), missing_.begin() + spare);
            for (Band& band : bands_) {
                band.energies.erase(band.energies.begin(), band.energies.begin() + spare);
            }
            base_ += spare;
        }
    }

    std::size_t index_;
    Channel channel_;
    double rateHz_;
    std::int64_t frame_; ///< samples
    std::vector<Band> bands_;
    std::vector<double> samples_;
    std::vector<bool> missing_; ///< for each frame, whether it lacks a sample
    std::vector<double> scratch_;
    std::int64_t origin_ = 0; ///< the stream's index at frame 0
    // Frames: the first that is held, the next to be judged, and the first after the latest ring.
    std::int64_t base_ = 0;
    std::int64_t next_ = 0;
    std::int64_t quietFrom_ = 0;
    std::optional<Blows> open_;
    double held_ = 0.0; ///< stands in for a missing sample
    bool frameMissing_ = false;
    bool afterHole_ = false; ///< a recording may begin with its strike, but what follows a hole is none
};

StrikeFinder::StrikeFinder(const StreamInfo& stream, const std::optional<std::string>& channel) {
    if (!(stream.rateHz >= lowestRingRate && stream.rateHz <= highestRingRate)) {
        throw UsageError(say::ringRateUnfit(lowestRingRate, highestRingRate, stream.rateHz));
    }
    for (const std::size_t index : ringingChannels(stream, channel)) {
        listeners_.emplace_back(stream, index);
    }
}

StrikeFinder::~StrikeFinder() = default;

std::vector<Strike> StrikeFinder::push(const Block& block) {
    std::vector<Strike> done;
    for (Listener& listener : listeners_) {
        listener.push(block, done);
    }
    return done;
}

std::vector<Strike> StrikeFinder::finish() {
    std::vector<Strike> done;
    for (Listener& listener : listeners_) {
        listener.finish(done);
    }
    return done;
}

bool hasRoomFor(const Strike& strike, const std::vector<std::shared_ptr<const Strike>>& held) {
    constexpr std::size_t mostStrikes = 100;
    constexpr std::size_t mostSamples = 8'000'000;
    std::size_t strikes = 0;
    std::size_t samples = 0;
    for (const auto& other : held) {
        if (other->channel == strike.channel) {
            ++strikes;
            samples += other->samples.size();
        }
    }
    return strikes < mostStrikes && samples < mostSamples;
}

} // namespace chatter
