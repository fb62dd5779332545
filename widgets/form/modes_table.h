// A setup's modes as a table, with sliders for the one that has the keys, and its measured responses.
#pragma once

#include "core/process/parameters.h"

#include <QWidget>

class QGridLayout;
class QLabel;
class QPushButton;
class QToolButton;
class QVBoxLayout;

namespace chatter {

class ParameterRow;

/// It is built for one number of modes and one set of responses. The form fills and follows its rows.
class ModesTable : public QWidget {
    Q_OBJECT

public:
    /// `plot` stands between the table and the sliders.
    ModesTable(const Setup& setup, bool inches, QWidget* plot);

    [[nodiscard]] const std::vector<ParameterRow*>& rows() const { return rows_; }
    /// Of the chosen mode: its body, its mass and where it comes from.
    void showOptional(bool shown);
    void follow(const Setup& setup);

Q_SIGNALS:
    void edited(const chatter::Setup& setup, const QString& what);

private:
    void addRemark(QVBoxLayout& column);
    void addHeadings(QGridLayout& grid, bool inches);
    void addMode(QGridLayout& grid, std::size_t index, bool inches);
    void addResponse(QVBoxLayout& column, std::size_t index);
    void addChosen(QVBoxLayout& column, bool inches);
    void choose(std::size_t index);
    void showProblem();
    /// Removes this mode, or with none adds one.
    void changeModes(std::optional<std::size_t> removed, const QString& what);

    Setup setup_;
    bool inches_;
    std::vector<ParameterRow*> rows_;
    std::vector<ParameterRow*> sliders_;
    std::vector<QWidget*> optional_; ///< for each mode
    std::vector<QLabel*> bases_;
    std::size_t chosen_ = 0;
    bool showsOptional_ = false;
    QLabel* remark_;
    QToolButton* copy_;
    QToolButton* drop_;
    QToolButton* adopt_;
    QLabel* problem_;
    QLabel* chosenName_;
};

} // namespace chatter
