// The shop as the window's workspaces share it: the chosen tool, and how it reaches Live and the setup.
#pragma once

#include "core/jobs/shop/cut_keeper.h"

namespace chatter {

class LiveRun;
class SetupDocument;

/// The chosen tool is Live's too, except that looking at another one never changes the tool of a running cut.
class ShopLink : public QObject {
    Q_OBJECT

public:
    /// Opens the shop that was open last, with the tool that was chosen.
    ShopLink(LiveRun& liveRun, SetupDocument& document);

    [[nodiscard]] ShopJobs& jobs() { return jobs_; }
    [[nodiscard]] CutKeeper& keeper() { return keeper_; }
    [[nodiscard]] const ShopCatalogue& catalogue() const { return jobs_.catalogue(); }
    /// These may be null.
    [[nodiscard]] const std::shared_ptr<const ChosenTool>& chosen() const { return jobs_.chosen(); }
    [[nodiscard]] const std::shared_ptr<const ChosenTool>& ofLive() const { return live_; }
    /// The one whose tools are listed.
    [[nodiscard]] const ShopMachine* machine() const;
    /// The typical ones, the user's own and the shop's.
    [[nodiscard]] std::vector<Material> materials() const;

    /// It is remembered once it has opened.
    void openFile(const QString& file);
    void showMachine(ShopId machine);
    /// 0 for none.
    void choose(ShopId tool) { jobs_.choose(tool); }
    void chooseForLive(ShopId tool);
    /// What the tool cuts from now on. Nothing leaves that as it is.
    void setCut(ShopId tool, std::optional<Material> material, std::optional<double> width);

    /// Whether Live advises by its tool and keeps its cuts, and not by another setup.
    [[nodiscard]] bool inUse() const { return inUse_ && live_; }
    void setInUse(bool inUse);
    /// Those by which Live advises. Simulated cuts never advise a real one.
    [[nodiscard]] std::vector<Observation> cutsForLive() const;
    /// Makes this cut with Live's tool on its simulated machine: one short pass, or until it is stopped.
    void simulate(const OperatingPoint& point, bool onePass);
    /// Whether Live's source is such a cut, of its tool as that is now.
    [[nodiscard]] bool simulatesLiveTool() const;

    /// The setup becomes the chosen tool's when a workspace that shows it comes into view.
    void setSetupInView(bool inView);

Q_SIGNALS:
    void machineChanged();
    /// `another` tool than before, or none.
    void liveToolChanged(bool another);
    void useChanged();
    void noticed(const QString& text);

private:
    void warnIfGone();
    void followLiveRun();
    void takeChosen(ShopJobs::Cause cause);
    void setLive(const std::shared_ptr<const ChosenTool>& tool);
    void equip(const ShopMachine& machine);
    void refreshLive();
    void followNumber(std::optional<int> number);
    void lendToDocument();
    void storeDocument();

    LiveRun& liveRun_;
    SetupDocument& document_;
    ShopJobs jobs_;
    CutKeeper keeper_;
    ShopId machine_ = 0;
    std::shared_ptr<const ChosenTool> live_;
    std::shared_ptr<const Setup> simulated_; ///< of the tool, as it was last simulated
    bool inUse_ = false;
    std::string jobTool_; ///< as the job was last told
    std::optional<int> reportedNumber_;
    std::shared_ptr<const ChosenTool> lent_; ///< as the setup was given it
    bool setupInView_ = false;
    bool setupIsBehind_ = false;
};

} // namespace chatter
