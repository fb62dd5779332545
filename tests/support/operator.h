// A user of the Live workspace, in the real window.
#pragma once

#include "app/gui/shell/main_window.h"
#include "tests/support/scratch_settings.h"
#include "widgets/controls/banner.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/controls/number_field.h"
#include "widgets/stability/chart_plot.h"

#include <QComboBox>
#include <QDropEvent>
#include <QMimeData>
#include <QPushButton>
#include <QTest>

namespace chatter::test {

using namespace Qt::StringLiterals;

inline constexpr int patience = 8000;

template <typename Widget>
Widget* named(const QWidget& window, const QString& name) {
    const auto all = window.findChildren<Widget*>();
    return *std::ranges::find(all, name, &QWidget::accessibleName);
}

struct Operator {
    Operator() {
        window.resize(1280, 720);
        window.show();
    }

    [[nodiscard]] const BannerContent& banner() const { return window.findChild<Banner*>()->content(); }
    [[nodiscard]] NoticeBar& notices() const { return *window.findChild<NoticeBar*>(); }
    [[nodiscard]] ChartPlot& chart() const { return *window.findChild<ChartPlot*>(u"liveChart"_s); }
    [[nodiscard]] QComboBox& setups() const { return *named<QComboBox>(window, u"Setup in use"_s); }
    /// What the cursor reads on the chart at the present point.
    [[nodiscard]] QString here() const {
        const std::optional<OperatingPoint> point = chart().point();
        return point ? chart().readOut({point->speedRpm, point->depth / millimetre}) : QString();
    }
    [[nodiscard]] bool sees(const QString& word) const {
        return QTest::qWaitFor([&] { return banner().look.word == word; }, patience);
    }
    [[nodiscard]] bool seesTheEnd() const {
        return QTest::qWaitFor([&] { return banner().tag.startsWith(u"WHOLE RECORDING"); }, patience);
    }
    void click(const QString& button) const {
        QVERIFY(window.findChild<QPushButton*>(button)->isVisible());
        QTest::mouseClick(window.findChild<QPushButton*>(button), Qt::LeftButton);
    }
    void type(const QString& name, const QString& text) const {
        auto* field = named<NumberField>(window, name);
        field->selectAll();
        QTest::keyClicks(field, text);
        QTest::keyClick(field, Qt::Key_Return);
    }
    void drop(const QString& path) {
        QMimeData data;
        data.setUrls({QUrl::fromLocalFile(path)});
        QDragEnterEvent enter({}, Qt::CopyAction, &data, {}, {});
        QCoreApplication::sendEvent(&window, &enter);
        QDropEvent event({}, Qt::CopyAction, &data, {}, {});
        QCoreApplication::sendEvent(&window, &event);
    }

    ScratchSettings settings;
    MainWindow window;
};

} // namespace chatter::test
