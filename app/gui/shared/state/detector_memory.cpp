#include "app/gui/shared/state/detector_memory.h"

#include "core/analysis/choices.h"

#include <QSettings>

#include <algorithm>

namespace chatter {
namespace {

constexpr QLatin1String group("detectors");
constexpr QLatin1String runningKey("running");

QString keyOf(std::string_view method, std::string_view name) {
    return QString::fromUtf8(method) + u'/' + QString::fromUtf8(name);
}

} // namespace

void rememberDetectors(const AnalysisSettings& settings) {
    QSettings store;
    store.remove(group);
    store.beginGroup(group);
    QStringList running;
    for (const DetectorChoice& choice : allChoices(settings)) {
        running << QString::fromStdString(choice.method);
        QStringList channels;
        std::ranges::transform(choice.channels, std::back_inserter(channels), &QString::fromStdString);
        if (!channels.isEmpty()) {
            store.setValue(keyOf(choice.method, "channels"), channels);
        }
    }
    store.setValue(runningKey, running);
    for (const auto& [method, tuning] : settings.profile) {
        for (const auto& [name, value] : tuning) {
            store.setValue(keyOf(method, "tuning/" + name), value);
        }
    }
}

AnalysisSettings recallDetectors() {
    QSettings store;
    store.beginGroup(group);
    AnalysisSettings settings;
    QStringList running = store.value(runningKey).toStringList();
    running.removeDuplicates();
    std::vector<DetectorChoice> choices;
    for (const QString& name : std::as_const(running)) {
        DetectorChoice choice{name.toStdString()};
        std::ranges::transform(store.value(keyOf(choice.method, "channels")).toStringList(),
                               std::back_inserter(choice.channels),
                               [](const QString& channel) { return channel.toStdString(); });
        if (std::ranges::count(detectorMethods(), choice.method, &DetectorMethod::name) > 0) {
            choices.push_back(std::move(choice));
        }
    }
    if (!choices.empty()) {
        setChoices(settings, choices);
    }
    for (const DetectorMethod& method : detectorMethods()) {
        for (const TuningKey& key : method.keys) {
            bool stored = false;
            const double value =
                store.value(keyOf(method.name, "tuning/" + std::string(key.name))).toDouble(&stored);
            if (stored && value >= key.lowest && value <= key.highest) {
                settings.profile[std::string(method.name)].emplace(key.name, value);
            }
        }
    }
    return settings;
}

} // namespace chatter
