#include "devices/machines/mtconnect_documents.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "devices/machines/reported_number.h"

#include <QXmlStreamReader>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace chatter {
namespace {

using Kind = MtItem::Kind;
using Basis = MtItem::Basis;

constexpr std::size_t deepestNesting = 64; // real documents nest about a dozen deep

class Document {
public:
    Document(std::string_view xml, QStringView root) : reader_(QByteArray(xml.data(), std::ssize(xml))) {
        if (!nextElement() || reader_.name() != root) {
            throw Error(fmt::format("its reply is no {} document; check the address and the device's name",
                                    root.toString().toStdString()));
        }
    }

    /// Moves to the next start tag; false at the end.
    bool nextElement() {
        while (!reader_.atEnd()) {
            reader_.readNext();
            // A DTD could define entities that expand without end.
            if (reader_.hasError() || reader_.isDTD() || open_.size() > deepestNesting) {
                throw Error(
                    fmt::format("its reply is not MTConnect's XML, in line {}", reader_.lineNumber()));
            }
            if (reader_.isStartElement()) {
                const std::string name = attribute(u"name");
                open_.push_back(
                    {reader_.name().toString().toStdString(), name.empty() ? attribute(u"id") : name});
                return true;
            }
            if (reader_.isEndElement()) {
                open_.pop_back();
            }
        }
        return false;
    }

    struct Element {
        std::string tag;
        std::string name;
    };

    /// From the root to the present element.
    [[nodiscard]] const std::vector<Element>& path() const { return open_; }

    [[nodiscard]] std::string attribute(QStringView name) const {
        return reader_.attributes().value(name.toString()).toString().toStdString();
    }

    /// Reads the present element to its end.
    std::string text() {
        open_.pop_back();
        return reader_.readElementText(QXmlStreamReader::SkipChildElements).trimmed().toStdString();
    }

private:
    QXmlStreamReader reader_;
    std::vector<Element> open_;
};

const std::map<std::string, Kind>& kindsByType() {
    static const std::map<std::string, Kind> kinds{{"ROTARY_VELOCITY", Kind::Speed},
                                                   {"SPINDLE_SPEED", Kind::Speed},
                                                   {"PATH_FEEDRATE", Kind::Feed},
                                                   {"ROTARY_VELOCITY_OVERRIDE", Kind::SpindleOverride},
                                                   {"PATH_FEEDRATE_OVERRIDE", Kind::FeedOverride},
                                                   {"EXECUTION", Kind::Execution},
                                                   {"TOOL_NUMBER", Kind::ToolNumber},
                                                   {"TOOL_ID", Kind::ToolId},
                                                   {"AVAILABILITY", Kind::Availability}};
    return kinds;
}

std::optional<Kind> kindOf(const std::string& type, const std::string& subType, const std::string& units) {
    const auto found = kindsByType().find(type);
    if (found == kindsByType().end() || subType == "RAPID" || subType == "JOG") {
        return std::nullopt;
    }
    const Kind kind = found->second;
    // Before version 1.3 an override was a form of the speed or feed itself.
    if ((subType == "OVERRIDE" || units == "PERCENT") && (kind == Kind::Speed || kind == Kind::Feed)) {
        return kind == Kind::Speed ? Kind::SpindleOverride : Kind::FeedOverride;
    }
    return kind != Kind::Feed || units.empty() || units == "MILLIMETER/SECOND" ? std::optional(kind)
                                                                               : std::nullopt;
}

Basis basisOf(const std::string& subType) {
    static const std::map<std::string, Basis> bases{
        {"ACTUAL", Basis::Actual}, {"COMMANDED", Basis::Commanded}, {"PROGRAMMED", Basis::Programmed}};
    const auto found = bases.find(subType);
    return found == bases.end() ? Basis::Unstated : found->second;
}

std::set<std::string> spindlesOf(const std::vector<MtItem>& items) {
    std::set<std::string> spindles;
    for (const MtItem& item : items) {
        if (item.kind == Kind::Speed) {
            spindles.insert(item.component);
        }
    }
    return spindles;
}

bool isTool(const MtItem& item) {
    return item.kind == Kind::ToolNumber || item.kind == Kind::ToolId;
}

struct Reading {
    double value = 0.0;
    bool programmed = false;
};

class Values {
public:
    Values(const std::vector<MtItem>& items, const MtCurrent& current)
        : items_(items), current_(current), spindles_(spindlesOf(items)) {}

