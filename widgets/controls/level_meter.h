// A channel's peak as a bar over 60 dB and as a number, with clipping held long enough to be seen.
#pragma once

#include <QDeadlineTimer>
#include <QWidget>

#include <optional>

namespace chatter {

class LevelMeter : public QWidget {
public:
    LevelMeter();

    /// With no `fullScale`, the bar ends at twice the greatest peak so far.
    void showPeak(double peak, std::optional<double> fullScale, bool clipping, const QString& unit);
    /// Empties the bar, and shows these words in it.
    void showNothing(const QString& words);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    double share_ = 0.0;
    double greatest_ = 0.0;
    QDeadlineTimer clipped_;
};

} // namespace chatter
