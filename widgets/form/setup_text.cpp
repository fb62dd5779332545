#include "widgets/form/setup_text.h"

#include "core/process/process_kind.h"
#include "core/process/tool_assembly.h"
#include "core/wording/stability.h"
#include "widgets/look/label_text.h"
#include "widgets/look/sentence_text.h"
#include "widgets/look/units.h"

#include <QStringList>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

namespace chatter {
namespace {

QString basisWords(Basis basis) {
    return QStringList{QObject::tr("typed"),
                       QObject::tr("tapped"),
                       QObject::tr("copied"),
                       QObject::tr("simulated"),
                       QObject::tr("from the example"),
                       QObject::tr("predicted from dimensions"),
                       QObject::tr("from dimensions and a ring")}
        .at(static_cast<int>(basis));
}

/// As a catalogue names it: 1/2 in, not 0.5 in.
QString diameterText(double diameter, bool inches) {
    constexpr int finest = 64;
    const double parts = diameter / inch * finest;
    if (const int count = qRound(parts);
        inches && count % finest != 0 && count < finest && std::abs(parts - count) < 1e-3) {
        const int common = std::gcd(count, finest);
        return QObject::tr("%1/%2 in").arg(count / common).arg(finest / common);
    }
    const SizedUnit unit = lengthUnit(inches);
    return shortText(diameter / unit.size, 4) + u' ' + unit.name;
}

} // namespace

QString placeText(TapPlace place) {
    const QString axis = QString::fromUtf8(directionNames.at(indexOf(place.direction)));
    return place.body == Body::Tool ? axis : QObject::tr("%1 of the workpiece").arg(axis);
}

QString choiceText(const SetupKey& key, std::size_t index) {
    const std::string_view word = key.choices.at(index);
    if (word == "up" || word == "down") {
        return word == "up" ? QObject::tr("conventional") : QObject::tr("climb");
    }
    if (key.name == "spindle" && word.front() <= '9') {
        return QObject::tr("%1 taper").arg(QString::fromUtf8(word));
    }
    if (word == "r8" || word == "hss") {
        return QString::fromUtf8(word).toUpper();
    }
    return word == "measured" ? basisWords(Basis::Measured) : QString::fromUtf8(word);
}

QString valueText(const SetupKey& key, double value, bool inches) {
    if (!key.choices.empty()) {
        return choiceText(key, static_cast<std::size_t>(value));
    }
    const SizedUnit unit = shownUnit(key, inches);
    const double shown = value * key.toSi / unit.size;
    const QString number =
        std::abs(shown) >= 1e3 && std::abs(shown) < 1e7 ? fixedText(shown) : shortText(shown, 4);
    return unit.name.isEmpty() || unit.name == u"°" ? number + unit.name : number + u'\u00A0' + unit.name;
}

QString problemText(const Setup& setup, const SetupProblem& problem, bool inches) {
    const std::optional<Parameter> parameter = parameterAt(setup, problem.path);
    return (parameter ? QString::fromUtf8(parameter->key->label) + u' ' + inWords(problem.cause, inches)
                      : sentence(problem.cause)) +
           u'.';
}

QString rangeProblem(const SetupKey& key, std::span<const double> values, bool inches) {
    constexpr double noise = 1e-12;
    const auto outside = std::ranges::find_if(values, [&](double value) {
        return value < key.allowed.low - noise * std::abs(value) ||
               value > key.allowed.high + noise * std::abs(value);
    });
    if (!key.choices.empty() || outside == values.end()) {
        return {};
    }
    return QObject::tr("%1 must be from %2 to %3, not %4.")
        .arg(QString::fromUtf8(key.label), valueText(key, key.allowed.low, inches),
             valueText(key, key.allowed.high, inches), valueText(key, *outside, inches));
}

QString basisText(const Setup& setup) {
    // The least trusted of a place's modes speaks for it.
    std::map<TapPlace, Basis> places;
    for (const Mode& mode : setup.modes) {
        Basis& basis = places.try_emplace(mode.place(), mode.basis).first->second;
        basis = std::max(basis, mode.basis);
    }
    for (const MeasuredResponse& response : setup.responses) {
        places[response.place()] = Basis::Measured;
    }
    QStringList parts;
    std::set<Basis> kinds;
    for (const auto& [place, basis] : places) {
        parts << placeText(place) + u' ' + basisWords(basis);
        kinds.insert(basis);
    }
    if (kinds == std::set{Basis::Example}) {
        return QObject::tr("the example's modes");
    }
    if (!kinds.empty() && *kinds.begin() >= Basis::Predicted && setup.tool.stickOut) {
        const QString words = QObject::tr("modes %1").arg(basisWords(*kinds.begin()));
        return setup.tool.fit.spindle == dimensionsOf(setup).spindle
                   ? QObject::tr("%1, on a tapped spindle").arg(words)
                   : words;
    }
    for (const Direction direction : {Direction::X, Direction::Y}) {
        if (setup.process.kind().threeDirections && !places.contains({direction, Body::Tool}) &&
            !places.contains({direction, Body::Workpiece})) {
            parts << QObject::tr("%1 rigid").arg(placeText({direction}));
        }
    }
    return kinds.size() == 1 && parts.size() == std::ssize(places)
               ? QObject::tr("%1 modes").arg(basisWords(*kinds.begin()))
               : parts.join(QStringLiteral(", "));
}

QString cutterName(const Setup& setup, std::span<const Material> materials, bool inches) {
    const Engagement cutter = engagementOf(setup);
    if (cutter.contact != ContactKind::Teeth) {
        return {};
    }
    const QString name = QObject::tr("%1 %2-flute cutter")
                             .arg(diameterText(cutter.diameter.value_or(0.0), inches))
                             .arg(cutter.edges);
    const auto material =
        std::ranges::find_if(materials, [&](const Material& each) { return hasMaterial(setup, each); });
    return material == materials.end()
               ? name
               : QObject::tr("%1 in %2").arg(name, QString::fromStdString(material->name));
}

QString setupSummary(const Setup& setup, bool inches) {
    // The rest of a long list would not be read.
    constexpr std::size_t mostListed = 8;
    QStringList parts;
    for (const Parameter& parameter : parametersOf(setup)) {
        const std::string& table = parameter.path.table;
        if (!parameter.values.empty() && parameter.values.size() <= mostListed &&
            (table == setup.process.kind().name || table == variationTable || table == toolTable)) {
            QStringList values;
            for (const double value : parameter.values) {
                values << valueText(*parameter.key, value, inches);
            }
            parts << QString::fromUtf8(parameter.key->label) + u' ' + values.join(u'/');
        }
    }
    if (assumesStraightTeeth(setup)) {
        parts << inWords(say::straightTeethAssumed());
    }
    return QObject::tr("%1. Rests on: %2.").arg(parts.join(QStringLiteral("; ")), basisText(setup));
}

} // namespace chatter
