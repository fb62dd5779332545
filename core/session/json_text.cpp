#include "core/session/json_text.h"

#include "core/session/schema.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace chatter {
namespace {

using Json = nlohmann::json;

/// Writes the members that a `fields` function names. What is absent is left out.
void partFields(auto& part, auto field) {
    using Part = std::remove_cvref_t<decltype(part)>;
    if constexpr (std::is_same_v<Part, ProgramValues>) {
        field("speed_rpm", part.speedRpm);
        field("feed_m_s", part.feed);
        field("feed_per_edge_m", part.feedPerEdge);
        field("turning", part.turning);
        field("cutting_speed_m_s", part.cuttingSpeed);
    } else if constexpr (std::is_same_v<Part, OverrideSteps>) {
        field("spindle", part.spindle);
        field("feed", part.feed);
        field("speed_rpm", part.speedRpm);
        field("chance", part.chance);
    } else {
        field("stickout_m", part.stickOut);
        field("gain", part.gain);
    }
}

template <typename Value>
concept AdvicePart = std::is_same_v<Value, ProgramValues> || std::is_same_v<Value, OverrideSteps> ||
                     std::is_same_v<Value, ShorterTool>;

struct Put {
    Json& json;

    template <typename Value>
    void operator()(const char* key, const Value& value) const {
        json[key] = value;
    }
    void operator()(const char* key, const Message& message) const { json[key] = english(message); }

    template <typename Value>
    void operator()(const char* key, const std::optional<Value>& value) const {
        if (!value) {
            return;
        }
        if constexpr (AdvicePart<Value>) {
            partFields(*value, Put{json[key]});
        } else {
            json[key] = *value;
        }
    }
};

struct Get {
    const Json& json;

    [[nodiscard]] bool has(const char* key) const { return json.contains(key) && !json[key].is_null(); }

    void operator()(const char* key, Message& message) const {
        if (has(key)) {
            message = json[key].get<std::string>();
        }
    }

    template <typename Value>
    void operator()(const char* key, Value& value) const {
        if (has(key)) {
            value = json[key].template get<Value>();
        }
    }

