#include "core/base/message.h"

#include "core/base/text.h"
#include "core/base/units.h"

#include <fmt/core.h>

#include <optional>

namespace chatter {
namespace {

constexpr Phrase<std::string> asItIs{"{}"};
constexpr Phrase<Message, Message> oneAfterTheOther{"{} {}"};

/// A pattern's format suits millimetres, of which an inch has many.
constexpr std::string_view inchFormat = ":.4g";

struct ValueWords {
    const Voice& voice;
    std::string_view format;

    std::string operator()(double number) const {
        std::string text = fmt::format(fmt::runtime(fmt::format("{{{}}}", format)), number);
        const std::size_t point = text.find('.');
        return point == std::string::npos ? text : text.replace(point, 1, voice.decimalPoint);
    }

    std::string operator()(Length length) const { return inUnit(length.metres, millimetre, inch); }

    std::string operator()(FeedRate feed) const {
        return inUnit(feed.metresPerSecond * secondsPerMinute, millimetre, inch);
    }

    std::string operator()(CuttingSpeed speed) const {
        return (*this)(speed.metresPerSecond * secondsPerMinute / (voice.inches ? foot : 1.0));
    }

    std::string operator()(const std::string& text) const { return text; }
    std::string operator()(const Message& part) const { return part.inWords(voice); }

    [[nodiscard]] std::string inUnit(double metres, double metric, double imperial) const {
        return voice.inches ? ValueWords{voice, inchFormat}(metres / imperial) : (*this)(metres / metric);
    }
};

} // namespace

Message::Message(std::string text) {
    if (!text.empty()) {
        *this = {asItIs.pattern, {std::move(text)}};
    }
}

Message::Message(const char* pattern, std::vector<Value> values)
    : pattern_(pattern),
      values_(values.empty() ? nullptr : std::make_shared<const std::vector<Value>>(std::move(values))) {}

bool Message::verbatim() const {
    return pattern_ == asItIs.pattern;
}

std::string Message::inWords(const Voice& voice) const {
    if (empty()) {
        return {};
    }
    const std::string pattern = voice.translate ? voice.translate(pattern_) : pattern_;
    std::string text;
    std::size_t done = 0;
    for (std::size_t next = 0;;) {
        const std::size_t open = pattern.find('{', done);
        const std::size_t close = pattern.find('}', open);
        if (close == std::string::npos) {
            return text.append(pattern, done);
        }
        text.append(pattern, done, open - done);
        done = close + 1;

        const std::string_view field = std::string_view(pattern).substr(open + 1, close - open - 1);
        if (field == "mm") {
            text += voice.inches ? "in" : "mm";
            continue;
        }
        if (field == "m/min") {
            text += voice.inches ? "SFM" : "m/min";
            continue;
        }
        const std::string_view place = field.substr(0, field.find(':'));
        const std::optional<double> given = parseNumber(place);
        const std::size_t index = given >= 0.0 ? static_cast<std::size_t>(*given) : next++;
        // A translation may be wrong.
        if (values_ && index < values_->size()) {
            text += std::visit(ValueWords{voice, field.substr(place.size())}, (*values_)[index]);
        }
    }
}

bool Message::operator==(const Message& other) const {
    return (pattern_ == other.pattern_ && values_ == other.values_) || english(*this) == english(other);
}

Message joined(const Message& first, const Message& second) {
    if (first.empty() || second.empty()) {
        return first.empty() ? second : first;
    }
    return oneAfterTheOther(first, second);
}

} // namespace chatter
