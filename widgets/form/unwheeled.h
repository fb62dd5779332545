// A control that leaves the mouse wheel to the scrolling form, where it would change whatever passes under
// it.
#pragma once

#include <QEvent>

namespace chatter {

template <typename Control>
class Unwheeled : public Control {
public:
    Unwheeled() { this->setFocusPolicy(Qt::StrongFocus); }

private:
    bool event(QEvent* event) override {
        if (event->type() == QEvent::Wheel) {
            event->ignore();
            return false;
        }
        return Control::event(event);
    }
};

} // namespace chatter
