// Chooses the frequencies and levels to show, whatever a signal's rate and scale, and holds them steady.
#pragma once

#include "core/signal/spectrogram.h"

#include <optional>

namespace chatter {

struct SpectrumScale {
    double maxHz = 0.0;
    double topDb = 0.0;
};

class SpectrumScaler {
public:
    /// `toneHz` is a frequency that must be plain to see.
    void push(const SpectrumColumn& column, std::optional<double> toneHz);

    [[nodiscard]] SpectrumScale scale() const { return scale_; }

private:
    [[nodiscard]] double contentHz(double binHz) const;

    SpectrumScale scale_;
    std::vector<float> mean_;
    double heldPeakDb_ = 0.0;
    double rangeSetAt_ = 0.0;
    std::optional<double> toneHz_;
};

} // namespace chatter
