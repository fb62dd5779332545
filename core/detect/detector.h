// One interface to every detector, and the table of them.
#pragma once

#include "core/detect/reading.h"
#include "core/signal/block.h"

#include <memory>

namespace chatter {

inline constexpr double minSpeedRpm = 1.0;
inline constexpr double maxSpeedRpm = 500'000.0;
inline constexpr int maxTeeth = 1000;

/// More grits than that pass too fast to be heard, and leave only the tones of the wheel as a whole.
constexpr int audibleTeeth(int edges) {
    return edges <= maxTeeth ? edges : 1;
}

/// What is known of the cut, typed by the user or reported by the machine.
struct CutConditions {
    std::optional<double> speedRpm;
    std::optional<int> teeth; ///< 1 for turning and grinding

    bool operator==(const CutConditions&) const = default;
};

/// Causal, and blind to how the signal is cut into blocks.
class Detector {
public:
    virtual ~Detector() = default;

    /// Takes finite samples and appends a reading for each window they complete.
    /// A jump in the index is a gap, which no window spans.
    virtual void push(const Block& block, std::vector<Reading>& readings) = 0;

    /// Holds from the next sample on.
    virtual void setConditions(const CutConditions& conditions) = 0;
};

struct DetectorMethod {
    std::string_view name;    ///< as typed after --method
    std::string_view summary; ///< one line for help texts and tooltips
    std::vector<std::string_view> features;
    std::unique_ptr<Detector> (*create)(const StreamInfo& stream, const CutConditions& conditions) = nullptr;
};

/// Every method; the first is the default.
const std::vector<DetectorMethod>& detectorMethods();

/// Throws UsageError, listing the methods, if there is none of this name.
const DetectorMethod& detectorMethod(std::string_view name);

} // namespace chatter
