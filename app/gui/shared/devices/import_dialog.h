// Shows the first rows of a table, and lets the user say what each column is.
#pragma once

#include "core/formats/text/table_preview.h"
#include "core/jobs/runner/job_runner.h"

#include <QDialog>

class QComboBox;
class QLabel;
class QTableWidget;

namespace chatter {

class NoticeBar;
class NumberField;

/// The choice goes into the column memory, from where every opening of such a file takes it.
class ImportDialog : public QDialog {
    Q_OBJECT

public:
    /// Shows itself, calls `open` if the user accepts, and deletes itself.
    ImportDialog(const QString& file, std::function<void()> open, QWidget* parent);

    void accept() override;

private:
    void showTables(std::vector<TablePreview> tables);
    void showSheet();
    void addColumn(int column, const PlannedColumn& planned);
    void check();
    [[nodiscard]] const TablePreview& shownTable() const;
    [[nodiscard]] ColumnPlan plan() const;

    std::vector<TablePreview> tables_;
    QComboBox* sheets_;
    QTableWidget* grid_;
    NumberField* rate_;
    QLabel* hint_;
    QPushButton* open_;
    QPushButton* forget_;
    JobRunner reading_;
};

/// Adds a button for the dialog to what the bar shows, if the file is a table.
void offerColumns(NoticeBar& notices, const QString& file, std::function<void()> open);

} // namespace chatter
