// Asks what the user wants to do, and in which unit.
#pragma once

#include <QDialog>

#include <functional>

namespace chatter {

/// Whether the program has never stored a setting for this user.
[[nodiscard]] bool isFirstStart();

/// What each answer leads to. All but the last are called once the dialog has closed.
struct WelcomeSteps {
    std::function<void()> hearCut;
    std::function<void()> openRecording;
    std::function<void()> findSpeeds;
    std::function<void()> seeExample;
    std::function<void(bool inches)> useInches;
};

/// It deletes itself when it is closed. Once it has been made, no start is the first.
class WelcomeDialog : public QDialog {
public:
    WelcomeDialog(const WelcomeSteps& steps, bool inches, QWidget* parent);
};

} // namespace chatter
