#include "widgets/controls/notice_bar.h"

#include "widgets/controls/number_field.h"
#include "widgets/look/sentence_text.h"

#include <QHBoxLayout>
#include <QLabel>
#include <QPushButton>

namespace chatter {
namespace {

constexpr qsizetype mostMessages = 3;
constexpr qsizetype longestMessage = 500;

} // namespace

NoticeBar::NoticeBar(QWidget* parent)
    : QFrame(parent), label_(new QLabel), accept_(new QPushButton), offer_(new QPushButton) {
    setObjectName(QStringLiteral("notice"));
    label_->setTextFormat(Qt::PlainText);
    label_->setWordWrap(true);
    label_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    label_->setMinimumWidth(1); // a long path must not widen the window
    accept_->setProperty("primary", true);
    offer_->setObjectName(QStringLiteral("offer"));
    auto* close = new QPushButton(tr("Dismiss"));
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(12, 5, 6, 5);
    row->addWidget(label_, 1);
    row->addWidget(accept_);
    row->addWidget(offer_);
    row->addWidget(close);
    connect(close, &QPushButton::clicked, this, &NoticeBar::dismiss);
    connect(accept_, &QPushButton::clicked, this, &NoticeBar::answer);
    connect(offer_, &QPushButton::clicked, this, [this] {
        dismiss();
        take_();
    });
    dismiss();
}

void NoticeBar::tell(const QString& message) {
    if (!messages_.contains(message)) {
        messages_ = messages_.mid(messages_.size() < mostMessages ? 0 : 1) << message;
        showMessages();
    }
}

void NoticeBar::report(const Message& message) {
    tell(inWords(message));
}

void NoticeBar::withdraw(const QString& message) {
    if (messages_.removeAll(message) > 0 && messages_.isEmpty()) {
        offer_->hide();
    }
    showMessages();
}

void NoticeBar::ask(const QString& message, NumberField* field, const QString& action) {
    dismiss();
    field_ = field;
    static_cast<QHBoxLayout*>(layout())->insertWidget(1, field);
    setTabOrder(field, accept_);
    accept_->setText(action);
    accept_->show();
    // Queued, so that the field has taken its text first.
    connect(field, &QLineEdit::returnPressed, this, &NoticeBar::answer, Qt::QueuedConnection);
    connect(field, &NumberField::refused, this, &NoticeBar::tell);
    tell(message);
    field->setFocus();
}

void NoticeBar::offer(const QString& step, std::function<void()> take) {
    take_ = std::move(take);
    offer_->setText(step);
    offer_->show();
}

void NoticeBar::answer() {
    if (field_ && field_->value() && !field_->property("invalid").toBool()) {
        const double value = *field_->value();
        dismiss();
        Q_EMIT answered(value);
    }
}

void NoticeBar::dismiss() {
    if (NumberField* field = std::exchange(field_, nullptr)) {
        field->disconnect(this);
        field->hide();
        field->deleteLater();
    }
    accept_->hide();
    offer_->hide();
    messages_.clear();
    showMessages();
}

QString NoticeBar::text() const {
    return label_->text();
}

void NoticeBar::showMessages() {
    QStringList lines;
    for (const QString& message : std::as_const(messages_)) {
        lines << (message.size() > longestMessage ? message.left(longestMessage) + u'…' : message);
    }
    label_->setText(lines.join(u'\n'));
    setVisible(!messages_.isEmpty());
}

} // namespace chatter
