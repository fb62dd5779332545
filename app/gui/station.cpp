#include "app/gui/station.h"

#include "core/advise/chart_adviser.h"
#include "core/base/error.h"
#include "core/io/setup/setup_file.h"
#include "devices/address.h"
#include "devices/open_source.h"

#include <QFileInfo>
#include <QTemporaryDir>

namespace chatter {

SourceChoice addressChoice(const QString& address) {
    return {address, [text = address.toStdString()](std::optional<double> rateHz) {
                return openSource(text, {.rateHz = rateHz});
            }};
}

SourceChoice fileChoice(const QString& path) {
    const QFileInfo file(path);
    SourceChoice choice =
        addressChoice(QString::fromStdString(fileAddress(file.filesystemAbsoluteFilePath())));
    choice.label = file.fileName();
    choice.file = file.absoluteFilePath();
    return choice;
}

SourceChoice simulationChoice(const Setup& setup, double speedRpm, double depth) {
    const QString point = QStringLiteral("?rpm=%1&depth=%2").arg(speedRpm).arg(depth / millimetre);
    return {QString::fromStdString(setup.name), [setup, point = point.toStdString()](std::optional<double>) {
                // An address names a file, which the source has read by the time it is open.
                const QTemporaryDir folder;
                if (!folder.isValid()) {
                    throw Error("the simulation needs a temporary folder: " +
                                folder.errorString().toStdString());
                }
                const std::string file = folder.filePath(QStringLiteral("setup.toml")).toStdString();
                saveSetup(setup, file);
                return openSource("sim:" + escapeTarget(file) + point);
            }};
}

Station::Station() {
    connect(&engine_, &Engine::opened, this, [this](const OpenedSource& opened) {
        if (!opened.info.title.empty()) {
            source_->label = QString::fromStdString(opened.info.title);
        }
    });
}

void Station::open(SourceChoice source) {
    source_ = std::move(source);
    rateHz_.reset();
    settings_.channels.clear();
    Q_EMIT settingsChanged();
    Q_EMIT sourceChosen();
    start();
}

void Station::openSimulation(SourceChoice source) {
    settings_.conditions = {};
    settings_.limits = {};
    settings_.guidance.depth.reset();
    open(std::move(source));
}

void Station::openDemo() {
    SourceChoice demo = addressChoice(QString::fromStdString(demoAddress()));
    demo.label = tr("Simulated cut");
    openSimulation(std::move(demo));
}

void Station::setRate(double rateHz) {
    rateHz_ = rateHz;
    start();
}

void Station::setSettings(const AnalysisSettings& settings) {
    const AnalysisSettings before = std::exchange(settings_, settings);
    Q_EMIT settingsChanged();
    if (settings_.method != before.method || settings_.channels != before.channels) {
        start();
    } else {
        engine_.setConditions(settings_.conditions);
        engine_.setLimits(settings_.limits);
        engine_.setGuidance(settings_.guidance);
    }
}

void Station::useSetup(std::shared_ptr<const Setup> setup) {
    if (setup && setup_ ? *setup == *setup_ : setup == setup_) {
        return;
    }
    setup_ = std::move(setup);
    try {
        settings_.guidance.adviser = setup_ ? makeChartAdviser(*setup_) : nullptr;
    } catch (const Error&) {
        // The chart's pane gives the cause.
        settings_.guidance.adviser = nullptr;
    }
    engine_.setGuidance(settings_.guidance);
    Q_EMIT setupChanged();
}

void Station::startOrStop() {
    if (engine_.running()) {
        engine_.stop();
    } else if (source_) {
        start();
    } else {
        openDemo();
    }
}

void Station::applySpeed(double speedRpm) {
    // A typed speed overrules the machine's, so it has to follow.
    if (engine_.applySpeed(speedRpm) && settings_.conditions.speedRpm) {
        AnalysisSettings changed = settings_;
        changed.conditions.speedRpm = speedRpm;
        setSettings(changed);
    }
}

void Station::start() {
    if (source_) {
        engine_.start({.open = [open = source_->open, rateHz = rateHz_] { return open(rateHz); },
                       .settings = settings_,
                       .display = true});
        Q_EMIT starting();
    }
}

} // namespace chatter
