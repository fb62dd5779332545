#include "core/base/units.h"
#include "core/dynamics/beam.h"
#include "core/dynamics/mode_selection.h"
#include "tests/support/test_table.h"
#include "tests/support/within.h"

#include <QTest>

#include <array>
#include <cmath>
#include <complex>

using namespace chatter;

namespace {

using BeamComplex = std::complex<double>;
using BeamState = std::array<BeamComplex, 4>; ///< v, θ, Q, M

constexpr BeamMaterial rodSteel{200e9, 7800.0, 0.29};

/// Along a solid segment with a complex modulus, by the midpoint rule in small steps.
BeamState integrated(BeamState state, const BeamSegment& segment, double omega) {
    constexpr int steps = 4000;
    const auto [modulus, density, poisson] = segment.material;
    const BeamComplex young = modulus * BeamComplex(1.0, segment.loss);
    const double area = pi * std::pow(segment.diameter, 2) / 4.0;
    const double inertia = pi * std::pow(segment.diameter, 4) / 64.0;
    const BeamComplex shear = 3.0 / (7.0 + 6.0 * poisson) * young * area;
    const auto moved = [&](const BeamState& from, const BeamState& at, double by) {
        return BeamState{from[0] + by * (at[1] + at[2] / shear), from[1] + by * at[3] / (young * inertia),
                         from[2] - by * density * area * omega * omega * at[0],
                         from[3] - by * (at[2] + density * inertia * omega * omega * at[1])};
    };
    const double step = segment.length / steps;
    for (int count = 0; count < steps; ++count) {
        state = moved(state, moved(state, state, step / 2.0), step);
    }
    return state;
}

/// From the two motions of the free rear end.
BeamComplex integratedReceptance(const Beam& beam, double omega) {
    std::array<BeamState, 2> both{BeamState{1.0, 0.0, 0.0, 0.0}, BeamState{0.0, 1.0, 0.0, 0.0}};
    for (BeamState& state : both) {
        for (const auto& part : beam) {
            if (const auto* segment = std::get_if<BeamSegment>(&part)) {
                state = integrated(state, *segment, omega);
            } else if (const auto* joint = std::get_if<BeamJoint>(&part)) {
                state[0] += state[2] / (joint->shear * BeamComplex(1.0, joint->loss));
                state[1] += state[3] / (joint->tilt * BeamComplex(1.0, joint->loss));
            } else if (const auto* support = std::get_if<BeamSupport>(&part)) {
                state[2] += state[0] * support->shear * BeamComplex(1.0, support->loss);
            }
        }
    }
    const auto& [one, other] = both;
    return (one[0] * other[3] - other[0] * one[3]) / (one[2] * other[3] - other[2] * one[3]);
}

} // namespace

class BeamTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void clampedRodHasThePublishedFrequencyAndCompliance() {
        const Beam rod{rigidClamp, BeamSegment{0.125, 0.01, 0.0, rodSteel, 0.02}};
        const Mode first = beamModes(rod, 1, 5e4).at(0);
        VERIFY_WITHIN(first.frequencyHz, 451.8, 5e-4);
        VERIFY_WITHIN(staticCompliance(rod), 6.653e-6, 5e-4);
        VERIFY_WITHIN(first.dampingRatio, 0.01, 1e-3);
    }

    void slenderTubeHasTheModesOfEulerAndBernoulli() {
        constexpr double length = 2.0;
        const std::vector<Mode> modes =
            beamModes({rigidClamp, BeamSegment{length, 0.01, 0.006, rodSteel, 0.02}}, 4, 5e4);
        const double perLength = rodSteel.density * pi / 4.0 * (1e-4 - 36e-6);
        const double bending = rodSteel.modulus * pi / 64.0 * (1e-8 - 1296e-12);
        QCOMPARE(modes.size(), 4U);
        for (std::size_t index = 0; const double root : {1.87510, 4.69409, 7.85476, 10.99554}) {
            const Mode& mode = modes[index++];
            VERIFY_WITHIN(naturalFrequency(mode), std::pow(root / length, 2) * std::sqrt(bending / perLength),
                          2e-3);
            VERIFY_WITHIN(modalMass(mode), perLength * length / 4.0, 4e-3);
        }
    }

    void jointAddsItsSpringsToTheCompliance() {
        const BeamSegment rod{0.06, 0.012, 0.0, rodSteel, 0.0};
        VERIFY_WITHIN(staticCompliance({rigidClamp, BeamJoint{5e7, 4e4, 0.1}, rod}),
                      staticCompliance({rigidClamp, rod}) + 1.0 / 5e7 + 0.06 * 0.06 / 4e4, 1e-6);
    }

    void modesOfAChainAddUpToItsIntegratedResponse() {
        // Lightly damped, as real modes are exact only in that limit.
        const Beam chain{
            BeamSupport{1e8, 0.0, 0.003}, BeamSegment{0.25, 0.06, 0.0, rodSteel, 0.001},
            BeamSupport{3e8, 0.0, 0.002}, BeamSegment{0.1, 0.04, 0.0, rodSteel, 0.0005},
            BeamJoint{1e8, 5e4, 0.004},   BeamSegment{0.06, 0.012, 0.0, {580e9, 14'500.0, 0.22}, 0.0005}};
        const std::vector<Mode> modes = beamModes(chain, 20, 5e4);
        QVERIFY(modes.size() > 8);
        for (const Mode& mode : std::span(modes).first(5)) {
            for (const double share : {0.5, 1.0}) {
                const double omega = share * naturalFrequency(mode);
                VERIFY_WITHIN(std::abs(receptance(modes, Direction::X, {0.0, omega})),
                              std::abs(integratedReceptance(chain, omega)), 0.01);
            }
        }
    }

    void modesATenthOfAPercentApartAreBothFound() {
        // A short, stiff block on springs: it shifts at sqrt(k/m), and tilts at sqrt(k/J).
        const BeamSegment half{0.005, 0.05, 0.0, {2e16, 7800.0, 0.29}, 0.0};
        const double mass = 7800.0 * pi / 4.0 * 0.05 * 0.05 * 0.01;
        const double inertia = mass * (0.05 * 0.05 / 16.0 + 0.01 * 0.01 / 12.0);
        const std::vector<Mode> modes = beamModes(
            {half, BeamSupport{mass * 5000.0 * 5000.0, inertia * 5005.0 * 5005.0, 0.02}, half}, 2, 5e4);
        QCOMPARE(modes.size(), 2U);
        VERIFY_NEAR(naturalFrequency(modes[0]), 5000.0, 0.5);
        VERIFY_NEAR(naturalFrequency(modes[1]), 5005.0, 0.5);
    }

    void reductionKeepsTheWeakestModeAndTheStaticCompliance() {
        const auto mode = [](double hz, double stiffness) { return Mode{Direction::X, hz, 0.03, stiffness}; };
        const std::vector all{mode(300, 9e8), mode(800, 4e7), mode(2000, 5e6), mode(3000, 2e7),
                              mode(9000, 4e8)};
        const std::vector<Mode> kept = reducedModes(all, 3e-7, 4);
        QCOMPARE(kept.size(), 3U);
        QVERIFY(kept[1] == all[2]);
        VERIFY_WITHIN(receptance(kept, Direction::X, 0.0).real(), 3e-7, 1e-9);
        VERIFY_WITHIN(kept[0].stiffness * kept[0].dampingRatio, 4e7 * 0.03, 1e-9);
    }

    void heardFrequenciesKeepTheirOrder() {
        const std::vector modes{Mode{Direction::X, 2200.0, 0.03, 1e7}, Mode{Direction::X, 2900.0, 0.03, 5e6}};
        const auto both = matchedFrequencies(modes, std::array{120.0, 2600.0, 3400.0, 9000.0});
        QVERIFY(both[0] == 1U && both[1] == 2U);
        const auto one = matchedFrequencies(modes, std::array{2500.0});
        QVERIFY(!one[0] && one[1] == 0U);
    }
};

CHATTER_TEST(BeamTest)
#include "beam_test.moc"
