// The observed cuts, and how likely each of them is on a drawn machine.
#pragma once

#include "core/base/observation.h"
#include "core/learn/contact.h"
#include "core/learn/correction.h"

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

namespace chatter::learn {

/// Cuts that differ only in speed and depth.
struct CutGroup {
    std::shared_ptr<const Contact> contact;
    double narrowing = 0.0;
    int edges = 1;
    std::vector<Observation> cuts; ///< each stable, transitional or chatter, with its speed and depth
};

/// What it takes for a machine to chatter at a cut that did.
struct Veto {
    float speedRpm = 0.0F;
    float drop = 0.0F; ///< of its margin
};

class Evidence {
public:
    Evidence(std::vector<CutGroup> groups, const Correction& correction);

    [[nodiscard]] std::size_t size() const { return cuts_.size(); }
    /// About how long solve() takes, in µs.
    [[nodiscard]] double cost() const;
    [[nodiscard]] std::vector<double> tonesHz() const;

    /// The dear part: fills in the margin of each cut, and returns the logarithm of the tones' likelihood.
    float solve(const Draw& draw, std::span<float> margins) const;
    /// The logarithm of the verdicts' likelihood.
    [[nodiscard]] float judge(std::span<const float> margins, const Correction::Terms& terms,
                              std::span<const float> unknowns) const;
    /// One for each cut that chattered, though this machine has it as stable.
    [[nodiscard]] std::vector<Veto> overlooked(const Draw& draw, const Correction::Terms& terms,
                                               std::span<const float> unknowns) const;
    /// For each tone, the chance that this machine made it.
    [[nodiscard]] std::vector<float> tonesExplained(const Draw& draw) const;

private:
    struct Cut {
        Correction::Place place;
        Outcome outcome = Outcome::Stable;
        float heardHz = 0.0F;
        float edgeHz = 0.0F;
        float toneWeight = 1.0F; ///< tones at one speed share their errors
    };

    template <typename Use>
    void forOnsets(const Draw& draw, const Use& use) const;

    std::vector<CutGroup> groups_;
    // In the order of the groups.
    std::vector<Cut> cuts_;
    std::vector<Probe> probes_;
};

} // namespace chatter::learn
