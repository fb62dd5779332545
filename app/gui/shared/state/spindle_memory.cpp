#include "app/gui/shared/state/spindle_memory.h"

#include "core/process/keys.h"
#include "core/process/predicted_modes.h"
#include "core/process/tool_assembly.h"
#include "core/process/values.h"

#include <QLocale>
#include <QSettings>
#include <QStringList>

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace chatter {
namespace {

constexpr QLatin1String spindlesGroup("spindles");
constexpr QLatin1String spindleFormatKey("format");
constexpr QLatin1String latestSpindleKey("latest");
constexpr int spindleFormat = 1;

/// An entry has those of a setup file's table, the first of which is the kind of spindle.
std::span<const SetupKey> keysOfSpindleFit() {
    return std::ranges::find(setupTables(), spindleFitTable, &SetupTable::name)->keys;
}

QString spindleWord(SpindleKind kind) {
    return QString::fromUtf8(keysOfSpindleFit().front().choices.at(static_cast<std::size_t>(kind)));
}

std::optional<SpindleFit> storedSpindle(const QString& word) {
    QSettings stored;
    stored.beginGroup(spindlesGroup + u'/' + word);
    if (stored.value(spindleFormatKey).toInt() != spindleFormat) {
        return std::nullopt;
    }
    Setup read;
    for (const SetupKey& key : keysOfSpindleFit()) {
        std::vector<double> values;
        for (const QString& text :
             stored.value(QString::fromUtf8(key.name)).toString().split(u' ', Qt::SkipEmptyParts)) {
            // What is no number reads as 0, which is outside every range.
            values.push_back(key.choices.empty()
                                 ? text.toDouble()
                                 : static_cast<double>(std::ranges::find(key.choices, text.toStdString()) -
                                                       key.choices.begin()));
        }
        if (storeValues(read, 0, key, values)) {
            return std::nullopt;
        }
    }
    return read.tool.fit.spindle && !toolConflict(read, false) ? std::optional(read.tool.fit) : std::nullopt;
}

} // namespace

void keepSpindle(const Setup& setup) {
    if (!setup.tool.fit.spindle) {
        return;
    }
    const QString word = spindleWord(*setup.tool.fit.spindle);
    QSettings stored;
    stored.beginGroup(spindlesGroup);
    stored.setValue(latestSpindleKey, word);
    stored.remove(word);
    stored.beginGroup(word);
    stored.setValue(spindleFormatKey, spindleFormat);
    for (const SetupKey& key : keysOfSpindleFit()) {
        QStringList texts;
        for (const double value : storedValues(setup, 0, key)) {
            texts << (key.choices.empty()
                          ? QString::number(value, 'g', QLocale::FloatingPointShortest)
                          : QString::fromUtf8(key.choices.at(static_cast<std::size_t>(value))));
        }
        stored.setValue(QString::fromUtf8(key.name), texts.join(u' '));
    }
}

std::optional<Setup> withRememberedSpindle(const Setup& setup) {
    if (!canPredictModes(setup)) {
        return std::nullopt;
    }
    const SpindleKind kind = dimensionsOf(setup).spindle;
    std::optional<SpindleFit> fit;
    if (!setup.tool.spindle && kind != SpindleKind::Lathe && kind != SpindleKind::Rigid) {
        fit = storedSpindle(QSettings().value(spindlesGroup + u'/' + latestSpindleKey).toString());
    }
    // A lathe is no milling machine, whichever was tapped last.
    if (!fit || fit->spindle == SpindleKind::Lathe) {
        fit = storedSpindle(spindleWord(kind));
    }
    return fit && *fit != setup.tool.fit ? std::optional(withSpindleFit(setup, *fit)) : std::nullopt;
}

} // namespace chatter
