// Text lines as an Arduino prints them; docs/devices.md has the rules. Any bytes are safe.
#pragma once

#include "devices/streams/packet.h"

#include <string_view>

namespace chatter {

class LineDecoder {
public:
    /// The samples that these bytes complete. The first are held back until a few lines agree in their form.
    std::vector<Packet> push(std::string_view bytes);

    /// For each channel of the last packet: its label or its name in the header line; else empty.
    [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

private:
    using Labels = std::vector<std::string>; ///< one for each value, so also the form of a line

    void takeLine(std::string_view line, std::vector<Packet>& packets);
    void takeRemark(std::string_view remark);
    void takeWords(std::string_view line);
    void takeSample(Labels labels, Packet sample, std::vector<Packet>& packets);
    void nameChannels();

    std::string line_;
    bool overlong_ = false;
    bool firstLine_ = true;
    std::vector<Labels> headers_; ///< the last lines that may have been one
    Labels form_;
    Labels names_;
    Labels newForm_;
    std::vector<Packet> newSamples_; ///< the latest lines, if they all have `newForm_`
    std::optional<double> rateHz_;
    std::int64_t damaged_ = 0;
    bool burstMarked_ = false;
};

} // namespace chatter
