// The wheel model's Nyquist plot, in a bounded number of samples.
#pragma once

#include "core/stability/point.h"
#include "core/stability/wheel/loop.h"

namespace chatter::wheel {

/// Of more poles than can be told apart, it draws those that matter most. Past the others the locus joins the
/// points midway between poles, and they and their roots are not listed.
NyquistPlot nyquistPlot(const Loop& loop, double speedRpm);

} // namespace chatter::wheel
