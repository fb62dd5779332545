// The sound of a struck tool in a shop, written from the formula of a damped oscillator.
#pragma once

#include "core/base/random.h"
#include "core/base/units.h"
#include "core/signal/fft.h"
#include "core/tap/ring.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <memory>
#include <vector>

namespace chatter::test {

struct RingingPart {
    double hz = 0.0;
    double damping = 0.0;
    double amplitude = 1.0;
};

struct Shop {
    std::vector<RingingPart> modes;
    std::vector<RingingPart> striker;
    std::vector<RingingPart> tones; ///< steady, but for a wander of their frequency by the share `damping`
    double rateHz = 48000.0;
    std::vector<double> strengths{1.0, 0.6, 0.8, 0.3, 0.9};
    double first = 0.5; ///< s
    double interval = 0.7;
    double noise = 0.003; ///< RMS, half of it rumble
    double click = 0.0;   ///< the blow's own sound, of 0.2 ms
    double bounce = 0.0;  ///< of every other strike and the first: its share, 3 to 40 ms later
    double clipAt = 1e9;
    double room = 0.0; ///< the energy of the echoes over that of the direct sound
    std::uint64_t seed = 1;
};

/// Six walls within 2 to 20 ms have a third of the energy, and the rest dies by 60 dB in 0.4 to 1.2 s.
inline void addRoom(std::vector<double>& sound, const Shop& shop, Random& random) {
    RealFft room(fastFftSize(sound.size() + static_cast<std::size_t>(shop.rateHz)));
    RealFft signal(room.samples().size());
    std::ranges::fill(room.samples(), 0.0);
    const double decay = 6.9 / random.uniform(0.4, 1.2) / shop.rateHz;
    for (auto at = static_cast<std::size_t>(0.005 * shop.rateHz); at < static_cast<std::size_t>(shop.rateHz);
         ++at) {
        room.samples()[at] = std::sqrt(shop.room * 4.0 / 3.0 * decay) * random.noise() *
                             std::exp(-decay * static_cast<double>(at));
    }
    for (int wall = 0; wall < 6; ++wall) {
        room.samples()[static_cast<std::size_t>(random.uniform(0.002, 0.02) * shop.rateHz)] +=
            std::sqrt(shop.room / 18.0) * random.noise();
    }
    room.samples()[0] = 1.0;
    std::ranges::fill(signal.samples(), 0.0);
    std::ranges::copy(sound, signal.samples().begin());
    room.forward();
    signal.forward();
    std::ranges::transform(signal.bins(), room.bins(), signal.bins().begin(), std::multiplies());
    signal.inverse();
    for (std::size_t at = 0; at < sound.size(); ++at) {
        sound[at] = signal.samples()[at] / static_cast<double>(signal.samples().size());
    }
}

inline void addBlow(std::vector<double>& sound, const Shop& shop, double time, double strength,
                    Random& random) {
    const auto begin = static_cast<std::size_t>(std::ceil(time * shop.rateHz));
    for (const auto* parts : {&shop.modes, &shop.striker}) {
        for (const RingingPart& part : *parts) {
            const std::complex<double> pole =
                twoPi * part.hz * std::complex(-part.damping, std::sqrt(1.0 - part.damping * part.damping));
            const std::complex<double> turn = std::exp(pole / shop.rateHz);
            // No two blows land alike.
            std::complex<double> value = strength * part.amplitude * random.uniform(0.8, 1.2) *
                                         std::exp(pole * (static_cast<double>(begin) / shop.rateHz - time));
            for (std::size_t at = begin; at < sound.size() && std::norm(value) > 1e-16; ++at, value *= turn) {
                sound[at] += value.imag();
            }
        }
    }
    for (std::size_t at = begin; at < std::min(sound.size(), begin + 400); ++at) {
        sound[at] += strength * shop.click * random.noise() *
                     std::exp(-static_cast<double>(at - begin) / (0.0002 * shop.rateHz));
    }
}

inline std::vector<double> soundOf(const Shop& shop) {
    Random random(shop.seed);
    std::vector<double> sound(static_cast<std::size_t>(
        (shop.first + shop.interval * static_cast<double>(shop.strengths.size())) * shop.rateHz));
    for (std::size_t index = 0; index < shop.strengths.size(); ++index) {
        const double time =
            shop.first + shop.interval * (static_cast<double>(index) + random.uniform(0.0, 0.003));
        addBlow(sound, shop, time, shop.strengths[index], random);
        if (shop.bounce > 0.0 && index % 2 == 0) {
            addBlow(sound, shop, time + random.uniform(0.003, 0.04), shop.bounce * shop.strengths[index],
                    random);
        }
    }
    if (shop.room > 0.0) {
        addRoom(sound, shop, random);
    }
    for (const RingingPart& tone : shop.tones) {
        double phase = random.uniform(0.0, twoPi);
        for (std::size_t at = 0; at < sound.size(); ++at) {
            const double wander = tone.damping * std::sin(2.0 * static_cast<double>(at) / shop.rateHz);
            phase += twoPi * tone.hz * (1.0 + wander) / shop.rateHz;
            sound[at] += tone.amplitude * std::sin(phase);
        }
    }
    const double share = twoPi * 100.0 / shop.rateHz;
    double rumble = 0.0;
    for (double& value : sound) {
        rumble += std::sqrt(2.0 * share) * random.noise() - share * rumble;
        value = std::clamp(value + shop.noise * std::sqrt(0.5) * (random.noise() + rumble), -shop.clipAt,
                           shop.clipAt);
    }
    return sound;
}

inline std::vector<std::shared_ptr<const Strike>> strikesIn(const std::vector<double>& sound, double rateHz,
                                                            std::size_t blockSize = 4096) {
    StrikeFinder finder({rateHz, {{"sound", "", {}, {}}}}, std::nullopt);
    std::vector<std::shared_ptr<const Strike>> strikes;
    const auto take = [&](const std::vector<Strike>& found) {
        for (const Strike& strike : found) {
            strikes.push_back(std::make_shared<const Strike>(strike));
        }
    };
    for (std::size_t at = 0; at < sound.size(); at += blockSize) {
        Block block(static_cast<std::int64_t>(at), 1, std::min(blockSize, sound.size() - at));
        std::ranges::copy(std::span(sound).subspan(at, block.frames()), block.channel(0).begin());
        take(finder.push(block));
    }
    take(finder.finish());
    return strikes;
}

inline Ring ringIn(const Shop& shop) {
    return ringOf(strikesIn(soundOf(shop), shop.rateHz));
}

enum class Trouble { None, Noise, Tones, Clipping, Bounces, Wrench, Pair, Room, LoudRoom, All };

/// One to three modes of 300 to 5000 Hz and 1 to 5 %, struck 1 to 6 times and heard at 8 to 96 kHz.
inline Shop randomShop(std::uint64_t seed, Trouble trouble) {
    Random random(seed * 16 + static_cast<std::uint64_t>(trouble));
    const auto has = [&](Trouble one) { return trouble == one || trouble == Trouble::All; };
    Shop shop{.click = random.uniform(0.0, 2.0), .seed = random.bits()};
    shop.rateHz = std::array{8000.0, 16000.0, 44100.0, 48000.0, 96000.0}.at(random.bits() % 5);
    const double topHz = std::min(5000.0, 0.4 * shop.rateHz);
    const auto anyHz = [&] { return 300.0 * std::pow(topHz / 300.0, random.uniform(0.0, 1.0)); };
    for (const std::size_t count = 1 + random.bits() % 3; shop.modes.size() < count;) {
        const double hz = anyHz();
        if (std::ranges::all_of(shop.modes,
                                [&](auto mode) { return std::abs(std::log(mode.hz / hz)) > 0.25; })) {
            shop.modes.push_back({hz, random.uniform(0.01, 0.05), random.uniform(0.3, 1.0)});
        }
    }
    shop.strengths.resize(1 + random.bits() % 6);
    std::ranges::generate(shop.strengths, [&] { return random.uniform(0.3, 1.0); });
    if (trouble == Trouble::Pair) {
        const RingingPart one = shop.modes.front();
        shop.modes.push_back({one.hz * random.uniform(0.92, 0.97), one.damping * random.uniform(0.8, 1.2),
                              random.uniform(0.3, 1.0)});
    }
    if (has(Trouble::Tones)) {
        shop.tones = {{50.0, 0.0, 0.2},
                      {100.0, 0.0, 0.1},
                      {150.0, 0.0, 0.05},
                      {anyHz(), 0.001, 0.05},
                      {anyHz(), 0.0, 0.05}};
    }
    if (has(Trouble::Wrench)) {
        for (int part = 0; part < 2; ++part) {
            shop.striker.push_back({random.uniform(1500.0, 1.1 * topHz), random.uniform(0.0005, 0.002),
                                    random.uniform(0.1, 0.7)});
        }
    }
    shop.noise = trouble == Trouble::Noise ? 0.03 : trouble == Trouble::All ? 0.01 : shop.noise;
    shop.clipAt = has(Trouble::Clipping) ? (trouble == Trouble::All ? 0.8 : 0.25) : shop.clipAt;
    shop.bounce = has(Trouble::Bounces) ? random.uniform(0.2, 0.8) : 0.0;
    shop.room = has(Trouble::Room) ? 0.1 : trouble == Trouble::LoudRoom ? 1.0 : 0.0;
    return shop;
}

/// How the modes that were found compare with a shop's own.
struct RingScore {
    int modes = 0;
    int found = 0;      ///< within 1 % in frequency
    int wellDamped = 0; ///< and within 20 % in damping
    int invented = 0;   ///< beyond one for each true mode, or further from it than 3 % and its damping
    int unwarned = 0;   ///< invented or outside those bounds, with no word of doubt or echoes

    void add(const Shop& shop, const Ring& ring) {
        const bool echoes = std::ranges::any_of(
            ring.warnings, [](const Message& warning) { return english(warning).starts_with("Echoes"); });
        std::vector<HeardMode> left = ring.heard;
        std::erase_if(left, [](const HeardMode& mode) { return !mode.objection.empty(); });
        for (const RingingPart& truth : shop.modes) {
            ++modes;
            const auto off = [&](const HeardMode& mode) {
                return std::abs(mode.frequencyHz / truth.hz - 1.0);
            };
            const auto nearest = std::ranges::min_element(left, {}, off);
            if (nearest == left.end() || off(*nearest) > std::max(0.03, truth.damping)) {
                continue;
            }
            const bool right =
                off(*nearest) < 0.01 && std::abs(nearest->dampingRatio / truth.damping - 1.0) < 0.2;
            found += off(*nearest) < 0.01 ? 1 : 0;
            wellDamped += right ? 1 : 0;
            unwarned += right || echoes || nearest->dampingDoubtful ? 0 : 1;
            left.erase(nearest);
        }
        for (const HeardMode& mode : left) {
            ++invented;
            unwarned += echoes || mode.dampingDoubtful ? 0 : 1;
        }
    }
};

} // namespace chatter::test
