// The two Learn commands of `band-rms`, which work on the stretch of signal in view.
#pragma once

#include "core/analysis/traces.h"

#include <QWidget>

class QLabel;

namespace chatter {

class BandLearner : public QWidget {
    Q_OBJECT

public:
    explicit BandLearner(std::function<TimeSpan()> inView);

    /// For a new run. The stable cut that was learnt from is kept, to compare a chattering one with.
    void clear();
    void add(std::span<const Reading> readings);
    /// As tuningOf() completes it.
    void setTuning(const Tuning& tuning);

Q_SIGNALS:
    void tuningEdited(const chatter::Tuning& tuning);

private:
    void learnFromStable();
    void learnFromChatter();
    /// Those in view that were made after this time.
    [[nodiscard]] std::vector<Reading> seenAfter(double time) const;
    void tell(const QString& note, const QString& problem = {});

    std::function<TimeSpan()> inView_;
    Tuning tuning_;
    std::deque<Reading> readings_;
    std::vector<Reading> stable_;
    double bandChangedAt_ = 0.0; ///< what was read up to then is the RMS of another band
    QLabel* note_;
    QLabel* problem_;
};

} // namespace chatter
