// Saving and opening tap tests, with the questions that keep them from being lost.
#pragma once

#include <QWidget>

class QLabel;

namespace chatter {

class NoticeBar;
class TapJobs;

/// A row of buttons, with the name of the file.
class TapFiles : public QWidget {
public:
    TapFiles(TapJobs& jobs, NoticeBar& notices);

    /// In place of the present test and the kept ones.
    void open(const QString& file);
    /// These ask if something would be lost. False if the user would rather go on with it.
    [[nodiscard]] bool mayDiscardTest();
    [[nodiscard]] bool mayDiscardAll();

    /// For the next start: what is open, unless the user has just chosen to discard it.
    void rememberOpen();
    void reopenLast();

private:
    [[nodiscard]] bool mayDiscard(const QString& text);
    bool save();

    TapJobs& jobs_;
    NoticeBar& notices_;
    QLabel* name_;
    bool discarded_ = false;
};

} // namespace chatter
