#include "core/formats/text/text_reader.h"

#include "core/formats/groups.h"
#include "core/formats/text/table_reader.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

/// The columns of one sheet that share their times.
struct TablePart {
    TableSource source;
    Layout layout;
    std::vector<std::string> warnings;
};

std::vector<TablePart> partsOf(TableSource source, const ReadOptions& options) {
    source.readsPrefixes = true;
    LineReader lines(source);
    std::vector<std::string> warnings;
    const HeadedTable table = readHeadedTable(lines, options.columns.size() > 1, warnings);
    const bool isRemembered = options.rememberedHeading == headingKeyOf(table, source);
    const ColumnPlan plan =
        isRemembered || options.rememberedHeading.empty() ? options.columns : ColumnPlan();
    if (isRemembered) {
        warnings.push_back(fmt::format("{}: read as you have described such columns ({}){}", source.name(),
                                       columnPlanText(plan),
                                       options.rateHz ? fmt::format(" at {:g} Hz", *options.rateHz) : ""));
    }
    std::vector<TablePart> parts;
    for (Layout& layout : findLayouts(table, plan, lines, warnings)) {
        parts.push_back({source, std::move(layout), warnings});
    }
    return parts;
}

/// A sheet that is no recording is left out, with a warning if it has numbers or is asked for.
std::vector<TablePart> partsOf(const std::filesystem::path& path, const ReadOptions& options,
                               std::vector<std::string>& warnings) {
    std::vector<TablePart> parts;
    std::optional<Error> failure;
    for (const TableSource& source : tableSourcesOf(path)) {
        const bool isAskedFor = source.sheetName() == options.group;
        try {
            std::ranges::move(partsOf(source, options), std::back_inserter(parts));
        } catch (const NoTable& empty) {
            if (isAskedFor) {
                throw;
            }
            failure = failure.value_or(empty);
        } catch (const Error& fault) {
            if (isAskedFor || !source.book) {
                throw;
            }
            failure = warnings.empty() ? fault : failure;
            warnings.push_back(std::string(fault.what()) + "; this sheet is left out");
        }
    }
    if (parts.empty() && failure) {
        throw Error(*failure);
    }
    return parts;
}

/// Its length is counted up to any damage, which is told if the group is read.
ChannelGroup groupOf(const TablePart& part) {
    ChannelGroup group{part.source.sheetName(), {.channels = part.layout.channels}};
    if (part.layout.isOneOfSeveral) {
        group.name += (group.name.empty() ? "" : "/") + part.layout.channels.front().name;
    }
    measureTable(part.source, part.layout, group);
    return group;
}

std::string decodedHead(std::string_view head) {
    const Encoding encoding = detectEncoding(head);
    head.remove_prefix(encoding.markBytes);
    std::string text =
        encoding.wideName != nullptr ? Decoder(encoding.wideName).decode(head) : std::string(head);
    return text.erase(text.find_last_not_of(std::string_view("\0\x1A", 2)) + 1);
}

} // namespace

bool isText(const std::filesystem::path& /*path*/, std::string_view head) {
    const std::string text = decodedHead(head);
    // Terminals colour their messages with escapes.
    const auto isControl = [](unsigned char letter) {
        return letter < '\t' || (letter > '\r' && letter < ' ' && letter != '\x1B');
    };
    const auto clean =
        static_cast<std::size_t>(std::ranges::find_if(text.rbegin(), text.rend(), isControl) - text.rbegin());
    if (clean == text.size()) {
        return !text.empty();
    }
    // A board that starts up sends some noise before its rows.
    const std::string_view rows = std::string_view(text).substr(text.size() - clean);
    const auto inRows = std::ranges::count_if(rows, [](char letter) {
        return std::string_view("0123456789.,;:->\t\r\n ").find(letter) != std::string_view::npos;
    });
    constexpr std::size_t mostNoise = 512;
    return text.size() - clean <= mostNoise && clean >= mostNoise && std::ranges::count(rows, '\n') >= 8 &&
           10 * inRows >= 9 * std::ssize(rows);
}

std::unique_ptr<Reader> openText(const std::filesystem::path& path, const ReadOptions& options) {
    std::vector<std::string> warnings;
    std::vector<TablePart> parts = partsOf(path, options, warnings);
    std::vector<ChannelGroup> groups;
    std::size_t chosen = 0;
    if (parts.size() > 1 || (options.group && parts.front().source.book)) {
        std::ranges::transform(parts, std::back_inserter(groups), groupOf);
        chosen = chooseAmong(path, groups, options, warnings);
    }
    TablePart& part = parts[chosen];
    warnings.insert(warnings.begin(), part.warnings.begin(), part.warnings.end());
    return readTable(part.source, std::move(part.layout), options, std::move(warnings),
                     parts.size() > 1 ? std::move(groups) : std::vector<ChannelGroup>());
}

} // namespace chatter
