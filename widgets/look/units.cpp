#include "widgets/look/units.h"

#include "core/base/gravity.h"
#include "core/process/values.h"
#include "widgets/look/label_text.h"

#include <QRegularExpression>

#include <algorithm>
#include <cmath>

namespace chatter {
namespace {

enum class Measure {
    Length,
    Feed,
    CuttingSpeed,
    Force,
    Stiffness,
    Pressure,
    Compliance,
    Mobility,
    Accelerance,
    Acceleration,
    Power,
    Torque,
    Mass,
    Removal,
    Dulling,
    Frequency,
    Speed,
    SpeedRate,
    Time,
    Angle,
    Share,
};

struct KnownUnit {
    std::string_view name;
    Measure measure;
    double size;
    std::string_view inInches;  ///< the name of the unit that takes its place
    std::string_view spellings; ///< others, as spelling() gives them and parted by blanks
};

constexpr double horsepower = 550.0 * foot * poundForce;
constexpr double pound = poundForce / standardGravity;
constexpr double squareInch = inch * inch;
constexpr double cubicInchAMinute = squareInch * inch / secondsPerMinute;

// clang-format off
constexpr KnownUnit knownUnits[] = {
    {"mm",         Measure::Length,       millimetre,                      "in",         "mm/tooth mm/t mm/z"},
    {"mm/rev",     Measure::Length,       millimetre,                      "in/rev"},
    {"µm",         Measure::Length,       micrometre,                      "µin",        "micron microns"},
    {"cm",         Measure::Length,       10.0 * millimetre},
    {"m",          Measure::Length,       1.0},
    {"in",         Measure::Length,       inch,                            {},           "\" ” ″ '' inch inches ipt in/tooth"},
    {"in/rev",     Measure::Length,       inch,                            {},           "ipr"},
    {"mil",        Measure::Length,       1e-3 * inch,                     {},           "mils thou"},
    {"µin",        Measure::Length,       1e-6 * inch},
    {"mm/min",     Measure::Feed,         mmPerMinute,                     "in/min"},
    {"mm/s",       Measure::Feed,         millimetre,                      "in/s"},
    {"in/min",     Measure::Feed,         inch / secondsPerMinute,         {},           "ipm"},
    {"in/s",       Measure::Feed,         inch},
    {"m/min",      Measure::CuttingSpeed, 1.0 / secondsPerMinute,          "SFM",        "smm"},
    {"m/s",        Measure::CuttingSpeed, 1.0},
    {"SFM",        Measure::CuttingSpeed, foot / secondsPerMinute,         {},           "ft/min fpm sfpm"},
    {"m/s²",       Measure::Acceleration, 1.0,                             "in/s²"},
    {"in/s²",      Measure::Acceleration, inch},
    {"N",          Measure::Force,        1.0,                             "lbf"},
    {"kN",         Measure::Force,        1e3},
    {"lbf",        Measure::Force,        poundForce,                      {},           "lb lbs"},
    {"N/m",        Measure::Stiffness,    1.0,                             "lbf/in"},
    {"N/mm",       Measure::Stiffness,    newtonPerMm,                     "lbf/in",     "kn/m"},
    {"N/µm",       Measure::Stiffness,    1e6,                             "klbf/in",    "mn/m kn/mm"},
    {"lbf/in",     Measure::Stiffness,    poundForce / inch,               {},           "lb/in"},
    {"klbf/in",    Measure::Stiffness,    1e3 * poundForce / inch,         {},           "kip/in lbf/mil"},
    {"N/mm²",      Measure::Pressure,     newtonPerMm2,                    "ksi",        "mpa"},
    {"N/m²",       Measure::Pressure,     1.0,                             {},           "pa"},
    {"J/mm³",      Measure::Pressure,     joulePerMm3,                     "hp min/in³", "gpa"},
    {"ksi",        Measure::Pressure,     1e3 * poundForce / squareInch},
    {"psi",        Measure::Pressure,     poundForce / squareInch,         {},           "lbf/in2"},
    {"hp min/in³", Measure::Pressure,     horsepower / cubicInchAMinute},
    {"µm/N",       Measure::Compliance,   micrometre,                      "µin/lbf"},
    {"µin/lbf",    Measure::Compliance,   1e-6 * inch / poundForce},
    {"(mm/s)/N",   Measure::Mobility,     millimetre,                      "(in/s)/lbf"},
    {"(in/s)/lbf", Measure::Mobility,     inch / poundForce},
    {"(m/s²)/N",   Measure::Accelerance,  1.0,                             "g/lbf"},
    {"g/lbf",      Measure::Accelerance,  standardGravity / poundForce},
    {"kW",         Measure::Power,        1e3,                             "hp"},
    {"W",          Measure::Power,        1.0},
    {"hp",         Measure::Power,        horsepower},
    {"N m",        Measure::Torque,       1.0,                             "lbf ft"},
    {"lbf ft",     Measure::Torque,       poundForce * foot,               {},           "ftlbf ftlb lbft ftlbs"},
    {"lbf in",     Measure::Torque,       poundForce * inch,               {},           "inlbf inlb lbin"},
    {"kg",         Measure::Mass,         1.0,                             "lb"},
    {"g",          Measure::Mass,         1e-3,                            "oz",         "gm gram grams"},
    {"lb",         Measure::Mass,         pound,                           {},           "lbs lbm"},
    {"oz",         Measure::Mass,         pound / 16.0},
    {"cm³/min",    Measure::Removal,      1e-6 / secondsPerMinute,         "in³/min"},
    {"in³/min",    Measure::Removal,      cubicInchAMinute},
    {"J/m⁵",       Measure::Dulling,      1.0,                             "lbf/in⁴"},
    {"lbf/in⁴",    Measure::Dulling,      poundForce / (squareInch * squareInch)},
    {"Hz",         Measure::Frequency,    1.0},
    {"kHz",        Measure::Frequency,    1e3},
    {"rpm",        Measure::Speed,        1.0,                             {},           "/min rev/min"},
    {"krpm",       Measure::Speed,        1e3,                             {},           "k"},
    {"rpm/s",      Measure::SpeedRate,    1.0},
    {"s",          Measure::Time,         1.0},
    {"ms",         Measure::Time,         1e-3},
    {"°",          Measure::Angle,        degree,                          {},           "deg degree degrees"},
    {"%",          Measure::Share,        percent},
};
// clang-format on

/// As a keyboard gives it.
QString spelling(const QString& unit) {
    static const QRegularExpression joints(QStringLiteral(R"([\s·*^.\-])"));
    return unit.toLower()
        .remove(joints)
        .replace(u'µ', u'u')
        .replace(u'μ', u'u')
        .replace(u'²', u'2')
        .replace(u'³', u'3')
        .replace(u'⁴', u'4')
        .replace(u'⁵', u'5');
}

const KnownUnit* unitNamed(std::string_view name) {
    const auto* found = std::ranges::find(knownUnits, name, &KnownUnit::name);
    return found == std::end(knownUnits) ? nullptr : found;
}

} // namespace

QString SizedUnit::number(double value) const {
    constexpr int digits = 3;
    constexpr int mostDecimals = 7;
    const double shown = value / size;
    if (!(std::abs(shown) < 100.0)) {
        return fixedText(shown);
    }
    const double scale = std::pow(10.0, mostDecimals);
    return numberLocale().toString(std::round(roundedToDigits(shown, digits) * scale) / scale + 0.0, 'f',
                                   QLocale::FloatingPointShortest);
}

QString SizedUnit::text(double value) const {
    return number(value) + u'\u00A0' + name;
}

SizedUnit shownUnit(std::string_view metric, bool inches) {
    const KnownUnit* unit = unitNamed(metric);
    if (unit != nullptr && inches && !unit->inInches.empty()) {
        unit = unitNamed(unit->inInches);
    }
    const QString name = QString::fromUtf8(unit != nullptr ? unit->name : metric);
    return {name, unit != nullptr ? unit->size : 1.0, spelling(name).replace(u'/', QStringLiteral("_per_"))};
}

SizedUnit shownUnit(const SetupKey& key, bool inches) {
    // A file has these two in SI, and a tap test as people quote them.
    if (key.name == "damping_ratio" || key.name == "stiffness_n_per_m") {
        return shownUnit(key.unit.empty() ? "%" : "N/µm", inches);
    }
    return unitNamed(key.unit) != nullptr ? shownUnit(key.unit, inches)
                                          : SizedUnit{QString::fromUtf8(key.unit), key.toSi};
}

SizedUnit lengthUnit(bool inches) {
    return shownUnit("mm", inches);
}

SizedUnit smallLengthUnit(bool inches) {
    return shownUnit("µm", inches);
}

SizedUnit forceUnit(bool inches) {
    return shownUnit("N", inches);
}

SizedUnit removalUnit(bool inches) {
    return shownUnit("cm³/min", inches);
}

std::optional<double> sizeOfTypedUnit(const QString& typed, const QString& shown) {
    const KnownUnit* own = unitNamed(shown.toStdString());
    const QString wanted = spelling(typed);
    for (const KnownUnit& unit : knownUnits) {
        if (own != nullptr && unit.measure == own->measure &&
            (spelling(QString::fromUtf8(unit.name)) == wanted ||
             QString::fromUtf8(unit.spellings).split(u' ', Qt::SkipEmptyParts).contains(wanted))) {
            return unit.size;
        }
    }
    return std::nullopt;
}

} // namespace chatter
