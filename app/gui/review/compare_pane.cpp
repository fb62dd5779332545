#include "app/gui/review/compare_pane.h"

#include "app/gui/detectors/parts.h"
#include "app/gui/review/review_files.h"
#include "app/gui/review/review_plots.h"
#include "app/gui/splitter.h"
#include "app/gui/stability/labels.h"
#include "widgets/label_text.h"
#include "widgets/review/overlay_plots.h"

namespace chatter {
namespace {

QString changeText(const Signature& own, const Signature& other) {
    const auto level = [](const Signature& of) {
        return (shortText(of.rms, 3) + u' ' + QString::fromStdString(of.unit)).trimmed();
    };
    const QString both = QObject::tr("Other: %1. RMS %2 there, %3 here")
                             .arg(QString::fromStdString(other.name), level(other), level(own));
    if (own.unit != other.unit) {
        return both + QObject::tr(". The units differ, so the levels cannot be compared.");
    }
    if (own.rms <= 0.0 || other.rms <= 0.0) {
        return both + u'.';
    }
    const double change = decibels(own.rms) - decibels(other.rms);
    return both + (change < 0.0 ? QObject::tr(": %1 dB quieter.") : QObject::tr(": %1 dB louder."))
                      .arg(fixedText(std::abs(change), 1));
}

} // namespace

ComparePane::ComparePane(ReviewDesk& desk, ReviewPlots& plots, ReviewFiles& files)
    : plots_(plots),
      change_(plainLabel({})),
      overlays_{new OverlayPlot(OverlayPlot::Shows::Spectra), new OverlayPlot(OverlayPlot::Shows::Levels)} {
    change_->setObjectName(QStringLiteral("levelChange"));
    change_->setMinimumWidth(1);
    change_->setMargin(gutter);
    overlays_[0]->setHint(tr("Open the recording from before or after a change, to lay it over this one."));
    overlays_[1]->setHint(tr("Or keep this stretch, and then select another or open another file."));
    auto* row = new QHBoxLayout;
    row->setContentsMargins(gutter, gutter, gutter, 0);
    row->setSpacing(gutter);
    addButton(*row, tr("Other recording…"), [&] {
        files.chooseToCompare(desk.reviewed().session->header().stream.channels.at(plots.channel()).name);
    });
    addButton(*row, tr("Keep this stretch"), [&] {
        Signature kept = plots.signature();
        kept.name = desk.source().file.filename().string() + ", " + spanText(plots.focus()).toStdString();
        compareWith(kept);
    });
    addButton(*row, tr("Clear"), [this] { compareWith({}); });
    row->addStretch();
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addLayout(row);
    column->addWidget(change_);
    column->addWidget(overlays_[0], 3);
    column->addWidget(overlays_[1], 2);
    setEnabled(false);
    connect(&desk, &ReviewDesk::opened, this, [this] { setEnabled(true); });
    connect(&desk, &ReviewDesk::compared, this, &ComparePane::compareWith);
    connect(&plots, &ReviewPlots::measured, this, [this] { compareWith(other_); });
}

void ComparePane::compareWith(const std::optional<Signature>& other) {
    other_ = other;
    showText(*change_, other_ ? changeText(plots_.signature(), *other_) : QString());
    for (OverlayPlot* overlay : overlays_) {
        overlay->setSignatures(plots_.signature(), other_, plots_.shownHz());
    }
}

} // namespace chatter
