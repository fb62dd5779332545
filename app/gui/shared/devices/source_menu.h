// The ways to choose a source: a recording, a recent one, the simulated cut, a microphone, a sensor or an
// address.
#pragma once

#include <QMenu>

#include <functional>

namespace chatter {

class MicrophoneDialog;
class RecentMenu;
class SourceDialog;
class LiveRun;

/// For a file dialog.
QString recordingFilter();

class SourceMenu : public QMenu {
public:
    /// `open` is given the file that the user chooses.
    SourceMenu(LiveRun& liveRun, std::function<void(const QString&)> open, QWidget* window);

    /// Among the recent files.
    void remember(const QString& file);
    void chooseFile();
    void checkMicrophone();

private:
    void chooseTable();
    void chooseSensor();

    LiveRun& liveRun_;
    std::function<void(const QString&)> open_;
    RecentMenu* recent_ = nullptr;
    SourceDialog* dialog_ = nullptr;
    MicrophoneDialog* microphone_ = nullptr;
};

} // namespace chatter
