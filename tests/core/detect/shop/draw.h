// Seeded choices for the simulated shop.
#pragma once

#include "core/base/random.h"

#include <cmath>
#include <initializer_list>

namespace chatter::test {

class Draw : public Random {
public:
    using Random::Random;

    bool chance(double probability) { return uniform(0.0, 1.0) < probability; }
    double logUniform(double low, double high) { return std::exp(uniform(std::log(low), std::log(high))); }
    int whole(int low, int high) { return static_cast<int>(uniform(low, high + 1)); }
    double sign() { return chance(0.5) ? 1.0 : -1.0; }
    /// A factor on an amplitude.
    double gain(double lowDb, double highDb) { return std::pow(10.0, uniform(lowDb, highDb) / 20.0); }

    template <typename Value>
    Value oneOf(std::initializer_list<Value> values) {
        return values.begin()[whole(0, static_cast<int>(values.size()) - 1)];
    }
};

} // namespace chatter::test
