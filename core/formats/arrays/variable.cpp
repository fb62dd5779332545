#include "core/formats/arrays/variable.h"

#include "core/base/encoding.h"
#include "core/base/text.h"
#include "core/formats/columns/timing.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {

std::string Variable::fullName() const {
    std::string full;
    for (const std::string& part : scope) {
        full += part + '.';
    }
    return full + name;
}

Variable Variable::field(std::string fieldName, std::uint64_t item, std::uint64_t count) const {
    Variable member{scope, std::move(fieldName)};
    member.scope.push_back(count > 1 ? fmt::format("{}({})", name, item + 1) : name);
    return member;
}

Variable Variable::cell(std::uint64_t item) const {
    return {scope, fmt::format("{}{{{}}}", name, item + 1)};
}

void Variable::readHead(const ColumnSource& values) {
    const std::uint64_t stride = rowsAreChannels() ? rows : 1;
    if (stored == 0 || stride > maxChannels + 1) {
        return;
    }
    const std::uint64_t count = std::min({std::max(rows, columns), stored / stride, timesSurveyed});
    std::vector<double> frame(stride);
    while (head.size() < count) {
        values(frame);
        head.push_back(frame.front());
    }
    if (!head.empty() && !risesEvenly(head)) {
        head = std::vector{head.front()};
    }
}

void Variable::setText(std::span<const double> codes) {
    Decoder decoder("UTF-16LE");
    for (std::size_t row = 0; row < std::min<std::size_t>(rows, codes.size()); ++row) {
        std::string wide;
        for (std::size_t index = row; index < codes.size(); index += rows) {
            const auto code =
                static_cast<unsigned>(codes[index] > 0 && codes[index] <= 0xFFFF ? codes[index] : ' ');
            wide += {static_cast<char>(code & 0xFFU), static_cast<char>(code >> 8U)};
        }
        texts.emplace_back(trimmed(decoder.decode(wide)));
    }
    texts.resize(std::max<std::size_t>(texts.size(), 1));
}

void Catalogue::leaveOut(const std::filesystem::path& path, const Variable& variable,
                         std::string_view cause) {
    constexpr std::size_t mostListed = 5;
    if (warnings.size() < mostListed) {
        warnings.push_back(
            fmt::format("{}: variable \"{}\" is left out: {}", path.string(), variable.fullName(), cause));
    }
}

} // namespace chatter
