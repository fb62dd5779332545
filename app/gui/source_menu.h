// The ways to choose a source: a recording, a recent one, the simulated cut, an address.
#pragma once

#include <QMenu>

namespace chatter {

class Station;

class SourceMenu : public QMenu {
public:
    SourceMenu(Station& station, QWidget* window);

private:
    void chooseFile();
    void chooseAddress();
    void remember();
    void listRecent();

    Station& station_;
    QMenu* recent_ = nullptr;
    QString lastAddress_;
};

} // namespace chatter
