#include "app/gui/shared/devices/channel_table.h"
#include "tests/support/far_end.h"
#include "tests/support/operator.h"
#include "tests/support/test_table.h"

#include <QAbstractButton>
#include <QLabel>
#include <QListWidget>
#include <QMessageBox>

#include <atomic>
#include <numbers>
#include <thread>

using namespace chatter;
using namespace Qt::StringLiterals;
using namespace std::chrono_literals;
using test::named;
using test::Operator;
using test::patience;

namespace {

/// Serves its latest client every 10 ms.
class Device {
public:
    explicit Device(std::function<void(test::FarEnd&)> serve)
        : thread_([this, serve = std::move(serve)](const std::stop_token& stop) {
              for (auto due = std::chrono::steady_clock::now(); !stop.stop_requested(); due += 10ms) {
                  std::this_thread::sleep_until(due);
                  connections += server_.accept(0ms) ? 1 : 0;
                  if (server_.connected() && !silent) {
                      serve(server_);
                  }
              }
          }) {}

    [[nodiscard]] QString address() const {
        return "tcp:"_L1 + QString::fromStdString(server_.hostAndPort());
    }

    std::atomic<bool> silent = false;
    std::atomic<int> connections = 0;

private:
    test::LoopbackServer server_;
    std::jthread thread_;
};

/// Two channels at 4 kHz: a sine of amplitude 2, and one of 0.5.
void sendSines(test::FarEnd& end) {
    std::string lines;
    for (int index = 0; index < 40; ++index) {
        const double value = std::sin(std::numbers::pi * index / 4);
        lines += u"%1,%2\n"_s.arg(2 * value).arg(value / 2).toStdString();
    }
    end.send(lines);
}

/// The first channel of a simulated cut that chatters, at 12 kHz.
auto chatterSender() {
    const std::shared_ptr<Source> cut = openSource("sim:milling-demo?rpm=6000&depth=1.25&rate=12000&speed=0");
    return [cut, ahead = std::int64_t{0}](test::FarEnd& end) mutable {
        for (ahead -= 120; ahead < 0;) {
            const Block block = cut->read({}).value_or(Block(0, 1, 1));
            std::string lines;
            for (const double value : block.channel(0)) {
                lines += QString::number(value).toStdString() + '\n';
            }
            end.send(lines);
            ahead += std::ssize(block.channel(0));
        }
    };
}

/// A program at 6000 rpm, with the real-time commands of Grbl 1.1.
struct Grbl {
    std::atomic<int> spindle = 100;
    std::atomic<int> feed = 100;
    Device device{[this](test::FarEnd& end) {
        constexpr std::array steps{10, -10, 1, -1};
        for (const char letter : end.receive(0ms)) {
            const std::size_t code = static_cast<unsigned char>(letter);
            if (code >= 0x91 && code <= 0x94) {
                feed += steps.at(code - 0x91);
            } else if (code >= 0x9A && code <= 0x9D) {
                spindle += steps.at(code - 0x9A);
            } else if (letter == '?') {
                end.send(u"<Run|MPos:0.000,0.000,0.000|FS:%1,%2|Ov:%3,100,%4>\r\n"_s.arg(12 * feed)
                             .arg(60 * spindle)
                             .arg(feed.load())
                             .arg(spindle.load())
                             .toStdString());
            }
        }
    }};
};

void enter(QLineEdit* field, const QString& text) {
    field->selectAll();
    QTest::keyClicks(field, text);
    QTest::keyClick(field, Qt::Key_Return);
}

void openMenuEntry(const Operator& user, QStringView words) {
    const auto actions = user.window.findChildren<QAction*>();
    (*std::ranges::find_if(actions, [&](const QAction* action) {
        return action->text().contains(words);
    }))->trigger();
}

QString textOf(const Operator& user, const QString& label) {
    return user.window.findChild<QLabel*>(label)->text();
}

QString levelOf(const QWidget& window, int channel) {
    for (const QWidget* meter : window.findChildren<QWidget*>()) {
        if (meter->accessibleName() == u"Level %1"_s.arg(channel)) {
            return meter->accessibleDescription();
        }
    }
    return {};
}

void chooseMode(const Operator& user, ControlMode mode) {
    auto* modes = named<QComboBox>(user.window, u"Control mode"_s);
    modes->setCurrentIndex(static_cast<int>(mode));
    Q_EMIT modes->activated(modes->currentIndex());
}

} // namespace

