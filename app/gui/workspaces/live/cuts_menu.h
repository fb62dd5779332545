// The user's word on the cuts of a live run, and the way to keep them with the setup.
#pragma once

#include "app/gui/workspaces/base/workbench.h"
#include "core/base/observation.h"

#include <QPushButton>

#include <functional>
#include <vector>

namespace chatter {

class CutsMenu : public QPushButton {
public:
    struct Situation {
        std::vector<Observation> cuts; ///< of the run, heard and told
        // Each with its speed and depth, as far as they are known.
        Observation present;
        Observation advised;
        bool simulated = false;
    };

    /// It asks as it opens, so that nothing changes under the pointer.
    CutsMenu(const Workbench& bench, std::function<Situation()> situation);

private:
    void fill();
    void keep(const Situation& now) const;

    const Workbench bench_;
    std::function<Situation()> situation_;
};

} // namespace chatter
