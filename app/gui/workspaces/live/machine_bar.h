// The strip beneath the banner: the machine's state, the mode, and what automatic control is doing.
#pragma once

#include "app/gui/workspaces/base/workbench.h"

#include <QFrame>

class QComboBox;
class QLabel;
class QPushButton;

namespace chatter {

class MachineDialog;
class MachineLink;

/// Also puts the mode into the status bar, which every workspace shows, and makes Escape disarm anywhere.
class MachineBar : public QFrame {
public:
    explicit MachineBar(const Workbench& bench);

    /// Why the advice in view cannot be applied; empty if it can, or there is none.
    void setObstacle(const QString& obstacle);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void chooseMode();
    void confirmArming();
    void showDialog();
    void showLink();
    void showAlert(const QString& word, const char* alert);

    LiveRun& liveRun_;
    MachineLink& link_;
    NoticeBar& notices_;
    QAction& inches_;
    QLabel* word_;
    QLabel* state_;
    QLabel* news_;
    QComboBox* mode_;
    QPushButton* disarm_ = nullptr;
    QPushButton* silence_ = nullptr;
    QPushButton* inStatusBar_;
    MachineDialog* dialog_ = nullptr;
    QString obstacle_;
    QString notice_; ///< the last, which a newer one outdates
};

/// Asks, if quitting now would leave overrides changed.
bool mayLeave(const MachineLink& link, QWidget* window);

} // namespace chatter
