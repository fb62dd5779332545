#include "app/gui/shared/detectors/calibration_dialog.h"
#include "app/gui/shared/detectors/cut_table.h"
#include "app/gui/shared/detectors/detector_tabs.h"
#include "app/gui/shared/detectors/detectors_form.h"
#include "app/gui/shared/detectors/method_card.h"
#include "core/calibrate/profile_file.h"
#include "tests/support/operator.h"
#include "tests/support/test_table.h"
#include "tests/support/tone_source.h"
#include "widgets/form/value_field.h"
#include "widgets/signal/ribbon_plot.h"

#include <QCheckBox>
#include <QLabel>

using namespace chatter;
using namespace Qt::StringLiterals;
using test::named;
using test::patience;

namespace {

/// Amplitudes of X, Y and Z. The published rule for grinding wants X/Y < 0.6, X/Z < 0.8 and Y/Z > 0.9.
using Amplitudes = std::array<double, 3>;
constexpr Amplitudes chattering{10.0, 40.0, 30.0};
constexpr Amplitudes steady{6.0, 4.0, 8.0};

class FeedMachine : public Machine {
public:
    [[nodiscard]] MachineState state() const override { return {6000.0, 0.01, spindle, feed}; }
    void setOverrides(std::optional<double> spindleOverride, std::optional<double> feedOverride) override {
        spindle = spindleOverride.value_or(spindle);
        feed = feedOverride.value_or(feed);
    }

    std::atomic<double> spindle = 1.0;
    std::atomic<double> feed = 1.0;
};

struct Tuner : test::Operator {
    Tuner() {
        tabs().showForm("auto");
        QObject::connect(&window.liveRun(), &LiveRun::starting, [this] { ++starts; });
    }

    [[nodiscard]] DetectorTabs& tabs() const { return *window.findChild<DetectorTabs*>(); }
    [[nodiscard]] DetectorsForm& form() const { return *window.findChild<DetectorsForm*>(); }
    [[nodiscard]] CalibrationDialog& dialog() const { return *window.findChild<CalibrationDialog*>(); }
    [[nodiscard]] const std::vector<RibbonCaption>& ribbons() const {
        return static_cast<RibbonPlot*>(named<Plot>(window, u"Detector states"_s))->captions();
    }
    [[nodiscard]] ValueField& field(const char* method, const QString& key) const {
        return *form().card(method).findChild<ValueField*>(key);
    }
    [[nodiscard]] static QString text(const QWidget& part, const QString& label) {
        return part.findChild<QLabel*>(label)->text();
    }
    [[nodiscard]] Tuning tuning(const char* method) {
        return tuningOf(detectorMethod(method), window.liveRun().settings().profile);
    }
    static void choose(QComboBox* list, const QString& entry) {
        list->setCurrentText(entry);
        QCOMPARE(list->currentText(), entry);
        Q_EMIT list->activated(list->currentIndex());
        Q_EMIT list->textActivated(entry);
    }
    void chooseMain(const QString& method) const {
        choose(named<QComboBox>(window, u"Main detector"_s), method);
    }
    void tick(const QString& method) const { named<QCheckBox>(window, u"Run "_s + method)->click(); }
    static void press(const QWidget& part, const QString& text) {
        const auto buttons = part.findChildren<QAbstractButton*>();
        const auto button = std::ranges::find(buttons, text, &QAbstractButton::text);
        QVERIFY(button != buttons.end() && (*button)->isEnabled() && (*button)->isVisible());
        (*button)->click();
    }
    void set(const char* method, const QString& key, const QString& entry) const {
        field(method, key).selectAll();
        QTest::keyClicks(&field(method, key), entry);
        QTest::keyClick(&field(method, key), Qt::Key_Return);
    }
    /// Two seconds of three forces at 4 kHz, each a sine of 730 Hz about 100 N.
    [[nodiscard]] QString record(const QString& name, const Amplitudes& amplitudes,
                                 const QByteArray& channels = "Fx,Fy,Fz") const {
        QByteArray rows = "time," + channels + '\n';
        for (int index = 0; index < 8000; ++index) {
            const double time = index / 4000.0;
            rows += QByteArray::number(time, 'f', 5);
            for (const double amplitude : amplitudes) {
                rows += ',' + QByteArray::number(100.0 + amplitude * std::sin(twoPi * 730.0 * time));
            }
            rows += '\n';
        }
        QFile file(folder.filePath(name));
        return file.open(QIODevice::WriteOnly) && file.write(rows) > 0 ? file.fileName() : QString();
    }
    void replay(const QString& file) { window.liveRun().open(addressChoice(u"file:%1?speed=0"_s.arg(file))); }
    /// A tone of amplitude 2 at 930 Hz, in real time.
    void hearTones(const std::shared_ptr<Machine>& machine = {}) {
        const test::TonePlan plan{.seconds = 60.0, .realTime = true, .machine = machine};
        window.liveRun().open(
            {u"tones"_s, [plan](auto) { return std::make_unique<test::ToneSource>(plan); }});
    }

