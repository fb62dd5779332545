// Helps to choose, place and check a microphone, and then starts Live on it.
#pragma once

#include "app/gui/shared/devices/microphone_verdict.h"
#include "core/jobs/runner/job_runner.h"
#include "devices/discovery.h"

#include <QDialog>
#include <QElapsedTimer>
#include <QTimer>

#include <deque>

class QComboBox;
class QLabel;

namespace chatter {

class LevelMeter;
class LiveRun;
class MicrophoneDrawing;

/// Modal, so that the live run cannot start on a device that the meter holds.
class MicrophoneDialog : public QDialog {
public:
    MicrophoneDialog(LiveRun& liveRun, QWidget* parent);

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    QLayout* createPlacing();
    QLayout* createChoice();
    QWidget* createVerdict();
    void search();
    void list(const std::vector<FoundSource>& inputs);
    /// With the rate and channels that the user has given it before.
    [[nodiscard]] QString address() const;
    void stopListening();
    void listen();
    void showLevel();
    void say(const VerdictWords& words, const QColor& colour);
    void startLive();

    LiveRun& liveRun_;
    std::shared_ptr<LevelTap> tap_;
    std::deque<std::vector<Level>> recent_; ///< the latest looks at the tap
    QElapsedTimer listening_;
    MicrophoneDrawing* drawing_ = nullptr;
    QLabel* placing_ = nullptr;
    QComboBox* inputs_ = nullptr;
    LevelMeter* meter_ = nullptr;
    QWidget* stripe_ = nullptr;
    QLabel* headline_ = nullptr;
    QLabel* advice_ = nullptr;
    QPushButton* start_ = nullptr;
    QTimer refresh_;
    JobRunner finder_;
    JobRunner listener_;
};

} // namespace chatter
