// The features of a tone that one window shows: how loud it is, what may force it, and its company.
#pragma once

#include "core/detect/auto/scene.h"

namespace chatter::tones {

void describeLoudness(const PlacedLine& tone, const Scene& scene, FeatureValues& values);
void describePlace(const PlacedLine& tone, const Scene& scene, FeatureValues& values);
void describeCompany(const PlacedLine& tone, const Scene& scene, FeatureValues& values);

/// The kind of cut, and what this window shows of the whole signal.
void describeCut(const PlacedLine& tone, const Scene& scene, FeatureValues& values);

} // namespace chatter::tones
