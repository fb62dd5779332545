// The verdict on the chosen point, its figures and the advice, in one strip.
#pragma once

#include "core/stability/model.h"
#include "widgets/look/state_look.h"

#include <QTimer>
#include <QWidget>

namespace chatter {

/// A few frames: a result must not blink during a drag, nor stand for long once it is outdated.
inline constexpr std::chrono::milliseconds outdatedPatience(150);

/// Its accessible name is the verdict; its description has the figures and the sentence.
class ResultStrip : public QWidget {
public:
    explicit ResultStrip(QWidget* parent = nullptr);

    void setResult(const PointResult& result, const ModelTraits& traits);
    /// Stands beneath each verdict from now on.
    void setAssumption(const Message& assumption);
    void setSentence(const Message& sentence);
    void setInches(bool inches);
    /// In place of a result.
    void setMessage(const Message& message);
    /// Takes the sentence away at once, and the rest too unless a new result follows within a moment.
    void expire();

private:
    struct Figure {
        QString caption;
        QString value;
        int width = 66; ///< of the widest value, in pixels
    };

    void listFigures(const PointResult& result, const ModelTraits& traits);
    void paintEvent(QPaintEvent* event) override;
    void drawVerdict(QPainter& painter, const QRect& box) const;
    void drawFigures(QPainter& painter, const QRect& box) const;

    StateLook look_;
    QString kind_;
    QString assumption_;
    std::vector<Figure> figures_;
    Message given_;
    QString sentence_;
    bool inches_ = false;
    QTimer expiry_;
};

} // namespace chatter
