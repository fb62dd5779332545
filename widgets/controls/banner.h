// The state of the cut and what to do about it, large enough to read from the machine.
#pragma once

#include "widgets/look/state_look.h"

#include <QWidget>

class QBoxLayout;
class QPushButton;

namespace chatter {

struct BannerContent {
    StateLook look;
    QString figure;   ///< beside the word, such as the chatter frequency
    QString tag;      ///< beneath the word, such as "SIMULATED"
    QString headline; ///< what to do
    QString detail;
    QString action;                     ///< the button's label; no button if empty
    std::vector<double> otherSpeedsRpm; ///< offered in a menu beside the button
    QString otherAction;                ///< the label of a second button

    bool operator==(const BannerContent&) const = default;
};

class Banner : public QWidget {
    Q_OBJECT

public:
    explicit Banner(QWidget* parent = nullptr);

    void setContent(const BannerContent& content);
    [[nodiscard]] const BannerContent& content() const { return content_; }

Q_SIGNALS:
    void actionTriggered();
    void otherActionTriggered();
    void speedChosen(double speedRpm);

protected:
    void resizeEvent(QResizeEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    void offerOtherSpeeds();

    BannerContent content_;
    QBoxLayout* buttons_;
    QPushButton* button_;
    QPushButton* others_;
    QPushButton* otherButton_;
};

} // namespace chatter
