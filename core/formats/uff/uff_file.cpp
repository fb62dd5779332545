#include "core/formats/uff/uff_file.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/text/cells.h"
#include "core/formats/uff/fields.h"
#include "core/formats/uff/records.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

constexpr int functionDataset = 58;
constexpr int unitsDataset = 164;
constexpr std::string_view delimiter = "    -1";
constexpr std::size_t shortDatasetsListed = 5;

/// The line after the opening delimiter.
struct Opening {
    int number = 0;
    bool binary = false;
    std::vector<double> fields; ///< if binary: byte order, number format, lines of text, bytes
};

std::optional<Opening> parseOpening(std::string_view line) {
    line = trimmed(line);
    const std::string_view digits = line.substr(0, line.find_first_not_of("0123456789"));
    line.remove_prefix(digits.size());
    constexpr std::size_t mostDigits = 5;
    if (digits.empty() || digits.size() > mostDigits) {
        return std::nullopt;
    }
    Opening opening{std::stoi(std::string(digits)), line.starts_with('b') || line.starts_with('B'), {}};
    if (!opening.binary) {
        return line.empty() || line.starts_with(' ') ? std::optional(opening) : std::nullopt;
    }
    constexpr std::array<std::size_t, 8> widths{6, 6, 12, 12, 6, 6, 12, 12};
    const auto isCount = [](double field) { return field >= 0.0 && field < 1e15; };
    const bool sound = numbersInRecord(line.substr(1), widths, opening.fields) &&
                       opening.fields.size() >= 4 && std::ranges::all_of(opening.fields, isCount);
    return sound ? std::optional(opening) : std::nullopt;
}

class Scanner {
public:
    Scanner(UffCursor cursor, std::vector<std::string>& warnings)
        : cursor_(std::move(cursor)), warnings_(warnings) {}

    std::vector<UffDataset> scan() {
        while (const std::optional<Opening> opening = nextOpening()) {
            if (!(opening->number == functionDataset ? readFunction(*opening) : readOther(*opening))) {
                break;
            }
        }
        return std::move(datasets_);
    }

private:
    std::optional<std::string_view> nextFilledLine() {
        std::optional<std::string_view> line = cursor_.line();
        while (line && withoutTrailingBlanks(*line).empty()) {
            line = cursor_.line();
        }
        return line;
    }

    /// Like every step here, false at the end of the file.
    bool cutShort(std::string_view where) {
        warnings_.push_back(cursor_.at(fmt::format("the file is cut short {}", where)));
        return false;
    }

    std::optional<Opening> nextOpening() {
        std::optional<std::string_view> line = nextFilledLine();
        if (!line) {
            return std::nullopt;
        }
        if (!isUffDelimiter(*line) && cursor_.lineWasEnded()) {
            cursor_.fail(fmt::format("{} stands where a dataset should open with -1", shown(trimmed(*line))));
        }
        line = nextFilledLine();
        if (!line || !cursor_.lineWasEnded()) {
            cutShort("at the start of a dataset");
            return std::nullopt;
        }
        std::optional<Opening> opening = parseOpening(*line);
        if (!opening) {
            cursor_.fail(fmt::format("{} is not the first line of a dataset", shown(trimmed(*line))));
        }
        return opening;
    }

    bool readOther(const Opening& opening) {
        if (opening.binary) {
            auto lines = static_cast<std::uint64_t>(opening.fields[2]);
            while (lines > 0 && cursor_.line()) {
                --lines;
            }
            cursor_.skip(static_cast<std::uint64_t>(opening.fields[3]));
        }
        for (std::size_t record = 1; const std::optional<std::string_view> line = cursor_.line(); ++record) {
            if (isUffDelimiter(*line)) {
                return true;
            }
            if (opening.number == unitsDataset && record == 2 && cursor_.lineWasEnded()) {
                readUnits(*line);
            }
        }
        return cutShort(fmt::format("in a dataset {}", opening.number));
    }

