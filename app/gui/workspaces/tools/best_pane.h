// What the card says, on the screen: the cuts to program, the speeds to avoid, and what they rest on.
#pragma once

#include <QWidget>

#include <functional>

class QLabel;
class QPushButton;
class QTreeWidget;

namespace chatter {

class ToolChart;

class BestPane : public QWidget {
public:
    /// `findBest` brings up the guide.
    BestPane(const ToolChart& chart, const std::function<void()>& findBest);

private:
    void showLesson();

    const ToolChart& chart_;
    QTreeWidget* table_;
    QLabel* words_;
    QPushButton* find_ = nullptr;
};

} // namespace chatter
