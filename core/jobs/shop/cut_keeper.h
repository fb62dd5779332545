// Hears the cuts of a live run, and keeps them in the shop under the tool that is in use.
#pragma once

#include "core/jobs/live/engine.h"
#include "core/jobs/shop/shop_jobs.h"
#include "core/shop/cut_tracker.h"

namespace chatter {

/// Of signals that are not the tool's it keeps nothing: a session that is replayed has given its cuts once,
/// and a simulation's are kept only for a simulated machine.
class CutKeeper : public QObject {
    Q_OBJECT

public:
    CutKeeper(Engine& engine, ShopJobs& shop);
    /// Keeps what is left of the pass.
    ~CutKeeper() override;

    /// With each start of the engine. `recording` is the file that is replayed, if any. Its cuts are kept at
    /// its end, in place of those that it gave before.
    void begin(const std::string& recording);
    /// Null for none. With another tool, material or width, the pass so far is the former one's.
    void use(std::shared_ptr<const ChosenTool> tool);
    void setJob(const JobDetails& job) { job_ = job; }
    /// As the user gives them. A recording that has ended takes them too, where it had none.
    void setTyped(const CutConditions& conditions, std::optional<double> depth);

    /// While someone else asks the user about each cut, what is heard is not kept.
    /// Each call begins anew.
    void hold();
    /// If the run `isEnding`, what it has yet to hear is not kept either.
    void release(bool isEnding);
    /// What has been heard since hold(), each cut with its times in the run. A pass that had a doubtful tone
    /// and no verdict is a transitional cut with no speed.
    [[nodiscard]] std::vector<Observation> held() const;
    /// The user's word on a cut of this tool. Times in the run become those in its recording.
    void keepTold(const ChosenTool& tool, Observation cut);
    /// The same for the tool in use, if the signal is that tool's.
    void hearTold(const Observation& cut);

Q_SIGNALS:
    /// It is on its way into the shop.
    void kept(const chatter::ShopCut& cut);

private:
    void hear(const std::vector<Reading>& readings);
    void take(const std::vector<Observation>& cuts);
    void keepRecording();
    void placeLate(double now);
    void locate(ShopCut& made, const Observation& inRun) const;
    [[nodiscard]] bool isOfTool() const;
    [[nodiscard]] ShopCut placed(const ChosenTool& tool, const Observation& cut) const;

    Engine& engine_;
    ShopJobs& shop_;
    std::shared_ptr<const ChosenTool> tool_;
    JobDetails job_;
    CutConditions typed_;
    std::optional<double> typedDepth_;
    std::optional<double> machineRpm_;
    SourceInfo source_;
    std::string recording_;
    CutTracker tracker_;
    bool holding_ = false;
    bool releasing_ = false; ///< at the end of this run
    std::vector<Observation> held_;
    bool doubted_ = false;
    std::vector<Observation> ofRecording_;

    /// A cut that was kept while nothing recorded. A recording that begins within it, or soon after, holds
    /// it.
    struct Unplaced {
        ShopCut kept;
        Observation inRun;
        bool goesOn = true;
    };
    std::optional<Unplaced> unplaced_;
};

} // namespace chatter