    void readUnits(std::string_view line) {
        constexpr std::array<std::size_t, 3> widths{25, 25, 25};
        std::vector<double> factors;
        if (!numbersInRecord(line, widths, factors) || factors.size() < 2 ||
            !(std::isnormal(factors[0]) && factors[0] > 0.0 && std::isnormal(factors[1]) &&
              factors[1] > 0.0)) {
            cursor_.fail(fmt::format("{} is not the factors of length and force", shown(trimmed(line))));
        }
        units_ = UffUnits{factors[0], factors[1]};
    }

    bool readFunction(const Opening& opening) {
        if (opening.binary) {
            checkBinaryForm(opening);
        }
        const std::optional<UffHeader> header = readUffHeader(cursor_);
        if (!header) {
            return cutShort("in the header of a dataset");
        }
        UffDataset& dataset = datasets_.emplace_back(UffDataset{*header, units_, {}, cursor_.parked()});
        const bool closed = opening.binary ? passBinary(opening, dataset) : passText(dataset.header);
        if (dataset.header.count < header->count && (++shortDatasets_ <= shortDatasetsListed || !closed)) {
            warnings_.push_back(cursor_.at(
                fmt::format("the dataset is cut short: {} of its {} values are there, and are read",
                            dataset.header.count, header->count)));
            return closed;
        }
        return closed || cutShort("after the last value of a dataset");
    }

    bool passText(UffHeader& header) {
        const auto perValue = static_cast<std::int64_t>(uffNumbersPerValue(header));
        const std::int64_t claimed = header.count * perValue;
        UffTextNumbers text(header);
        std::int64_t found = 0;
        for (auto numbers = text.nextLine(cursor_); !numbers.empty(); numbers = text.nextLine(cursor_)) {
            // Some writers fill the last line with zeros.
            const auto excess =
                numbers.subspan(std::min(numbers.size(), static_cast<std::size_t>(claimed - found)));
            if (found == claimed ||
                std::ranges::any_of(excess, [](double number) { return number != 0.0; })) {
                cursor_.fail(fmt::format("the dataset should end here, after the {} values of its header",
                                         header.count));
            }
            found = std::min(claimed, found + std::ssize(numbers));
        }
        header.count = found / perValue;
        return text.closed();
    }

    void checkBinaryForm(const Opening& opening) const {
        if (opening.fields[1] != 2.0) {
            throw Error(
                cursor_.at(fmt::format("the binary values are of number format {:g}, and only IEEE (2) "
                                       "can be read; export the file as text",
                                       opening.fields[1])));
        }
        if (opening.fields[0] != 1.0 && opening.fields[0] != 2.0) {
            cursor_.fail(fmt::format("the byte order is {:g}, not 1 or 2", opening.fields[0]));
        }
        if (opening.fields[2] != uffHeaderLines) {
            cursor_.fail(fmt::format("the header has {:g} lines, not {}", opening.fields[2], uffHeaderLines));
        }
    }

    bool passBinary(const Opening& opening, UffDataset& dataset) {
        UffHeader& header = dataset.header;
        const auto count = static_cast<std::uint64_t>(header.count);
        const auto claimedBytes = static_cast<std::uint64_t>(opening.fields[3]);
        const std::size_t yBytes =
            (header.doublePrecision ? sizeof(double) : sizeof(float)) * (header.complex ? 2U : 1U);
        // Writers differ in the precision of x beside double values; the byte count tells.
        const bool wideX = header.doublePrecision && claimedBytes == count * (sizeof(double) + yBytes);
        const std::size_t xBytes = header.even ? 0 : (wideX ? sizeof(double) : sizeof(float));
        dataset.binary = {opening.fields[0] == 1.0 ? std::endian::little : std::endian::big, xBytes};
        const std::uint64_t bytes = count * (xBytes + yBytes);
        const std::uint64_t left = cursor_.bytesLeft();
        if (bytes > left) {
            if (bytes != claimedBytes) {
                cursor_.fail(
                    fmt::format("the header gives {} values, but {} bytes for them", count, claimedBytes));
            }
            header.count = static_cast<std::int64_t>((left - closingBytesAtEnd()) / (xBytes + yBytes));
            return false;
        }
        // The values are believed if the delimiter follows them, since some writers miscount the bytes.
        cursor_.skip(bytes);
        const UffCursor end = cursor_.parked();
        const std::optional<std::string_view> line = nextFilledLine();
        if (line && !isUffDelimiter(*line) && !(delimiter.starts_with(*line) && !cursor_.lineWasEnded())) {
            end.fail(fmt::format("the dataset should end here, after the {} values of its header", count));
        }
        return line && isUffDelimiter(*line);
    }

