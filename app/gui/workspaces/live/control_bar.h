// The row above the banner: source, Start, Record, and what is known of the cut.
#pragma once

#include "app/gui/workspaces/base/workbench.h"
#include "core/monitor/run.h"

#include <QWidget>

class QComboBox;
class QHBoxLayout;
class QLabel;
class QPushButton;

namespace chatter {

class NumberField;

class ControlBar : public QWidget {
public:
    ControlBar(const Workbench& bench, QAction& record, QAction& sound);

    [[nodiscard]] QSize minimumSizeHint() const override;

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    QLabel* addCaption(const QString& text, QWidget* buddy);
    NumberField* addField(const QString& caption, NumberField* field, const QString& tip);
    void addRecord(QAction& record);
    void addDetector();
    void addDepth();
    void addCuttingSwitch(const Workbench& bench);
    /// Leaves out what can be spared until the source's name is legible, and gives it the room that is left.
    void fitRow();
    [[nodiscard]] double depthUnit() const;
    void readSettings();
    void showSettings();
    /// Shows what the source reports in the fields that are empty.
    void showReported(const CutConditions& conditions);
    void showRunning();
    void listChannels();

    LiveRun& liveRun_;
    NoticeBar& notices_;
    QAction& inches_;
    QHBoxLayout* row_;
    QPushButton* source_;
    QPushButton* start_;
    QPushButton* channels_;
    NumberField* speed_ = nullptr;
    NumberField* teeth_ = nullptr;
    NumberField* depth_ = nullptr;
    QLabel* depthCaption_ = nullptr;
    NumberField* minSpeed_ = nullptr;
    NumberField* maxSpeed_ = nullptr;
    QComboBox* detector_ = nullptr;
    QLabel* limitsCaption_ = nullptr;
    QLabel* detectorCaption_ = nullptr;
    QAction* cutting_ = nullptr;
    OpenedSource opened_;
    std::vector<std::string> ignoredChannels_;
    std::size_t shownChannel_ = 0;
    QString refusal_;
};

} // namespace chatter
