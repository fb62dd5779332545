#include "app/gui/workspaces/live/machine_bar.h"

#include "app/gui/shared/devices/machine_dialog.h"
#include "app/gui/shared/devices/machine_text.h"
#include "app/gui/shared/devices/source_menu.h"
#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/state/live_run.h"
#include "widgets/controls/fitted_text.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/form/unwheeled.h"

#include <QApplication>
#include <QComboBox>
#include <QKeyEvent>
#include <QMenu>
#include <QMessageBox>
#include <QStatusBar>
#include <QStyle>

namespace chatter {
namespace {

/// In a narrower strip, the machine's figures make way for news.
constexpr int roomyDigits = 130;

} // namespace

MachineBar::MachineBar(const Workbench& bench)
    : liveRun_(bench.liveRun),
      link_(bench.liveRun.machine()),
      notices_(bench.notices),
      inches_(bench.inches),
      word_(new QLabel),
      state_(new QLabel),
      news_(new QLabel),
      mode_(new Unwheeled<QComboBox>),
      inStatusBar_(new QPushButton) {
    setObjectName(QStringLiteral("machineBar"));
    word_->setObjectName(QStringLiteral("machineWord"));
    word_->setProperty("heading", true);
    state_->setTextFormat(Qt::PlainText);
    news_->setObjectName(QStringLiteral("machineNews"));
    news_->setTextFormat(Qt::PlainText);
    news_->setWordWrap(true);
    news_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    // So that the plots do not move when news takes a second line.
    news_->setMinimumHeight(2 * fontMetrics().lineSpacing() + 2);
    mode_->setAccessibleName(tr("Control mode"));
    for (const ControlMode mode : {ControlMode::AdviceOnly, ControlMode::OnClick, ControlMode::Automatic}) {
        mode_->addItem(modeName(mode));
    }
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(10, 1, 3, 1);
    row->setSpacing(10);
    row->addWidget(word_);
    row->addWidget(state_);
    row->addWidget(news_, 1);
    row->addWidget(mode_);
    disarm_ = addButton(*row, tr("Disarm (Esc)"), [this] { link_.disarm(); });
    disarm_->setObjectName(QStringLiteral("disarm"));
    silence_ = addButton(*row, tr("Acknowledge"), [this] { link_.acknowledge(); });
    silence_->setObjectName(QStringLiteral("acknowledge"));
    addButton(*row, tr("Machine…"), [this] { showDialog(); });

    inStatusBar_->setObjectName(QStringLiteral("machineMode"));
    inStatusBar_->setFocusPolicy(Qt::NoFocus);
    bench.statusBar.addPermanentWidget(inStatusBar_);
    connect(inStatusBar_, &QPushButton::clicked, this, [this] {
        if (link_.armed()) {
            link_.disarm();
        } else if (link_.lost() && !link_.acknowledged()) {
            link_.acknowledge();
        } else {
            showDialog();
        }
    });
    bench.sourceMenu.addAction(bench.runMenu.addAction(tr("&Machine…"), Qt::CTRL | Qt::SHIFT | Qt::Key_M,
                                                       this, &MachineBar::showDialog));
    connect(mode_, &QComboBox::activated, this, &MachineBar::chooseMode);
    connect(&link_, &MachineLink::changed, this, &MachineBar::showLink);
    connect(&link_, &MachineLink::noticed, this, [this](const QString& text) {
        notices_.withdraw(std::exchange(notice_, text));
        notices_.tell(text);
    });
    showLink();
}

void MachineBar::setObstacle(const QString& obstacle) {
    if (std::exchange(obstacle_, obstacle) != obstacle) {
        showLink();
    }
}

bool MachineBar::eventFilter(QObject*, QEvent* event) {
    // The first of these comes even where a shortcut takes the key.
    const bool key = event->type() == QEvent::ShortcutOverride || event->type() == QEvent::KeyPress;
    if (key && static_cast<QKeyEvent*>(event)->key() == Qt::Key_Escape) {
        link_.disarm();
    }
    return false;
}

void MachineBar::chooseMode() {
    const auto mode = static_cast<ControlMode>(mode_->currentIndex());
    if (mode != ControlMode::Automatic) {
        link_.setMode(mode);
    } else if (const QString obstacle = link_.armingObstacle(); !obstacle.isEmpty()) {
        notices_.tell(tr("Automatic control cannot be armed. %1").arg(obstacle));
    } else if (!link_.simulated() && !narrowed(link_.limits(), liveRun_.settings().limits).hasTopSpeed()) {
        notices_.tell(
            tr("Automatic control cannot be armed. Give the spindle's highest speed under Machine…"));
    } else {
        confirmArming();
    }
    showLink();
}

void MachineBar::confirmArming() {
    const ControlLimits limits = narrowed(link_.limits(), liveRun_.settings().limits);
    const QString whose =
        link_.simulated() ? tr("the simulated machine") : QString::fromStdString(link_.info().title);
    auto* box = new QMessageBox(
        QMessageBox::Warning, tr("Arm automatic control"),
        tr("When the cut chatters, ChatterScope will change the overrides of %1 by itself, within these "
           "limits:\n\n%2\n\nThis is no safety device. Stay within reach of the emergency stop.\n\n"
           "It is armed for this run only. Escape, or moving an override yourself, disarms it.")
            .arg(whose, limitLines(limits)),
        QMessageBox::Cancel, window());
    box->setTextFormat(Qt::PlainText);
    box->setAttribute(Qt::WA_DeleteOnClose);
    QPushButton* arm = box->addButton(tr("&Arm"), QMessageBox::AcceptRole);
    arm->setObjectName(QStringLiteral("arm"));
    box->setDefaultButton(QMessageBox::Cancel);
    connect(arm, &QPushButton::clicked, this, [this] { link_.setMode(ControlMode::Automatic); });
    // What was confirmed was this run.
    connect(&liveRun_, &LiveRun::starting, box, &QDialog::reject);
    connect(&liveRun_.engine(), &Engine::finished, box, &QDialog::reject);
    box->open();
}

void MachineBar::showDialog() {
    if (dialog_ == nullptr) {
        dialog_ = new MachineDialog(link_, inches_, this);
    }
    dialog_->show();
    dialog_->raise();
    dialog_->activateWindow();
}

void MachineBar::showLink() {
    const std::optional<MachineState> state = link_.state();
    const bool armed = link_.armed();
    const bool linked = state && state->linked;
    setVisible(link_.inUse());
    if (link_.lost()) {
        showAlert(linked ? tr("LINK WAS LOST") : tr("LINK LOST"), "lost");
    } else if (armed) {
        showAlert(tr("⚠ AUTOMATIC: ARMED"), "armed");
    } else {
        showAlert(link_.simulated() ? tr("Simulated machine") : tr("Machine"), "");
    }
    const QString line = machineLine(link_, inches_.isChecked());
    QStringList news{linked ? QString() : line, link_.news(), linked && !armed ? obstacle_ : QString()};
    news.removeAll(QString());
    const bool roomy = width() >= roomyDigits * fontMetrics().horizontalAdvance(u'0');
    showText(*state_, linked && (roomy || news.isEmpty()) ? line : QString());
    news_->setText(news.join(itemSeparator));
    mode_->setCurrentIndex(static_cast<int>(link_.mode()));
    mode_->setEnabled(link_.info().takesOverrides);
    mode_->setVisible(!armed);
    disarm_->setVisible(armed);
    silence_->setVisible(link_.lost() && !link_.acknowledged());

    QString mode = tr("machine: %1").arg(modeName(link_.mode()).toLower());
    if (link_.lost()) {
        mode = tr("machine: LINK LOST");
    } else if (armed) {
        mode = tr("machine: AUTOMATIC, click to disarm");
    } else if (link_.simulated()) {
        mode.prepend(tr("simulated "));
    } else if (state && !linked) {
        mode += tr(", no link");
    } else if (link_.address().isEmpty()) {
        mode = tr("no machine: advice only");
    }
    inStatusBar_->setText(mode);
}

void MachineBar::showAlert(const QString& word, const char* alert) {
    word_->setText(word);
    if (property("alert").toString() == QLatin1String(alert)) {
        return;
    }
    for (QWidget* part : std::initializer_list<QWidget*>{this, word_, state_, news_, inStatusBar_}) {
        part->setProperty("alert", QString::fromLatin1(alert));
        part->style()->unpolish(part);
        part->style()->polish(part);
        part->update();
    }
    if (link_.armed()) {
        qApp->installEventFilter(this);
    } else {
        qApp->removeEventFilter(this);
    }
}

bool mayLeave(const MachineLink& link, QWidget* window) {
    const QString left = link.leftBehind();
    if (left.isEmpty()) {
        return true;
    }
    QMessageBox box(QMessageBox::Warning, QObject::tr("Quit with the overrides changed?"), left,
                    QMessageBox::Cancel, window);
    const QPushButton* quit = box.addButton(QObject::tr("&Quit"), QMessageBox::AcceptRole);
    box.setDefaultButton(QMessageBox::Cancel);
    box.exec();
    return box.clickedButton() == quit;
}

} // namespace chatter
