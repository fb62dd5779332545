// The Tap test workspace: from hammer hits, a tool's ring or an imported response to the setup's modes.
#pragma once

#include "app/gui/workspaces/base/workspace.h"

#include <QUndoStack>

class QCheckBox;
class QComboBox;
class QLabel;
class QLayout;
class QPushButton;

namespace chatter {

class TapFiles;
class TapJobs;
struct Setup;
struct TapInput;

class TapWorkspace : public Workspace {
    Q_OBJECT

public:
    explicit TapWorkspace(const Workbench& bench);

    [[nodiscard]] TapJobs& jobs() { return *jobs_; }
    /// Recorded hits, which are averaged, one frequency response, or saved tests.
    void openHits(const QStringList& files);

    [[nodiscard]] QUndoStack& history() override { return history_; }
    [[nodiscard]] Claim claim(const QString& file, bool inView) const override;
    void open(const QStringList& files, const CutConditions& given) override;
    [[nodiscard]] bool mayClose() override;
    void saveState() override;

private:
    QLayout* createBar();
    QWidget* createPanes();
    void offerToCopy();
    void begin(TapInput input);
    void chooseImport();
    void captureOrStop();
    void listen();
    void simulate();
    void chooseExport();
    void chooseMethod();
    void use();
    void takeRing(const Setup& before, const Setup& after);
    void takeSpindle(const Setup& before, const Setup& after);
    void tellIfSimulated(bool simulated);
    void showState();

    TapJobs* jobs_;
    TapFiles* files_;
    QLabel* messages_;
    QCheckBox* noHammer_ = nullptr;
    QComboBox* direction_;
    QComboBox* what_;
    QPushButton* capture_ = nullptr;
    QPushButton* open_ = nullptr;
    QPushButton* simulate_ = nullptr;
    QPushButton* import_ = nullptr;
    QPushButton* export_ = nullptr;
    QPushButton* use_ = nullptr;
    QUndoStack history_; ///< of the modes placed on the present measurement
    QString refusal_;
    int simulations_ = 0;
    int gesture_ = 0;             ///< under which a tap and the spindle that it refines are undone as one
    bool awaitingSource_ = false; ///< until Live has let go of it
};

} // namespace chatter