class DevicesWindowTest : public QObject {
    Q_OBJECT

    QTemporaryDir nowhere_;

private Q_SLOTS:
    void initTestCase() {
        // The search for devices and the alarm must not reach this computer's own servers.
        qputenv("PULSE_SERVER", "unix:" + nowhere_.filePath(u"sound"_s).toLocal8Bit());
        qputenv("DBUS_SYSTEM_BUS_ADDRESS", "unix:path=" + nowhere_.filePath(u"bus"_s).toLocal8Bit());
    }

    void aSensorIsSetUpWithItsLevelsInViewAndIsRemembered() {
        Device sensor(sendSines);
        Operator user;
        openMenuEntry(user, u"sensor or");
        const auto* list = user.window.findChild<QListWidget*>();
        QTRY_VERIFY_WITH_TIMEOUT(!list->findItems(u"NI-DAQmx"_s, Qt::MatchStartsWith).isEmpty(), patience);
        enter(named<QLineEdit>(user.window, u"Source address"_s), sensor.address());
        QTRY_VERIFY_WITH_TIMEOUT(textOf(user, u"sourceStatus"_s).contains(u"no sample rate"), patience);
        enter(named<QComboBox>(user.window, u"Sample rate, Hz"_s)->lineEdit(), u"4000"_s);
        QTRY_COMPARE_WITH_TIMEOUT(levelOf(user.window, 2), u"0.5"_s, patience);

        enter(named<QLineEdit>(user.window, u"Name 1"_s), u"<b>spindle & nose"_s);
        enter(named<QLineEdit>(user.window, u"Unit 1"_s), u"g"_s);
        user.type(u"Sensitivity 1"_s, u"0.1"_s);
        QTRY_COMPARE_WITH_TIMEOUT(levelOf(user.window, 1), u"20 g"_s, patience);

        std::vector<Channel> channels;
        connect(&user.window.liveRun().engine(), &Engine::opened,
                [&](const OpenedSource& source) { channels = source.info.stream.channels; });
        user.click(u"openSource"_s);
        QTRY_COMPARE_WITH_TIMEOUT(channels.size(), 2U, patience);
        QCOMPARE(channels[0].name, "<b>spindle & nose");
        QCOMPARE(channels[0].sensitivity, 0.1);

        // The meters of a running device do not open it again.
        const int connections = sensor.connections;
        openMenuEntry(user, u"sensor or");
        QCOMPARE(levelOf(user.window, 1), QString());
        QTRY_COMPARE_WITH_TIMEOUT(levelOf(user.window, 1), u"20 g"_s, patience);
        QCOMPARE(sensor.connections, connections);

        MainWindow next;
        QVERIFY(!next.liveRun().engine().running());
        QCOMPARE(next.liveRun().source().value_or(SourceChoice()).address,
                 sensor.address() + u"?rate=4000"_s);
    }

    void aSilentSensorIsToldOfUntilItIsBack() {
        Device sensor(sendSines);
        Operator user;
        user.window.liveRun().open(addressChoice(sensor.address() + u"?rate=4000"_s));
        QTRY_VERIFY_WITH_TIMEOUT(user.banner().look.word != u"OPENING", patience);
        sensor.silent = true;
        QVERIFY(user.sees(u"NO SIGNAL"_s));
        QTRY_COMPARE_WITH_TIMEOUT(user.notices().text().count(u"No signal"), 1, patience);
        sensor.silent = false;
        QTRY_VERIFY_WITH_TIMEOUT(!user.notices().text().contains(u"No signal"), patience);
        QTRY_VERIFY_WITH_TIMEOUT(user.banner().look.word != u"NO SIGNAL", patience);
    }

