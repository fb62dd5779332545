// Lets any pane of a workspace fill it.
#pragma once

#include <QPointer>
#include <QTimer>
#include <QWidget>

class QToolButton;

namespace chatter {

/// A plot is a pane by itself, unless it lies in a widget that is marked as one.
inline QWidget* asPane(QWidget* widget) {
    widget->setProperty("pane", true);
    return widget;
}

/// It stays in view beside a pane that fills the workspace, as the workspace's own bars do.
inline QWidget* keptInView(QWidget* widget) {
    widget->setProperty("keptInView", true);
    return widget;
}

class PaneFiller : public QObject {
public:
    explicit PaneFiller(QWidget& workspace);

    /// From now on each shows a button for it while the mouse is over it.
    void adoptPanes();
    /// With the pane under the mouse, or else the one that has the keys, or else the largest.
    void toggle();
    /// False if no pane fills the workspace.
    bool restore();

private:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void toggle(QWidget& pane);
    void offerOn(QWidget& pane);
    /// The pane may move or go from under its button.
    void followPane();

    QWidget& workspace_;
    QToolButton* button_ = nullptr;
    QList<QPointer<QWidget>> panes_;
    QPointer<QWidget> offered_;
    QPointer<QWidget> filling_;
    QList<QPointer<QWidget>> hidden_;
    QTimer following_;
};

} // namespace chatter
