// Feeds the ribbons and the detector tabs from the live run, and takes their edits back to it.
#pragma once

#include "app/gui/shared/parts/banner_text.h"
#include "core/advise/steady_chatter.h"
#include "widgets/detect/method_pane.h"

namespace chatter {

class DetectorTabs;
class RibbonPlot;
class LiveRun;

class LiveDetectors : public QObject {
public:
    LiveDetectors(LiveRun& liveRun, DetectorTabs& tabs, RibbonPlot& ribbons);

    /// Given the main detector's status, shows every detector's state and advice.
    void showStatus(const LiveStatus& main);

private:
    void take(std::string_view method, const std::vector<Reading>& readings);
    [[nodiscard]] PresentCut presentCut(const Reading& reading) const;
    [[nodiscard]] LiveStatus besideStatus(const LiveStatus& main, std::size_t index) const;

    LiveRun& liveRun_;
    DetectorTabs& tabs_;
    RibbonPlot& ribbons_;
    SourceInfo source_;
    std::map<std::size_t, Reading> latest_;        ///< of each detector that runs beside
    std::map<std::size_t, SteadyChatter> chatter_; ///< the same
    std::optional<double> givenRpm_;               ///< typed or reported
};

} // namespace chatter
