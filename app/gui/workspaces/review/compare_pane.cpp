#include "app/gui/workspaces/review/compare_pane.h"

#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/parts/splitter.h"
#include "app/gui/workspaces/review/review_files.h"
#include "app/gui/workspaces/review/review_plots.h"
#include "widgets/review/overlay_plots.h"
#include "widgets/review/review_text.h"

namespace chatter {

ComparePane::ComparePane(ReviewJobs& jobs, ReviewPlots& plots, ReviewFiles& files)
    : plots_(plots),
      change_(plainLabel({})),
      overlays_{new OverlayPlot(OverlayPlot::Shows::Spectra), new OverlayPlot(OverlayPlot::Shows::Levels)} {
    change_->setObjectName(QStringLiteral("levelChange"));
    change_->setMinimumWidth(1);
    change_->setMargin(gutter);
    overlays_[0]->setHint(tr("Select the cut before a change and keep it. Then select the cut after it."));
    overlays_[1]->setHint(tr("Or lay another recording over this one."));
    auto* row = new QHBoxLayout;
    row->setContentsMargins(gutter, gutter, gutter, 0);
    row->setSpacing(gutter);
    addButton(*row, tr("&Other recording…"), [&] {
        files.chooseToCompare(jobs.reviewed().session->header().stream.channels.at(plots.channel()).name);
    });
    addButton(*row, tr("&Keep this stretch"), [&] { compareWith(plots.signature()); });
    addButton(*row, tr("C&lear"), [this] { compareWith({}); });
    row->addStretch();
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addLayout(row);
    column->addWidget(change_);
    column->addWidget(overlays_[0], 3);
    column->addWidget(overlays_[1], 2);
    setEnabled(false);
    connect(&jobs, &ReviewJobs::opened, this, [this] { setEnabled(true); });
    connect(&jobs, &ReviewJobs::compared, this, &ComparePane::compareWith);
    connect(&plots, &ReviewPlots::measured, this, [this] { compareWith(other_); });
}

void ComparePane::compareWith(const std::optional<Signature>& other) {
    other_ = other;
    const Comparison shown{plots_.signature(), other_.value_or(Signature())};
    QStringList lines = other_ ? comparisonLines(shown) : QStringList();
    if (other_ && shown.isOfOneStretch()) {
        lines.last() = tr("Now select another stretch, or open another file.");
    }
    showText(*change_, lines.join(u'\n'));
    for (OverlayPlot* overlay : overlays_) {
        overlay->setComparison(shown, plots_.shownHz());
    }
}

std::optional<Comparison> ComparePane::comparison() const {
    const Comparison shown{plots_.signature(), other_.value_or(Signature())};
    return other_ && !shown.isOfOneStretch() ? std::optional(shown) : std::nullopt;
}

} // namespace chatter
