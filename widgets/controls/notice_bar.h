// A message in place of a dialog. It stays until dismissed, and can ask for one number.
#pragma once

#include "core/base/message.h"

#include <QFrame>

#include <functional>

class QLabel;
class QPushButton;

namespace chatter {

class NumberField;

class NoticeBar : public QFrame {
    Q_OBJECT

public:
    explicit NoticeBar(QWidget* parent = nullptr);

    /// Adds to what is shown; the same message only once, and only the latest few.
    void tell(const QString& message);
    void report(const Message& message);
    void withdraw(const QString& message);
    /// Shows the message with `field`, which the bar then owns, and a button that brings answered().
    void ask(const QString& message, NumberField* field, const QString& action);
    /// Adds a button for the next step, which dismisses the bar.
    void offer(const QString& step, std::function<void()> take);
    void dismiss();

    [[nodiscard]] QString text() const;

Q_SIGNALS:
    void answered(double value);

private:
    void answer();
    void showMessages();

    QStringList messages_;
    QLabel* label_;
    NumberField* field_ = nullptr;
    QPushButton* accept_;
    QPushButton* offer_;
    std::function<void()> take_;
};

} // namespace chatter
