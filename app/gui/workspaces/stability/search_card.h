// A search that the user starts, its result in words, and a button that puts it into the setup.
#pragma once

#include "core/jobs/runner/job_runner.h"
#include "core/process/setup.h"

#include <QWidget>

class QLabel;
class QPushButton;

namespace chatter {

class SetupDocument;

/// A result goes when the setup changes.
class SearchCard : public QWidget {
public:
    struct Finding {
        QString text;
        std::optional<Setup> setup; ///< nothing if there is no better one
    };

    /// Runs on another thread, so it owns what it uses. Nothing if it was stopped.
    using Search = std::function<std::optional<Finding>(const std::stop_token&)>;

    struct Words {
        QString title;
        QString hint;
        QString action;
    };

    SearchCard(const Words& words, SetupDocument& document, std::function<Search()> prepare,
               std::function<bool()> inches);

private:
    void start();
    void showFinding(Finding finding);

    std::function<Search()> prepare_;
    QString action_;
    std::optional<Setup> found_;
    QPushButton* start_;
    QPushButton* use_;
    QLabel* result_;
    JobRunner runner_;
};

} // namespace chatter
