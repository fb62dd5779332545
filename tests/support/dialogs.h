// Answers to the dialogs that a window opens.
#pragma once

#include <QAbstractButton>
#include <QApplication>
#include <QFileDialog>
#include <QLineEdit>
#include <QMessageBox>
#include <QTimer>

#include <functional>

namespace chatter::test {

/// Deals with the next dialog of this kind.
template <typename Dialog>
void answer(const std::function<void(Dialog&)>& act) {
    QTimer::singleShot(10, [act] {
        if (auto* dialog = dynamic_cast<Dialog*>(QApplication::activeModalWidget())) {
            act(*dialog);
        } else {
            answer(act);
        }
    });
}

inline void answerWith(QMessageBox::StandardButton button) {
    answer<QMessageBox>([button](QMessageBox& box) { box.button(button)->click(); });
}

inline void answerWith(const QString& file) {
    answer<QFileDialog>([file](QFileDialog& dialog) {
        dialog.findChild<QLineEdit*>(QStringLiteral("fileNameEdit"))->setText(file);
        static_cast<QDialog&>(dialog).accept();
    });
}

/// Whether `action` asks a question, which gets this answer.
inline bool asks(QMessageBox::StandardButton answer, const std::function<void()>& action) {
    bool asked = false;
    QTimer watch;
    QObject::connect(&watch, &QTimer::timeout, [&] {
        if (const auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget())) {
            asked = true;
            box->button(answer)->click();
        }
    });
    watch.start(5);
    action();
    return asked;
}

} // namespace chatter::test
