// The one setup that all workspaces share, with its test cuts, its view, its file and its history of changes.
#pragma once

#include "core/setup_file/setup_notes.h"

#include <QUndoStack>

#include <functional>

namespace chatter {

class SetupDocument : public QObject {
    Q_OBJECT

public:
    /// Begins with an example.
    SetupDocument();
    ~SetupDocument() override;

    [[nodiscard]] const Setup& setup() const { return setup_; }
    [[nodiscard]] const std::vector<Observation>& cuts() const { return *cuts_; }
    [[nodiscard]] QString title() const { return QString::fromStdString(setup_.name); }
    /// Empty for an example that has not been saved.
    [[nodiscard]] const QString& file() const { return file_; }
    /// Empty for a file.
    [[nodiscard]] const QString& example() const { return example_; }
    /// The id of the shop's tool that it was composed of; 0 for a file or an example.
    [[nodiscard]] std::int64_t tool() const { return tool_; }
    [[nodiscard]] bool modified() const { return !history_.isClean(); }
    [[nodiscard]] QUndoStack& history() { return history_; }

    /// It is saved with the setup and remembered beside it, but is no change to it.
    [[nodiscard]] const ChartView& view() const { return view_; }
    void setView(const ChartView& view) { view_ = view; }
    /// For the next time that this file or example is opened, unless it has changes that are not saved.
    void rememberView() const;

    /// Why something that was typed for it is not in it; empty if all is.
    [[nodiscard]] const QString& untaken() const { return untaken_; }
    void setUntaken(const QString& problem) { untaken_ = problem; }

    /// These three throw Error and then change nothing.
    void open(const QString& file);
    void openExample(std::string_view name);
    void save(const QString& file);

    void openTool(std::int64_t tool, NotedSetup composed);
    /// As the shop has them now. It is then unchanged, and earlier changes cannot be undone.
    void takeStoredCuts(std::vector<Observation> cuts);
    /// `store` puts the setup back into the shop, or throws Error.
    void setToolStore(std::function<void()> store) { storeTool_ = std::move(store); }
    void saveToTool();

    /// Successive edits with the same `gesture`, if it is not 0, are undone as one.
    void edit(Setup setup, const QString& what, int gesture = 0);
    void edit(Setup setup, std::vector<Observation> cuts, const QString& what);

Q_SIGNALS:
    /// The setup, by an edit, an undo or a redo.
    void edited();
    void cutsEdited();
    /// By another setup, with its cuts and view.
    void replaced();

private:
    class Edit;
    using Cuts = std::shared_ptr<const std::vector<Observation>>;

    void replace(NotedSetup loaded, const QString& file, const QString& example, std::int64_t tool = 0);
    [[nodiscard]] QString viewKey() const;

    Setup setup_;
    Cuts cuts_;
    ChartView view_;
    ChartView savedView_; ///< as the file has it
    QString file_;
    QString example_;
    std::int64_t tool_ = 0;
    std::function<void()> storeTool_;
    QString untaken_;
    QUndoStack history_;
};

} // namespace chatter
