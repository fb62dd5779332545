// What core has to tell a user, as a code and its quantities. The edges put it into words, in the user's
// language and units. The codes are the constants of core/wording.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <variant>
#include <vector>

namespace chatter {

// The quantities that are shown in millimetres or inches.
struct Length {
    double metres = 0.0;
};

struct FeedRate {
    double metresPerSecond = 0.0;
};

struct CuttingSpeed {
    double metresPerSecond = 0.0;
};

/// The language and units of one edge. The default is that of files, scripts and the installed library.
struct Voice {
    bool inches = false;
    std::string decimalPoint = ".";
    /// Given a phrase's English pattern. Null for English.
    std::function<std::string(const char*)> translate;
};

class Message {
public:
    using Value = std::variant<double, Length, FeedRate, CuttingSpeed, std::string, Message>;

    Message() = default;
    /// Text that stays as it is: the words of a device or a library, or a sentence read from a file.
    Message(std::string text);
    Message(const char* text) : Message(std::string(text)) {}
    Message(std::string_view text) : Message(std::string(text)) {}

    [[nodiscard]] bool empty() const { return pattern_ == nullptr; }
    [[nodiscard]] bool verbatim() const;
    [[nodiscard]] std::string inWords(const Voice& voice) const;

    /// Whether they read the same.
    bool operator==(const Message& other) const;

private:
    template <typename... Values>
    friend struct Phrase;

    Message(const char* pattern, std::vector<Value> values);

    const char* pattern_ = nullptr;
    std::shared_ptr<const std::vector<Value>> values_; ///< null for none
};

/// A code, with the types of its values and its English. In the pattern, `{}` is the next value and `{2}` the
/// third. A number may have one of fmt's formats, as in `{:.0f}`. `{mm}` is the unit of length in use,
/// and `{m/min}` that of cutting speed.
template <typename... Values>
struct Phrase {
    const char* pattern = nullptr;

    Message operator()(const Values&... values) const { return {pattern, {Message::Value(values)...}}; }
};

inline std::string english(const Message& message) {
    return message.inWords({});
}

/// One after the other. Either may be empty.
Message joined(const Message& first, const Message& second);

} // namespace chatter
