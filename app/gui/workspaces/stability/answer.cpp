#include "app/gui/workspaces/stability/answer.h"

#include "app/gui/shared/state/setup_document.h"
#include "app/gui/workspaces/stability/cut_words.h"
#include "core/process/engagement.h"
#include "core/process/predicted_modes.h"
#include "core/setup_file/setup_file.h"
#include "core/stability/planning/remedies.h"
#include "core/wording/stability.h"
#include "widgets/form/setup_text.h"
#include "widgets/look/label_text.h"
#include "widgets/look/sentence_text.h"

#include <algorithm>

namespace chatter {

Answer::Answer(const StabilityJobs& jobs, const LearningJobs& learning, const SetupDocument& document,
               ResultStrip& strip)
    : QObject(&strip), jobs_(jobs), learning_(learning), document_(document), strip_(strip) {
    expiry_.setSingleShot(true);
    expiry_.setInterval(outdatedPatience);
    expiry_.callOnTimeout(this, [this] {
        solved_.reset();
        message_ = tr("Solving…").toStdString();
        show();
    });
    followJobs();
    followLearning();
}

void Answer::followJobs() {
    using Task = StabilityJobs::Task;
    connect(&jobs_, &StabilityJobs::pointSolved, this, [this](const SolvedPoint& solved) {
        solved_ = solved;
        advice_ = {.sentence = jobs_.busy(Task::Point) ? Message() : solved.result.doubt};
        jobs_.busy(Task::Point) ? expiry_.start() : expiry_.stop();
        show();
    });
    connect(&jobs_, &StabilityJobs::adviceFound, this, [this](const PointAdvice& advice) {
        advice_ = advice;
        show();
    });
    connect(&jobs_, &StabilityJobs::bestCutsFound, this, [this](const BestCutPlan& plan) {
        plan_ = plan;
        show();
    });
    connect(&jobs_, &StabilityJobs::outdated, this, [this](Task task) {
        if (task == Task::Point) {
            advice_ = {};
            if (!expiry_.isActive()) {
                expiry_.start();
            }
            show();
        } else if (task == Task::Best) {
            plan_.reset();
            planRemark_ = tr("searching…");
            show();
        }
    });
    connect(&jobs_, &StabilityJobs::failed, this, [this](Task task, const Message& message) {
        if (task == Task::Point) {
            expiry_.stop();
            solved_.reset();
            message_ = jobs_.traits()
                           ? message
                           : tr("Type a speed and a depth to simulate this cut in Live.").toStdString();
        } else if (task == Task::Advice) {
            advice_ = {.sentence = message};
        } else if (task == Task::Plan || task == Task::Best) {
            planRemark_ = tr("cannot be found");
        }
        show();
    });
}

void Answer::open() {
    solved_.reset();
    plan_.reset();
    message_ = {};
    advice_ = {};
}

void Answer::follow(bool inches, double margin) {
    inches_ = inches;
    margin_ = margin;
    borrowed_ = borrowsExampleModes(document_.setup()) || hasPredictedModes(document_.setup());
    show();
}

std::optional<OperatingPoint> Answer::bestPoint() const {
    if (learning_.active()) {
        const Learnt* learnt = learning_.learnt();
        return learnt != nullptr && learnt->proposal.best ? std::optional(learnt->proposal.best->point)
                                                          : std::nullopt;
    }
    return plan_ && !plan_->cuts.empty() ? std::optional(plan_->cuts.front().point) : std::nullopt;
}

StripContent::CutLine Answer::bestLine() const {
    const std::optional<OperatingPoint> best = bestPoint();
    if (!best) {
        return {tr("Best cut"), {plan_ ? tr("none keeps the safety margin within the limits") : planRemark_}};
    }
    if (solved_ && solved_->point == best) {
        return {tr("Best cut"),
                {tr("this one, with a safety margin of %1 %").arg(fixedText(margin_ / percent))}};
    }
    return {tr("Best cut"), programCells(document_.setup(), *best, inches_)};
}

QStringList Answer::sentencesOn(const SolvedPoint& solved) const {
    if (advice_.sentence.empty()) {
        return {};
    }
    const OperatingPoint& point = solved.point;
    QStringList sentences{inWords(advice_.sentence, inches_)};
    if (const double spare = 1.0 - point.depth / advice_.limit.value_or(INFINITY);
        spare < margin_ - percent) {
        sentences << tr("That leaves %1 % to spare, less than the safety margin.")
                         .arg(fixedText(std::floor(spare / percent)));
    }
    if (solved.result.stability == Stability::Unstable && plan_ && jobs_.traits() &&
        !jobs_.traits()->banded) {
        const auto apart = [&](const BestCut& cut) {
            return cut.point.depth >= point.depth ? std::abs(cut.point.speedRpm - point.speedRpm) : INFINITY;
        };
        if (const auto nearest = std::ranges::min_element(plan_->cuts, {}, apart);
            nearest != plan_->cuts.end() && std::isfinite(apart(*nearest))) {
            sentences
                << tr("This depth is stable at %1 rpm.").arg(SizedUnit().number(nearest->point.speedRpm));
        }
    }
    return sentences;
}

void Answer::addVerdict(const SolvedPoint& solved, StripContent& content) const {
    using enum StateLook::Tone;
    const Setup& setup = document_.setup();
    const PointResult& result = solved.result;
    const bool banded = jobs_.traits()->banded;
    const QStringList excesses = excessSentences(setup, solved.point, solved.load, inches_);
    switch (result.stability) {
    case Stability::Stable:
        // Green is a claim on the user's own tool.
        content.look = {borrowed_ ? Neutral : Good, tr("STABLE")};
        content.look.tone = excesses.isEmpty() ? content.look.tone : Caution;
        content.look = result.burstGain > harmfulBurstGain ? StateLook{Caution, tr("BURSTS")} : content.look;
        break;
    case Stability::Unstable:
        content.look = {banded ? Caution : Danger, tr("UNSTABLE")};
        content.kind = banded ? tr("finitely") : QString();
        break;
    case Stability::InfinitelyUnstable:
        content.look = {Danger, tr("UNSTABLE")};
        content.kind = tr("infinitely");
        break;
    case Stability::Undecided:
        content.look = {Neutral, tr("UNDECIDED")};
        break;
    }
    const bool fit = result.stability == Stability::Stable && content.look.tone != Caution;
    content.cuts.front() = {tr("This cut"), programCells(setup, solved.point, inches_), fit};
    content.sentence = (excesses + sentencesOn(solved)).join(u' ');
    content.figures = pointFigures(result, *jobs_.traits());
}

void Answer::show() {
    const Setup& setup = document_.setup();
    StripContent content;
    content.look = {StateLook::Tone::Neutral, tr("NO RESULT")};
    content.cuts = {StripContent::CutLine{tr("This cut"), {QStringLiteral("–")}}, bestLine()};
    content.sentence = inWords(message_, inches_);
    content.restsOn = tr("Rests on: %1").arg(basisText(setup));
    if (assumesStraightTeeth(setup)) {
        content.restsOn += QStringLiteral("; ") + inWords(say::straightTeethAssumed());
    }
    if (!document_.untaken().isEmpty()) {
        content.look = {StateLook::Tone::Neutral, tr("CHECK FORM")};
        content.cuts.back().cells = content.cuts.front().cells;
        content.sentence = document_.untaken();
    } else {
        if (learning_.active()) {
            addLearnt(content);
        } else if (solved_ && jobs_.traits()) {
            addVerdict(*solved_, content);
        }
        content.offersBest = content.cuts.back().cells.size() > 1;
        content.cuts.back().leads = content.offersBest && !content.cuts.front().leads;
    }
    strip_.setContent(std::move(content));
}

} // namespace chatter
