// The one setup that all workspaces share, with its file and its history of changes.
#pragma once

#include "core/process/setup.h"

#include <QUndoStack>

namespace chatter {

class SetupDocument : public QObject {
    Q_OBJECT

public:
    /// Begins with an example.
    SetupDocument();
    ~SetupDocument() override;

    [[nodiscard]] const Setup& setup() const { return setup_; }
    [[nodiscard]] QString title() const { return QString::fromStdString(setup_.name); }
    /// Empty for an example that has not been saved.
    [[nodiscard]] const QString& file() const { return file_; }
    [[nodiscard]] bool modified() const { return !history_.isClean(); }
    [[nodiscard]] QUndoStack& history() { return history_; }

    /// These three throw Error and then change nothing.
    void open(const QString& file);
    void openExample(std::string_view name);
    void save(const QString& file);

    /// Successive edits with the same `gesture`, if it is not 0, are undone as one.
    void edit(Setup setup, const QString& what, int gesture = 0);

Q_SIGNALS:
    /// By an edit, an undo or a redo.
    void edited();
    /// By another setup.
    void replaced();

private:
    class Edit;

    void replace(Setup setup, const QString& file);

    Setup setup_;
    QString file_;
    QUndoStack history_;
};

} // namespace chatter
