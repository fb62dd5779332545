// A field for a note of any length, which wraps.
#pragma once

#include <QKeyEvent>
#include <QPlainTextEdit>

namespace chatter {

/// Enter is left to the dialog, as in a field of one line. Shift+Enter begins a new line.
class NoteEdit : public QPlainTextEdit {
public:
    NoteEdit() {
        setAccessibleName(tr("Note"));
        setPlaceholderText(tr("Shift+Enter begins a new line"));
        setTabChangesFocus(true);
    }

    [[nodiscard]] std::string note() const { return toPlainText().trimmed().toStdString(); }

    [[nodiscard]] QSize sizeHint() const override {
        return {60 * fontMetrics().averageCharWidth(), 6 * fontMetrics().lineSpacing()};
    }

private:
    void keyPressEvent(QKeyEvent* event) override {
        if ((event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) &&
            !event->modifiers().testFlag(Qt::ShiftModifier)) {
            event->ignore();
        } else {
            QPlainTextEdit::keyPressEvent(event);
        }
    }
};

} // namespace chatter
