#include "tests/support/test_table.h"

#include <QTemporaryDir>
#include <QTest>

#include <cstdio>
#include <filesystem>
#include <map>
#include <string>

namespace chatter::test {
namespace {

std::map<std::string, Runner>& runners() {
    static std::map<std::string, Runner> table;
    return table;
}

} // namespace

bool addTest(const char* file, Runner runner) {
    if (!runners().emplace(std::filesystem::path(file).stem().string(), runner).second) {
        qFatal("%s has the name of another test file in its program", file);
    }
    return true;
}

int runTests(QObject& tests, int argc, char** argv) {
    return QTest::qExec(&tests, argc, argv);
}

int runNamed(int argc, char** argv) {
    // No test may meet the user's own shop.
    const QTemporaryDir data;
    qputenv("CHATTERSCOPE_SHOP", data.filePath(QStringLiteral("shop.sqlite")).toUtf8());
    if (const auto found = runners().find(argv[0]); found != runners().end()) {
        return found->second(argc, argv);
    }
    std::puts("Name one of these first:");
    for (const auto& [name, runner] : runners()) {
        std::puts(name.c_str());
    }
    return 2;
}

} // namespace chatter::test