    [[nodiscard]] const std::set<std::string>& spindles() const { return spindles_; }

    /// Empty if it is unavailable.
    [[nodiscard]] std::string text(const MtItem& item) const {
        const auto found = current_.values.find(item.id);
        return found == current_.values.end() || found->second == "UNAVAILABLE" ? "" : found->second;
    }

    /// The best that is available, of those that belong to no other spindle.
    [[nodiscard]] std::optional<Reading> best(Kind kind, const std::string& spindle) const {
        for (const MtItem& item : items_) {
            const std::optional<double> value =
                fits(item, kind, spindle) ? parseNumber(text(item)) : std::nullopt;
            if (value && std::abs(*value) <= largestReported) {
                return Reading{std::abs(*value), item.basis == Basis::Programmed};
            }
        }
        return std::nullopt;
    }

    /// With its override. A programmed value is of no use while the override is unavailable.
    [[nodiscard]] std::optional<double> inForce(Kind kind, Kind overrideKind,
                                                const std::string& spindle) const {
        const std::optional<Reading> reading = best(kind, spindle);
        if (!reading) {
            return std::nullopt;
        }
        if (!reading->programmed || std::ranges::none_of(items_, [&](const MtItem& item) {
                return fits(item, overrideKind, spindle);
            })) {
            return reading->value;
        }
        const std::optional<Reading> factor = best(overrideKind, spindle);
        return factor ? std::optional(reading->value * factor->value * percent) : std::nullopt;
    }

    [[nodiscard]] double fraction(Kind kind, const std::string& spindle) const {
        const std::optional<Reading> reading = best(kind, spindle);
        return reading ? reading->value * percent : 1.0;
    }

private:
    [[nodiscard]] bool fits(const MtItem& item, Kind kind, const std::string& spindle) const {
        return item.kind == kind && (item.component == spindle || !spindles_.contains(item.component));
    }

    const std::vector<MtItem>& items_;
    const MtCurrent& current_;
    std::set<std::string> spindles_;
};

/// Returns the spindle whose speed it took.
std::string readSpeed(const Values& values, MachineState& state) {
    std::vector<std::string> turning;
    for (const std::string& spindle : values.spindles()) {
        const std::optional<double> speedRpm = values.inForce(Kind::Speed, Kind::SpindleOverride, spindle);
        if (speedRpm > 0.0) {
            turning.push_back(spindle);
            state.speedRpm = speedRpm;
        }
        // A programmed speed outlasts the spindle.
        if (speedRpm && !values.best(Kind::Speed, spindle)->programmed) {
            state.spindleOn = state.spindleOn.value_or(false) || *speedRpm > 0.0;
        }
    }
    if (turning.size() > 1) {
        state.speedRpm.reset();
        state.problem = fmt::format("the spindles {} all turn; add ?spindle=NAME to the address",
                                    fmt::join(turning, ", "));
    } else if (turning.empty() && !state.spindleOn) {
        state.problem = "the spindle's speed is UNAVAILABLE";
    }
    if (turning.size() == 1) {
        return turning.front();
    }
    return values.spindles().size() == 1 ? *values.spindles().begin() : "";
}

std::optional<int> toolInUse(const std::vector<MtItem>& items, const Values& values) {
    std::map<std::string, std::optional<int>> byPath;
    // TOOL_ID, which version 1.2 replaced, serves a path that tells no number.
    for (const Kind kind : {Kind::ToolNumber, Kind::ToolId}) {
        for (const MtItem& item : items) {
            if (const std::string text = values.text(item); item.kind == kind && !text.empty()) {
                byPath.try_emplace(item.component, toolNumberIn(text));
            }
        }
    }
    std::set<std::optional<int>> tools;
    for (const MtItem& item : items) {
        if (item.kind == Kind::Execution && values.text(item) == "ACTIVE" &&
            std::ranges::any_of(items, [&](const MtItem& other) {
                return other.component == item.component && isTool(other);
            })) {
            tools.insert(byPath[item.component]);
        }
    }
    if (tools.empty()) {
        for (const auto& [path, tool] : byPath) {
            tools.insert(tool);
        }
        tools.erase(std::nullopt);
    }
    return tools.size() == 1 ? *tools.begin() : std::nullopt;
}

} // namespace