    template <typename Value>
    void operator()(const char* key, std::optional<Value>& value) const {
        if (!has(key)) {
            return;
        }
        if constexpr (AdvicePart<Value>) {
            partFields(value.emplace(), Get{json[key]});
        } else {
            value = json[key].template get<Value>();
        }
    }
};

void choiceFields(auto& choice, auto field) {
    field("method", choice.method);
    field("channels", choice.channels);
}

void settingsFields(auto& settings, auto field) {
    choiceFields(settings, field);
    field("speed_rpm", settings.conditions.speedRpm);
    field("teeth", settings.conditions.teeth);
    field("cutting", settings.conditions.cutting);
    field("min_rpm", settings.limits.minRpm);
    field("max_rpm", settings.limits.maxRpm);
    field("speeds_rpm", settings.limits.speedsRpm);
    field("depth_m", settings.guidance.depth);
    field("profile", settings.profile);
}

void adviceFields(auto& advice, auto field) {
    field("chatter_hz", advice.chatterHz);
    field("present_rpm", advice.presentRpm);
    field("speeds_rpm", advice.speedsRpm);
    field("note", advice.note);
    field("feed_factor", advice.feedFactor);
    field("safe_depths_m", advice.safeDepths);
    field("depth_m", advice.depth);
    field("grinding", advice.grinding);
    field("depth_is_width", advice.depthIsWidth);
    field("setup_note", advice.setupNote);
    field("code", advice.code);
    field("chances", advice.chances);
    field("safe_width_m", advice.safeWidth);
    field("program", advice.program);
    field("stepped_overrides", advice.steppedOverrides);
    field("overrides", advice.overrides);
    field("depth_share", advice.depthShare);
    field("shorter_tool", advice.shorterTool);
}

void episodeFields(auto& episode, auto field) {
    field("start", episode.start);
    field("alarm", episode.alarm);
    field("end", episode.end);
    field("chatter_hz", episode.chatterHz);
}

void misfitFields(auto& misfit, auto field) {
    field("speed_rpm", misfit.speedRpm);
    field("teeth", misfit.teeth);
}

void summaryFields(auto& summary, auto field) {
    field("reason", summary.reason);
    field("reason_code", summary.reasonCode);
    field("speed_rpm", summary.speedRpm);
    field("chatter_hz", summary.chatterHz);
    field("samples", summary.samples);
    field("lost_samples", summary.lostSamples);
    field("ignored_channels", summary.ignoredChannels);
}

/// Null for a method that only another release has.
const DetectorMethod* knownMethod(std::string_view name) {
    const auto found = std::ranges::find(detectorMethods(), name, &DetectorMethod::name);
    return found == detectorMethods().end() ? nullptr : &*found;
}

std::span<const std::string_view> findingsOf(std::string_view method) {
    const DetectorMethod* known = knownMethod(method);
    return known != nullptr ? known->findings : std::span<const std::string_view>();
}

std::string textOf(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

auto parsed(const Database& database, std::string_view text, std::string_view what, auto read) {
    try {
        return read(Json::parse(text));
    } catch (const Json::exception& failure) {
        database.damaged(fmt::format("{} cannot be read: {}", what, failure.what()));
    }
}

} // namespace

std::string toJson(const AnalysisSettings& settings) {
    Json json{{"beside", Json::array()}};
    settingsFields(settings, Put{json});
    for (const DetectorChoice& choice : settings.beside) {
        choiceFields(choice, Put{json["beside"].emplace_back()});
    }
    return textOf(json);
}

AnalysisSettings settingsFromJson(const Database& database, std::string_view text) {
    return parsed(database, text, "its settings", [](const Json& json) {
        AnalysisSettings settings;
        settingsFields(settings, Get{json});
        for (const Json& choice : json.at("beside")) {
            choiceFields(settings.beside.emplace_back(), Get{choice});
        }
        return settings;
    });
}

std::string toJson(const Advice& advice) {
    Json json;
    adviceFields(advice, Put{json});
    return textOf(json);
}

Advice adviceFromJson(const Database& database, std::string_view text) {
    return parsed(database, text, "its advice", [](const Json& json) {
        Advice advice;
        adviceFields(advice, Get{json});
        return advice;
    });
}

std::string toJson(const AnalysisSummary& summary, std::string_view method) {
    Json json{{"verdict", wordFor(stateWords, summary.verdict)},
              {"episodes", Json::array()},
              {"findings", Json::object()}};
    summaryFields(summary, Put{json});
    if (summary.misfit) {
        misfitFields(*summary.misfit, Put{json["misfit"]});
    }
    if (summary.advice) {
        adviceFields(*summary.advice, Put{json["advice"]});
    }
    for (const Episode& episode : summary.episodes) {
        episodeFields(episode, Put{json["episodes"].emplace_back()});
    }
    const std::span<const std::string_view> names = findingsOf(method);
    for (std::size_t index = 0; index < std::min(names.size(), summary.findings.size()); ++index) {
        Put{json["findings"]}(std::string(names[index]).c_str(), summary.findings[index]);
    }
    return textOf(json);
}

AnalysisSummary summaryFromJson(const Database& database, std::string_view text, std::string_view method) {
    return parsed(database, text, "the summary of a run", [method](const Json& json) {
        AnalysisSummary summary{.verdict =
                                    valueFor<CutState>(stateWords, json.at("verdict").get<std::string>())
                                        .value_or(CutState::Unknown)};
        summaryFields(summary, Get{json});
        if (json.contains("misfit")) {
            misfitFields(summary.misfit.emplace(), Get{json["misfit"]});
        }
        if (json.contains("advice")) {
            summary.advice = Advice{};
            adviceFields(*summary.advice, Get{json["advice"]});
        }
        for (const Json& episode : json.at("episodes")) {
            episodeFields(summary.episodes.emplace_back(), Get{episode});
        }
        for (const std::string_view name : findingsOf(method)) {
            Get{json.at("findings")}(std::string(name).c_str(), summary.findings.emplace_back());
        }
        return summary;
    });
}

std::string detectorJson(const AnalysisSettings& settings) {
    const DetectorMethod& method = detectorMethod(settings.method);
    return textOf({{"method", method.name},
                   {"features", method.features},
                   {"tuning", tuningOf(method, settings.profile)}});
}

std::vector<std::optional<std::size_t>> featurePlaces(const Database& database, std::string_view detector) {
    return parsed(database, detector, "the detector of a run", [](const Json& json) {
        const auto stored = json.at("features").get<std::vector<std::string>>();
        std::vector<std::optional<std::size_t>> places;
        if (const DetectorMethod* method = knownMethod(json.at("method").get<std::string>())) {
            for (const std::string_view name : method->features) {
                const auto place = static_cast<std::size_t>(std::ranges::find(stored, name) - stored.begin());
                places.push_back(place < stored.size() ? std::optional(place) : std::nullopt);
            }
        }
        return places;
    });
}

} // namespace chatter
