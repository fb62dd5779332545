// The values of a setup's process, whichever it is. What can be asked of it is in process_kind.h.
#pragma once

#include <any>
#include <utility>

namespace chatter {

struct ProcessKind;

class Process {
public:
    /// Turning, with no value given.
    Process();

    /// `Values` is the struct of one process, such as Milling.
    template <typename Values>
        requires requires { Values::kind(); }
    Process(Values values)
        : kind_(&Values::kind()),
          values_(std::move(values)),
          equal_([](const Process& one, const Process& other) {
              return one.as<Values>() == other.as<Values>();
          }) {}

    [[nodiscard]] const ProcessKind& kind() const { return *kind_; }

    /// For the process's own code. Throws std::bad_any_cast if it is another.
    template <typename Values>
    [[nodiscard]] const Values& as() const {
        return std::any_cast<const Values&>(values_);
    }

    template <typename Values>
    [[nodiscard]] Values& as() {
        return std::any_cast<Values&>(values_);
    }

    bool operator==(const Process& other) const { return kind_ == other.kind_ && equal_(*this, other); }

private:
    const ProcessKind* kind_;
    std::any values_;
    bool (*equal_)(const Process&, const Process&);
};

} // namespace chatter
