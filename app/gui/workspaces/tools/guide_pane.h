// Find the best cut: one test cut at a time. It says what to cut, listens, and asks the user to confirm.
#pragma once

#include "app/gui/workspaces/base/workbench.h"
#include "core/process/setup.h"

#include <QWidget>

#include <deque>

class QBoxLayout;
class QLabel;
class QPushButton;

namespace chatter {

class ToolChart;
class ValueField;
struct ChosenTool;
struct Reading;

class GuidePane : public QWidget {
    Q_OBJECT

public:
    GuidePane(const Workbench& bench, const ToolChart& chart);

    /// Asks for a block, and writes G-code whose passes the guide then follows.
    void writeProgram();

    [[nodiscard]] bool listening() const { return listening_; }

Q_SIGNALS:
    /// After it has started a source, which brings Live into view.
    void wantsView();
    void cardWanted();

private:
    enum class Step { Waiting, Proposing, Listening, Confirming };

    void addCutRow(QBoxLayout& column);
    void addButtons(QBoxLayout& column);
    void followRun();
    void takeLesson();
    void takeTyped(ValueField& field, double OperatingPoint::* member, const std::vector<double>& values);
    void listen();
    void arm();
    void hear(const Reading& reading);
    void conclude();
    [[nodiscard]] QPushButton* buttonFor(Outcome outcome) const;
    void keep(Outcome outcome);
    void stopListening();
    void showStep();
    void showControls(bool cuts);
    [[nodiscard]] QString stepText() const;
    [[nodiscard]] QString progressText() const;

    const Workbench bench_;
    const ToolChart& chart_;
    std::shared_ptr<const ChosenTool> tool_;
    Step step_ = Step::Waiting;
    std::optional<OperatingPoint> point_; ///< nothing if no test is worth making
    std::deque<OperatingPoint> passes_;   ///< of a program that was written, yet to be made
    bool listening_ = false;              ///< it holds Live's cuts back, also between two test cuts
    bool startedSensor_ = false;
    bool awaitingSensor_ = false;
    QString hearing_;
    std::optional<Observation> heard_;

    QLabel* heading_;
    QWidget* cutRow_;
    ValueField* speed_;
    ValueField* depth_;
    QLabel* depthCaption_ = nullptr;
    QLabel* program_;
    QLabel* text_;
    QLabel* progress_;
    QBoxLayout* buttons_ = nullptr;
    QPushButton* listen_ = nullptr;
    QPushButton* stable_ = nullptr;
    QPushButton* chatter_ = nullptr;
    QPushButton* verge_ = nullptr;
    QPushButton* again_ = nullptr;
    QPushButton* stop_ = nullptr;
    QPushButton* write_ = nullptr;
    QPushButton* card_ = nullptr;
};

} // namespace chatter
