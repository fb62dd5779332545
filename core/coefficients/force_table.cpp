#include "core/coefficients/force_table.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/coefficients/steady_force.h"
#include "core/formats/text/named_table.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

TableForm forceForm() {
    return {.contents = "cutting forces",
            .needed = {"depth_mm"},
            .optional = {"feed_mm_per_tooth", "feed_mm_per_min", "rpm", "fx_n", "fy_n", "fz_n", "file",
                         "channels", "rate_hz", "from_s", "to_s"},
            .otherNames = {{"feed_mm_per_rev", "feed_mm_per_tooth"},
                           {"feed_mm_rev", "feed_mm_per_tooth"},
                           {"feed_mm_tooth", "feed_mm_per_tooth"},
                           {"feed_mm_min", "feed_mm_per_min"},
                           {"speed_rpm", "rpm"},
                           {"fx", "fx_n"},
                           {"fy", "fy_n"},
                           {"fz", "fz_n"}},
            .textColumns = {"file", "channels"},
            .holdsItem = [](const TableRow& row) { return parseNumber(row.text("depth_mm")).has_value(); }};
}

std::optional<double> optionalIn(const TableRow& row, std::string_view column) {
    return row.given(column) ? std::optional(row.positive(column)) : std::nullopt;
}

double feedIn(const TableRow& row, int teeth) {
    if (row.given("feed_mm_per_tooth")) {
        return row.positive("feed_mm_per_tooth") * millimetre;
    }
    if (!row.given("feed_mm_per_min") || !row.given("rpm")) {
        row.refuse("there is no feed; give feed_mm_per_tooth, feed_mm_per_rev, or feed_mm_per_min with rpm");
    }
    return row.positive("feed_mm_per_min") * millimetre / (row.positive("rpm") * teeth);
}

SteadyForce forceIn(const TableRow& row, const std::filesystem::path& table, const std::stop_token& stop) {
    if (!row.given("file")) {
        if (!row.given("fx_n") && !row.given("fy_n")) {
            row.refuse("there is no force; give fx_n and fy_n, in N, or the file of a recording");
        }
        const bool three = row.given("fz_n");
        return {.force = {row.number("fx_n"), row.number("fy_n"), three ? row.number("fz_n") : 0.0},
                .axes = three ? 3U : 2U};
    }
    ForceRecording recording{.file = row.file("file", table),
                             .speedRpm = optionalIn(row, "rpm"),
                             .rateHz = optionalIn(row, "rate_hz")};
    if (row.given("from_s") || row.given("to_s")) {
        recording.stretch = {row.given("from_s") ? row.number("from_s") : 0.0,
                             optionalIn(row, "to_s").value_or(INFINITY)};
    }
    if (const std::string names = row.text("channels"); row.given("channels")) {
        for (const std::string_view name : split(names, names.find(',') == std::string::npos ? ';' : ',')) {
            recording.channels.emplace_back(trimmed(name));
        }
    }
    try {
        return steadyForce(recording, stop);
    } catch (const Error& fault) {
        row.refuse(fault.what());
    }
}

} // namespace

ForceTable loadForceTable(const std::filesystem::path& file, int teeth, const std::stop_token& stop) {
    const TableForm form = forceForm();
    ForceTable table{.origin = file.string()};
    std::size_t withoutAir = 0;
    readTableRows(tableLines(file, form), form, [&](const TableRow& row) {
        MeasuredForce cut{.feed = feedIn(row, teeth), .depth = row.positive("depth_mm") * millimetre};
        const SteadyForce steady = forceIn(row, file, stop);
        if (!table.cuts.empty() && steady.axes != table.axes) {
            row.refuse(
                fmt::format("this cut has {} forces, and those above have {}", steady.axes, table.axes));
        }
        cut.force = steady.force;
        table.axes = steady.axes;
        table.cuts.push_back(cut);
        table.warnings.insert(table.warnings.end(), steady.warnings.begin(), steady.warnings.end());
        withoutAir += steady.withoutAir ? 1 : 0;
    });
    if (withoutAir > 0) {
        table.warnings.push_back(
            fmt::format("{}: {} of the recordings hold no air before or after the cut, so the dynamometer's "
                        "zero is trusted; an offset would go into the edge forces",
                        table.origin, withoutAir));
    }
    return table;
}

} // namespace chatter
