#include "app/gui/shared/detectors/band_learner.h"

#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "core/base/error.h"
#include "core/detect/band/band_detector.h"
#include "core/detect/band/learning.h"
#include "widgets/look/label_text.h"

#include <algorithm>

namespace chatter {

BandLearner::BandLearner(std::function<TimeSpan()> inView)
    : inView_(std::move(inView)), note_(plainLabel({}, "caption")), problem_(plainLabel({}, "problem")) {
    note_->setObjectName(QStringLiteral("learnNote"));
    problem_->setObjectName(QStringLiteral("learnProblem"));
    auto* row = new QHBoxLayout;
    addButton(*row, tr("Learn band"), [this] { learnFromChatter(); });
    addButton(*row, tr("Learn threshold"), [this] { learnFromStable(); });
    row->addStretch();
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 2, 0, 0);
    column->addLayout(row);
    column->addWidget(note_);
    column->addWidget(problem_);
    tell(tr("Both learn from what the plots show: the band from a chattering cut, the threshold from a "
            "stable one."));
}

void BandLearner::clear() {
    readings_.clear();
    bandChangedAt_ = 0.0;
    showText(*problem_, {});
}

void BandLearner::add(std::span<const Reading> readings) {
    readings_.insert(readings_.end(), readings.begin(), readings.end());
    while (!readings_.empty() && readings_.front().time < readings_.back().time - Traces::keptSeconds) {
        readings_.pop_front();
    }
}

void BandLearner::setTuning(const Tuning& tuning) {
    const auto changed = [&](const char* key) { return valueIn(tuning, key) != valueIn(tuning_, key); };
    if ((changed(bandLowKey) || changed(bandHighKey)) && !readings_.empty()) {
        bandChangedAt_ = readings_.back().time;
    }
    tuning_ = tuning;
}

std::vector<Reading> BandLearner::seenAfter(double time) const {
    const TimeSpan view = inView_();
    std::vector<Reading> seen;
    std::ranges::copy_if(readings_, std::back_inserter(seen), [&](const Reading& reading) {
        return reading.time > std::max(time, view.start) && reading.time <= view.end;
    });
    return seen;
}

void BandLearner::learnFromStable() {
    const std::vector<Reading> seen = seenAfter(bandChangedAt_);
    if (seen.empty()) {
        tell({}, tr("Nothing in view was measured in this band. Run or replay a stable cut first."));
        return;
    }
    try {
        Tuning tuning = tuning_;
        tuning[bandThresholdKey] = learnThreshold(seen);
        stable_ = seen;
        tell(tr("The threshold is learnt from %1 to %2 s, taken for a stable cut.")
                 .arg(fixedText(seen.front().time, 1), fixedText(seen.back().time, 1)));
        Q_EMIT tuningEdited(tuning);
    } catch (const UsageError& error) {
        tell({}, sentence(error.message()));
    }
}

void BandLearner::learnFromChatter() {
    try {
        const FrequencyBand band = proposeBand(seenAfter(0.0), stable_);
        Tuning tuning = tuning_;
        tuning[bandLowKey] = band.lowHz;
        tuning[bandHighKey] = band.highHz;
        if (tuning != tuning_) {
            tuning.erase(bandThresholdKey);
        }
        tell(tr("The band is now %1 to %2 Hz. Next run a stable cut, and learn the threshold for this band.")
                 .arg(fixedText(band.lowHz), fixedText(band.highHz)));
        Q_EMIT tuningEdited(tuning);
    } catch (const UsageError& error) {
        tell({}, sentence(error.message()));
    }
}

void BandLearner::tell(const QString& note, const QString& problem) {
    showText(*note_, note);
    showText(*problem_, problem);
}

} // namespace chatter
