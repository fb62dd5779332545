#include "core/calibrate/profile_file.h"

#include "core/base/error.h"
#include "core/base/spelling.h"
#include "core/detect/detector.h"
#include "core/formats/output_file.h"
#include "core/formats/text/toml_text.h"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>

namespace chatter {
namespace {

class ProfileReader {
public:
    explicit ProfileReader(std::string origin) : origin_(std::move(origin)) {}

    [[nodiscard]] Profile read(const toml::table& root) const {
        const toml::node* format = root.get("format");
        const std::int64_t version = format && format->is_integer() ? format->as_integer()->get() : 0;
        if (version > profileFormat) {
            refuse(*format, fmt::format("this profile has format {}, newer than the {} that this program "
                                        "reads; update ChatterScope",
                                        version, profileFormat));
        }
        if (version != profileFormat) {
            refuse(format ? *format : root,
                   fmt::format("a profile must begin with format = {}", profileFormat));
        }
        Profile profile;
        for (const auto& [name, node] : root) {
            if (&node != format) {
                const DetectorMethod& method = named(detectorMethods(), name.str(), node, "a method");
                profile.emplace(method.name, tuningIn(node, method));
            }
        }
        return profile;
    }

private:
    [[noreturn]] void refuse(const toml::node& node, std::string_view cause) const {
        throw Error(fmt::format("{}, line {}: {}", origin_, std::max(node.source().begin.line, 1U), cause));
    }

    template <typename Named>
    [[nodiscard]] const Named& named(const std::vector<Named>& items, std::string_view name,
                                     const toml::node& node, std::string_view kind) const {
        const auto found = std::ranges::find(items, name, &Named::name);
        if (found == items.end()) {
            std::vector<std::string_view> names;
            std::ranges::transform(items, std::back_inserter(names), &Named::name);
            refuse(node, fmt::format("{} is not {}; {}", name, kind,
                                     names.empty() ? "remove it" : suggestion(name, names)));
        }
        return *found;
    }

    [[nodiscard]] Tuning tuningIn(const toml::node& table, const DetectorMethod& method) const {
        if (!table.is_table()) {
            refuse(table, fmt::format("{0} must be one table, headed [{0}]", method.name));
        }
        Tuning tuning;
        for (const auto& [name, node] : *table.as_table()) {
            const std::string key(
                named(method.keys, name.str(), node, fmt::format("a setting of {}", method.name)).name);
            const std::optional<double> value = node.is_number() ? node.value<double>() : std::nullopt;
            if (!value) {
                refuse(node, fmt::format("{} must be a number, without quotes or unit", key));
            }
            try {
                tuning[key] = tuningOf(method, {{std::string(method.name), {{key, *value}}}}).at(key);
            } catch (const UsageError& outOfRange) {
                refuse(node, outOfRange.what());
            }
        }
        return tuning;
    }

    std::string origin_;
};

} // namespace

Profile loadProfile(const std::filesystem::path& file) {
    try {
        return ProfileReader(file.string()).read(toml::parse(tomlFileText(file, "profile")));
    } catch (const toml::parse_error& failure) {
        throw Error(tomlSyntaxFault(file.string(), failure.source().begin.line, failure.description()));
    }
}

void saveProfile(const Profile& profile, const std::filesystem::path& file) {
    std::string text = fmt::format("format = {}\n", profileFormat);
    for (const auto& [name, tuning] : profile) {
        tuningOf(detectorMethod(name), profile); // what could not be read back is not written
        text += fmt::format("\n[{}]\n", name);
        for (const auto& [key, value] : tuning) {
            text += fmt::format("{} = {}\n", key, value);
        }
    }
    OutputFile output(file);
    output.write(text);
    output.commit();
}

Profile profileToExtend(const std::filesystem::path& file) {
    if (std::error_code absent; !is_regular_file(file, absent) || file_size(file, absent) == 0) {
        return {};
    }
    try {
        return loadProfile(file);
    } catch (const Error& failure) {
        throw Error(
            fmt::format("{} is no profile that can be added to, and is left as it is; mend it, or give "
                        "another name. {}",
                        file.string(), failure.what()));
    }
}

} // namespace chatter
