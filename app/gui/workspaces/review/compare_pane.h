// Before and after: the stretch in focus over another recording, or over a stretch that was kept.
#pragma once

#include "core/review/stretch.h"

#include <QWidget>

class QLabel;

namespace chatter {

class OverlayPlot;
class ReviewJobs;
class ReviewFiles;
class ReviewPlots;

class ComparePane : public QWidget {
public:
    ComparePane(ReviewJobs& jobs, ReviewPlots& plots, ReviewFiles& files);

    /// Nothing until two different stretches are shown.
    [[nodiscard]] std::optional<Comparison> comparison() const;

private:
    void compareWith(const std::optional<Signature>& other);

    ReviewPlots& plots_;
    std::optional<Signature> other_;
    QLabel* change_;
    std::array<OverlayPlot*, 2> overlays_;
};

} // namespace chatter
