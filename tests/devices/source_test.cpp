#include "core/base/error.h"
#include "core/base/units.h"
#include "core/setup_file/setup_file.h"
#include "devices/address.h"
#include "devices/open_source.h"
#include "tests/support/linear_stability.h"
#include "tests/support/test_table.h"
#include "tests/support/unsteadiness.h"

#include <QElapsedTimer>
#include <QTemporaryDir>
#include <QTest>

#include <fstream>
#include <thread>

using namespace chatter;

namespace {

const std::string slot = "sim:milling-1dof-slot?rpm=9000&depth=0.1";

/// The next seconds of a source as one block.
Block readFor(Source& source, double seconds) {
    const StreamInfo& stream = source.info().stream;
    Block whole(0, stream.channels.size(), static_cast<std::size_t>(std::lround(seconds * stream.rateHz)));
    for (std::size_t done = 0; done < whole.frames();) {
        const Block block = source.read({}).value();
        const std::size_t frames = std::min(block.frames(), whole.frames() - done);
        for (std::size_t channel = 0; channel < whole.channels(); ++channel) {
            std::ranges::copy(block.channel(channel).first(frames), &whole.channel(channel)[done]);
        }
        done += frames;
    }
    return whole;
}

double chatterIn(Source& source, double seconds) {
    const double revolution = 1.0 / spindleHz(source.machine()->state().speedRpm.value());
    return test::unsteadiness(readFor(source, seconds), source.info().stream, revolution);
}

} // namespace

class SourceTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aFileReplaysWholeWhateverItsName() {
        const QTemporaryDir folder;
        const std::string name = "80% feed?speed=2&%3F:ü.csv";
        const std::filesystem::path path = std::filesystem::path(folder.path().toStdString()) / name;
        std::vector<double> written;
        {
            std::ofstream file(path);
            file << "force\n";
            for (int row = 0; row < 205; ++row) {
                file << written.emplace_back(row * row % 17) << '\n';
            }
        }
        QVERIFY_THROWS_EXCEPTION(RateNeeded, openSource(fileAddress(path)));

        QElapsedTimer clock;
        clock.start();
        const auto source = openSource(fileAddress(path), {.rateHz = 1000});
        std::vector<double> read;
        while (const auto block = source->read({})) {
            QCOMPARE(block->firstIndex(), std::ssize(read));
            read.insert(read.end(), block->channel(0).begin(), block->channel(0).end());
        }
        QVERIFY(clock.elapsed() >= 204);
        QCOMPARE(read, written);
        QCOMPARE(source->info().title, name);
        QVERIFY(!source->info().simulated && !source->machine());
        QCOMPARE(openSource(fileAddress(path) + "?rate=500&speed=0")->info().stream.rateHz, 500.0);
    }

    void aSimulationReportsItsMachineAndEndsWhenAsked() {
        const auto source = openSource(slot + "&seconds=0.125&rate=8000&speed=0");
        QVERIFY(source->info().simulated);
        QCOMPARE(source->info().teeth, 2);
        source->machine()->setOverrides(1.1, 0.5);
        QCOMPARE(source->machine()->state().speedRpm.value(), 9900.0);
        QCOMPARE(source->machine()->state().feed.value(), 0.5 * 150 * 2 * 1e-4);
        std::int64_t end = 0;
        while (const auto block = source->read({})) {
            QVERIFY(block->frames() <= 80);
            end = block->endIndex();
        }
        QCOMPARE(end, 1000);
    }

    void aStopFromAnotherThreadEndsAnEndlessSource() {
        const auto source = openSource(slot + "&speed=0.02");
        std::stop_source stop;
        const std::jthread stopper([&stop] { stop.request_stop(); });
        while (source->read(stop.get_token())) {
        }
        QVERIFY(stop.stop_requested());
    }

    void aWrongAddressIsRefusedWithItsCause_data() {
        QTest::addColumn<QByteArray>("cause");
        const auto row = [](const std::string& address, const char* cause) {
            QTest::newRow(address.c_str()) << QByteArray(cause);
        };
        row("cut.wav", "write file:PATH or sim:");
        row("film:cut.wav", "write file:PATH or sim:");
        row("file:", "name the recording");
        row("file:cut.wav?sped=2", "did you mean speed?");
        row("file:what?.wav", "%3F");
        row("sim:milling-1dof-slot?rpm=9000", "a depth");
        row("sim:milling-1dof-slot?rpm=0&depth=1", "0 rpm");
        row("sim:milling-1dof-slot?rpm=9000&depth=0,5", "depth must be a number");
        row(slot + "&rpm=1", "twice");
        row(slot + "&seed=1.5", "whole number");
        row(slot + "&speed=-1", "not negative");
        row(slot + "&speed=1e-9", "too slow");
    }
    void aWrongAddressIsRefusedWithItsCause() {
        QFETCH(QByteArray, cause);
        try {
            openSource(QTest::currentDataTag());
            QFAIL("accepted");
        } catch (const UsageError& error) {
            QVERIFY2(QByteArray(error.what()).contains(cause), error.what());
        }
    }

    void theDemoChattersAndIsQuietNearTheAdvisedSpeed_data() {
        QTest::addColumn<double>("error");
        for (const double error : {0.98, 1.0, 1.02}) {
            QTest::addRow("advice times %g", error) << error;
        }
    }
    void theDemoChattersAndIsQuietNearTheAdvisedSpeed() {
        QFETCH(double, error);
        const Address address(demoAddress());
        const Setup setup = loadSetup(address.target());
        const double rpm = address.number("rpm").value();
        const double firstLobe =
            60 * test::stabilityLimit(setup, rpm, 0.05).value().chatterHz / teethOf(setup);
        const double advised = firstLobe / 2;
        QVERIFY(std::abs(advised - rpm) < std::abs(firstLobe - rpm));
        QVERIFY(advised > 0.8 * rpm && advised < rpm);

        const auto source = openSource(demoAddress() + "&speed=0");
        readFor(*source, 1.5);
        QVERIFY(chatterIn(*source, 0.3) < 2e-6);
        readFor(*source, 0.9);
        QVERIFY(chatterIn(*source, 0.3) > 50e-6);
        source->machine()->setOverrides(error * advised / rpm, error * advised / rpm);
        readFor(*source, 1.0);
        QVERIFY(chatterIn(*source, 2.0) < 2e-6);
    }
};

CHATTER_TEST(SourceTest)
#include "source_test.moc"
