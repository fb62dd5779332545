// The links beneath a tool's dimensions: to predict its modes, and to take or drop what refines them.
#pragma once

#include "core/process/setup.h"

#include <QWidget>

#include <functional>
#include <optional>

class QToolButton;

namespace chatter {

class PredictionLinks : public QWidget {
    Q_OBJECT

public:
    /// The setup with a spindle that was tapped for another, if there is one.
    using SpindleOffer = std::function<std::optional<Setup>(const Setup&)>;

    explicit PredictionLinks(SpindleOffer offer);

    void follow(const Setup& setup);
    /// Only then does it offer to predict in place of the user's own modes.
    void showOptional(bool shown);

Q_SIGNALS:
    void edited(const chatter::Setup& setup, const QString& what);
    /// After `edited`. The stick-out may be a guess.
    void predicted();

private:
    void predict();
    void showLinks();

    Setup setup_;
    SpindleOffer offer_;
    std::optional<Setup> offered_;
    bool showsOptional_ = false;
    QToolButton* predict_;
    QToolButton* takeSpindle_;
    QToolButton* dropSpindle_;
    QToolButton* dropRing_;
};

} // namespace chatter