    void aMeterShowsTheChannelThatClips() {
        struct Loud : Source {
            SourceInfo facts{.stream = {1000.0, {{"a", "V", 5.0}, {"b", "V", 5.0}}}};
            [[nodiscard]] const SourceInfo& info() const override { return facts; }
            std::optional<Block> read(const std::stop_token&) override {
                Block block(0, 2, 10);
                block.channel(0)[3] = -4.0;
                block.channel(1)[3] = -5.0;
                return block;
            }
        };
        const auto tap = std::make_shared<LevelTap>();
        QVERIFY(tapped(std::make_unique<Loud>(), tap)->read({}));
        ChannelTable table;
        table.showLevels(tap->look());
        QCOMPARE(levelOf(table, 1), u"4 V"_s);
        QCOMPARE(levelOf(table, 2), u"CLIPPING"_s);
    }

    void automaticControlIsConfirmedQuietensTheSimulatedCutAndEscapeDisarmsIt() {
        Operator user;
        const MachineLink& link = user.window.liveRun().machine();
        user.click(u"apply"_s);
        QVERIFY(user.sees(u"CHATTER"_s));
        const auto* alarm = user.window.findChild<QLabel*>(u"statusAlarm"_s);
        QVERIFY(alarm->isVisible());
        QCOMPARE(link.mode(), ControlMode::AdviceOnly);
        chooseMode(user, ControlMode::Automatic);
        const QString question = user.window.findChild<QMessageBox*>()->text();
        QVERIFY(question.contains(u"no safety device") && question.contains(u"Spindle override: "));
        QTest::qWait(100);
        QVERIFY(!link.armed());
        user.click(u"arm"_s);
        QTRY_VERIFY(textOf(user, u"machineWord"_s).contains(u"ARMED"));
        QVERIFY(user.banner().action.isEmpty());

        QVERIFY(user.sees(u"STABLE"_s));
        QVERIFY(!alarm->isVisible());
        QVERIFY(textOf(user, u"machineNews"_s).contains(u"Speed from"));
        user.window.showWorkspace(QStringLiteral("Stability"));
        QVERIFY(user.window.findChild<QPushButton*>(u"machineMode"_s)->text().contains(u"AUTOMATIC"));
        QTest::keyClick(&user.window, Qt::Key_Escape);
        QTRY_VERIFY(!link.armed());
        QVERIFY(textOf(user, u"machineNews"_s).contains(u"may be in the cut"));
    }

    void aMachinesPasswordIsStoredOnlyOnRequest() {
        const Device control([](test::FarEnd&) {});
        const QString open = u"linuxcnc:"_s + control.address().section(u':', 1);
        const QString secret = open + u"?password=one&enable=two"_s;
        const auto stored = [] { return QSettings().value("machine/address"_L1).toString(); };
        Operator user;
        openMenuEntry(user, u"&Machine…");
        auto* keep = user.window.findChild<QAbstractButton*>(u"keepPasswords"_s);
        QVERIFY(!keep->isVisible());
        enter(named<QLineEdit>(user.window, u"Machine address"_s), secret);
        QCOMPARE(user.window.liveRun().machine().address(), secret);
        QCOMPARE(stored(), open);
        QVERIFY(keep->isVisible());
        keep->click();
        QCOMPARE(stored(), secret);
        QVERIFY(LiveRun().machine().keepsPasswords());
        keep->click();
        QCOMPARE(stored(), open);
    }

    void aRememberedGrblOnTheNetworkIsNotConnectedBySensorsStart() {
        const Device sensor(sendSines);
        const Grbl grbl;
        const test::ScratchSettings settings;
        QSettings().setValue("machine/address"_L1, u"grbl:"_s + grbl.device.address());
        MainWindow window;
        window.liveRun().open(addressChoice(sensor.address() + u"?rate=4000"_s));
        QTRY_VERIFY_WITH_TIMEOUT(window.findChild<NoticeBar*>()->text().contains(u"can stop a running job"),
                                 patience);
        QTRY_VERIFY_WITH_TIMEOUT(sensor.connections > 0, patience);
        QVERIFY(!window.liveRun().machine().state() && grbl.device.connections == 0);
    }

