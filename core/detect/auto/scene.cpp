#include "core/detect/auto/scene.h"

#include <numeric>

namespace chatter::tones {
namespace {

// A Hann window spreads a tone over this many bins to either side, to 45 dB below it.
constexpr std::size_t lobeBins = 3;
// A cut at least doubles the amplitude, so a tone that sat through such a change is not the cut's.
constexpr double otherCutDb = 6.0;
// Chatter and its overtones make fewer lines than this.
constexpr int humSeries = 5;
constexpr double surelyFolded = 0.6;

double sum(std::span<const double> values) {
    return std::reduce(values.begin(), values.end());
}

std::span<double> around(std::vector<double>& power, std::size_t bin, std::size_t reach) {
    const std::size_t first = bin - std::min(bin, reach);
    return std::span(power).subspan(first, std::min(bin + reach + 1, power.size()) - first);
}

void lowerToFloor(std::vector<double>& power, const PlacedLine& placed, std::size_t reach) {
    for (double& value : around(power, placed.bin, reach)) {
        value = std::min(value, placed.line->floor / 3.0);
    }
}

/// The mean level of narrow bands that lie closer together at low frequencies. Each counts by its lowest
/// part, so that lines do not.
double breadthOf(std::span<const double> power) {
    constexpr std::size_t bands = 24;
    constexpr std::size_t width = 6;
    const std::size_t room = power.size() * 4 / 5 - std::min(power.size() * 4 / 5, firstBin + width);
    double levels = 0.0;
    for (std::size_t band = 1; band <= bands; ++band) {
        const double* const bins =
            &power[std::min(firstBin + room * band * band / (bands * bands), power.size() - width)];
        levels += levelDb(std::min(bins[0] + bins[1] + bins[2], bins[3] + bins[4] + bins[5]));
    }
    return levels / bands;
}

} // namespace

void Scene::take(const Spectrum& spectrum, const Spindle& spindle, std::vector<Track>& tracks,
                 bool firstWindow) {
    spectrum_ = &spectrum;
    spindle_ = spindle;
    lines_ = spectrum.lines;
    addBroadPeak();
    followLines(tracks, lines_, spectrum.binHz, firstWindow);
    place(tracks);
    sumPowers();
}

// Chaotic chatter raises the floor around itself so far that none of its peaks is a line.
void Scene::addBroadPeak() {
    constexpr double leastShare = 0.02;
    const std::vector<double>& power = spectrum_->power;
    aperiodic_ = power;
    for (const Line& line : lines_) {
        std::ranges::fill(around(aperiodic_, nearestBin(spectrum_->binHz, line.hz), lobeBins), 0.0);
    }
    std::size_t peak = 0;
    double highest = 0.0;
    for (std::size_t bin = 2 * firstBin; bin + 1 < power.size(); ++bin) {
        if (aperiodic_[bin] > highest && power[bin] > power[bin - 1] && power[bin] >= power[bin + 1]) {
            peak = bin;
            highest = power[bin];
        }
    }
    if (peak > 0 && sum(around(aperiodic_, peak, std::max(lobeBins, peak / 16))) >
                        leastShare * totalWithoutHum(*spectrum_)) {
        const Line line = lineAt(*spectrum_, peak);
        lines_.insert(std::ranges::upper_bound(lines_, line.power, std::greater{}, &Line::power), line);
    }
}

void Scene::place(std::vector<Track>& tracks) {
    const Mains& mains = spectrum_->mains;
    const int teeth = spindle_.toothOrder();
    placed_.assign(lines_.size(), {});
    lineOfBin_.assign(spectrum_->power.size() + 1, -1);
    for (Track& track : tracks) {
        if (track.line == nullptr) {
            continue;
        }
        const Line& line = *track.line;
        const Match match = matchHarmonics(line, spindle_, 1);
        PlacedLine& placed = placed_[static_cast<std::size_t>(&line - lines_.data())];
        placed = {.line = &line,
                  .track = &track,
                  .bin = nearestBin(spectrum_->binHz, line.hz),
                  .harmonic = match.meets() && match.chance < 0.5,
                  .mains = mains.evidence(line)};
        placed.ofTeeth = placed.harmonic && std::lrint(line.hz / spindle_.hz) % teeth == 0;
        if (teeth > 1 && spindle_.measured) {
            // Chatter meets one by chance, but wanders off it.
            const double folded = foldedEvidence(line, spindle_, teeth, spectrum_->rateHz);
            track.folded += (folded - track.folded) /
                            static_cast<double>(std::min(++track.measuredHops, 2 * hopsPerWindow));
        }
        placed.folded = track.folded > surelyFolded && !placed.harmonic;
        // At 3000 or 6000 rpm every harmonic is a multiple of the mains, but those of the teeth are the
        // cut's. So are all harmonics, if the multiples do not fall from the first ones on as those of hum
        // do.
        const bool cutsOwn = (placed.ofTeeth || (placed.harmonic && spindle_.measured && !mains.rooted)) &&
                             spindle_.teeth != 1 && line.hz > 1.5 * mains.hz;
        // Chatter meets a multiple of the mains by chance, but has not been there all along.
        const bool allAlong = track.fromStart && track.course.swellDb() < otherCutDb;
        const bool series = mains.rooted && mains.lines >= humSeries;
        const bool hum = placed.mains > 0.5 && !cutsOwn && (allAlong || series);
        placed.surelyHum = hum && allAlong && (line.hz < 1.5 * mains.hz || series);
        placed.background = hum || (track.course.indifferenceDb() > otherCutDb && !placed.harmonic);
    }
    for (std::size_t index = placed_.size(); index-- > 0;) {
        const std::size_t bin = placed_[index].bin;
        lineOfBin_[bin - 1] = lineOfBin_[bin] = lineOfBin_[bin + 1] = static_cast<std::int8_t>(index);
    }
}

void Scene::sumPowers() {
    power_ = spectrum_->power;
    std::fill_n(power_.begin(), firstBin, 0.0);
    forced_ = 0.0;
    for (const PlacedLine& placed : placed_) {
        if (placed.background) {
            lowerToFloor(power_, placed, lobeBins);
        }
    }
    aperiodic_ = power_;
    for (const PlacedLine& placed : placed_) {
        if (!placed.background && (placed.harmonic || placed.folded)) {
            forced_ += placed.line->power;
            // Chatter may lie just beside it.
            lowerToFloor(aperiodic_, placed, lobeBins - 1);
        }
    }
    total_ = sum(power_);
    breadthDb_ = breadthOf(spectrum_->power);
}

const PlacedLine* Scene::lineNear(double hz) const {
    const std::size_t bin = nearestBin(spectrum_->binHz, hz);
    return bin < lineOfBin_.size() && lineOfBin_[bin] >= 0
               ? &placed_[static_cast<std::size_t>(lineOfBin_[bin])]
               : nullptr;
}

double Scene::between(double lowHz, double highHz) const {
    const std::size_t end = std::min(nearestBin(spectrum_->binHz, highHz) + 1, power_.size());
    const std::size_t first = std::min(nearestBin(spectrum_->binHz, lowHz), end);
    return sum(std::span(power_).subspan(first, end - first));
}

double Scene::forcedBetween(double lowHz, double highHz) const {
    double power = 0.0;
    for (const PlacedLine& placed : placed_) {
        if (placed.harmonic && !placed.background && placed.line->hz >= lowHz && placed.line->hz <= highHz) {
            power += placed.line->power;
        }
    }
    return power;
}

double Scene::own(const PlacedLine& line) const {
    const double reachHz = 2.0 * spectrum_->binHz;
    return line.background ? line.line->power : between(line.line->hz - reachHz, line.line->hz + reachHz);
}

double Scene::rest(const PlacedLine& line) const {
    // What a tone leaks beyond its own bins is no measure of anything else.
    constexpr double leakage = 1e-3;
    return line.background ? total_ : std::max(total_ - own(line), leakage * total_);
}

double Scene::strongestForced(const PlacedLine& line, bool ofTeethOnly) const {
    const Line& tone = *line.line;
    for (const PlacedLine& other : placed_) {
        if ((other.folded || (ofTeethOnly ? other.ofTeeth : other.harmonic)) && !other.background &&
            &other != &line &&
            (spindle_.teeth > 1 ||
             !matchComb(other.line->hz, other.line->errorHz, tone.hz, tone.errorHz).meets())) {
            return other.line->power;
        }
    }
    return tone.floor;
}

int Scene::witnesses(const PlacedLine& line) const {
    constexpr double clearDb = 15.0;
    const Line& tone = *line.line;
    return static_cast<int>(std::ranges::count_if(placed_, [&](const PlacedLine& other) {
        return other.harmonic && !other.background && other.line->prominenceDb > clearDb &&
               !matchComb(other.line->hz, other.line->errorHz, tone.hz, tone.errorHz).meets();
    }));
}

Scene::Lead Scene::lead() const {
    constexpr double modeWidth = 0.15;
    constexpr std::size_t leastBin = 12; // below it, drift and rumble
    const auto strongest = std::ranges::find(placed_, false, &PlacedLine::background);
    if (strongest == placed_.end() || strongest->bin < leastBin || total_ <= 0.0) {
        return {};
    }
    const Line& line = *strongest->line;
    return {line.power / total_, between((1.0 - modeWidth) * line.hz, (1.0 + modeWidth) * line.hz) / total_};
}

} // namespace chatter::tones
