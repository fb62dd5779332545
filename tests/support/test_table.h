// The test classes of one program, each under the name of its file: `core_tests advice_test [OPTIONS]`.
#pragma once

class QObject;

namespace chatter::test {

/// Runs one file's tests with Qt Test's options, and returns the exit code.
using Runner = int (*)(int argc, char** argv);

bool addTest(const char* file, Runner runner);
int runTests(QObject& tests, int argc, char** argv);
/// Runs the file that `argv[0]` names, or else lists the files.
int runNamed(int argc, char** argv);

} // namespace chatter::test

/// Ends a test file, before it includes its moc.
#define CHATTER_TEST(Class)                                                                                  \
    [[maybe_unused]] static const bool added = chatter::test::addTest(__FILE__, [](int argc, char** argv) {  \
        Class tests;                                                                                         \
        return chatter::test::runTests(tests, argc, argv);                                                   \
    });
