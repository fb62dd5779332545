#include "core/monitor/trace_builder.h"
#include "tests/support/test_table.h"
#include "tests/support/tone_source.h"
#include "widgets/controls/fitted_text.h"
#include "widgets/controls/number_field.h"
#include "widgets/look/sentence_text.h"
#include "widgets/look/state_look.h"
#include "widgets/look/theme.h"
#include "widgets/plot/plot_picture.h"
#include "widgets/signal/indicator_plot.h"
#include "widgets/signal/spectrogram_plot.h"
#include "widgets/signal/spectrum_plot.h"
#include "widgets/signal/waterfall_plot.h"
#include "widgets/signal/waveform_plot.h"

#include <QTest>
#include <QWheelEvent>

using namespace chatter;
using namespace Qt::StringLiterals;

namespace {

/// Tones whose strongest is 2 N at 930 Hz, with the second before the last lost.
Scene toneScene(double seconds) {
    test::ToneSource source({.seconds = seconds});
    TraceBuilder builder(8000, 0);
    while (const auto block = source.read({})) {
        const double time = static_cast<double>(block->firstIndex()) / 8000;
        AnalysisStep step{.readings = {{.time = time, .state = CutState::Stable}}};
        if (time == seconds - 1) {
            step.gaps.push_back({block->firstIndex() - 8000, 8000});
        }
        if (time < seconds - 2 || time >= seconds - 1) {
            builder.push(*block, step);
        }
    }
    return {.traces = builder.take(), .unit = QStringLiteral("<b>N"), .moment = seconds};
}

void show(Plot& plot) {
    plot.resize(700, 400);
    plot.show();
    QVERIFY(QTest::qWaitForWindowExposed(&plot));
}

QColor colourAt(Plot& plot, double x, double y) {
    return plot.canvas()->grab().toImage().pixelColor(qRound(plot.transform(QwtAxis::XBottom, x)),
                                                      qRound(plot.transform(QwtAxis::YLeft, y)));
}

} // namespace

class WidgetsTest : public QObject {
    Q_OBJECT

private Q_SLOTS:
    void aSentenceTakesTheLocalesDecimalMarkInItsQuantitiesAlone() {
        QLocale::setDefault(QLocale(QLocale::German));
        const auto restore = qScopeGuard([] { QLocale::setDefault(QLocale::c()); });
        QCOMPARE(withLocalDecimals(u"From 0.125 to at least 2.5 mm, or 99.5 %."_s),
                 u"From 0,125 to at least 2,5 mm, or 99,5 %."_s);
        const QString names = u"cut-1.5.wav, 127.0.0.1 in use, version 2.9 sends"_s;
        QCOMPARE(withLocalDecimals(names), names);
        QCOMPARE(inWords(Phrase<Length, double>{"{:g} {mm} at {} s"}({2.54e-3}, 1.5), true),
                 u"0,1 in at 1,5 s"_s);
    }

    void theRibbonIsNeverGreenAcrossLostData() {
        Scene scene = toneScene(4);
        scene.traces.gaps.clear();
        scene.traces.indicator = {{.time = 0.0, .state = CutState::Stable},
                                  {.time = 2.0, .state = CutState::Stable},
                                  {.time = 3.0, .fault = SignalFault::LostData}};
        IndicatorPlot plot(scene);
        show(plot);
        const QImage picture = plot.canvas()->grab().toImage();
        const auto ribbonAt = [&](double time) {
            return picture.pixelColor(qRound(plot.transform(QwtAxis::XBottom, time)), picture.height() - 3)
                .rgb();
        };
        const QRgb green = stateLook(CutState::Stable, SignalFault::None).fill().rgb();
        QCOMPARE(ribbonAt(1.8), green);
        QVERIFY(ribbonAt(2.2) != green);
    }

    void theSpectrogramShowsTonesAndGapsWhereTheyAreAcrossTheRingsSeam() {
        const Scene scene = toneScene(34);
        SpectrogramPlot plot(scene);
        show(plot);
        for (const double time : {25.0, 29.9, 30.1, 33.6}) {
            QVERIFY(qGray(colourAt(plot, time, 930).rgb()) > 170);
            QVERIFY(qGray(colourAt(plot, time, 780).rgb()) < 70);
        }
        QCOMPARE(colourAt(plot, 32.5, 930).hue() / 10, theme().caution.hue() / 10);
    }

    void wheelAndDragMoveLinkedAxesAndADoubleClickResetsThem() {
        const Scene scene = toneScene(12);
        SpectrogramPlot upper(scene);
        WaveformPlot lower(scene);
        Plot::linkX({&upper, &lower});
        show(upper);
        show(lower);
        QCOMPARE(lower.canvas()->x(), upper.canvas()->x());
        QCOMPARE(lower.canvas()->width(), upper.canvas()->width());

        const QPoint at(upper.canvas()->width() / 2, 50);
        QWheelEvent wheel(at, at, {}, {0, 120}, {}, {}, Qt::NoScrollPhase, false);
        QCoreApplication::sendEvent(upper.canvas(), &wheel);
        QCOMPARE(lower.view(Qt::Horizontal).width(), 8.0);
        const double before = lower.view(Qt::Horizontal).minValue();
        QTest::mousePress(upper.canvas(), Qt::LeftButton, {}, at);
        QTest::mouseMove(upper.canvas(), at + QPoint(at.x() / 2, 0));
        QTest::mouseRelease(upper.canvas(), Qt::LeftButton);
        QVERIFY(std::abs(lower.view(Qt::Horizontal).minValue() - (before - 2.0)) < 0.05);
        QTest::mouseDClick(lower.canvas(), Qt::LeftButton);
        QCOMPARE(upper.view(Qt::Horizontal), QwtInterval(2, 12));
    }

