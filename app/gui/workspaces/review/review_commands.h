// The Review menu, and the two rows of controls that repeat its commands.
#pragma once

#include "app/gui/workspaces/base/workbench.h"
#include "core/session/contents.h"

#include <QKeySequence>
#include <QObject>

class QBoxLayout;
class QLayout;

namespace chatter {

class ComparePane;
class Player;
class ReviewJobs;
class ReviewDetectors;
class ReviewPlots;
class ReviewWorkspace;

class ReviewCommands : public QObject {
public:
    ReviewCommands(ReviewWorkspace& review, const Workbench& bench, ReviewPlots& plots,
                   ReviewDetectors& detectors, const ComparePane& compare, NoticeBar& notices);

    QLayout* createFileRow();
    QLayout* createSelectionRow();
    /// Outside the workspace none is enabled, so that their plain keys stay free.
    void showEnabled();

private:
    using Condition = std::function<bool()>;

    /// Enabled while a session is open and `condition`, if there is one, holds.
    QAction* add(const QString& text, const QKeySequence& key, const std::function<void()>& act,
                 Condition condition = {});
    void addMoves();
    void addMarking();
    void addOutputs(const Workbench& bench, const ComparePane& compare);
    void addSourceLists(QBoxLayout& row);
    /// The nearest that begins after, or before, the selection or else the view.
    [[nodiscard]] const Episode* episode(bool next) const;
    void change(std::vector<Mark> marks, const QString& what);
    void editNote();

    ReviewWorkspace& review_;
    ReviewJobs& jobs_;
    ReviewPlots& plots_;
    ReviewDetectors& detectors_;
    Player* player_;
    std::vector<std::pair<QAction*, Condition>> actions_;
    std::vector<QAction*> moves_; ///< those with a button, as below
    std::vector<QAction*> marking_;
    std::vector<QAction*> outputs_;
    QAction* runAgain_ = nullptr;
};

} // namespace chatter
