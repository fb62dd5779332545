#include "app/gui/workspaces/tools/guide_pane.h"

#include "app/gui/shared/devices/source_menu.h"
#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/test_program_dialog.h"
#include "app/gui/shared/shop/shop_link.h"
#include "app/gui/shared/shop/tool_text.h"
#include "app/gui/shared/state/live_run.h"
#include "app/gui/workspaces/tools/tool_chart.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/form/value_field.h"
#include "widgets/look/state_look.h"

#include <QAction>

#include <utility>

namespace chatter {

void GuidePane::followRun() {
    const Engine* engine = &bench_.liveRun.engine();
    connect(engine, &Engine::readingsMade, this,
            [this](const std::vector<Reading>& readings) { hear(readings.back()); });
    connect(engine, &Engine::stateChanged, this, &GuidePane::hear);
    connect(engine, &Engine::finished, this, [this] {
        if (step_ == Step::Listening) {
            conclude();
        }
        if (step_ == Step::Listening) {
            stopListening();
            bench_.notices.tell(
                tr("The listening has ended, and no cut was judged. Try again, or say how it went."));
        }
    });
    connect(&bench_.liveRun, &LiveRun::sourceChosen, this, [this] {
        const SourceChoice& source = *bench_.liveRun.source();
        if (std::exchange(awaitingSensor_, false) && !source.device.isEmpty()) {
            // Later, as it has yet to start.
            QMetaObject::invokeMethod(this, &GuidePane::listen, Qt::QueuedConnection);
        } else if (listening_ && !source.practice && source.device.isEmpty()) {
            startedSensor_ = false;
            stopListening();
        }
    });
}

void GuidePane::takeLesson() {
    const ToolLesson* lesson = chart_.lesson();
    const std::shared_ptr<const ChosenTool>& chosen = bench_.shop.chosen();
    if (tool_ && (!chosen || chosen->tool != tool_->tool || chosen->machine != tool_->machine)) {
        passes_.clear();
        stopListening();
        step_ = Step::Waiting;
    }
    tool_ = chosen;
    if (step_ == Step::Listening || step_ == Step::Confirming) {
        return;
    }
    step_ = lesson != nullptr ? Step::Proposing : Step::Waiting;
    if (lesson != nullptr) {
        const std::optional<ProposedCut>& next = lesson->proposal.next;
        point_ = !passes_.empty() ? std::optional(passes_.front())
                 : next           ? std::optional(next->point)
                                  : std::nullopt;
        if (listening_) {
            point_&& bench_.liveRun.engine().running() ? arm() : stopListening();
        }
    }
    showStep();
}

void GuidePane::takeTyped(ValueField& field, double OperatingPoint::* member,
                          const std::vector<double>& values) {
    if (!point_ || !tool_ || !tool_->setup) {
        return;
    }
    OperatingPoint typed = *point_;
    typed.*member = values.size() == 1 ? values.front() : 0.0;
    const QString problem = &field == speed_ ? speedProblem(*tool_->setup, typed.speedRpm)
                                             : depthProblem(*tool_->setup, typed.depth);
    if (!problem.isEmpty()) {
        field.setProblem(problem);
        return;
    }
    point_ = typed;
    if (step_ == Step::Listening && !tool_->machine.simulated) {
        arm();
    }
    showStep();
}

void GuidePane::listen() {
    finishTyping();
    if (!point_ || !tool_ || !speed_->problem().isEmpty() || !depth_->problem().isEmpty()) {
        return;
    }
    const std::optional<SourceChoice>& source = bench_.liveRun.source();
    if (!tool_->machine.simulated && (!source || source->device.isEmpty()) &&
        !bench_.liveRun.offerLastSensor()) {
        awaitingSensor_ = true;
        bench_.sourceMenu.checkMicrophone();
        return;
    }
    bench_.shop.chooseForLive(tool_->tool.id);
    bench_.shop.jobs().afterwards([this] {
        if (!point_ || !tool_ || step_ == Step::Waiting) {
            return;
        }
        listening_ = true;
        if (tool_->machine.simulated) {
            bench_.shop.simulate(*point_, true);
        } else if (!bench_.liveRun.engine().running()) {
            startedSensor_ = true;
            bench_.liveRun.startOrStop();
        }
        arm();
        Q_EMIT wantsView();
        showStep();
    });
}

void GuidePane::arm() {
    step_ = Step::Listening;
    heard_.reset();
    hearing_.clear();
    bench_.shop.keeper().hold();
    if (!tool_->machine.simulated) {
        AnalysisSettings settings = bench_.liveRun.settings();
        settings.conditions.speedRpm = point_.value().speedRpm;
        settings.guidance.depth = point_.value().depth;
        bench_.liveRun.setSettings(settings);
    }
}

void GuidePane::hear(const Reading& reading) {
    if (step_ != Step::Listening) {
        return;
    }
    QString hearing = stateLook(reading.state, reading.fault).word;
    if (reading.state == CutState::Chatter) {
        hearing = tr("%1. Stop the feed if it is violent").arg(hearing);
    } else if (reading.state == CutState::Unknown && !reading.reason.empty()) {
        hearing = tr("%1. %2").arg(hearing, sentence(reading.reason));
    }
    if (reading.state == CutState::NoCut) {
        conclude();
    }
    if (std::exchange(hearing_, hearing) != hearing) {
        showStep();
    }
}

void GuidePane::conclude() {
    const std::vector<Observation> cuts = bench_.shop.keeper().held();
    if (cuts.empty()) {
        return;
    }
    const auto chattered = std::ranges::find(cuts, Outcome::Chatter, &Observation::outcome);
    heard_ = chattered != cuts.end() ? *chattered : cuts.back();
    step_ = Step::Confirming;
    showStep();
    buttonFor(heard_->outcome)->setFocus();
}

void GuidePane::keep(Outcome outcome) {
    finishTyping();
    if (step_ == Step::Listening) {
        conclude();
    }
    if (!point_ || !tool_ || step_ == Step::Waiting || !speed_->problem().isEmpty() ||
        !depth_->problem().isEmpty()) {
        return;
    }
    Observation cut = heard_.value_or(Observation());
    cut.outcome = outcome;
    cut.depth = point_->depth;
    // A spindle that ran at another speed has made another cut.
    if (!cut.speedRpm || samePlace(cut, {.speedRpm = point_->speedRpm, .depth = cut.depth})) {
        cut.speedRpm = point_->speedRpm;
    }
    cut.chatterHz = outcome == Outcome::Chatter ? cut.chatterHz : std::nullopt;
    bench_.shop.keeper().keepTold(*tool_, cut);
    const bool ofProgram = !passes_.empty();
    if (ofProgram) {
        passes_.pop_front();
    }
    heard_.reset();
    step_ = Step::Waiting;
    // A program may clear a step before its next pass, and that light cut must not be taken for it.
    if (tool_->machine.simulated || ofProgram) {
        stopListening();
    }
    // A cut that repeats one that is known brings no new lesson.
    bench_.shop.jobs().afterwards([this] { takeLesson(); });
    showStep();
}

void GuidePane::stopListening() {
    heard_.reset();
    if (step_ != Step::Waiting) {
        step_ = Step::Proposing;
    }
    if (std::exchange(listening_, false)) {
        LiveRun& run = bench_.liveRun;
        // Else the next cut that Live hears would be kept as that test cut.
        AnalysisSettings settings = run.settings();
        settings.conditions.speedRpm = settings.guidance.depth = std::nullopt;
        const bool ends = std::exchange(startedSensor_, false) || (run.source() && run.source()->practice);
        if (ends) {
            run.engine().stop();
        }
        run.setSettings(settings);
        bench_.shop.keeper().release(ends && run.engine().running());
    }
    showStep();
}

void GuidePane::writeProgram() {
    const std::shared_ptr<const ChosenTool> tool = bench_.shop.chosen();
    if (!tool || !tool->setup) {
        return;
    }
    const auto follow = [this, tool](const std::vector<OperatingPoint>& passes) {
        if (tool_ && tool_->tool == tool->tool) {
            stopListening();
            passes_.assign(passes.begin(), passes.end());
            takeLesson();
        }
    };
    // Grbl has no tool changer, and refuses M6.
    const QString control = tool->machine.control.empty() ? bench_.liveRun.machine().address()
                                                          : QString::fromStdString(tool->machine.control);
    const std::optional<int> number = control.startsWith(u"grbl:") ? std::nullopt : tool->tool.entry.number;
    askForTestProgram(window(), *tool->setup, tool->cuts(), number, bench_.inches.isChecked(), follow);
}

} // namespace chatter