    void aRealMachineTakesApplyOnlyWhenAllowedAndItsLossIsLoud() {
        const Device sensor(chatterSender());
        Grbl grbl;
        Operator user;
        const MachineLink& link = user.window.liveRun().machine();
        openMenuEntry(user, u"&Machine…");
        enter(named<QLineEdit>(user.window, u"Machine address"_s), u"grbl:"_s + grbl.device.address());
        QVERIFY(user.window.findChild<QMessageBox*>()->text().contains(u"can stop a running job"));
        QTest::qWait(100);
        QCOMPARE(user.window.findChildren<QMessageBox*>().size(), 1);
        QVERIFY(grbl.device.connections == 0);
        user.click(u"connectAnyway"_s);
        QTRY_VERIFY_WITH_TIMEOUT(textOf(user, u"machineState"_s).contains(u"6000 rpm"), patience);
        QCOMPARE(named<QComboBox>(user.window, u"Kind of control"_s)->currentText(),
                 u"Grbl on the network"_s);
        QTRY_VERIFY(!user.window.findChild<QMessageBox*>());
        named<QLineEdit>(user.window, u"Machine address"_s)->clear();
        QTest::keyClick(named<QLineEdit>(user.window, u"Machine address"_s), Qt::Key_Return);
        QTRY_VERIFY(user.window.findChild<QMessageBox*>() &&
                    user.window.findChild<QMessageBox*>()->isVisible());
        user.window.findChild<QMessageBox*>()->button(QMessageBox::Cancel)->click();
        QTRY_VERIFY(!user.window.findChild<QMessageBox*>());
        QVERIFY(!user.window.liveRun().machine().address().isEmpty());
        user.type(u"Spindle override from"_s, u"50"_s);
        user.type(u"Spindle override to"_s, u"150"_s);
        user.type(u"Feed override to"_s, u"150"_s);
        user.type(u"Teeth"_s, u"4"_s);
        user.window.liveRun().open(addressChoice(sensor.address() + u"?rate=12000"_s));
        QVERIFY(user.sees(u"CHATTER"_s));
        QTRY_VERIFY_WITH_TIMEOUT(textOf(user, u"machineNews"_s).contains(u"Apply on a click"), patience);
        QVERIFY(user.banner().action.isEmpty());

        chooseMode(user, ControlMode::Automatic);
        QVERIFY(user.notices().text().contains(u"highest speed"));

        chooseMode(user, ControlMode::OnClick);
        QTRY_COMPARE_WITH_TIMEOUT(user.banner().action, u"&Apply"_s, patience);
        QTest::qWait(100);
        user.click(u"apply"_s);
        QTRY_VERIFY_WITH_TIMEOUT(grbl.spindle != 100 && link.leftBehind().contains(u"are left"), patience);
        QString warning;
        QTimer::singleShot(0, this, [&] {
            auto* box = user.window.findChild<QMessageBox*>();
            warning = box->text();
            box->button(QMessageBox::Cancel)->click();
        });
        QVERIFY(!user.window.close());
        QVERIFY(warning.contains(u"are left"));

        grbl.device.silent = true;
        QTRY_COMPARE_WITH_TIMEOUT(textOf(user, u"machineWord"_s), u"LINK LOST"_s, patience);
        QTRY_VERIFY(link.disarmedByLoss() && link.mode() == ControlMode::AdviceOnly);
        QVERIFY(user.banner().action.isEmpty());
        QVERIFY(user.window.minimumSizeHint().width() <= 960);
        user.click(u"acknowledge"_s);
        QVERIFY(!link.disarmedByLoss());

        user.window.liveRun().openDemo();
        QTRY_VERIFY_WITH_TIMEOUT(link.simulated(), patience);
        QVERIFY(!link.typedLimits().maxSpindle);
    }
};

CHATTER_TEST(DevicesWindowTest)
#include "devices_window_test.moc"
