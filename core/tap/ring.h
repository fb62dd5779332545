// The frequencies and damping of a tool, from the way it rings. A ring tells no stiffness.
#pragma once

#include "core/base/message.h"
#include "core/dynamics/mode.h"
#include "core/tap/strikes.h"

#include <memory>
#include <span>
#include <stop_token>
#include <string>
#include <vector>

namespace chatter {

struct HeardMode {
    double frequencyHz = 0.0; ///< undamped
    double dampingRatio = 0.0;
    double levelDb = 0.0; ///< of its peak, against the highest
    bool dampingDoubtful = false;
    /// Why it is taken for something other than the tool. Empty for a mode.
    Message objection;
};

struct JudgedStrike {
    std::shared_ptr<const Strike> strike;
    double clarityDb = 0.0; ///< above the noise
    bool used = false;
    Message remark; ///< why it is not used, or else what was done about it, if anything
};

/// Where the user has overruled what is taken for a mode. A choice follows its mode as more strikes move it.
struct HeardChoices {
    std::vector<double> takenHz;
    std::vector<double> leftOutHz;

    [[nodiscard]] bool takes(const HeardMode& mode) const;
    void choose(const HeardMode& mode, bool taken);
};

struct Ring {
    std::string channel;
    std::vector<JudgedStrike> strikes; ///< on that channel
    std::vector<HeardMode> heard;      ///< by rising frequency
    /// Over the lines, in dB against the highest.
    struct Line {
        double hz = 0.0;
        double measured = 0.0;
        double fitted = 0.0;
        double noise = 0.0;
    };
    std::vector<Line> spectrum;
    Message failure; ///< why no strike could be used
    std::vector<Message> warnings;

    [[nodiscard]] std::size_t usedStrikes() const;
    /// Those that are taken, as struck at this place. Their stiffness is 0.
    [[nodiscard]] std::vector<Mode> modes(TapPlace place = {}, const HeardChoices& choices = {}) const;
};

/// Of strikes on several channels it takes the clearest. Throws Error if their rates differ. On `stop` it
/// returns early.
[[nodiscard]] Ring ringOf(std::span<const std::shared_ptr<const Strike>> strikes,
                          const std::stop_token& stop = {});

} // namespace chatter
