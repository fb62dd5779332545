// The answer in one strip: the verdict, the cut and the best cut as they are programmed, and the figures.
#pragma once

#include "widgets/look/state_look.h"

#include <QWidget>

class QPushButton;

namespace chatter {

struct StripContent {
    struct CutLine {
        QString label;
        QStringList cells; ///< speed, feed, depth and width, or one remark in their place
        bool leads = false;
    };

    StateLook look;
    QString kind;    ///< beneath the verdict
    QString restsOn; ///< beneath that
    std::array<CutLine, 2> cuts;
    bool offersBest = false;
    QString sentence;
    QStringList figures;
};

/// Its accessible name is the verdict. Its description has a line for each cut and figure, and ends in the
/// sentence.
class ResultStrip : public QWidget {
    Q_OBJECT

public:
    ResultStrip();

    void setContent(StripContent content);

Q_SIGNALS:
    void bestChosen();

private:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void drawVerdict(QPainter& painter, const QRect& box) const;
    void drawCuts(QPainter& painter, const QRect& box) const;

    StripContent content_;
    QPushButton* choose_;
};

} // namespace chatter
