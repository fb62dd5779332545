#include "core/base/encoding.h"

#include "core/base/error.h"

#include <fmt/core.h>
#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>

namespace chatter {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view replacement = "\xEF\xBF\xBD";

iconv_t openConverter(const char* encodingName) {
    iconv_t converter = iconv_open("UTF-8", encodingName);
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        throw Error(fmt::format("this system cannot decode {}; save the file as UTF-8", encodingName));
    }
    return converter;
}

} // namespace

Encoding detectEncoding(std::string_view head) {
    constexpr std::array<std::pair<std::string_view, const char*>, 5> marks{{{"\xEF\xBB\xBF"sv, nullptr},
                                                                             {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                                             {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                                             {"\xFF\xFE"sv, "UTF-16LE"},
                                                                             {"\xFE\xFF"sv, "UTF-16BE"}}};
    for (const auto& [mark, name] : marks) {
        if (head.starts_with(mark)) {
            return {name, mark.size()};
        }
    }
    // Without a mark, digits in UTF-16 show as a zero in every second byte.
    std::array<std::size_t, 2> zeros{};
    for (std::size_t index = 0; index < head.size(); ++index) {
        zeros[index % 2] += head[index] == '\0' ? 1U : 0U;
    }
    const std::size_t most = head.size() / 4;
    if ((zeros[0] > most) != (zeros[1] > most)) {
        return {zeros[0] > most ? "UTF-16BE" : "UTF-16LE", 0};
    }
    return {};
}

Decoder::Decoder(const char* encodingName)
    : converter_(openConverter(encodingName), iconv_close),
      unitBytes_(std::string_view(encodingName).starts_with("UTF-16")   ? 2
                 : std::string_view(encodingName).starts_with("UTF-32") ? 4
                                                                        : 1) {}

std::string Decoder::decode(std::string_view bytes) {
    unfinished_ += bytes;
    std::string text(unfinished_.size() * replacement.size(), '\0');
    char* input = unfinished_.data();
    char* output = text.data();
    std::size_t inputLeft = unfinished_.size();
    std::size_t outputLeft = text.size();
    while (iconv(converter_.get(), &input, &inputLeft, &output, &outputLeft) ==
               static_cast<std::size_t>(-1) &&
           errno == EILSEQ && inputLeft >= unitBytes_) {
        input += unitBytes_;
        inputLeft -= unitBytes_;
        output += replacement.copy(output, replacement.size());
        outputLeft -= replacement.size();
    }
    unfinished_.erase(0, unfinished_.size() - inputLeft);
    text.resize(text.size() - outputLeft);
    return text;
}

bool isUtf8(std::string_view text) {
    return Decoder("UTF-8").decode(text) == text;
}

std::string toUtf8(std::string_view text) {
    return isUtf8(text) ? std::string(text) : Decoder("WINDOWS-1252").decode(text);
}

} // namespace chatter
