// The answer where it comes from a belief.
#include "app/gui/shared/state/setup_document.h"
#include "app/gui/workspaces/stability/answer.h"
#include "app/gui/workspaces/stability/cut_words.h"
#include "core/wording/learn.h"
#include "widgets/form/setup_text.h"
#include "widgets/look/sentence_text.h"
#include <algorithm>

namespace chatter {

void Answer::followLearning() {
    connect(&learning_, &LearningJobs::changed, this, [this] {
        chance_.reset();
        show();
    });
    connect(&learning_, &LearningJobs::pointJudged, this, [this](const PointChance& judged) {
        chance_ = judged;
        show();
    });
}

void Answer::addLearnt(StripContent& content) const {
    const Learnt* learnt = learning_.learnt();
    const bool failed = !learning_.failure().empty();
    content.look.word = failed ? content.look.word : tr("LEARNING");
    content.sentence = inWords(learning_.failure(), inches_);
    content.cuts.back().cells = QStringList{failed ? tr("cannot be found") : tr("searching…")};
    if (learnt == nullptr) {
        return;
    }
    const Setup& setup = learnt->belief.setup();
    const std::size_t count = learnt->belief.learntCount();
    if (count > 0) {
        const std::vector<Observation>& cuts = learnt->belief.cuts();
        const auto simulated =
            static_cast<std::size_t>(std::ranges::count(cuts, Judge::Simulation, &Observation::judge));
        const QString counted =
            simulated == cuts.size() ? inWords(say::countOfSimulatedCuts(count))
            : simulated > 0 ? tr("%1 (%2 simulated)").arg(inWords(say::countOfCuts(count))).arg(simulated)
                            : inWords(say::countOfCuts(count));
        content.restsOn = tr("Rests on: %1 and %2").arg(counted, basisText(setup));
    }
    const std::optional<ProposedCut>& best = learnt->proposal.best;
    if (!best || best->chance < safeChance) {
        content.cuts.back().cells = QStringList{tr("none is 90 % safe within the limits")};
    } else if (chance_ && chance_->point == best->point) {
        content.cuts.back().cells = QStringList{tr("this one: the most removal that is 90 % safe")};
    } else {
        content.cuts.back().cells = programCells(setup, best->point, inches_);
    }
    if (chance_) {
        addChance(*learnt, *chance_, content);
    }
}

void Answer::addChance(const Learnt& learnt, const PointChance& judged, StripContent& content) const {
    using enum StateLook::Tone;
    const Setup& setup = learnt.belief.setup();
    QStringList sentences = excessSentences(setup, judged.point, machineLoad(setup, judged.point), inches_);
    const bool safe = judged.chance >= safeChance;
    // Green is a claim, which neither dimensions alone nor cuts that disagree can make.
    const bool unproved = borrowed_ && std::ranges::none_of(learnt.cuts, [](const JudgedCut& each) {
                              return each.cut.outcome == Outcome::Stable && each.right.value_or(false);
                          });
    if (!safe) {
        content.look = judged.chance < riskiestTest ? StateLook{Danger, tr("UNSTABLE")}
                                                    : StateLook{Caution, tr("UNSURE")};
    } else if (unproved || learnt.contradicted) {
        content.look = {unproved ? Neutral : Caution, tr("LIKELY")};
    } else {
        content.look = {sentences.isEmpty() ? Good : Caution, tr("STABLE")};
    }
    content.kind = tr("%1 stable").arg(chanceText(judged.chance));
    content.cuts.front() = {tr("This cut"), programCells(setup, judged.point, inches_),
                            safe && sentences.isEmpty()};
    if (learnt.belief.monotonic()) {
        sentences
            << (judged.safeDepth
                    ? tr("At this speed %1 is 90 % safe.").arg(lengthUnit(inches_).text(*judged.safeDepth))
                    : tr("No depth is 90 % safe at this speed."));
    }
    if (unproved) {
        sentences << tr("No stable cut has proved this chart yet: make the one to try next.");
    } else if (learnt.contradicted) {
        sentences << inWords(say::cutsDisagree());
    }
    content.sentence = sentences.join(u' ');
}

} // namespace chatter
