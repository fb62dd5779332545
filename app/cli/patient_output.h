// Output that may block or break while the program has better things to do than to wait.
#pragma once

#include <exception>
#include <functional>
#include <memory>

namespace chatter {

/// Does its writings in order, on a thread of its own. After one has failed, the rest are dropped.
class PatientOutput {
public:
    PatientOutput();
    PatientOutput(const PatientOutput&) = delete;
    PatientOutput& operator=(const PatientOutput&) = delete;
    /// Leaves a writing that hangs to itself.
    ~PatientOutput();

    /// Returns at once. `writing` must own what it uses.
    void add(std::function<void()> writing);
    /// What a writing threw, or that too many wait; else null.
    [[nodiscard]] std::exception_ptr failure() const;
    /// Until all is written. Once `impatient` says so, it waits only while the writings get on.
    void finish(const std::function<bool()>& impatient);

private:
    struct Shared;

    static void write(Shared& shared);

    std::shared_ptr<Shared> shared_;
};

} // namespace chatter
