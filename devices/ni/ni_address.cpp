#include "devices/ni/ni_address.h"

#include "core/base/spelling.h"
#include "core/base/text.h"
#include "core/signal/block.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

namespace chatter {
namespace {

// Those of the NI 9234, the usual module for vibration.
constexpr double usualRateHz = 25600.0;
constexpr double usualRangeVolts = 5.0;
constexpr double usualMilliamperes = 2.0;

constexpr double milli = 1e-3;

// In the order of their enumerations.
constexpr std::array<std::string_view, 4> kinds{"voltage", "accelerometer", "force", "microphone"};
constexpr std::array<std::string_view, 2> couplings{"ac", "dc"};
constexpr std::array<std::string_view, 4> terminals{"rse", "nrse", "differential", "pseudodifferential"};

/// "ai12" as "ai" and 12.
std::optional<std::pair<std::string_view, int>> stemAndNumber(std::string_view name) {
    const std::size_t digits = name.find_last_not_of("0123456789") + 1;
    int number = 0;
    if (std::from_chars(name.data() + digits, name.data() + name.size(), number).ec != std::errc()) {
        return std::nullopt;
    }
    return std::pair(name.substr(0, digits), number);
}

/// The driver's own notation: Dev1/ai0, Dev1/ai0:3, Dev1/ai3:0, Dev1/ai0:ai3 or Dev1/ai0:Dev1/ai3.
void addChannels(const Address& address, std::string_view item, std::vector<std::string>& names) {
    const std::vector<std::string_view> ends = split(item, ':');
    const auto first = stemAndNumber(ends.front());
    const auto last = stemAndNumber(ends.back());
    if (ends.size() > 2 || !first || !last || first->first.find('/') == std::string_view::npos ||
        !first->first.ends_with(last->first)) {
        address.refuse("name the device and its channels, as in ni:Dev1/ai0:3 or ni:Dev1/ai0,Dev1/ai2");
    }
    const int step = last->second < first->second ? -1 : 1;
    for (int number = first->second;; number += step) {
        std::string name = fmt::format("{}{}", first->first, number);
        if (std::ranges::find(names, name) != names.end()) {
            address.refuse(name + " is named twice; remove one");
        }
        if (names.size() == maxChannels) {
            address.refuse(fmt::format("a source has {} channels at most", maxChannels));
        }
        names.push_back(std::move(name));
        if (number == last->second) {
            return;
        }
    }
}

/// One channel's share of the parameters.
struct Share {
    const Address& address;
    std::size_t index = 0;
    std::size_t count = 0;

    [[nodiscard]] std::string text(std::string_view name) const {
        const std::string list = address.text(name).value_or("");
        const std::vector<std::string_view> values = split(list, ',');
        if (values.size() > 1 && values.size() != count) {
            address.refuse(fmt::format("{} has {} values; give one, or one for each of the {} channels", name,
                                       values.size(), count));
        }
        return list.empty() ? "" : lowerCase(trimmed(values[values.size() > 1 ? index : 0]));
    }

    [[nodiscard]] std::optional<double> number(std::string_view name) const {
        const std::string word = text(name);
        const std::optional<double> value = parseNumber(word);
        if (!word.empty() && value.value_or(-1.0) < 0.0) {
            address.refuse(fmt::format("{} must be a number such as 2.5, and not negative", name));
        }
        return value;
    }

    template <typename Choice>
    [[nodiscard]] std::optional<Choice> choice(std::string_view name,
                                               std::span<const std::string_view> words) const {
        const std::string word = text(name);
        if (word.empty()) {
            return std::nullopt;
        }
        const auto found = std::ranges::find(words, word);
        if (found == words.end()) {
            address.refuse(fmt::format("there is no {} {}; {}", name, word, suggestion(word, words)));
        }
        return static_cast<Choice>(found - words.begin());
    }
};

NiChannel channelOf(const std::string& physical, const Share& share) {
    NiChannel channel{.physical = physical,
                      .kind = share.choice<NiKind>("kind", kinds).value_or(NiKind::Voltage),
                      .range = share.number("range").value_or(usualRangeVolts),
                      .coupling = share.choice<NiCoupling>("coupling", couplings),
                      .terminal = share.choice<NiTerminal>("terminal", terminals)};
    if (channel.range <= 0.0) {
        share.address.refuse("range is the largest input in volts, and must be above 0");
    }
    const std::optional<double> sensitivity = share.number("sensitivity");
    const std::optional<double> excitation = share.number("excitation");
    if (channel.kind == NiKind::Voltage) {
        if (sensitivity || excitation.value_or(0.0) > 0.0) {
            share.address.refuse(physical + " measures a voltage, which has no sensitivity or excitation; "
                                            "give its kind, or leave its place in the list empty");
        }
        return channel;
    }
    if (sensitivity.value_or(0.0) <= 0.0) {
        share.address.refuse(physical + " needs the sensitivity on its sensor's calibration sheet, in mV/g, "
                                        "mV/N or mV/Pa, as in sensitivity=100");
    }
    channel.sensitivity = *sensitivity * milli;
    channel.excitation = excitation.value_or(usualMilliamperes) * milli;
    if (channel.excitation > 0.0 && !channel.coupling) {
        // An excited sensor rests at about 10 V.
        channel.coupling = NiCoupling::Ac;
    }
    return channel;
}

} // namespace

NiRequest parseNiAddress(const Address& address) {
    NiRequest request{.title = "ni:" + address.target(),
                      .rateHz = address.number("rate").value_or(usualRateHz)};
    if (request.rateHz < 1.0 || request.rateHz > maxRateHz) {
        address.refuse(fmt::format("rate must be from 1 to {:.0f} Hz", maxRateHz));
    }
    std::vector<std::string> names;
    for (const std::string_view item : split(address.target(), ',')) {
        addChannels(address, trimmed(item), names);
    }
    for (std::size_t index = 0; index < names.size(); ++index) {
        request.channels.push_back(channelOf(names[index], {address, index, names.size()}));
    }
    return request;
}

} // namespace chatter
