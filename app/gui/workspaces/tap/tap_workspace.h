// The Tap test workspace: from hammer hits, or an imported response, to the setup's modes.
#pragma once

#include "app/gui/workspaces/base/workspace.h"

#include <QWidget>

#include <functional>

class QComboBox;
class QLabel;
class QLayout;
class QPushButton;

namespace chatter {

class TapJobs;
struct TapInput;

class TapWorkspace : public QWidget {
    Q_OBJECT

public:
    explicit TapWorkspace(const Workbench& bench);

    [[nodiscard]] TapJobs& jobs() { return *jobs_; }
    /// Recorded hits, which are averaged, or one frequency response.
    void open(const QStringList& files);

    /// Asks if a test or the kept tests would be lost. False if the user would rather go on with them.
    [[nodiscard]] bool mayDiscard();

    /// Called when the setup has taken the result.
    std::function<void()> showChart;

private:
    QLayout* createBar();
    void begin(TapInput input);
    void chooseImport();
    void captureOrStop();
    void listen();
    void simulate();
    void chooseExport();
    void use();
    void showState();

    Workbench bench_;
    TapJobs* jobs_;
    QLabel* messages_;
    QComboBox* direction_;
    QComboBox* what_;
    QPushButton* capture_ = nullptr;
    QPushButton* export_ = nullptr;
    QPushButton* use_ = nullptr;
    QString refusal_;
    int simulations_ = 0;
    bool awaitingSource_ = false; ///< until Live has let go of it
};

} // namespace chatter