    QTemporaryDir folder;
    int starts = 0;
};

} // namespace

class DetectorsWindowTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aThresholdHoldsAtOnceAndApplySetsTheFeed() {
        Tuner user;
        const auto machine = std::make_shared<FeedMachine>();
        user.chooseMain(u"band-rms"_s);
        user.hearTones(machine);
        QTRY_VERIFY_WITH_TIMEOUT(user.banner().detail.contains(u"half the sample rate"), patience);
        user.set("band-rms", u"band_low_hz"_s, u"800"_s);
        user.set("band-rms", u"band_high_hz"_s, u"1100"_s);
        QTRY_VERIFY_WITH_TIMEOUT(user.banner().detail.contains(u"no threshold"), patience);
        user.set("band-rms", u"threshold"_s, u"2"_s);
        QVERIFY(user.sees(u"STABLE"_s));

        user.set("band-rms", u"threshold"_s, u"-1"_s);
        QVERIFY(user.field("band-rms", u"threshold"_s).problem().contains(u"must be"));
        QCOMPARE(user.tuning("band-rms").at("threshold"), 2.0);

        // The RMS is √2, so the override is 1 / √2.
        user.set("band-rms", u"threshold"_s, u"1"_s);
        QTRY_COMPARE_WITH_TIMEOUT(user.banner().action, u"&Apply"_s, patience);
        QCOMPARE(user.banner().headline, u"Set the feed override to 71 %"_s);
        user.click(u"apply"_s);
        QVERIFY(std::abs(machine->feed - std::sqrt(0.5)) < 0.01);
        QCOMPARE(machine->spindle.load(), 1.0);
        QVERIFY(user.banner().action.isEmpty());
        QCOMPARE(user.starts, 1);

