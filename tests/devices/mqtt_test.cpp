#include "core/base/error.h"
#include "devices/publisher.h"
#include "tests/support/paths.h"
#include "tests/support/run_cli.h"
#include "tests/support/test_table.h"

#include <QElapsedTimer>
#include <QProcess>
#include <QStandardPaths>
#include <QTcpServer>
#include <QTemporaryDir>
#include <QTest>

#include <mosquitto.h>

#include <fstream>

using namespace chatter;

namespace {

constexpr int patienceMs = 20'000;

QString program(const QString& name) {
    return QStandardPaths::findExecutable(name, qEnvironmentVariable("PATH").split(u':') +
                                                    QStringList{u"/usr/sbin"_qs});
}

/// Bound and closed again.
quint16 freePort() {
    QTcpServer server;
    server.listen(QHostAddress::LocalHost);
    return server.serverPort();
}

std::string addressOf(quint16 port, const std::string& user = "") {
    return "mqtt://" + user + "127.0.0.1:" + std::to_string(port) + "/shop/mill";
}

QStringList monitorArguments(quint16 port, const QString& source) {
    return {u"monitor"_qs, u"--source"_qs, source, u"--publish"_qs, QString::fromStdString(addressOf(port))};
}

const QString realTimeCut = u"sim:milling-demo?rpm=6000&depth=1.3"_qs;

/// Keeps its subscribers' messages, also over a restart.
class Broker {
public:
    explicit Broker(const QString& access = u"allow_anonymous true"_qs) {
        QFile settings(folder_.filePath(u"broker.conf"_qs));
        settings.open(QIODevice::WriteOnly);
        // Started by root, it would otherwise become a user who cannot write to the folder.
        settings.write(u"listener %1 127.0.0.1\n%2\nuser root\nmax_queued_messages 0\n"
                       "persistence true\npersistence_location %3/\n"_qs.arg(port)
                           .arg(access, folder_.path())
                           .toUtf8());
    }
    ~Broker() { stop(); }

    bool start() {
        process_.start(program(u"mosquitto"_qs), {u"-c"_qs, folder_.filePath(u"broker.conf"_qs)});
        QByteArray log;
        return QTest::qWaitFor([&] { return (log += process_.readAllStandardError()).contains(" running"); },
                               patienceMs);
    }

    void stop() {
        process_.terminate();
        process_.waitForFinished();
    }

    const quint16 port = freePort();

private:
    QTemporaryDir folder_;
    QProcess process_;
};

class Subscriber {
public:
    explicit Subscriber(const Broker& broker, const char* name = "office")
        : client_(mosquitto_new(name, false, this), mosquitto_destroy) {
        mosquitto_message_callback_set(
            client_.get(), [](mosquitto*, void* self, const mosquitto_message* got) {
                static_cast<Subscriber*>(self)->heard_[got->topic].append(
                    QByteArray(static_cast<const char*>(got->payload), got->payloadlen));
            });
        mosquitto_subscribe_callback_set(client_.get(), [](mosquitto*, void* self, int, int, const int*) {
            static_cast<Subscriber*>(self)->subscribed_ = true;
        });
        mosquitto_connect(client_.get(), "127.0.0.1", broker.port, 60);
        mosquitto_subscribe(client_.get(), nullptr, "shop/#", 1);
        waitFor([this] { return subscribed_; });
    }

    QByteArrayList& events() { return heard_["shop/mill"]; }
    QByteArrayList& statuses() { return heard_["shop/mill/status"]; }

    bool waitFor(const std::function<bool()>& met) {
        for (const QDeadlineTimer deadline(patienceMs); !met() && !deadline.hasExpired();) {
            mosquitto_loop(client_.get(), 20, 1);
        }
        return met();
    }

    bool waitForStatus(const char* status) {
        return waitFor([&] { return statuses().endsWith(status); });
    }

private:
    std::unique_ptr<mosquitto, decltype(&mosquitto_destroy)> client_;
    std::map<std::string, QByteArrayList> heard_;
    bool subscribed_ = false;
};

/// Adds the publisher's new warnings, and returns all.
QString& gather(QString& warnings, Publisher& publisher) {
    for (const std::string& warning : publisher.takeWarnings()) {
        warnings += QString::fromStdString(warning + "\n");
    }
    return warnings;
}

} // namespace

#define NEED_BROKER()                                                                                        \
    if (program(u"mosquitto"_qs).isEmpty()) {                                                                \
        QSKIP("The Mosquitto broker is not installed.");                                                     \
    }

class MqttTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void initTestCase() { mosquitto_lib_init(); }

    void aWrongAddressIsRefused() {
        const std::string host = "127.0.0.1:" + std::to_string(freePort());
        for (const std::string& address :
             {host + "/a", "mqtt://" + host, "mqtt://" + host + "/", "mqtt://" + host + "/a/#",
              "mqtt://" + host + "/$SYS", "mqtt://" + host + "x/a", "mqtt://" + host + "00000/a",
              "mqtt://" + host.substr(host.find(':')) + "/a", "mqtt://mill:word@" + host + "/a"}) {
            QVERIFY_THROWS_EXCEPTION(UsageError, Publisher{address});
        }
    }

    void everyLineOfMonitorArrives() {
        NEED_BROKER()
        Broker broker;
        QVERIFY(broker.start());
        Subscriber office(broker);
        const test::CliResult run =
            test::runCli(monitorArguments(broker.port, realTimeCut + u"&speed=0"_qs) << u"--seconds=3"_qs);
        QCOMPARE(run.errors, "");
        QVERIFY(run.output.contains(R"("state":"chatter")"));
        QVERIFY(office.waitForStatus("offline"));
        QCOMPARE(office.statuses(), QByteArrayList({"online", "offline"}));
        QCOMPARE(office.events().join('\n') + '\n', run.output);
    }

    void theWillMarksAKilledMonitorOffline() {
        NEED_BROKER()
        Broker broker;
        QVERIFY(broker.start());
        Subscriber office(broker);
        QProcess monitor;
        monitor.start(QString::fromStdString(test::programPath("chatterscope-cli").string()),
                      monitorArguments(broker.port, realTimeCut));
        QVERIFY(office.waitForStatus("online"));
        QVERIFY(Subscriber(broker, "early").waitForStatus("online"));
        monitor.kill();
        monitor.waitForFinished();
        QVERIFY(office.waitForStatus("offline"));
        QVERIFY(Subscriber(broker, "late").waitForStatus("offline"));
    }

    void aBrokerThatIsDownOrSilentHoldsNothingUp() {
        QTcpServer silent;
        QVERIFY(silent.listen(QHostAddress::LocalHost));
        for (const quint16 port : {freePort(), silent.serverPort()}) {
            const test::CliResult run =
                test::runCli(monitorArguments(port, realTimeCut + u"&speed=0"_qs) << u"--seconds=3"_qs);
            QCOMPARE(run.exitCode, 0);
            QVERIFY(run.output.contains(R"("state":"chatter")"));
            QVERIFY2(run.errors.contains("the broker did not confirm"), run.errors.constData());
        }
        QElapsedTimer timer;
        timer.start();
        Publisher(addressOf(silent.serverPort())).publish("unheard");
        // Less than the five seconds for which it would wait for the broker's greeting.
        QVERIFY(timer.elapsed() < 4000);
    }

    void aLateBrokerGetsTheNewestEventsInOrder() {
        NEED_BROKER()
        Broker broker;
        QVERIFY(broker.start());
        QVERIFY(Subscriber(broker, "office").events().isEmpty());
        broker.stop();
        Publisher publisher(addressOf(broker.port));
        QByteArrayList expected;
        for (int number = 0; number < 1200; ++number) {
            publisher.publish(std::to_string(number));
            expected.append(QByteArray::number(number));
        }
        QTest::qWait(1500);
        QVERIFY(broker.start());
        Subscriber office(broker, "office");
        QVERIFY(office.waitFor([&] { return office.events().endsWith("1199"); }));
        QCOMPARE(office.events(), expected.sliced(200));
        publisher.close();
        QString warnings;
        QCOMPARE(gather(warnings, publisher).count(u"no link to the broker"), 1);
        QCOMPARE(warnings.count(u"the oldest are dropped"), 1);
        QVERIFY2(warnings.contains(u"did not confirm 200 of 1200 events"), qPrintable(warnings));
    }

    void aRestartedBrokerIsFoundAgain() {
        NEED_BROKER()
        Broker broker;
        QVERIFY(broker.start());
        Publisher publisher(addressOf(broker.port));
        QVERIFY(Subscriber(broker).waitForStatus("online"));
        broker.stop();
        publisher.publish("meanwhile");
        QVERIFY(broker.start());
        Subscriber office(broker);
        QVERIFY(office.waitFor([&] { return office.events().contains("meanwhile"); }));
        QVERIFY(office.waitForStatus("online"));
    }

    void aNameWhoseFirstAddressIsIpv6ReachesABrokerOnIpv4() {
        NEED_BROKER()
        Broker broker;
        QVERIFY(broker.start());
        const QTemporaryDir folder;
        const QString hosts = folder.filePath(u"hosts"_qs);
        std::ofstream(hosts.toStdString()) << "::1 broker.test\n127.0.0.1 broker.test\n";
        const test::CliResult run =
            test::runCli({u"monitor"_qs, u"--source"_qs, realTimeCut, u"--seconds=1"_qs, u"--publish"_qs,
                          u"mqtt://broker.test:%1/shop/mill"_qs.arg(broker.port)},
                         {{u"LD_PRELOAD"_qs, u"libnss_wrapper.so"_qs}, {u"NSS_WRAPPER_HOSTS"_qs, hosts}});
        QCOMPARE(run.errors, "");
        QVERIFY(Subscriber(broker).waitForStatus("offline"));
    }

    void overTlsBothEndsAreVerified() {
        NEED_BROKER()
        const QTemporaryDir folder;
        const auto file = [&](const char* name, const char* ending) {
            return folder.filePath(QLatin1String(name) + QLatin1String(ending));
        };
        for (const char* name : {"broker", "mill", "stranger"}) {
            QProcess openssl;
            openssl.start(
                u"openssl"_qs,
                u"req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=%1 -addext subjectAltName=IP:127.0.0.1"_qs
                        .arg(QLatin1String(name))
                        .split(u' ')
                    << u"-keyout"_qs << file(name, ".key") << u"-out"_qs << file(name, ".crt"));
            QVERIFY(openssl.waitForFinished(patienceMs) && openssl.exitCode() == 0);
        }
        Broker broker(
            u"allow_anonymous true\nrequire_certificate true\ncafile %1\ncertfile %2\nkeyfile %3"_qs.arg(
                file("mill", ".crt"), file("broker", ".crt"), file("broker", ".key")));
        QVERIFY(broker.start());
        const auto errorsWith = [&](const QString& host, const char* authority, const char* client) {
            return test::runCli({u"monitor"_qs, u"--source"_qs, realTimeCut, u"--seconds=1"_qs,
                                 u"--publish"_qs, u"mqtts://%1:%2/shop/mill"_qs.arg(host).arg(broker.port)},
                                {{u"CHATTERSCOPE_MQTT_CA"_qs,
                                  authority != nullptr ? file(authority, ".crt") : QString()},
                                 {u"CHATTERSCOPE_MQTT_CERT"_qs, file(client, ".crt")},
                                 {u"CHATTERSCOPE_MQTT_KEY"_qs, file(client, ".key")}})
                .errors;
        };
        const QString loopback = u"127.0.0.1"_qs;
        QCOMPARE(errorsWith(loopback, "broker", "mill"), "");
        for (const QByteArray& errors :
             {errorsWith(loopback, "stranger", "mill"), errorsWith(loopback, nullptr, "mill"),
              errorsWith(loopback, "broker", "stranger"), errorsWith(u"localhost"_qs, "broker", "mill")}) {
            QVERIFY2(errors.contains("the broker did not confirm"), errors.constData());
        }
        QVERIFY(errorsWith(loopback, "absent", "mill").contains("absent.crt cannot be read"));
    }

    void aBrokerWithPasswordsTakesOnlyTheRightOne() {
        NEED_BROKER()
        const QTemporaryDir folder;
        const QString users = folder.filePath(u"users"_qs);
        QCOMPARE(QProcess::execute(program(u"mosquitto_passwd"_qs),
                                   {u"-c"_qs, u"-b"_qs, users, u"mill"_qs, u"right"_qs}),
                 0);
        Broker broker(u"password_file "_qs + users);
        QVERIFY(broker.start());
        QString warnings;
        qputenv("CHATTERSCOPE_MQTT_PASSWORD", "right");
        Publisher welcome(addressOf(broker.port, "mill@"));
        welcome.publish("heard");
        welcome.close();
        QCOMPARE(gather(warnings, welcome), QString());
        qputenv("CHATTERSCOPE_MQTT_PASSWORD", "wrong");
        Publisher refused(addressOf(broker.port, "mill@"));
        QTRY_VERIFY_WITH_TIMEOUT(gather(warnings, refused).contains(u"not authorised"), patienceMs);
    }
};

CHATTER_TEST(MqttTest)
#include "mqtt_test.moc"
