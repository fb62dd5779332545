// What the window shows of one tap test.
#pragma once

#include "core/tap/modal_fit.h"

namespace chatter {

struct TapResult {
    Frf frf;
    ModalFit fit;
    /// The fit's receptance at each of the response's frequencies; empty without modes.
    std::vector<std::complex<double>> fitted;
    Frf unwindowed; ///< for the solvers and for export
    std::vector<Message> warnings;
};

} // namespace chatter
