// One page of the window. It tells the window what it needs by signals, and the window never looks inside.
#pragma once

#include "app/gui/workspaces/base/workbench.h"

#include <QWidget>

#include <optional>

class QUndoStack;

namespace chatter {

class PaneFiller;
class Plot;
struct CutConditions;

/// Unless it says otherwise, a workspace shows the setup, opens no file and may always close.
class Workspace : public QWidget {
    Q_OBJECT

public:
    /// How good a right it has to a file. The best one opens it.
    enum class Claim {
        None,
        Fallback,
        Usual,  ///< such files come here, unless the user is at work on files elsewhere
        InView, ///< the user is at work here
        Own,    ///< no other can show it
    };

    explicit Workspace(const Workbench& bench);

    [[nodiscard]] const Workbench& bench() const { return bench_; }

    // For the window, while it is in view.
    [[nodiscard]] virtual QString title() const;
    /// Nothing if what it shows is never saved.
    [[nodiscard]] virtual std::optional<bool> modified() const;
    /// For the status bar, in place of the live source's description. Empty for none.
    [[nodiscard]] virtual QString status() const { return {}; }
    /// If so, the setup is made the chosen tool's as it comes into view.
    [[nodiscard]] virtual bool showsSetup() const { return true; }
    [[nodiscard]] virtual QUndoStack& history();
    /// Its own, for the menu bar. Null for none.
    [[nodiscard]] virtual QMenu* menu() { return nullptr; }
    [[nodiscard]] QList<Plot*> plots() const;

    [[nodiscard]] virtual Claim claim(const QString& /*file*/, bool /*inView*/) const { return Claim::None; }
    /// It has claimed the first of them. `given` is what the command line says of its cut.
    virtual void open(const QStringList& /*files*/, const CutConditions& /*given*/) {}

    /// Asks the user, if anything would be lost.
    [[nodiscard]] virtual bool mayClose() { return true; }

    /// The pane that has the keys or the mouse fills the workspace, or ceases to.
    void fillWithPane();

    /// Lets its plots be exported and fill it, and lays its named splitters and tabs out as saveState() found
    /// them.
    void adoptPanes();
    /// As the window closes.
    virtual void saveState();

Q_SIGNALS:
    void showRequested();
    /// Or modified() or status().
    void titleChanged();

protected:
    virtual void exportFigure(Plot& plot);
    void keyPressEvent(QKeyEvent* event) override;

    /// For a file that it does not judge itself.
    void giveToLiveRun(const CutConditions& given) const;

    const Workbench bench_;

private:
    PaneFiller* filler_;
};

} // namespace chatter
