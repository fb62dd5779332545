// What a command is: a description of its options, and a function to run.
#pragma once

#include <filesystem>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace chatter {

inline constexpr int exitDone = 0;
inline constexpr int exitFailed = 1;
inline constexpr int exitWrongUsage = 2;

struct Option {
    std::string name;  ///< "--rpm", or "FILE" for an argument known by its position
    std::string value; ///< what help calls a named option's value, such as "HZ"; empty for a flag
    std::string help;
    bool required = false;
    bool many = false; ///< takes one or more values
};

/// What the user gave, by the options' names.
class Arguments {
public:
    void add(const std::string& name, std::vector<std::string> values);

    [[nodiscard]] bool has(std::string_view name) const;
    [[nodiscard]] std::vector<std::string> texts(std::string_view name) const;
    [[nodiscard]] std::optional<std::string> text(std::string_view name) const;
    /// These throw UsageError, naming the option, for a value of another kind.
    [[nodiscard]] std::optional<double> number(std::string_view name) const;
    [[nodiscard]] std::optional<int> wholeNumber(std::string_view name,
                                                 int most = std::numeric_limits<int>::max()) const;

private:
    std::map<std::string, std::vector<std::string>, std::less<>> values_;
};

struct Command {
    std::string name;
    std::string summary;
    std::vector<Option> options; ///< every command also takes --json
    /// Returns the exit code, or throws Error or UsageError.
    int (*run)(const Arguments& arguments) = nullptr;
};

/// Throws UsageError if the output of this option would be written over a file it comes from.
void refuseToOverwrite(std::string_view option, const std::filesystem::path& output,
                       const std::filesystem::path& input);

} // namespace chatter
