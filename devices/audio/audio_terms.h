// What holds for a sound input, whichever library reads it.
#pragma once

#include <chrono>
#include <string>
#include <vector>

namespace chatter {

inline constexpr std::chrono::milliseconds audioReadInterval(20);
inline constexpr std::chrono::milliseconds audioPollPatience(100);
/// How long the source's thread may be busy elsewhere before samples are lost.
inline constexpr double audioBufferSeconds = 4.0;
/// A device that was idle takes about two seconds to send its first samples.
inline constexpr std::chrono::seconds audioStartingTime(3);
/// Whatever the format, the converter behind it may have only 16 bits, whose largest value is this.
inline constexpr double audioFullScale = 32767.0 / 32768.0;

inline std::vector<std::string> audioChannelNames(int count) {
    std::vector<std::string> names;
    for (int number = 1; number <= count; ++number) {
        names.push_back("Channel " + std::to_string(number));
    }
    return names;
}

} // namespace chatter
