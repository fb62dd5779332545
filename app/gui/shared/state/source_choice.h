// A source as the user has chosen it, and the way to open it.
#pragma once

#include "core/monitor/source.h"

#include <QString>

#include <functional>

namespace chatter {

class LevelTap;
struct Setup;

struct SourceChoice {
    QString label; ///< until the source has opened and told its title
    /// Given the sample rate, if the user was asked for it.
    std::function<std::unique_ptr<Source>(std::optional<double> rateHz)> open;
    QString file;    ///< if it is a recording
    QString address; ///< these three, if it is a sensor
    QString device;
    std::shared_ptr<LevelTap> levels;
    bool practice = false; ///< it simulates a machine whose setup the user must not be told
};

/// A device comes with what is remembered of its channels.
SourceChoice addressChoice(const QString& address);
/// It takes the rate that the user has typed, and recalls a table's columns. `parameters` end the address.
std::function<std::unique_ptr<Source>(std::optional<double>)> fileOpener(const QString& path,
                                                                         const std::string& parameters = {});
SourceChoice fileChoice(const QString& path);
/// A simulated cut with this setup, saved or not. `parameters` end the address.
SourceChoice simulationChoice(const Setup& setup, double speedRpm, double depth,
                              const QString& parameters = {});

} // namespace chatter
