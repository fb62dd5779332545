#include "devices/streams/line_decoder.h"

#include "core/base/text.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace chatter {
namespace {

constexpr std::size_t longestLine = 4096;
/// Boot messages hold numbers too, but seldom on this many like lines in a row.
constexpr std::size_t linesToStart = 3;
/// Damage never gives this many like lines.
constexpr std::size_t linesToChange = 20;
constexpr std::size_t headersKept = 16;

std::vector<std::string> partsOf(std::string_view line, std::string_view separators) {
    std::vector<std::string> parts;
    while (!line.empty()) {
        const std::size_t end = std::min(line.find_first_of(separators), line.size());
        if (const std::string_view part = trimmed(line.substr(0, end)); !part.empty()) {
            parts.emplace_back(part);
        }
        line.remove_prefix(std::min(end + 1, line.size()));
    }
    return parts;
}

std::optional<double> valueOf(std::string_view text) {
    // What Serial.print() writes for a number that it cannot show.
    return text == "nan" || text == "inf" || text == "ovf" ? std::optional<double>(NAN) : parseNumber(text);
}

/// False unless every part is a value or the label of one.
bool parseSample(std::string_view line, std::vector<std::string>& labels, std::vector<double>& values) {
    std::string label;
    bool labelEnded = false;
    for (const std::string& whole : partsOf(line, " \t,")) {
        std::string_view part = whole;
        const std::size_t colon = part.find(':');
        if (!labelEnded && (colon != std::string_view::npos || !label.empty() || !valueOf(part))) {
            label.append(" ").append(part.substr(0, colon));
            labelEnded = colon != std::string_view::npos;
            part.remove_prefix(labelEnded ? colon + 1 : part.size());
        }
        if (part.empty()) {
            continue;
        }
        const std::optional<double> value = valueOf(part);
        if (!value) {
            return false;
        }
        values.push_back(*value);
        labels.emplace_back(trimmed(label));
        label.clear();
        labelEnded = false;
    }
    return label.empty() && !values.empty() && values.size() <= maxChannels;
}

bool isControl(char letter) {
    return static_cast<unsigned char>(letter) < ' ' && letter != '\t';
}

void append(Packet sample, std::vector<Packet>& packets) {
    if (packets.empty() || sample.lostBefore > 0 || sample.startsBurst ||
        sample.rateHz != packets.back().rateHz || sample.channels != packets.back().channels) {
        packets.push_back(std::move(sample));
        return;
    }
    packets.back().values.insert(packets.back().values.end(), sample.values.begin(), sample.values.end());
    packets.back().bytes += sample.bytes;
}

} // namespace

std::vector<Packet> LineDecoder::push(std::string_view bytes) {
    std::vector<Packet> packets;
    for (const char letter : bytes) {
        overlong_ = overlong_ || line_.size() == longestLine;
        if (!overlong_) {
            line_ += letter;
        }
        if (letter != '\n' && letter != '\r') {
            continue;
        }
        if (overlong_) {
            ++damaged_;
        } else if (trimmed(line_).empty()) {
            // Kept, so that the second half of a CR LF counts towards the next line's length.
            firstLine_ = false;
            continue;
        } else {
            takeLine(line_, packets);
        }
        line_.clear();
        overlong_ = firstLine_ = false;
    }
    return packets;
}

void LineDecoder::takeLine(std::string_view line, std::vector<Packet>& packets) {
    Packet sample{.bytes = line.size(), .rateHz = rateHz_};
    line = trimmed(line);
    Labels labels;
    if (line.starts_with('#')) {
        takeRemark(trimmed(line.substr(1)));
    } else if (!parseSample(line, labels, sample.values)) {
        takeWords(line);
    } else if (!firstLine_) { // which may have lost its first digits
        sample.channels = labels.size();
        takeSample(std::move(labels), std::move(sample), packets);
    }
}

void LineDecoder::takeRemark(std::string_view remark) {
    constexpr std::string_view rateKey = "rate=";
    if (remark == "burst") {
        burstMarked_ = true;
    } else if (remark.starts_with(rateKey)) {
        const std::optional<double> rateHz = parseNumber(remark.substr(rateKey.size()));
        rateHz_ = rateHz >= 1.0 && rateHz <= maxRateHz ? rateHz : rateHz_;
    }
}

void LineDecoder::takeWords(std::string_view line) {
    newSamples_.clear();
    const bool garbage = std::ranges::any_of(line, isControl);
    if (garbage || line.find_first_of("0123456789") != std::string_view::npos) {
        ++damaged_;
    }
    if (garbage || line.ends_with('.') || line.ends_with('!')) {
        return;
    }
    const bool listed = line.find_first_of(",\t:") != std::string_view::npos;
    if (headers_.size() == headersKept) {
        headers_.erase(headers_.begin());
    }
    headers_.push_back(partsOf(line, listed ? ",\t:" : " "));
}

void LineDecoder::takeSample(Labels labels, Packet sample, std::vector<Packet>& packets) {
    sample.startsBurst = burstMarked_;
    if (labels == form_) {
        newSamples_.clear();
        sample.lostBefore = std::exchange(damaged_, 0);
        burstMarked_ = false;
        append(std::move(sample), packets);
        return;
    }
    ++damaged_;
    if (labels != newForm_) {
        newSamples_.clear();
        newForm_ = std::move(labels);
    }
    sample.startsBurst = burstMarked_ && newSamples_.empty();
    newSamples_.push_back(std::move(sample));
    if (newSamples_.size() < (form_.empty() ? linesToStart : linesToChange)) {
        return;
    }
    newSamples_.front().lostBefore = form_.empty() ? 0 : damaged_ - std::ssize(newSamples_) + 1;
    form_ = newForm_;
    nameChannels();
    for (Packet& held : std::exchange(newSamples_, {})) {
        append(std::move(held), packets);
    }
    damaged_ = 0;
    burstMarked_ = false;
}

void LineDecoder::nameChannels() {
    names_ = form_;
    for (const Labels& header : headers_) {
        for (std::size_t index = 0; header.size() == form_.size() && index < form_.size(); ++index) {
            names_[index] = form_[index].empty() ? header[index] : form_[index];
        }
    }
}

} // namespace chatter
