// The one source, its settings and its engine, which all workspaces share.
#pragma once

#include "core/engine/engine.h"

namespace chatter {

struct Setup;

struct SourceChoice {
    QString label; ///< until the source has opened and told its title
    /// Given the sample rate, if the user was asked for it.
    std::function<std::unique_ptr<Source>(std::optional<double> rateHz)> open;
    QString file; ///< if it is a recording
};

SourceChoice addressChoice(const QString& address);
SourceChoice fileChoice(const QString& path);
/// A simulated cut with this setup, saved or not.
SourceChoice simulationChoice(const Setup& setup, double speedRpm, double depth);

class Station : public QObject {
    Q_OBJECT

public:
    Station();

    [[nodiscard]] Engine& engine() { return engine_; }
    [[nodiscard]] const std::optional<SourceChoice>& source() const { return source_; }
    [[nodiscard]] const AnalysisSettings& settings() const { return settings_; }
    /// That of the cut which is being watched, and whose chart ranks the advice; null if none is in use.
    [[nodiscard]] const std::shared_ptr<const Setup>& setup() const { return setup_; }

    /// Changes to this source and starts it.
    void open(SourceChoice source);
    /// The same, with nothing typed for another cut left to overrule it.
    void openSimulation(SourceChoice source);
    void openDemo();
    /// Starts again, with the rate of a recording that states none.
    void setRate(double rateHz);
    /// Another method or other channels start the source again; the rest holds at once.
    void setSettings(const AnalysisSettings& settings);
    void useSetup(std::shared_ptr<const Setup> setup);
    /// Starts the source, or stops it if it runs. With none chosen, opens the simulated cut.
    void startOrStop();
    void applySpeed(double speedRpm);

Q_SIGNALS:
    void sourceChosen();
    void starting();
    void settingsChanged();
    void setupChanged();

private:
    void start();

    Engine engine_;
    std::optional<SourceChoice> source_;
    std::optional<double> rateHz_;
    AnalysisSettings settings_;
    std::shared_ptr<const Setup> setup_;
};

} // namespace chatter