std::vector<MtItem> parseMtProbe(std::string_view xml, const std::optional<std::string>& spindle) {
    Document document(xml, u"MTConnectDevices");
    std::vector<MtItem> items;
    std::set<std::string> devices;
    while (document.nextElement()) {
        // MTConnectDevices, Devices, Device, …, the component, DataItems, DataItem. An Agent is no Device.
        const auto& path = document.path();
        if (path.size() < 5 || path[2].tag != "Device" || path.back().tag != "DataItem") {
            continue;
        }
        devices.insert(path[2].name);
        const std::string subType = document.attribute(u"subType");
        if (const auto kind = kindOf(document.attribute(u"type"), subType, document.attribute(u"units"))) {
            items.push_back({document.attribute(u"id"), *kind, basisOf(subType), path[path.size() - 3].name});
        }
    }
    if (devices.size() > 1) {
        throw Error(
            fmt::format("it serves the devices {}; end the address with /NAME", fmt::join(devices, ", ")));
    }
    const std::set<std::string> spindles = spindlesOf(items);
    if (spindles.empty()) {
        throw Error("it has no ROTARY_VELOCITY or SPINDLE_SPEED among its data items");
    }
    if (spindle && !spindles.contains(*spindle)) {
        throw Error(fmt::format("it has no spindle {}, only {}", *spindle, fmt::join(spindles, ", ")));
    }
    std::erase_if(items, [&](const MtItem& item) {
        return spindle && item.component != *spindle && spindles.contains(item.component);
    });
    std::ranges::stable_sort(items, {}, &MtItem::basis);
    return items;
}

std::string mtItemsPath() {
    std::vector<std::string> tests;
    for (const auto& [type, kind] : kindsByType()) {
        tests.push_back(fmt::format("@type=\"{}\"", type));
    }
    return fmt::format("//DataItem[{}]", fmt::join(tests, " or "));
}

MtCurrent parseMtCurrent(std::string_view xml) {
    Document document(xml, u"MTConnectStreams");
    MtCurrent current;
    while (document.nextElement()) {
        if (document.path().back().tag == "Header") {
            current.instance = document.attribute(u"instanceId");
        } else if (const std::string id = document.attribute(u"dataItemId"); !id.empty()) {
            current.values[id] = document.text();
        }
    }
    return current;
}

MachineState mtConnectState(const std::vector<MtItem>& items, const MtCurrent& current) {
    const Values values(items, current);
    MachineState state;
    bool anything = false;
    for (const MtItem& item : items) {
        const std::string text = values.text(item);
        // Many adapters never set their availability, so that alone proves nothing.
        anything = anything || (!text.empty() && !isTool(item));
        if (item.kind == Kind::Execution && !text.empty()) {
            const bool ended = text == "READY" || text == "STOPPED" || text == "PROGRAM_COMPLETED";
            state.programRunning = state.programRunning.value_or(false) || !ended;
        }
    }
    if (!anything) {
        return {.linked = false, .problem = "the agent answers, but the machine is UNAVAILABLE"};
    }
    const std::string spindle = readSpeed(values, state);
    state.spindleOverride = values.fraction(Kind::SpindleOverride, spindle);
    state.feedOverride = values.fraction(Kind::FeedOverride, spindle);
    if (const std::optional<double> feed = values.inForce(Kind::Feed, Kind::FeedOverride, spindle)) {
        state.feed = *feed * millimetre;
    }
    state.toolNumber = toolInUse(items, values);
    return state;
}

} // namespace chatter
