// Says which setup the live run uses, and lets the user change that.
#pragma once

#include "app/gui/workspaces/base/workbench.h"

#include <QComboBox>

#include <memory>

namespace chatter {

struct Setup;

/// A simulation or session brings its own setup. Any other gets the window's only if the user has opened that
/// one or picked it here, never the example with which the window starts. Choosing a tool puts that in use.
class SetupChoice : public QComboBox {
public:
    explicit SetupChoice(const Workbench& bench);

private:
    enum class Use { None, Document, Simulation, Tool };

    void followTool();
    void use(Use use);

    LiveRun& liveRun_;
    SetupDocument& document_;
    ShopLink& shop_;
    Use use_ = Use::None;
    Use withoutSimulation_ = Use::None;
    std::shared_ptr<const Setup> simulated_;
    bool recorded_ = false; ///< that setup is a session's
};

} // namespace chatter
