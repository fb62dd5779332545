#include "core/formats/csv_writer.h"

#include "core/formats/csv_cell.h"
#include "core/formats/output_file.h"
#include "core/formats/text/cells.h"
#include "core/formats/text/heading.h"

#include <array>
#include <charconv>
#include <cmath>

namespace chatter {
namespace {

void appendNumber(std::string& text, double value) {
    std::array<char, 32> digits{};
    text.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr);
}

/// Empty brackets keep a name such as "Mic (left)" or "2" from being read as a unit or a sample.
std::string headingOf(const Channel& channel) {
    const Heading bare = parseHeading(channel.name);
    const bool standsAlone = channel.unit.empty() && bare.unit.empty() && !channel.name.ends_with("()") &&
                             kindOf(channel.name) == CellKind::Text;
    return standsAlone ? channel.name : channel.name + " (" + channel.unit + ')';
}

class CsvWriter final : public Writer {
public:
    CsvWriter(const std::filesystem::path& path, const StreamInfo& stream)
        : file_(path), rateHz_(stream.rateHz) {
        std::string heading = "Time (s)";
        for (const Channel& channel : stream.channels) {
            heading += ',' + csvCell(headingOf(channel));
        }
        file_.write(heading + '\n');
    }

    void write(const Block& block) override {
        std::string rows;
        for (std::size_t frame = 0; frame < block.frames(); ++frame) {
            appendNumber(rows, static_cast<double>(block.firstIndex() + static_cast<std::int64_t>(frame)) /
                                   rateHz_);
            for (std::size_t channel = 0; channel < block.channels(); ++channel) {
                rows += ',';
                if (const double value = block.channel(channel)[frame]; std::isfinite(value)) {
                    appendNumber(rows, value);
                } else {
                    rows += "NaN";
                }
            }
            rows += '\n';
        }
        file_.write(rows);
    }

    void finish() override { file_.commit(); }

private:
    OutputFile file_;
    double rateHz_;
};

} // namespace

std::unique_ptr<Writer> createCsv(const std::filesystem::path& path, const StreamInfo& stream) {
    return std::make_unique<CsvWriter>(path, stream);
}

} // namespace chatter
