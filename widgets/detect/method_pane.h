// What one detector shows beside its ribbon. It is given values, so that Live and Review can both use it.
#pragma once

#include "core/detect/detector.h"

#include <QWidget>

namespace chatter {

/// A cut of known outcome, as one point among a method's features.
struct KnownCut {
    Observation observed;
    Features features;
};

/// What is known of the cut that the readings come from.
struct PresentCut {
    std::optional<double> speedRpm;
    std::optional<double> feed; ///< m/s
    std::optional<double> depth;
    std::optional<double> removalRate; ///< m³/s
};

class MethodPane : public QWidget {
    Q_OBJECT

public:
    using QWidget::QWidget;

    virtual void clear() = 0;
    /// The method's next readings. Memory stays bounded however many come.
    virtual void add(std::span<const Reading> readings, const PresentCut& cut) = 0;
    /// As tuningOf() completes it.
    virtual void setTuning(const Tuning& tuning) = 0;
    virtual void setKnownCuts(const std::vector<KnownCut>& /*cuts*/) {}
    virtual void setInches(bool /*inches*/) {}

Q_SIGNALS:
    /// The user has dragged a threshold.
    void tuningEdited(const chatter::Tuning& tuning);
};

/// Null for a method that has no pane.
MethodPane* createMethodPane(const DetectorMethod& method, QWidget* parent = nullptr);

} // namespace chatter
