#include "app/cli/method_options.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/calibrate/profile_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

namespace chatter {
namespace {

bool hasKey(const DetectorMethod& method, std::string_view key) {
    return std::ranges::count(method.keys, key, &TuningKey::name) > 0;
}

void append(std::string& list, std::string_view item, std::string_view separator = ", ") {
    list += fmt::format("{}{}", list.empty() ? "" : separator, item);
}

std::string methodsWith(std::string_view key) {
    std::string names;
    for (const DetectorMethod& method : detectorMethods()) {
        if (hasKey(method, key)) {
            append(names, method.name);
        }
    }
    return names;
}

std::string typedKeysOf(const DetectorMethod& method) {
    std::string keys;
    for (const TuningKey& key : method.keys) {
        if (key.typed) {
            append(keys,
                   key.initial ? fmt::format("{}={:g}", key.name, *key.initial) : std::string(key.name));
        }
    }
    return keys;
}

std::string rolesOf(const DetectorMethod& method) {
    std::string roles;
    for (const ChannelRole& role : method.roles) {
        append(roles, fmt::format("{}{}", role.label, role.optional ? " (optional)" : ""), "; ");
    }
    return roles;
}

std::string linePerMethod(const std::function<std::string(const DetectorMethod&)>& text) {
    std::string lines;
    for (const DetectorMethod& method : detectorMethods()) {
        if (const std::string line = text(method); !line.empty()) {
            lines += fmt::format("\n  {}: {}", method.name, line);
        }
    }
    return lines;
}

/// Takes a method's name and this mark off the front of `text`. Throws UsageError if that one is not chosen.
std::string_view takeMethod(std::string_view& text, char mark, std::string_view option,
                            std::span<const DetectorChoice> choices) {
    const std::string_view name = text.substr(0, text.find(mark));
    if (name == text || std::ranges::count(detectorMethods(), name, &DetectorMethod::name) == 0) {
        return {};
    }
    if (std::ranges::count(choices, name, &DetectorChoice::method) == 0) {
        throw UsageError(fmt::format("{} {} is for {}; add that to --method", option, text, name));
    }
    text.remove_prefix(name.size() + 1);
    return name;
}

void giveChannels(const Arguments& arguments, std::vector<DetectorChoice>& choices) {
    std::map<std::string, std::vector<std::string>> lists; // by method; the one for the rest has no name
    for (const std::string& given : arguments.texts("--channels")) {
        std::string_view text = given;
        const std::string method(takeMethod(text, ':', "--channels", choices));
        const std::vector<std::string_view> names = split(text, ',');
        if (!lists.try_emplace(method, names.begin(), names.end()).second) {
            throw UsageError("--channels is given twice for one method; give one list, such as 1,2");
        }
    }
    if (lists.size() > choices.size()) {
        throw UsageError("every method has its own --channels; leave out the list that names no method");
    }
    for (DetectorChoice& choice : choices) {
        choice.channels = lists[lists.contains(choice.method) ? choice.method : ""];
    }
}

/// For the one chosen method that has this key. The same name means different things to two of them.
void setValue(Profile& profile, std::span<const DetectorChoice> choices, std::string_view option,
              std::string_view key, double value) {
    const std::string_view named = takeMethod(key, '.', option, choices);
    std::vector<std::string_view> users;
    std::string offered;
    for (const DetectorChoice& choice : choices) {
        if (named.empty() || named == choice.method) {
            const DetectorMethod& method = detectorMethod(choice.method);
            const std::string keys = typedKeysOf(method);
            append(offered, fmt::format("{} has {}", method.name, keys.empty() ? "no settings" : keys), "; ");
            if (hasKey(method, key)) {
                users.push_back(method.name);
            }
        }
    }
    if (users.empty()) {
        const std::string others = methodsWith(key);
        throw UsageError(others.empty() ? fmt::format("{}: there is no setting {}; {}", option, key, offered)
                                        : fmt::format("{}: {} is a setting of --method {}; {}", option, key,
                                                      others, offered));
    }
    if (users.size() > 1) {
        throw UsageError(fmt::format("{0}: both {1} and {2} have {3}; say whose, as in --set {1}.{3}={4}",
                                     option, users[0], users[1], key, value));
    }
    profile[std::string(users.front())][std::string(key)] = value;
}

void setBand(Profile& profile, std::span<const DetectorChoice> choices, const std::string& band) {
    const std::vector<std::string_view> edges = split(band, ':');
    const std::optional<double> low = parseNumber(edges.front());
    const std::optional<double> high = parseNumber(edges.back());
    if (edges.size() != 2 || !low || !high || *low >= *high) {
        throw UsageError(
            fmt::format("--band takes LO:HI in Hz, the lower first, such as 6000:7000, not \"{}\"", band));
    }
    setValue(profile, choices, "--band", "band_low_hz", *low);
    setValue(profile, choices, "--band", "band_high_hz", *high);
}

} // namespace

std::string methodsHelp(bool trainedOnly) {
    return linePerMethod([=](const DetectorMethod& method) {
        return std::string(trainedOnly && method.fit == nullptr ? "" : method.summary);
    });
}

std::vector<Option> tuningOptions() {
    return {
        {.name = "--channels",
         .value = "[M:]A,B",
         .help = "Channels by name, or by number from 1; with M: for that method alone. The default is all,\n"
                 "or the usual names of these, in this order" +
                 linePerMethod(rolesOf),
         .many = true},
        {"--profile", "F.toml", "Thresholds, bands and weights, as train writes them"},
        {"--band", "LO:HI", "Band in Hz, for " + methodsWith("band_low_hz")},
        {"--threshold", "X", "Alarm limit, for " + methodsWith("threshold")},
        {.name = "--set",
         .value = "[M.]KEY=X",
         .help = "Any setting, over the profile's; repeat it for more. The defaults:" +
                 linePerMethod(typedKeysOf),
         .many = true}};
}

std::vector<DetectorChoice> chosenMethods(const Arguments& arguments) {
    const std::string names =
        arguments.text("--method").value_or(std::string(detectorMethods().front().name));
    std::vector<DetectorChoice> choices;
    for (const std::string_view typed : split(names, ',')) {
        const std::string name(detectorMethod(trimmed(typed)).name);
        if (std::ranges::count(choices, name, &DetectorChoice::method) > 0) {
            throw UsageError(fmt::format("--method names {} twice", name));
        }
        choices.push_back({name});
    }
    giveChannels(arguments, choices);
    return choices;
}

Profile chosenProfile(const Arguments& arguments, std::span<const DetectorChoice> choices, Profile base) {
    if (const std::optional<std::string> file = arguments.text("--profile")) {
        std::string tables;
        bool used = false;
        for (const auto& [method, tuning] : loadProfile(*file)) {
            append(tables, method);
            if (std::ranges::count(choices, method, &DetectorChoice::method) > 0) {
                base[method] = tuning;
                used = true;
            }
        }
        if (!used) {
            throw UsageError(fmt::format("{} holds nothing for {}{}", *file, choices.front().method,
                                         tables.empty() ? "" : "; it is for --method " + tables));
        }
    }
    if (const std::optional<std::string> band = arguments.text("--band")) {
        setBand(base, choices, *band);
    }
    if (const std::optional<double> threshold = arguments.number("--threshold")) {
        setValue(base, choices, "--threshold", "threshold", *threshold);
    }
    for (const std::string& setting : arguments.texts("--set")) {
        const std::vector<std::string_view> sides = split(setting, '=');
        const std::optional<double> value = sides.size() == 2 ? parseNumber(sides.back()) : std::nullopt;
        if (!value) {
            throw UsageError(fmt::format("--set takes KEY=X, such as threshold=0.3, not \"{}\"", setting));
        }
        setValue(base, choices, "--set", trimmed(sides.front()), *value);
    }
    for (const DetectorChoice& choice : choices) {
        tuningOf(detectorMethod(choice.method), base); // refuses a value out of range before any file is read
    }
    return base;
}

} // namespace chatter
