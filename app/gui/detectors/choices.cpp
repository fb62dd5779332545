#include "app/gui/detectors/choices.h"

#include "core/base/error.h"
#include "core/base/text.h"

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

void setChoices(AnalysisSettings& settings, const std::vector<DetectorChoice>& choices) {
    settings.method = choices.front().method;
    settings.channels = choices.front().channels;
    settings.beside.assign(choices.begin() + 1, choices.end());
}

void chooseMain(AnalysisSettings& settings, const std::string& method) {
    std::vector<DetectorChoice> choices = allChoices(settings);
    const auto running = std::ranges::find(choices, method, &DetectorChoice::method);
    if (running == choices.end()) {
        choices.front() = {method};
    } else {
        std::iter_swap(choices.begin(), running);
    }
    setChoices(settings, choices);
}

DetectorFit SourceFit::of(std::string_view method) const {
    const auto found = methods.find(method);
    return found == methods.end() ? DetectorFit() : found->second;
}

std::string SourceFit::wordFor(std::size_t channel) const {
    const std::string& name = channels[channel].name;
    const bool clear = std::ranges::count(channels, name, &Channel::name) == 1 && !parseNumber(name);
    return clear ? name : std::to_string(channel + 1);
}

std::optional<std::size_t> SourceFit::channelOf(const std::string& word) const {
    for (std::size_t channel = 0; channel < channels.size(); ++channel) {
        if (word == wordFor(channel) || word == std::to_string(channel + 1)) {
            return channel;
        }
    }
    return std::nullopt;
}

SourceFit fitToSource(const StreamInfo& stream, const AnalysisSettings& settings) {
    SourceFit fit{.channels = stream.channels};
    for (const DetectorChoice& choice : allChoices(settings)) {
        DetectorFit& result = fit.methods[choice.method];
        try {
            result.channels = Analysis(stream, {.method = choice.method,
                                                .channels = choice.channels,
                                                .conditions = settings.conditions,
                                                .profile = settings.profile})
                                  .channels();
        } catch (const UsageError& error) {
            result.problem = error.what();
        }
    }
    return fit;
}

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
