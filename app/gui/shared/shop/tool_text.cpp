#include "app/gui/shared/shop/tool_text.h"

#include "core/advise/program_advice.h"
#include "core/base/round_numbers.h"
#include "core/process/machine_load.h"
#include "core/process/tool_assembly.h"
#include "widgets/controls/fitted_text.h"
#include "widgets/look/label_text.h"
#include "widgets/look/units.h"

#include <QLabel>

#include <numeric>

namespace chatter {
namespace {

/// To three digits, and never rounded up.
QString lighterLength(double length, bool inches) {
    const SizedUnit unit = lengthUnit(inches);
    const double step = roundedDown(length / unit.size, {1.0}) / 100.0;
    return unit.text(step * std::floor(length / unit.size / step + 1e-6) * unit.size);
}

} // namespace

QLabel* captionLabel(const QString& text) {
    auto* label = new QLabel(text);
    label->setTextFormat(Qt::PlainText);
    label->setProperty("caption", true);
    return label;
}

QString sizeText(double size, bool inches) {
    constexpr long finest = 64;
    const double parts = finest * size / inch;
    const double millimetres = size / millimetre;
    const auto isWhole = [](double value) {
        return value > 0.5 && std::abs(value - std::round(value)) < 1e-3;
    };
    // A catalogue's size keeps its own unit.
    if (isWhole(millimetres) && !isWhole(parts)) {
        return QObject::tr("%1 mm").arg(fixedText(millimetres));
    }
    if (!inches || !isWhole(parts)) {
        const SizedUnit unit = lengthUnit(inches);
        return QStringLiteral("%1 %2").arg(shortText(size / unit.size, 4), unit.name);
    }
    const long count = std::lround(parts);
    const long common = std::gcd(count % finest, finest);
    QStringList words;
    if (count >= finest) {
        words << QString::number(count / finest);
    }
    if (count % finest != 0) {
        words << QStringLiteral("%1/%2").arg(count % finest / common).arg(finest / common);
    }
    return QObject::tr("%1 in").arg(words.join(u' '));
}

QString usualName(const ToolEntry& entry, bool inches) {
    const QString size = entry.diameter ? sizeText(*entry.diameter, inches) : QString();
    if (entry.kind != ToolKind::EndMill) {
        const QString name = entry.kind == ToolKind::BoringBar ? QObject::tr("%1 boring bar")
                             : entry.diameter                  ? QObject::tr("Turning a %1 bar")
                                                               : QObject::tr("Turning tool%1");
        return name.arg(size).simplified();
    }
    const bool ball = entry.diameter && entry.cornerRadius > 0.499 * *entry.diameter;
    const QString flutes = entry.teeth ? QObject::tr("%1-flute").arg(*entry.teeth) : QString();
    return (ball ? QObject::tr("%1 %2 ball end mill") : QObject::tr("%1 %2 end mill"))
        .arg(size, flutes)
        .simplified();
}

QString holderText(ToolHolder holder) {
    const QString names[] = {QObject::tr("Shrink fit"),      QObject::tr("Collet chuck"),
                             QObject::tr("Side lock"),       QObject::tr("Hydraulic chuck"),
                             QObject::tr("Perfectly rigid"), QObject::tr("Sleeve"),
                             QObject::tr("Lathe chuck")};
    return names[static_cast<std::size_t>(holder)];
}

QString toolSummary(const ChosenTool& chosen, bool inches) {
    const ToolEntry& entry = chosen.tool.entry;
    const SizedUnit length = lengthUnit(inches);
    QStringList parts;
    if (const QString usual = usualName(entry, inches); usual.toStdString() != entry.name) {
        parts << usual;
    }
    if (entry.stickOut) {
        parts << QObject::tr("%1 stick-out").arg(length.text(*entry.stickOut));
    }
    if (entry.fluteLength) {
        parts << QObject::tr("%1 of flutes").arg(length.text(*entry.fluteLength));
    } else if (chosen.setup && chosen.setup->tool.fluteLength) {
        parts << QObject::tr("%1 of flutes assumed").arg(length.text(*chosen.setup->tool.fluteLength));
    }
    if (chosen.setup && entry.stickOut) {
        parts << holderText(dimensionsOf(*chosen.setup).holder);
    }
    if (chosen.setup && entry.kind == ToolKind::EndMill && !entry.material && !chosen.tool.details) {
        parts << (dimensionsOf(*chosen.setup).material == ToolMaterial::Carbide
                      ? QObject::tr("carbide assumed")
                      : QObject::tr("inserts assumed"));
    }
    if (entry.kind != ToolKind::EndMill) {
        parts << QObject::tr("depths are per side");
    }
    return parts.join(itemSeparator);
}

QString programWords(const ProgramValues& values, bool inches) {
    const QString feed = values.turning ? shownUnit("mm/rev", inches).number(values.feedPerEdge)
                                        : shownUnit("mm/min", inches).number(values.feed);
    // G-code has a decimal point in any language.
    return QStringLiteral("S%1 F%2").arg(fixedText(values.speedRpm), QString(feed).replace(u',', u'.'));
}

QString programText(const ProgramValues& values, bool inches) {
    QStringList parts{QStringLiteral("%1 (%2)").arg(
        programWords(values, inches), shownUnit(values.turning ? "mm/rev" : "mm/min", inches).name)};
    if (values.cuttingSpeed) {
        parts << shownUnit("m/min", inches).text(*values.cuttingSpeed);
    }
    if (!values.turning) {
        parts << QObject::tr("chip load %1").arg(lengthUnit(inches).text(values.feedPerEdge));
    }
    return parts.join(itemSeparator);
}

QString nextStepText(const Advice& advice, std::optional<double> depth, bool inches) {
    if (!needsLighterCut(advice)) {
        return {};
    }
    QStringList ways;
    if (advice.depth) {
        ways << QObject::tr("depth to %1").arg(lighterLength(*advice.depth, inches));
    } else if (advice.depthShare) {
        ways << (depth ? QObject::tr("depth to %1").arg(lighterLength(*advice.depthShare * *depth, inches))
                       : QObject::tr("depth to %1 % of the present")
                             .arg(fixedText(*advice.depthShare / percent)));
    }
    if (advice.safeWidth) {
        ways << QObject::tr("width to %1").arg(lighterLength(*advice.safeWidth, inches));
    }
    if (const std::optional<ShorterTool>& shorter = advice.shorterTool) {
        ways << QObject::tr("stick-out to %1, which carries about %2 times the depth")
                    .arg(lengthUnit(inches).text(shorter->stickOut), fixedText(shorter->gain, 1));
    } else if (!advice.program) {
        // A cantilever's stiffness goes with the inverse cube of its length.
        ways << QObject::tr("a fifth less stick-out, which makes a slender tool about twice as stiff");
    }
    return QObject::tr("Next step: %1.").arg(ways.join(QObject::tr(", or ")));
}

QString speedProblem(const Setup& setup, double speedRpm) {
    if (!(speedRpm >= 1.0) || excessOf(setup, {speedRpm, 0.0}, {}).speed) {
        return QObject::tr("The machine does not have that speed.");
    }
    const double gear = nearestGear(setup.machine, speedRpm);
    return gear == speedRpm
               ? QString()
               : QObject::tr("The machine has no such gear. The nearest is %1 rpm.").arg(shortText(gear));
}

QString depthProblem(const Setup& setup, double depth) {
    const bool possible = depth >= micrometre && !excessOf(setup, {1.0, depth}, {}).fluteLength;
    return possible ? QString()
                    : QObject::tr("The depth must be above 0, and within the length of the flutes.");
}

QString outcomeText(const Observation& cut) {
    if (cut.outcome == Outcome::Chatter) {
        return cut.chatterHz ? QObject::tr("chatter at %1 Hz").arg(fixedText(*cut.chatterHz))
                             : QObject::tr("chatter");
    }
    return cut.outcome == Outcome::Stable         ? QObject::tr("stable")
           : cut.outcome == Outcome::Transitional ? QObject::tr("on the verge")
                                                  : QObject::tr("not judged");
}

} // namespace chatter
