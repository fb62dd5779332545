// Turns blocks and their analysis into traces, and holds them, bounded, until the window takes them.
#pragma once

#include "core/analysis/analysis.h"
#include "core/analysis/traces.h"

namespace chatter {

class TraceBuilder {
public:
    TraceBuilder(double rateHz, std::size_t channel);

    void showChannel(std::size_t channel);
    void push(const Block& block, const AnalysisStep& step);

    /// What has come since the last call.
    Traces take();

private:
    double rateHz_;
    Spectrogram spectrogram_;
    Envelope envelope_;
    SpectrumScaler scaler_;
    std::optional<double> chatterHz_;
    Traces fresh_;
};

} // namespace chatter
