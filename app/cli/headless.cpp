#include "app/cli/headless.h"

#include "widgets/look/theme.h"

#include <QApplication>
#include <QLoggingCategory>

#include <array>

namespace chatter {

std::string drawHeadless(const std::function<std::string()>& draw) {
    qputenv("QT_QPA_PLATFORM", "offscreen");
    // A desktop's theme would look for a display of its own.
    qunsetenv("QT_QPA_PLATFORMTHEME");
    QApplication::setDesktopSettingsAware(false);
    // Qt warns of what a desktop would have, such as a runtime folder.
    QLoggingCategory::setFilterRules(QStringLiteral("*.warning=false"));
    std::string program = "chatterscope-cli";
    std::array<char*, 2> argv{program.data(), nullptr};
    int argc = 1;
    const QApplication application(argc, argv.data());
    QLocale::setDefault(QLocale::c());
    applyTheme(ThemeKind::Light);
    return draw();
}

} // namespace chatter
