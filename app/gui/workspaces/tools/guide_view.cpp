// What the guide shows at each of its steps.
#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/shop/shop_link.h"
#include "app/gui/shared/shop/tool_text.h"
#include "app/gui/workspaces/tools/guide_pane.h"
#include "app/gui/workspaces/tools/tool_chart.h"
#include "core/advise/program_advice.h"
#include "core/process/engagement.h"
#include "core/wording/learn.h"
#include "widgets/controls/fitted_text.h"
#include "widgets/form/value_field.h"

#include <QAction>
#include <QStyle>

namespace chatter {
namespace {

void setPrimary(QPushButton& button, bool primary) {
    button.setProperty("primary", primary);
    button.style()->polish(&button);
}

} // namespace

GuidePane::GuidePane(const Workbench& bench, const ToolChart& chart)
    : bench_(bench),
      chart_(chart),
      heading_(plainLabel({}, "heading")),
      cutRow_(new QWidget),
      speed_(new ValueField(tr("Speed of the test cut"))),
      depth_(new ValueField(tr("Depth of the test cut"))),
      program_(plainLabel({}, "heading")),
      text_(plainLabel({})),
      progress_(plainLabel({}, "caption")) {
    heading_->setObjectName(QStringLiteral("guideHeading"));
    program_->setObjectName(QStringLiteral("guideProgram"));
    text_->setObjectName(QStringLiteral("guideText"));
    progress_->setObjectName(QStringLiteral("guideProgress"));
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(10, 10, 10, 10);
    column->addWidget(heading_);
    addCutRow(*column);
    column->addWidget(text_);
    addButtons(*column);
    column->addStretch();
    column->addWidget(progress_);
    connect(&chart, &ToolChart::changed, this, &GuidePane::takeLesson);
    connect(&bench.inches, &QAction::toggled, this, &GuidePane::showStep);
    followRun();
    showStep();
}

void GuidePane::addCutRow(QBoxLayout& column) {
    auto* row = new QHBoxLayout(cutRow_);
    row->setContentsMargins({});
    speed_->setUnit(shownUnit("rpm", false));
    speed_->setWhole(true);
    depthCaption_ = captionLabel({});
    row->addWidget(captionLabel(tr("Speed, rpm")));
    row->addWidget(speed_);
    row->addWidget(depthCaption_);
    row->addWidget(depth_);
    row->addSpacing(8);
    row->addWidget(program_, 1);
    column.addWidget(cutRow_);
    for (const auto& [field, member] :
         {std::pair{speed_, &OperatingPoint::speedRpm}, std::pair{depth_, &OperatingPoint::depth}}) {
        field->setFixedWidth(9 * fontMetrics().horizontalAdvance(u'0'));
        field->setToolTip(tr("Change it if you cut something else"));
        column.addWidget(field->createProblemLabel());
        connect(field, &ValueField::entered, this,
                [this, own = field, value = member](const std::vector<double>& values) {
                    takeTyped(*own, value, values);
                });
    }
}

void GuidePane::addButtons(QBoxLayout& column) {
    auto* row = buttons_ = new QHBoxLayout;
    const auto add = [&](const char* name, const QString& text, const auto& act) {
        QPushButton* button = addButton(*row, text, act);
        button->setObjectName(QLatin1String(name));
        return button;
    };
    listen_ = add("guideListen", {}, [this] { listen(); });
    stable_ = add("guideStable", tr("It was s&table"), [this] { keep(Outcome::Stable); });
    chatter_ = add("guideChatter", tr("It &chattered"), [this] { keep(Outcome::Chatter); });
    verge_ = add("guideVerge", tr("It was on the verge"), [this] { keep(Outcome::Transitional); });
    verge_->setToolTip(tr("A faint ring or faint marks, but no real chatter"));
    again_ = add("guideAgain", tr("Cut it again"), [this] { listen(); });
    stop_ = add("guideStop", tr("Stop listening"), [this] { stopListening(); });
    card_ = add("guideCard", tr("Print the card…"), [this] { Q_EMIT cardWanted(); });
    row->addStretch();
    write_ = add("guideWrite", tr("Write G-code…"), [this] { writeProgram(); });
    write_->setToolTip(tr("The next test cuts as a program for you to check and run"));
    setPrimary(*listen_, true);
    setPrimary(*card_, true);
    column.addLayout(row);
}

QPushButton* GuidePane::buttonFor(Outcome outcome) const {
    return outcome == Outcome::Stable ? stable_ : outcome == Outcome::Chatter ? chatter_ : verge_;
}

void GuidePane::showControls(bool cuts) {
    const bool simulated = tool_ && tool_->machine.simulated;
    const bool confirms = step_ == Step::Confirming;
    const bool ended = step_ == Step::Proposing && !point_;
    const bool hadKeys = isAncestorOf(focusWidget()) && !speed_->hasFocus() && !depth_->hasFocus();
    cutRow_->setVisible(cuts);
    speed_->setEnabled(!confirms && !(simulated && step_ == Step::Listening));
    depth_->setEnabled(speed_->isEnabled());
    listen_->setText(simulated ? tr("Cut it on the simu&lated machine") : tr("&Listen to this cut"));
    listen_->setVisible(cuts && step_ == Step::Proposing);
    for (const Outcome outcome : {Outcome::Stable, Outcome::Chatter, Outcome::Transitional}) {
        QPushButton* button = buttonFor(outcome);
        button->setVisible(cuts && (confirms || !simulated));
        setPrimary(*button, confirms && heard_ && heard_->outcome == outcome);
    }
    // A second click on the same spot must never give a verdict that nobody has heard.
    QPushButton* first = confirms && heard_         ? buttonFor(heard_->outcome)
                         : step_ == Step::Listening ? stop_
                                                    : listen_;
    for (QPushButton* button : {stop_, again_, verge_, chatter_, stable_, listen_, first}) {
        buttons_->removeWidget(button);
        buttons_->insertWidget(0, button);
    }
    again_->setVisible(confirms);
    stop_->setVisible(listening_ && !(simulated && confirms));
    card_->setVisible(ended);
    write_->setVisible(cuts && step_ == Step::Proposing && !simulated &&
                       tool_->tool.entry.kind == ToolKind::EndMill);
    if (hadKeys && step_ == Step::Proposing && isVisible()) {
        (ended ? card_ : listen_)->setFocus();
    }
}

void GuidePane::showStep() {
    const bool inches = bench_.inches.isChecked();
    const bool cuts = step_ != Step::Waiting && point_ && tool_ && tool_->setup;
    showControls(cuts);
    if (step_ == Step::Waiting) {
        heading_->setText(chart_.failure().empty() ? tr("Working out the next cut…")
                                                   : tr("Nothing can be learnt"));
    } else if (!cuts) {
        heading_->setText(inWords(say::noTestIsWorthIt()));
    } else {
        const SizedUnit length = lengthUnit(inches);
        heading_->setText(
            (passes_.empty() ? tr("Test cut %1") : tr("Test cut %1, the next pass of the program"))
                .arg(tool_->taught.size() + 1));
        depthCaption_->setText(tr("Depth, %1").arg(length.name));
        depth_->setUnit(length);
        speed_->followValues({point_->speedRpm});
        depth_->followValues({point_->depth});
        QStringList parts{programText(programValues(*tool_->setup, point_->speedRpm).value(), inches)};
        if (tool_->tool.entry.kind == ToolKind::EndMill) {
            parts.insert(
                0, tr("%1 wide").arg(length.text(engagementOf(*tool_->setup).sweptWidth.value_or(0.0))));
        }
        program_->setText(parts.join(itemSeparator));
    }
    showText(*text_, stepText());
    if (chart_.lesson() != nullptr || !tool_ || !tool_->setup) {
        progress_->setText(progressText());
    }
}

QString GuidePane::stepText() const {
    const ToolLesson* lesson = chart_.lesson();
    const bool simulated = tool_ && tool_->machine.simulated;
    if (step_ == Step::Confirming && heard_) {
        QString text = heard_->outcome == Outcome::Transitional
                           ? tr("It heard a faint tone that did not grow, as on the verge of chatter.")
                           : tr("It heard: %1.").arg(outcomeText(*heard_));
        if (heard_->speedRpm &&
            !samePlace({.speedRpm = heard_->speedRpm}, {.speedRpm = point_.value().speedRpm})) {
            text += tr(" The spindle ran at %1 rpm, so the cut is kept at that speed.")
                        .arg(fixedText(heard_->speedRpm.value()));
        }
        return text + (simulated ? tr(" Confirm it.") : tr(" Look at the wall, and say how it went."));
    }
    if (step_ == Step::Listening) {
        const QString lead = simulated
                                 ? tr("The simulated machine is cutting.")
                                 : tr("Listening. Let the spindle run in air for a second, make the cut, and "
                                      "run out of it. If no verdict follows, say how it went.");
        return hearing_.isEmpty() ? lead : tr("%1\nNow: %2").arg(lead, hearing_);
    }
    if (lesson == nullptr || step_ == Step::Waiting) {
        return inWords(chart_.failure());
    }
    if (!point_) {
        return lesson->proposal.best ? tr("No test is expected to better the best cut by much. The card has "
                                          "the numbers to program.")
                                     : inWords(lesson->proposal.doubts.front());
    }
    if (!passes_.empty()) {
        return tr("Run the program up to this pass, past any light cuts that it marks NO TEST. Then listen, "
                  "or cut it and say how it went.");
    }
    const std::optional<ProposedCut>& next = lesson->proposal.next;
    const QString chance =
        next && next->point == *point_
            ? tr("It is %1 % likely to be stable. ").arg(fixedText(std::floor(next->chance / percent)))
            : QString();
    return chance +
           (simulated ? tr("This is a simulation, whose vibrations are hidden from the guide.")
                      : tr("A test cut lies near the limit, so be ready to stop the feed. Let ChatterScope "
                           "listen, or cut it and say how it went."));
}

QString GuidePane::progressText() const {
    const ToolLesson* lesson = chart_.lesson();
    if (lesson == nullptr || !lesson->proposal.best || lesson->proposal.best->chance < safeChance) {
        return lesson != nullptr ? tr("No cut is 90 % sure to be stable yet.") : QString();
    }
    const bool inches = bench_.inches.isChecked();
    const ProposedCut& best = *lesson->proposal.best;
    QString text =
        tr("The best cut that is 90 % safe so far: %1, %2 deep")
            .arg(programWords(programValues(*lesson->tool->setup, best.point.speedRpm).value(), inches),
                 lengthUnit(inches).text(best.point.depth));
    const std::optional<double> rate = best.load.removalRate;
    const double first = lesson->firstBest.value_or(ProposedCut()).load.removalRate.value_or(0.0);
    if (rate) {
        text += tr(". It removes %1").arg(removalUnit(inches).text(*rate));
    }
    if (rate && first > 0.0 && !lesson->tool->taught.empty()) {
        text += tr(", %1 times as much as was advised before any cut")
                    .arg(fixedText(std::floor(10.0 * *rate / first) / 10.0, 1));
    }
    return text + u'.';
}

} // namespace chatter
