// The line under the banner: the advice as numbers to program, or else what becomes of the tool's cuts.
#pragma once

#include "app/gui/shared/parts/banner_text.h"
#include "app/gui/workspaces/base/workbench.h"

#include <QLabel>

namespace chatter {

class ProgramLine : public QLabel {
public:
    explicit ProgramLine(const Workbench& bench);

    void showStatus(const LiveStatus& status);

private:
    [[nodiscard]] QString adviceText(const LiveStatus& status) const;
    [[nodiscard]] QString toolText(const LiveStatus& status) const;

    const Workbench bench_;
    std::optional<Observation> kept_; ///< the last cut, of this run and tool
};

} // namespace chatter
