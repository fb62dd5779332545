#include "core/jobs/shop/cut_keeper.h"

#include <utility>

namespace chatter {

CutKeeper::CutKeeper(Engine& engine, ShopJobs& shop) : engine_(engine), shop_(shop) {
    connect(&engine, &Engine::opened, this, [this](const OpenedSource& source) { source_ = source.info; });
    connect(&engine, &Engine::machineChanged, this, [this](const MachineState& state) {
        machineRpm_ = state.linked && state.speedRpm > 0.0 ? state.speedRpm : std::nullopt;
    });
    connect(&engine, &Engine::readingsMade, this, &CutKeeper::hear);
    connect(&engine, &Engine::finished, this, [this](const RunResult& result) {
        take(tracker_.close());
        if (result.ending == Ending::Completed) {
            keepRecording();
        }
    });
}

CutKeeper::~CutKeeper() {
    blockSignals(true);
    take(tracker_.close());
}

void CutKeeper::begin(const std::string& recording) {
    take(tracker_.close());
    holding_ = holding_ && !std::exchange(releasing_, false);
    recording_ = recording;
    ofRecording_.clear();
    held_.clear();
    unplaced_.reset();
    source_ = {};
    machineRpm_.reset();
}

void CutKeeper::use(std::shared_ptr<const ChosenTool> tool) {
    if (!tool || !tool_ || tool->tool != tool_->tool || tool->machine != tool_->machine) {
        take(tracker_.close());
        held_.clear();
        ofRecording_.clear();
    }
    tool_ = std::move(tool);
}

void CutKeeper::setTyped(const CutConditions& conditions, std::optional<double> depth) {
    typed_ = conditions;
    if (std::exchange(typedDepth_, depth) != depth && depth && !engine_.running()) {
        for (Observation& cut : ofRecording_) {
            cut.depth = depth;
        }
        keepRecording();
    }
}

void CutKeeper::hold() {
    take(tracker_.close());
    holding_ = true;
    releasing_ = doubted_ = false;
    held_.clear();
}

void CutKeeper::release(bool isEnding) {
    // The rest of a pass that the user has judged is not another cut.
    take(tracker_.close());
    holding_ = releasing_ = isEnding;
    held_.clear();
}

std::vector<Observation> CutKeeper::held() const {
    std::vector<Observation> cuts = held_;
    std::ranges::copy(tracker_.unsettled(), std::back_inserter(cuts));
    if (cuts.empty() && doubted_) {
        cuts.push_back({.outcome = Outcome::Transitional, .judge = Judge::Detector});
    }
    return cuts;
}

void CutKeeper::keepTold(const ChosenTool& tool, Observation cut) {
    cut.judge = Judge::User;
    ShopCut told = placed(tool, cut);
    // A test cut that nobody listened to is not in the recording that happens to be open.
    told.recording = cut.to ? told.recording : std::string();
    shop_.keep({told});
    Q_EMIT kept(told);
}

void CutKeeper::hearTold(const Observation& cut) {
    if (cut.speedRpm && isOfTool() && !holding_) {
        keepTold(*tool_, cut);
    }
}

void CutKeeper::hear(const std::vector<Reading>& readings) {
    // A simulation cuts what it was started with, whatever is typed since.
    const bool typedHolds = !source_.simulated;
    const std::optional<double> givenRpm = machineRpm_ ? machineRpm_ : typed_.speedRpm;
    const std::optional<double> depth = typedHolds && typedDepth_ ? typedDepth_ : source_.depth;
    for (const Reading& reading : readings) {
        constexpr double leastDoubt = 0.5;
        if (holding_ && tracker_.doubtfulSeconds() >= leastDoubt) {
            doubted_ = true;
        }
        take(tracker_.add(reading, givenRpm, depth));
        if (unplaced_) {
            const CutState own =
                unplaced_->inRun.outcome == Outcome::Chatter ? CutState::Chatter : CutState::Stable;
            unplaced_->goesOn =
                unplaced_->goesOn && (reading.state == own || reading.state == CutState::Unknown);
            unplaced_->inRun.to = unplaced_->goesOn ? reading.time : unplaced_->inRun.to;
        }
    }
    placeLate(readings.back().time);
}

void CutKeeper::placeLate(double now) {
    if (!unplaced_ || !engine_.recording() || !engine_.placeInRecording(now)) {
        return;
    }
    ShopCut cut = unplaced_->kept;
    locate(cut, std::exchange(unplaced_, std::nullopt)->inRun);
    if (!cut.recording.empty()) {
        shop_.change([cut](Shop& shop) {
            shop.placeInRecording(cut);
            return ShopId{0};
        });
    }
}

void CutKeeper::take(const std::vector<Observation>& cuts) {
    if (cuts.empty() || !isOfTool()) {
        return;
    }
    if (holding_ || !recording_.empty()) {
        std::ranges::copy(cuts, std::back_inserter(holding_ ? held_ : ofRecording_));
        return;
    }
    for (const Observation& cut : cuts) {
        const ShopCut heard = placed(*tool_, cut);
        shop_.keep({heard});
        unplaced_ = heard.recording.empty() ? std::optional(Unplaced{heard, cut}) : std::nullopt;
        Q_EMIT kept(heard);
    }
}

void CutKeeper::keepRecording() {
    // Only the depth shows that the user takes this recording for a cut of this tool.
    if (ofRecording_.empty() || !typedDepth_ || !isOfTool()) {
        return;
    }
    std::vector<ShopCut> cuts;
    for (const Observation& cut : ofRecording_) {
        cuts.push_back(placed(*tool_, cut));
    }
    shop_.keep(cuts, std::pair(tool_->tool.id, recording_));
    for (const ShopCut& cut : cuts) {
        Q_EMIT kept(cut);
    }
}

bool CutKeeper::isOfTool() const {
    const bool session = source_.stored && source_.stored->areOfSession();
    const std::optional<int> teeth = tool_ ? tool_->tool.entry.teeth : std::nullopt;
    const bool otherTeeth = typed_.teeth && teeth && typed_.teeth != teeth;
    return tool_ && !session && !otherTeeth && source_.simulated == tool_->machine.simulated;
}

ShopCut CutKeeper::placed(const ChosenTool& tool, const Observation& cut) const {
    ShopCut made = tool.made(cut, job_);
    made.cut.judge = tool.machine.simulated ? Judge::Simulation : cut.judge;
    made.recording = recording_;
    if (recording_.empty() && cut.to) {
        locate(made, cut);
    }
    return made;
}

void CutKeeper::locate(ShopCut& made, const Observation& inRun) const {
    // By its end, as a recording may have begun within the cut.
    const double to = inRun.to.value();
    const std::optional<RecordingPlace> end = engine_.placeInRecording(to);
    made.cut.from = made.cut.to = std::nullopt;
    if (end) {
        made.recording = std::filesystem::absolute(end->file).string();
        made.cut.to = end->time;
        made.cut.from = std::max(0.0, end->time - (to - inRun.from.value_or(to)));
    }
}

} // namespace chatter
