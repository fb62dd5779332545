// The parts of an address such as "sim:slot.toml?rpm=9000&depth=2".
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace chatter {

/// Everything here throws UsageError, quoting the address.
class Address {
public:
    explicit Address(std::string_view text);

    [[nodiscard]] const std::string& scheme() const { return scheme_; }
    /// What stands between the colon and the parameters.
    [[nodiscard]] const std::string& target() const { return target_; }

    /// Refuses any parameter but these.
    void allowOnly(std::span<const std::string_view> known) const;

    [[nodiscard]] std::optional<std::string> text(std::string_view name) const;
    /// A parameter, which no address has a use for below zero.
    [[nodiscard]] std::optional<double> number(std::string_view name) const;
    [[nodiscard]] std::optional<int> wholeNumber(std::string_view name) const;

    [[noreturn]] void refuse(std::string_view cause) const;

private:
    std::string text_;
    std::string scheme_;
    std::string target_;
    std::map<std::string, std::string, std::less<>> parameters_;
};

/// Writes "%" as "%25" and "?" as "%3F", the only escapes that an Address undoes.
std::string escapeTarget(std::string_view target);

} // namespace chatter