        Tuner::press(user.form().card("band-rms"), u"Published values"_s);
        QCOMPARE(user.field("band-rms", u"band_low_hz"_s).text(), u"6000"_s);
        QVERIFY(user.field("band-rms", u"threshold"_s).text().isEmpty());
    }

    void learnTakesTheBandFromChatterAndTheThresholdFromAStableCut() {
        Tuner user;
        user.chooseMain(u"band-rms"_s);
        const MethodCard& card = user.form().card("band-rms");
        const QString loud = user.record(u"loud.csv"_s, chattering, "acc,b,c");
        user.replay(loud);
        QVERIFY(user.seesTheEnd());
        Tuner::press(card, u"Learn band"_s);
        const Tuning band = user.tuning("band-rms");
        QVERIFY(band.at("band_low_hz") < 730.0 && band.at("band_high_hz") > 730.0);
        Tuner::press(card, u"Learn threshold"_s);
        QVERIFY(Tuner::text(card, u"learnProblem"_s).contains(u"in this band"));

        user.replay(user.record(u"calm.csv"_s, steady, "acc,b,c"));
        QVERIFY(user.seesTheEnd());
        Tuner::press(card, u"Learn threshold"_s);
        const double threshold = user.field("band-rms", u"threshold"_s).text().toDouble();
        QVERIFY(threshold > steady[0] / std::sqrt(2.0) && threshold < chattering[0] / std::sqrt(2.0));
        user.replay(loud);
        QVERIFY(user.seesTheEnd());
        QCOMPARE(user.banner().look.word, u"CHATTER"_s);
    }

    void rolesAreChosenInPlaceAndKeptOnlyForSourcesThatHaveThem() {
        Tuner user;
        user.chooseMain(u"grinding-ratio"_s);
        user.tabs().setCurrentIndex(0);
        user.replay(user.record(u"odd.csv"_s, chattering, "<b>one</b>,Fx,three"));
        QVERIFY(user.sees(u"NOT WATCHING"_s));
        const MethodCard& card = user.form().card("grinding-ratio");
        QVERIFY(card.isVisible());
        QVERIFY(Tuner::text(card, u"problem"_s).contains(u"<b>one</b>"));

        const auto roles = card.findChildren<QComboBox*>();
        Tuner::choose(roles[0], u"<b>one</b>"_s);
        Tuner::choose(roles[1], u"Fx"_s);
        Tuner::choose(roles[2], u"three"_s);
        QVERIFY(user.seesTheEnd());
        QVERIFY(Tuner::text(card, u"problem"_s).isEmpty());
        QCOMPARE(user.banner().look.word, u"CHATTER"_s);
        QCOMPARE(user.banner().headline, u"Lower the wheel speed"_s);

        user.replay(user.record(u"same.csv"_s, steady, "three,Fx,<b>one</b>"));
        QVERIFY(user.seesTheEnd());
        QCOMPARE(roles[2]->currentText(), u"three"_s);
        user.replay(user.record(u"usual.csv"_s, steady));
        QVERIFY(user.seesTheEnd());
        QCOMPARE(roles[2]->currentText(), u"Fz"_s);
    }

    void eachDetectorHasItsRibbonAndOneThatCannotWorkStopsNoOther() {
        Tuner user;
        user.chooseMain(u"milling-ratio"_s);
        user.tick(u"revolution"_s);
        user.tick(u"grinding-ratio"_s);
        user.replay(user.record(u"cut.csv"_s, chattering));
        QVERIFY(user.seesTheEnd());
        QCOMPARE(user.banner().look.word, u"STABLE"_s);
        QCOMPARE(user.ribbons().size(), 3U);
        QCOMPARE(user.ribbons()[1].name, u"grinding-ratio"_s);
        QVERIFY(user.ribbons()[1].says.startsWith(u"CHATTER") &&
                user.ribbons()[1].says.contains(u"raise the feed"));
        QVERIFY(user.ribbons()[2].says.startsWith(u"cannot work"));
        QVERIFY(!user.notices().isVisible());
        const PlotTable table = named<Plot>(user.window, u"Detector states"_s)->table();
        QCOMPARE(table.rows.at(table.rows.size() / 2).at(1), 0.0);
        QCOMPARE(table.rows.at(table.rows.size() / 2).at(2), 1.0);

        // With X and Y swapped, X/Y is 4.
        Tuner::choose(user.form().card("grinding-ratio").findChild<QComboBox*>(), u"Fy"_s);
        QCOMPARE(user.window.liveRun().settings().beside[1].channels,
                 (std::vector<std::string>{"Fy", "Fx", "Fz"}));
        QTRY_COMPARE_WITH_TIMEOUT(user.ribbons()[1].says, u"STABLE"_s, patience);
        QVERIFY(user.window.minimumSizeHint().height() <= 500);
    }

    void theSetupInUseOutlastsAnEditOfTheForm() {
        Tuner user;
        LiveRun& liveRun = user.window.liveRun();
        liveRun.useSetup(std::make_shared<Setup>(user.window.document().setup()));
        user.tick(u"band-rms"_s);
        QCOMPARE(liveRun.settings().beside.size(), 1U);
        QVERIFY(liveRun.settings().guidance.adviser);
    }

    void aDraggedThresholdReachesTheFormAndTheNextStart() {
        Tuner user;
        user.tick(u"grinding-ratio"_s);
        const DetectorMethod& method = detectorMethod("grinding-ratio");
        const std::string key(method.keys.front().name);
        const auto panes = user.tabs().findChildren<MethodPane*>();
        QCOMPARE(std::ranges::count(panes, true, &QWidget::isEnabled), 1);
        Tuning dragged = tuningOf(method, {});
        dragged[key] = 0.25;
        Q_EMIT(*std::ranges::find(panes, true, &QWidget::isEnabled))->tuningEdited(dragged);
        QCOMPARE(user.field("grinding-ratio", QString::fromStdString(key)).text(), u"0.25"_s);

        const LiveRun next;
        QCOMPARE(next.settings().beside, user.window.liveRun().settings().beside);
        QCOMPARE(tuningOf(method, next.settings().profile), dragged);

        const QString file = user.folder.filePath(u"mine.toml"_s);
        user.form().saveProfileAs(file);
        QTRY_VERIFY_WITH_TIMEOUT(Tuner::text(user.form(), u"profileNote"_s).startsWith(u"Saved"), patience);
        Tuner::press(user.form().card("grinding-ratio"), u"Published values"_s);
        QCOMPARE(user.tuning("grinding-ratio"), tuningOf(method, {}));
        user.form().openProfile(file);
        QTRY_COMPARE_WITH_TIMEOUT(user.tuning("grinding-ratio"), dragged, patience);
        user.form().openProfile(user.folder.filePath(u"absent.toml"_s));
        QTRY_VERIFY_WITH_TIMEOUT(Tuner::text(user.form(), u"profileProblem"_s).contains(u"absent.toml"),
                                 patience);
    }

    void calibrationRefusesOneClassAndThenSeparatesTwo() {
        Tuner user;
        user.chooseMain(u"milling-ratio"_s);
        Tuner::press(user.form(), u"Calibrate…"_s);
        CalibrationDialog& dialog = user.dialog();
        std::size_t known = 0;
        connect(&dialog, &CalibrationDialog::measured,
                [&](const auto&, const auto& cuts) { known = cuts.size(); });
        dialog.addFiles({user.record(u"a.csv"_s, {4, 8, 9}), user.record(u"<i>b.csv"_s, {5, 9, 11}),
                         user.record(u"c.csv"_s, {4, 7, 9})},
                        Outcome::Stable);
        Tuner::press(dialog, u"&Fit"_s);
        QTRY_VERIFY_WITH_TIMEOUT(Tuner::text(dialog, u"calibrationProblem"_s).contains(u"chatter"), patience);

        // X/Y is 1.5 or so: below the published 1.9.
        const QString loud = user.record(u"d.csv"_s, {30, 20, 15});
        dialog.addFiles({loud, user.record(u"e.csv"_s, {32, 20, 14}), user.record(u"f.csv"_s, {31, 22, 16})},
                        Outcome::Chatter);
        const CutTable& table = *dialog.findChild<CutTable*>();
        constexpr int depthColumn = 8;
        table.item(0, depthColumn)->setText(u"1,5"_s);
        table.item(0, depthColumn)->setText(u"deep"_s);
        QVERIFY(Tuner::text(dialog, u"calibrationProblem"_s).startsWith(u"Row 1, Depth"));
        QCOMPARE(table.cuts()[0].observed.depth.value_or(0.0), 1.5e-3);

        Tuner::press(dialog, u"&Fit"_s);
        Tuner::press(dialog, u"Cancel"_s);
        Tuner::press(dialog, u"&Fit"_s);
        QTRY_COMPARE_WITH_TIMEOUT(Tuner::text(dialog, u"hits"_s), u"3 right"_s, patience);
        QCOMPARE(Tuner::text(dialog, u"quiet"_s), u"3 right"_s);
        QCOMPARE(known, 6U);

        user.replay(loud);
        QVERIFY(user.seesTheEnd());
        QCOMPARE(user.banner().look.word, u"STABLE"_s);
        Tuner::press(dialog, u"&Use"_s);
        user.replay(loud);
        QVERIFY(user.seesTheEnd());
        QCOMPARE(user.banner().look.word, u"CHATTER"_s);

        const QString profile = user.folder.filePath(u"fit.toml"_s);
        saveProfile({{"band-rms", {{"threshold", 0.5}}}}, profile.toStdString());
        dialog.saveProfileAs(profile);
        QTRY_COMPARE_WITH_TIMEOUT(loadProfile(profile.toStdString()).size(), 2U, patience);
        QCOMPARE(loadProfile(profile.toStdString()).at("milling-ratio"), user.tuning("milling-ratio"));
        const QString list = user.folder.filePath(u"cuts.csv"_s);
        dialog.saveList(list);
        QTRY_VERIFY_WITH_TIMEOUT(QFile::exists(list), patience);
        dialog.openList(list);
        QTRY_COMPARE_WITH_TIMEOUT(table.rowCount(), 12, patience);
        QCOMPARE(table.item(7, 0)->text(), u"<i>b.csv"_s);
        QCOMPARE(table.item(6, depthColumn)->text(), u"1.5"_s);
    }
};

CHATTER_TEST(DetectorsWindowTest)
#include "detectors_window_test.moc"
