#include "core/monitor/trace_builder.h"

#include <utility>

namespace chatter {
namespace {

void extend(std::deque<IndicatorPoint>& points, const std::vector<Reading>& readings) {
    for (const Reading& reading : readings) {
        points.push_back({reading.time, reading.indicator, reading.state, reading.fault});
    }
}

} // namespace

TraceBuilder::TraceBuilder(double rateHz, std::size_t channel)
    : rateHz_(rateHz), spectrogram_(rateHz), envelope_(rateHz), fresh_{.channel = channel} {}

void TraceBuilder::showChannel(std::size_t channel) {
    if (channel == fresh_.channel) {
        return;
    }
    spectrogram_ = Spectrogram(rateHz_);
    envelope_ = Envelope(rateHz_);
    scaler_ = {};
    fresh_.channel = channel;
    fresh_.columns.clear();
    fresh_.envelope.clear();
}

void TraceBuilder::push(const Block& block, const AnalysisStep& step) {
    const auto seconds = [this](std::int64_t index) { return static_cast<double>(index) / rateHz_; };
    for (const Gap& gap : step.gaps) {
        fresh_.gaps.push_back({seconds(gap.firstIndex), seconds(gap.firstIndex + gap.frames)});
    }
    extend(fresh_.indicator, step.readings);
    if (!step.readings.empty()) {
        chatterHz_ = step.readings.back().chatterHz;
    }
    fresh_.beside.resize(std::max(fresh_.beside.size(), step.beside.size()));
    for (std::size_t index = 0; index < step.beside.size(); ++index) {
        extend(fresh_.beside[index], step.beside[index]);
    }
    const auto samples = block.channel(fresh_.channel);
    const std::size_t known = fresh_.columns.size();
    spectrogram_.push(block.firstIndex(), samples, fresh_.columns);
    for (std::size_t column = known; column < fresh_.columns.size(); ++column) {
        scaler_.push(*fresh_.columns[column], chatterHz_);
    }
    envelope_.push(block.firstIndex(), samples, fresh_.envelope);
    fresh_.now = seconds(block.endIndex());
    fresh_.trim();
}

Traces TraceBuilder::take() {
    fresh_.scale = scaler_.scale();
    fresh_.envelopeStep = envelope_.step();
    return std::exchange(fresh_, {.now = fresh_.now, .channel = fresh_.channel});
}

} // namespace chatter
