// A sketch of where a microphone stands beside a cut.
#pragma once

#include <QWidget>

namespace chatter {

class MicrophoneDrawing : public QWidget {
public:
    MicrophoneDrawing();

    /// As it is written over the arrow.
    void setDistance(const QString& distance);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QString distance_;
};

} // namespace chatter
