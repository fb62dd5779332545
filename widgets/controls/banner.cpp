#include "widgets/controls/banner.h"

#include "widgets/controls/fitted_text.h"
#include "widgets/look/label_text.h"

#include <QHBoxLayout>
#include <QMenu>
#include <QPainter>
#include <QPushButton>

namespace chatter {
namespace {

constexpr int bannerHeight = 96;
constexpr int padding = 20;
constexpr int shapeSize = 56;
/// In a narrower banner the buttons are stacked, and the state leaves more of the room to the advice.
constexpr int roomyWidth = 1000;

/// The sizes are in pixels, as for fitText(). Returns the width used.
int drawFitted(QPainter& painter, const QRect& box, const QString& text, int largest, int leastOnOneLine,
               bool bold) {
    QFont font = painter.font();
    font.setBold(bold);
    font.setPixelSize(largest);
    const FittedText fitted = fitText(text, box.size(), font, leastOnOneLine);
    painter.setFont(fitted.font);
    painter.drawText(box, Qt::AlignLeft | Qt::AlignVCenter | Qt::TextDontClip, fitted.lines.join(u'\n'));
    return fitted.size.width();
}

} // namespace

Banner::Banner(QWidget* parent)
    : QWidget(parent),
      buttons_(new QHBoxLayout),
      button_(new QPushButton(this)),
      others_(new QPushButton(tr("&Other"), this)),
      otherButton_(new QPushButton(this)) {
    setFixedHeight(bannerHeight);
    button_->setObjectName(QStringLiteral("apply"));
    button_->hide();
    others_->setObjectName(QStringLiteral("otherSpeeds"));
    others_->setToolTip(tr("Apply one of the other speeds"));
    others_->setMenu(new QMenu(this));
    others_->hide();
    otherButton_->setObjectName(QStringLiteral("otherAction"));
    otherButton_->hide();
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(padding, 0, padding, 0);
    row->addStretch();
    buttons_->setAlignment(Qt::AlignVCenter);
    buttons_->addWidget(button_);
    buttons_->addWidget(others_);
    buttons_->addWidget(otherButton_);
    row->addLayout(buttons_);
    connect(button_, &QPushButton::clicked, this, &Banner::actionTriggered);
    connect(otherButton_, &QPushButton::clicked, this, &Banner::otherActionTriggered);
    // Filled only as it opens, so that no speed changes under the pointer.
    connect(others_->menu(), &QMenu::aboutToShow, this, &Banner::offerOtherSpeeds);
}

void Banner::offerOtherSpeeds() {
    others_->menu()->clear();
    for (const double speedRpm : content_.otherSpeedsRpm) {
        others_->menu()->addAction(tr("Apply %1 rpm").arg(fixedText(speedRpm)), this,
                                   [this, speedRpm] { Q_EMIT speedChosen(speedRpm); });
    }
}

void Banner::setContent(const BannerContent& content) {
    if (content == content_) {
        return;
    }
    content_ = content;
    button_->setText(content.action);
    button_->setVisible(!content.action.isEmpty());
    otherButton_->setText(content.otherAction);
    otherButton_->setVisible(!content.otherAction.isEmpty());
    others_->setVisible(!content.otherSpeedsRpm.empty());
    if (content.otherSpeedsRpm.empty()) {
        others_->menu()->close();
    }
    setAccessibleName(QStringList{content.look.word, content.figure, content.tag}.join(u' '));
    setAccessibleDescription(content.headline + u' ' + content.detail);
    update();
}

void Banner::resizeEvent(QResizeEvent*) {
    buttons_->setDirection(width() < roomyWidth ? QBoxLayout::TopToBottom : QBoxLayout::LeftToRight);
}

void Banner::paintEvent(QPaintEvent*) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(content_.look.fill());
    painter.drawRoundedRect(rect(), 8, 8);
    drawShape(painter, content_.look, QPointF(padding + shapeSize / 2.0, height() / 2.0), shapeSize);

    painter.setPen(content_.look.ink());
    const int left = shapeSize + 2 * padding - 4;
    const int right = (button_->isHidden() ? width() : button_->x()) - padding;
    const int room = (right - left) * (width() < roomyWidth ? 41 : 48) / 100;
    const bool tagged = !content_.tag.isEmpty();
    const QString state = (content_.look.word + u' ' + content_.figure).trimmed();
    int used = drawFitted(painter, {left, 4, room, tagged ? 66 : 88}, state, 50, 18, true);
    used = std::max(used, drawFitted(painter, {left + 2, 64, room, 28}, content_.tag, 14, 11, true));

    // In steps, so that the advice stays put while the frequency's digits change.
    const int start = left + std::min(room, (used / 40 + 1) * 40) + 2 * padding;
    painter.setOpacity(0.35);
    painter.drawLine(start - padding, padding, start - padding, height() - padding);
    painter.setOpacity(1.0);
    const bool detailed = !content_.detail.isEmpty();
    drawFitted(painter, {start, 8, right - start, detailed ? 42 : 80}, content_.headline, 26, 15, true);
    drawFitted(painter, {start, 48, right - start, 44}, content_.detail, 17, 14, false);
}

} // namespace chatter
