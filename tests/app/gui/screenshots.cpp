// Takes the pictures in docs/images from the real window. Run by ./dev screenshots.
#include "tests/support/engineer.h"
#include "tests/support/paths.h"

#include <QApplication>
#include <QTabWidget>

using namespace chatter;

namespace {

bool save(QWidget& window, const char* file) {
    return window.grab().save(QString::fromStdString(test::sourcePath("docs/images") / file));
}

} // namespace

int main(int argc, char** argv) {
    const QApplication application(argc, argv);
    test::Engineer user({1360, 800});
    user.type("Chosen speed", "3100");
    user.type("Chosen depth", "20");
    auto* details = user.window.findChild<QTabWidget*>(QStringLiteral("stabilityDetails"));
    details->setCurrentIndex(1);
    if (!user.settles() || !save(user.window, "stability.png")) {
        return 1;
    }
    details->setCurrentIndex(0);
    user.window.document().openExample("milling-4-flutes");
    user.type("Natural frequency ±", "2");
    user.type("Cutting coefficient ±", "10");
    user.type("Spindle power", "7.5");
    if (!user.settles() || !save(user.window, "lobes.png")) {
        return 1;
    }

    user.window.station().openDemo();
    Engine* engine = &user.window.station().engine();
    QObject::connect(engine, &Engine::failed, [] { QApplication::exit(1); });
    QObject::connect(engine, &Engine::frameReady, [&](const std::shared_ptr<const DisplayFrame>& frame) {
        constexpr double whenTheViewIsFull = 9.8;
        if (frame->fresh.now > whenTheViewIsFull) {
            QApplication::exit(
                frame->reading.state == CutState::Chatter && save(user.window, "live.png") ? 0 : 1);
        }
    });
    return QApplication::exec();
}
