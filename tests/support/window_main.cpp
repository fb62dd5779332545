#include "tests/support/test_table.h"

#include <QApplication>

int main(int argc, char** argv) {
    // The test's name becomes the application's, so that tests which run at once share no settings.
    if (argc > 1) {
        --argc;
        ++argv;
    }
    QApplication::setAttribute(Qt::AA_Use96Dpi);
    const QApplication application(argc, argv);
    return chatter::test::runNamed(argc, argv);
}