    void theSpectrumsTableHoldsTheToneAtItsLevel() {
        const Scene scene = toneScene(4);
        const PlotTable table = SpectrumPlot(scene).table();
        const auto peak = std::ranges::max(table.rows, {}, [](const auto& row) { return row[1]; });
        QVERIFY(std::abs(peak[0] - 930) < 4);
        QVERIFY(std::abs(peak[1] - 20 * std::log10(2.0)) < 0.5);
    }

    void everyPlotExportsInEveryFormatWithItsTextUnparsed() {
        const Scene scene = toneScene(4);
        SpectrogramPlot spectrogram(scene);
        WaterfallPlot waterfall(scene);
        SpectrumPlot spectrum(scene);
        WaveformPlot waveform(scene);
        IndicatorPlot indicator(scene);
        for (Plot* plot :
             std::initializer_list<Plot*>{&spectrogram, &waterfall, &spectrum, &waveform, &indicator}) {
            QCOMPARE(QImage::fromData(plotPicture(*plot, PictureFormat::Png)).size(), QSize(1920, 1080));
            QVERIFY(plotPicture(*plot, PictureFormat::Pdf).startsWith("%PDF"));
            QVERIFY(
                plotPicture(*plot, PictureFormat::Svg).contains(plot == &indicator ? "limit" : "&lt;b&gt;N"));
            const PlotTable table = plot->table();
            QCOMPARE(std::ssize(table.rows.at(0)), table.headers.size());
        }
    }

    void aFittedTextStaysInItsBoxAndNoLineEndsInASeparator() {
        const QStringList items{QStringLiteral("Safe to 4.12 mm"),
                                QStringLiteral("Spindle and feed to 165 %"),
                                QStringLiteral("also 4954, 3303 rpm")};
        QFont font;
        font.setPixelSize(17);
        constexpr int height = 44;
        for (int width = 60; width < 700; width += 7) {
            const FittedText fitted = fitText(items.join(itemSeparator), {width, height}, font, 14);
            const QFontMetrics metrics(fitted.font);
            QVERIFY(fitted.lines.size() * metrics.height() <= height);
            for (const QString& line : fitted.lines) {
                QVERIFY(metrics.horizontalAdvance(line) <= width);
                QVERIFY(!line.trimmed().endsWith(u'·') && !line.trimmed().startsWith(u'·'));
            }
            if (width > 300) {
                QCOMPARE(fitted.lines.join(itemSeparator), items.join(itemSeparator));
            }
        }
    }

    void theColourMapGetsLighterAllTheWay() {
        for (int step = 0; step < 32; ++step) {
            QVERIFY(qGray(levelColour((step + 1) / 32.0)) > qGray(levelColour(step / 32.0)));
        }
    }

    void onlyAStableCutWithASoundSignalIsGreen() {
        using enum CutState;
        using enum SignalFault;
        for (const CutState state : {Unknown, NoCut, Stable, Chatter}) {
            for (const SignalFault fault : {None, NoSignal, Clipping, LostData}) {
                QCOMPARE(stateLook(state, fault).fill() == theme().good, state == Stable && fault == None);
            }
        }
    }

    void aFieldWithManyDecimalsDoesNotTakeThousandsForThem() {
        QLocale::setDefault(QLocale(QLocale::English));
        for (const auto& [typed, value] : {std::pair{"1,024", 0.0}, {"1.024", 1.024}, {"0,125", 0.125}}) {
            NumberField field(u"Sensitivity"_s, 1e-9, 1e9, 9);
            QTest::keyClicks(&field, QLatin1String(typed));
            QTest::keyClick(&field, Qt::Key_Return);
            QCOMPARE(field.value().value_or(0.0), value);
        }
    }

    void aNumberIsReadAlikeInEveryLocaleOrRefused_data() {
        QTest::addColumn<QString>("typed");
        QTest::addColumn<double>("value");
        for (const auto& [typed, value] : {std::pair{"1656", 1656.0},
                                           {"1656,5", 1656.5},
                                           {" 1656.5", 1656.5},
                                           {"1.656", 0.0},
                                           {"1,656", 0.0},
                                           {"0", 0.0},
                                           {"nan", 0.0},
                                           {"fast", 0.0}}) {
            QTest::newRow(typed) << QString::fromLatin1(typed) << value;
        }
    }
    void aNumberIsReadAlikeInEveryLocaleOrRefused() {
        QFETCH(QString, typed);
        QFETCH(double, value);
        for (const QLocale::Language language : {QLocale::German, QLocale::English}) {
            QLocale::setDefault(QLocale(language));
            NumberField field(QStringLiteral("Speed"), 1, 500'000, 1);
            bool refused = false;
            connect(&field, &NumberField::refused, [&] { refused = true; });
            QTest::keyClicks(&field, typed);
            QTest::keyClick(&field, Qt::Key_Return);
            QCOMPARE(field.value().value_or(0.0), value);
            QCOMPARE(refused, value == 0.0);
        }
    }
};

CHATTER_TEST(WidgetsTest)
#include "widgets_test.moc"