    /// A writer that was stopped early may have closed the dataset all the same. Moves to the file's end.
    std::size_t closingBytesAtEnd() {
        constexpr std::uint64_t tailBytes = 84; // a padded delimiter between two line ends
        cursor_.skip(cursor_.bytesLeft() - std::min(cursor_.bytesLeft(), tailBytes));
        const std::string_view tail = cursor_.bytes(tailBytes);
        const std::size_t place = tail.rfind(delimiter);
        return place != std::string::npos && trimmed(tail.substr(place)) == "-1" ? tail.size() - place : 0;
    }

    UffCursor cursor_;
    std::vector<std::string>& warnings_;
    std::vector<UffDataset> datasets_;
    std::optional<UffUnits> units_;
    std::size_t shortDatasets_ = 0;
};

} // namespace

bool isUff(const std::filesystem::path& /*path*/, std::string_view head) {
    constexpr std::size_t clueBytes = 32;
    const Encoding encoding = detectEncoding(head.substr(0, clueBytes));
    head.remove_prefix(encoding.markBytes);
    const std::string text =
        encoding.wideName != nullptr ? Decoder(encoding.wideName).decode(head) : std::string(head);
    std::string_view rest = text;
    const auto takeLine = [&rest] {
        rest = trimmed(rest);
        const std::string_view line = rest.substr(0, rest.find_first_of("\r\n"));
        rest.remove_prefix(line.size());
        return trimmed(line);
    };
    if (takeLine() != "-1") {
        return false;
    }
    const std::string_view second = takeLine();
    const std::optional<Opening> opening = parseOpening(second);
    if (!opening || opening->binary) {
        return opening || second.starts_with("58b") || rest.find("NONE") != std::string::npos;
    }
    // A column of samples may start so too, but has neither words nor lines of several numbers.
    for (int record = 0; record < uffHeaderLines; ++record) {
        const std::string_view line = takeLine();
        if (kindOf(line) == CellKind::Text || line == "NONE") {
            return true;
        }
    }
    return false;
}

UffFile::UffFile(const std::filesystem::path& path, std::vector<std::string>& warnings)
    : name_(path.string()), file_(path), datasets_(Scanner(UffCursor(file_, name_), warnings).scan()) {}

UffScale uffScale(const UffAxis& axis, const std::optional<UffUnits>& units) {
    if (!axis.unit.empty() || !units) {
        return {axis.unit};
    }
    switch (axis.quantity) {
    case UffQuantity::Displacement:
        return {"m", 1.0 / units->perMetre};
    case UffQuantity::Velocity:
        return {"m/s", 1.0 / units->perMetre};
    case UffQuantity::Acceleration:
        return {"m/s²", 1.0 / units->perMetre};
    case UffQuantity::ReactionForce:
    case UffQuantity::ExcitationForce:
        return {"N", 1.0 / units->perNewton};
    case UffQuantity::Pressure:
    case UffQuantity::SoundPressure:
        return {"Pa", units->perMetre * units->perMetre / units->perNewton};
    default:
        return {};
    }
}

} // namespace chatter
