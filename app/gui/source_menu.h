// The ways to choose a source: a recording, a recent one, the simulated cut, an address.
#pragma once

#include <QMenu>

namespace chatter {

class RecentMenu;
class Station;

/// For a file dialog.
QString recordingFilter();

class SourceMenu : public QMenu {
public:
    SourceMenu(Station& station, QWidget* window);

private:
    void chooseFile();
    void chooseAddress();
    void remember();

    Station& station_;
    RecentMenu* recent_ = nullptr;
    QString lastAddress_;
};

} // namespace chatter
