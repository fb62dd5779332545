#include "core/process/keys.h"

#include "core/base/units.h"

namespace chatter {
namespace {

template <typename Part, typename Value>
Value& memberOf(Setup& setup, std::size_t index, Value Part::* member) {
    if constexpr (std::is_same_v<Part, Mode>) {
        return setup.modes.at(index).*member;
    } else if constexpr (std::is_same_v<Part, MachineLimits>) {
        return setup.machine.*member;
    } else if constexpr (std::is_same_v<Part, Uncertainty>) {
        return setup.uncertainty.*member;
    } else {
        return std::get<Part>(setup.process).*member;
    }
}

template <auto member>
SetupField at(Setup& setup, std::size_t index) {
    return &memberOf(setup, index, member);
}

SetupField atMass(Setup& setup, std::size_t index) {
    return ModalMass{&setup.modes.at(index)};
}

using enum Need;
using Wheel = WheelRegeneration;
using Grits = GritRegeneration;

constexpr Interval coefficients{1.0, 1e6};
constexpr Interval minorCoefficients{0.0, 1e6};
constexpr Interval diameters{0.01, 10'000.0};
constexpr Interval feeds{1e-4, 50.0};
constexpr Interval speeds{1.0, 500'000.0};
constexpr double mmPerMinute = millimetre / secondsPerMinute;
constexpr Interval overrides{0.0, 1000.0};

// clang-format off
std::vector<SetupTable> makeTables() {
    return {
        {"mode", {}, {
            {"direction",         "Direction",         "",    1.0, {},              Optional, at<&Mode::direction>, {"x", "y"}},
            {"frequency_hz",      "Natural frequency", "Hz",  1.0, {1.0, 50'000.0}, Required, at<&Mode::frequencyHz>},
            {"damping_ratio",     "Damping ratio",     "",    1.0, {1e-5, 0.99},    Required, at<&Mode::dampingRatio>},
            {"stiffness_n_per_m", "Stiffness",         "N/m", 1.0, {1e2, 1e13},     Optional, at<&Mode::stiffness>},
            // After the frequency, which turns it into a stiffness.
            {"mass_kg",           "Modal mass",        "kg",  1.0, {1e-7, 1e6},     Optional, atMass},
        }},
        {"turning", Turning{}, {
            {"kf_n_per_mm2",    "Feed force coefficient",       "N/mm²",  newtonPerMm2, coefficients,      Required, at<&Turning::kf>},
            {"kt_n_per_mm2",    "Tangential force coefficient", "N/mm²",  newtonPerMm2, minorCoefficients, Optional, at<&Turning::kt>},
            {"feed_mm_per_rev", "Feed",                         "mm/rev", millimetre,   feeds,             Required, at<&Turning::feedPerRev>},
            {"diameter_mm",     "Workpiece diameter",           "mm",     millimetre,   diameters,         Optional, at<&Turning::diameter>},
        }},
        {"milling", Milling{}, {
            {"teeth",             "Teeth",                        "",      1.0,          {1.0, maxCutterTeeth}, Required, at<&Milling::teeth>},
            {"diameter_mm",       "Cutter diameter",              "mm",    millimetre,   diameters,             Required, at<&Milling::diameter>},
            {"radial_depth_mm",   "Radial depth",                 "mm",    millimetre,   {1e-3, 10'000.0},      Required, at<&Milling::radialDepth>},
            {"direction",         "Up or down milling",           "",      1.0,          {},                    Required, at<&Milling::direction>, {"up", "down"}},
            {"kt_n_per_mm2",      "Tangential force coefficient", "N/mm²", newtonPerMm2, coefficients,          Required, at<&Milling::kt>},
            {"kn_n_per_mm2",      "Radial force coefficient",     "N/mm²", newtonPerMm2, minorCoefficients,     Required, at<&Milling::kn>},
            {"ka_n_per_mm2",      "Axial force coefficient",      "N/mm²", newtonPerMm2, minorCoefficients,     Optional, at<&Milling::ka>},
            {"feed_mm_per_tooth", "Feed per tooth",               "mm",    millimetre,   feeds,                 Required, at<&Milling::feedPerTooth>},
            {"runout_mm",         "Run-out",                      "mm",    millimetre,   {0.0, 5.0},            Optional, at<&Milling::runout>},
            {"pitch_deg",         "Pitch angles",                 "°",     degree,       {0.5, 360.0},          Optional, at<&Milling::pitches>},
        }},
        {"wheel_regeneration", Wheel{}, {
            {"wheel_radius_mm",           "Wheel radius",        "mm",     millimetre,  {0.1, 2000.0},  Required, at<&Wheel::radius>},
            {"width_mm",                  "Width of cut",        "mm",     millimetre,  {1e-3, 2000.0}, Required, at<&Wheel::width>},
            {"feed_mm_per_min",           "Feed",                "mm/min", mmPerMinute, {0.01, 2e5},    Required, at<&Wheel::feed>},
            {"force_ratio",               "Force ratio",         "",       1.0,         {0.01, 10.0},   Required, at<&Wheel::forceRatio>},
            {"direction",                 "Up or down grinding", "",       1.0,         {},             Required, at<&Wheel::direction>, {"up", "down"}},
            {"averaging",                 "Mean over the arc",   "",       1.0,         {},             Optional, at<&Wheel::averaging>, {"arithmetic", "weighted"}},
            {"grinding_ratio",            "Grinding ratio",      "",       1.0,         {0.01, 1e6},    Optional, at<&Wheel::grindingRatio>},
            {"dulling_j_per_m5",          "Dulling coefficient", "J/m⁵",   1.0,         {1e15, 1e27},   Optional, at<&Wheel::dulling>},
            {"grits",                     "Grits around",        "",       1.0,         {1.0, 1e8},     Optional, at<&Wheel::grits>},
            {"specific_energy_j_per_mm3", "Specific energy",     "J/mm³",  joulePerMm3, {0.1, 1e4},     Optional, at<&Wheel::specificEnergy>},
            {"energy_rise_j_per_mm3",     "Rise when dull",      "J/mm³",  joulePerMm3, {0.1, 1e4},     Optional, at<&Wheel::energyRise>},
            {"wear_flat_fraction",        "Wear-flat fraction",  "",       1.0,         {1e-4, 1.0},    Optional, at<&Wheel::wearFlatFraction>},
            {"grain_angle_deg",           "Grain tip angle",     "°",      degree,      {1.0, 179.0},   Optional, at<&Wheel::grainAngle>},
            {"grain_half_base_mm",        "Grain half-base",     "mm",     millimetre,  {1e-4, 5.0},    Optional, at<&Wheel::grainHalfBase>},
        }},
        {"grit_regeneration", Grits{}, {
            {"wheel_radius_mm",   "Wheel radius",                 "mm",     millimetre,   {0.1, 2000.0},     Required, at<&Grits::radius>},
            {"depth_mm",          "Depth of cut",                 "mm",     millimetre,   {1e-4, 2000.0},    Required, at<&Grits::depth>},
            {"grits",             "Grits around",                 "",       1.0,          {1.0, maxGrits},   Required, at<&Grits::grits>},
            {"direction",         "Up or down grinding",          "",       1.0,          {},                Required, at<&Grits::direction>, {"up", "down"}},
            {"kt_n_per_mm2",      "Tangential force coefficient", "N/mm²",  newtonPerMm2, coefficients,      Required, at<&Grits::kt>},
            {"kn_n_per_mm2",      "Radial force coefficient",     "N/mm²",  newtonPerMm2, minorCoefficients, Required, at<&Grits::kn>},
            {"feed_mm_per_min",   "Feed",                         "mm/min", mmPerMinute,  {0.01, 2e5},       Optional, at<&Grits::feed>},
            {"force_exponent",    "Force exponent",               "",       1.0,          {0.1, 2.0},        Optional, at<&Grits::forceExponent>},
            {"reference_chip_mm", "Reference chip",               "mm",     millimetre,   {1e-6, 1000.0},    Optional, at<&Grits::referenceChip>},
            {"pitch_deg",         "Pitch angles",                 "°",      degree,       {1e-4, 360.0},     Optional, at<&Grits::pitches>},
            {"pitch_seed",        "Random wheel's seed",          "",       1.0,          {0.0, 1e9},        Optional, at<&Grits::pitchSeed>},
            {"pitch_scatter",     "Scatter of pitches",           "",       1.0,          {0.0, 1.0},        Optional, at<&Grits::pitchScatter>},
        }},
        {"uncertainty", {}, {
            {"frequency_percent", "Natural frequency ±",   "%", percent, {0.0, 50.0}, Optional, at<&Uncertainty::frequency>},
            {"damping_percent",   "Damping ±",             "%", percent, {0.0, 90.0}, Optional, at<&Uncertainty::damping>},
            {"cutting_percent",   "Cutting coefficient ±", "%", percent, {0.0, 90.0}, Optional, at<&Uncertainty::cutting>},
        }},
        {"machine", {}, {
            {"min_rpm",                     "Lowest speed",          "rpm",   1.0,                    {0.0, speeds.high}, Optional, at<&MachineLimits::minRpm>},
            {"max_rpm",                     "Highest speed",         "rpm",   1.0,                    speeds,             Optional, at<&MachineLimits::maxRpm>},
            {"max_cutting_speed_m_per_min", "Highest cutting speed", "m/min", 1.0 / secondsPerMinute, {0.1, 1e5},         Optional, at<&MachineLimits::maxCuttingSpeed>},
            {"power_kw",                    "Spindle power",         "kW",    1e3,                    {1e-3, 1e4},        Optional, at<&MachineLimits::power>},
            {"torque_nm",                   "Spindle torque",        "N m",   1.0,                    {1e-3, 1e6},        Optional, at<&MachineLimits::torque>},
            {"spindle_override_percent",    "Spindle override",      "%",     percent,                overrides,          Optional, at<&MachineLimits::spindleOverride>},
            {"feed_override_percent",       "Feed override",         "%",     percent,                overrides,          Optional, at<&MachineLimits::feedOverride>},
        }},
    };
}
// clang-format on

} // namespace

const std::vector<SetupTable>& setupTables() {
    static const std::vector<SetupTable> tables = makeTables();
    return tables;
}

} // namespace chatter
