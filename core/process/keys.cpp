#include "core/process/keys.h"

#include "core/process/process_kind.h"

namespace chatter {
namespace {

SetupField atMass(Setup& setup, std::size_t index) {
    return ModalMass{&setup.modes.at(index)};
}

constexpr Interval speeds{1.0, 500'000.0};
constexpr Interval overrides{0.0, 1000.0};

std::vector<std::string_view> holderNames() {
    return {"shrink", "collet", "side-lock", "hydraulic", "rigid", "sleeve", "chuck"};
}

std::vector<std::string_view> spindleNames() {
    return {"router", "r8", "30", "40", "50", "rigid", "lathe"};
}

// clang-format off
std::vector<SetupKey> modeKeys() {
    using enum Need;
    return {
        {"direction",         "Direction",         "",    1.0, {},              Optional, fieldAt<&Mode::direction>, {directionNames.begin(), directionNames.end()}},
        {"body",              "Body",              "",    1.0, {},              Optional, fieldAt<&Mode::body>, {bodyNames.begin(), bodyNames.end()}},
        {"frequency_hz",      "Natural frequency", "Hz",  1.0, {1.0, 50'000.0}, Required, fieldAt<&Mode::frequencyHz>},
        {"damping_ratio",     "Damping",           "",    1.0, {1e-5, 0.99},    Required, fieldAt<&Mode::dampingRatio>},
        {"stiffness_n_per_m", "Stiffness",         "N/m", 1.0, {1e2, 1e13},     Optional, fieldAt<&Mode::stiffness>},
        // After the frequency, which turns it into a stiffness.
        {"mass_kg",           "Modal mass",        "kg",  1.0, {1e-7, 1e6},     Optional, atMass},
        {basisKey,            "Comes from",        "",    1.0, {},              Optional, fieldAt<&Mode::basis>, {basisNames.begin(), basisNames.end()}},
    };
}

std::vector<SetupKey> toolKeys() {
    using enum Need;
    return {
        {"stickout_mm",     "Stick-out",    "mm", millimetre, {0.1, 10'000.0}, Optional, fieldAt<&ToolShape::stickOut>},
        {"flute_length_mm", "Flute length", "mm", millimetre, {0.0, 10'000.0}, Optional, fieldAt<&ToolShape::fluteLength>},
        {"shank_diameter_mm", "Shank or bar diameter", "mm", millimetre, key_range::diameters, Optional, fieldAt<&ToolShape::shankDiameter>},
        {"bore_diameter_mm",  "Bore of a tube",        "mm", millimetre, {0.0, 10'000.0},      Optional, fieldAt<&ToolShape::boreDiameter>},
        {"material",          "Made of",               "",   1.0,        {},                   Optional, optionalChoiceAt<&ToolShape::material>, {"carbide", "hss", "steel", "heavy-metal", "aluminium", "brass", "titanium"}},
        {"holder",            "Holder",                "",   1.0,        {},                   Optional, optionalChoiceAt<&ToolShape::holder>, holderNames()},
        {"holder_length_mm",  "Holder length",         "mm", millimetre, {0.0, 2000.0},        Optional, fieldAt<&ToolShape::holderLength>},
        {"spindle",           "Spindle",               "",   1.0,        {},                   Optional, optionalChoiceAt<&ToolShape::spindle>, spindleNames()},
    };
}

std::vector<SetupKey> spindleFitKeys() {
    using enum Need;
    return {
        {"spindle",           "Spindle that was tapped", "",        1.0,        {},             Optional, optionalChoiceAt<&SpindleFit::spindle>, spindleNames()},
        {"shaft_diameter_mm", "Diameter of its shaft",   "mm",      millimetre, {5.0, 500.0},   Optional, fieldAt<&SpindleFit::shaftDiameter>, {}, true},
        {"shaft_length_mm",   "Span of its bearings",    "mm",      millimetre, {20.0, 2000.0}, Optional, fieldAt<&SpindleFit::shaftLength>, {}, true},
        {"bearing_n_per_m",   "Front bearing",           "N/m",     1.0,        {1e5, 1e11},    Optional, fieldAt<&SpindleFit::bearingStiffness>, {}, true},
        {"bearing_loss",      "Bearings' loss factor",   "",        1.0,        {1e-3, 1.0},    Optional, fieldAt<&SpindleFit::bearingLoss>, {}, true},
        {"taper_nm_per_rad",  "Taper",                   "N m/rad", 1.0,        {1e3, 1e10},    Optional, fieldAt<&SpindleFit::taperStiffness>, {}, true},
        {"holder",            "Holder that was tapped",  "",        1.0,        {},             Optional, optionalChoiceAt<&SpindleFit::holder>, holderNames()},
        {"grip_diameters",    "Give of the grip",        "",        1.0,        {0.01, 50.0},   Optional, fieldAt<&SpindleFit::gripLength>, {}, true},
        {"grip_loss",         "Grip's loss factor",      "",        1.0,        {1e-3, 1.0},    Optional, fieldAt<&SpindleFit::gripLoss>, {}, true},
    };
}

std::vector<SetupKey> ringKeys() {
    using enum Need;
    return {
        {"struck_at_mm",    "Stick-out when struck", "mm", millimetre, {0.1, 10'000.0}, Optional, fieldAt<&ToolRing::stickOut>},
        {"x_hz",            "Heard in x",            "Hz", 1.0,        {1.0, 50'000.0}, Optional, fieldAt<&ToolRing::frequenciesX>, {}, true},
        {"x_damping_ratio", "Damping heard in x",    "",   1.0,        {1e-5, 0.99},    Optional, fieldAt<&ToolRing::dampingsX>, {}, true},
        {"y_hz",            "Heard in y",            "Hz", 1.0,        {1.0, 50'000.0}, Optional, fieldAt<&ToolRing::frequenciesY>, {}, true},
        {"y_damping_ratio", "Damping heard in y",    "",   1.0,        {1e-5, 0.99},    Optional, fieldAt<&ToolRing::dampingsY>, {}, true},
    };
}

std::vector<SetupKey> materialKeys() {
    return {
        {"top_speed_m_per_min", "Top cutting speed", "m/min", 1.0 / secondsPerMinute, {0.1, 1e5}, Need::Optional, fieldAt<&MaterialLimits::topSpeed>},
    };
}

std::vector<SetupKey> variationKeys() {
    using enum Need;
    return {
        {"amplitude_percent", "Swing ±",         "%", percent, {0.0, 50.0},  Optional, fieldAt<&SpeedVariation::amplitude>},
        {"period_s",          "Period of swing", "s", 1.0,     {0.05, 20.0}, Optional, fieldAt<&SpeedVariation::period>},
    };
}

std::vector<SetupKey> uncertaintyKeys() {
    using enum Need;
    return {
        {"frequency_percent", "Natural frequency ±",   "%", percent, {0.0, 50.0}, Optional, fieldAt<&Uncertainty::frequency>},
        {"damping_percent",   "Damping ±",             "%", percent, {0.0, 90.0}, Optional, fieldAt<&Uncertainty::damping>},
        {"cutting_percent",   "Cutting coefficient ±", "%", percent, {0.0, 90.0}, Optional, fieldAt<&Uncertainty::cutting>},
        {"stiffness_percent", "Stiffness ±",           "%", percent, {0.0, 90.0}, Optional, fieldAt<&Uncertainty::stiffness>},
    };
}

std::vector<SetupKey> machineKeys() {
    using enum Need;
    return {
        {"min_rpm",                     "Lowest speed",          "rpm",   1.0,                    {0.0, speeds.high}, Optional, fieldAt<&MachineLimits::minRpm>},
        {"max_rpm",                     "Highest speed",         "rpm",   1.0,                    speeds,             Optional, fieldAt<&MachineLimits::maxRpm>},
        {"speeds_rpm",                  "Gear speeds",           "rpm",   1.0,                    speeds,             Optional, fieldAt<&MachineLimits::speedsRpm>},
        {"max_cutting_speed_m_per_min", "Cutting speed limit",   "m/min", 1.0 / secondsPerMinute, {0.1, 1e5},         Optional, fieldAt<&MachineLimits::maxCuttingSpeed>},
        {"power_kw",                    "Spindle power",         "kW",    1e3,                    {1e-3, 1e4},        Optional, fieldAt<&MachineLimits::power>},
        {"power_curve_rpm",             "Power curve: at",       "rpm",   1.0,                    speeds,             Optional, fieldAt<&MachineLimits::curveSpeedsRpm>},
        {"power_curve_kw",              "Power curve: power",    "kW",    1e3,                    {1e-3, 1e4},        Optional, fieldAt<&MachineLimits::curvePowers>},
        {"torque_nm",                   "Spindle torque",        "N m",   1.0,                    {1e-3, 1e6},        Optional, fieldAt<&MachineLimits::torque>},
        {"spindle_override_percent",    "Spindle override",      "%",     percent,                overrides,          Optional, fieldAt<&MachineLimits::spindleOverride>},
        {"feed_override_percent",       "Feed override",         "%",     percent,                overrides,          Optional, fieldAt<&MachineLimits::feedOverride>},
        {"spindle_step_percent",        "Spindle override step", "%",     percent,                {0.1, 100.0},       Optional, fieldAt<&MachineLimits::spindleOverrideStep>},
        {"feed_step_percent",           "Feed override step",    "%",     percent,                {0.1, 100.0},       Optional, fieldAt<&MachineLimits::feedOverrideStep>},
        {"acceleration_rpm_per_s",      "Spindle acceleration",  "rpm/s", 1.0,                    {1.0, 1e6},         Optional, fieldAt<&MachineLimits::acceleration>},
    };
}
// clang-format on

} // namespace

std::vector<SetupTable> setupTablesWith(std::span<const ProcessKind* const> processes) {
    static const std::vector<SetupKey> mode = modeKeys();
    static const std::vector<SetupKey> tool = toolKeys();
    static const std::vector<SetupKey> spindleFit = spindleFitKeys();
    static const std::vector<SetupKey> ring = ringKeys();
    static const std::vector<SetupKey> material = materialKeys();
    static const std::vector<SetupKey> variation = variationKeys();
    static const std::vector<SetupKey> uncertainty = uncertaintyKeys();
    static const std::vector<SetupKey> machine = machineKeys();

    std::vector<SetupTable> tables{{"mode", nullptr, mode}};
    for (const ProcessKind* process : processes) {
        tables.push_back({process->name, process, process->keys});
    }
    tables.push_back({toolTable, nullptr, tool});
    tables.push_back({spindleFitTable, nullptr, spindleFit});
    tables.push_back({ringTable, nullptr, ring});
    tables.push_back({materialTable, nullptr, material});
    tables.push_back({variationTable, nullptr, variation});
    tables.push_back({"uncertainty", nullptr, uncertainty});
    tables.push_back({"machine", nullptr, machine});
    return tables;
}

} // namespace chatter
