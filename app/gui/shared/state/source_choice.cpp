#include "app/gui/shared/state/source_choice.h"

#include "app/gui/shared/state/column_memory.h"
#include "app/gui/shared/state/device_memory.h"
#include "app/gui/shared/state/level_tap.h"
#include "core/base/error.h"
#include "core/setup_file/setup_file.h"
#include "devices/address.h"
#include "devices/open_source.h"

#include <QFileInfo>
#include <QTemporaryDir>

namespace chatter {

SourceChoice addressChoice(const QString& address) {
    SourceChoice choice{.label = address, .device = deviceOf(address)};
    if (!choice.device.isEmpty()) {
        choice.address = address;
        choice.levels = std::make_shared<LevelTap>();
    }
    choice.open = [text = address.toStdString(), channels = recallDevice(address).channels,
                   levels = choice.levels](std::optional<double> rateHz) {
        std::unique_ptr<Source> source = openSource(text, {.rateHz = rateHz, .channels = channels});
        return levels ? tapped(std::move(source), levels) : std::move(source);
    };
    return choice;
}

std::function<std::unique_ptr<Source>(std::optional<double>)> fileOpener(const QString& path,
                                                                         const std::string& parameters) {
    return [file = QFileInfo(path).filesystemAbsoluteFilePath(), parameters](std::optional<double> rateHz) {
        const ReadOptions read = withRememberedColumns(file, {.rateHz = rateHz});
        return openSource(fileAddress(file) + parameters, {.rateHz = read.rateHz,
                                                           .group = read.group,
                                                           .columns = read.columns,
                                                           .rememberedHeading = read.rememberedHeading});
    };
}

SourceChoice fileChoice(const QString& path) {
    const QFileInfo file(path);
    SourceChoice choice{.label = file.fileName()};
    choice.open = fileOpener(path);
    choice.file = file.absoluteFilePath();
    return choice;
}

SourceChoice simulationChoice(const Setup& setup, double speedRpm, double depth, const QString& parameters) {
    const QString point =
        QStringLiteral("?rpm=%1&depth=%2").arg(speedRpm).arg(depth / millimetre) + parameters;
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

} // namespace chatter
