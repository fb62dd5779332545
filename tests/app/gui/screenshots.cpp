// Takes the pictures in docs/images from the real window. Run by ./dev screenshots.
#include "app/gui/main_window.h"
#include "tests/support/paths.h"
#include "tests/support/scratch_settings.h"

#include <QApplication>

using namespace chatter;

int main(int argc, char** argv) {
    const QApplication application(argc, argv);
    const test::ScratchSettings settings;
    MainWindow window;
    window.resize(1360, 800);
    window.show();
    window.station().openDemo();
    Engine* engine = &window.station().engine();
    QObject::connect(engine, &Engine::failed, [] { QApplication::exit(1); });
    QObject::connect(engine, &Engine::frameReady, [&](const std::shared_ptr<const DisplayFrame>& frame) {
        constexpr double whenTheViewIsFull = 9.8;
        if (frame->fresh.now > whenTheViewIsFull) {
            const QString path = QString::fromStdString(test::sourcePath("docs/images/live.png"));
            QApplication::exit(frame->reading.state == CutState::Chatter && window.grab().save(path) ? 0 : 1);
        }
    });
    return QApplication::exec();
}
