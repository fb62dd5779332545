#include "app/gui/shared/state/setup_document.h"

#include "core/setup_file/examples.h"
#include "core/setup_file/setup_file.h"

#include <QFileInfo>

#include <algorithm>

namespace chatter {

class SetupDocument::Edit : public QUndoCommand {
public:
    Edit(SetupDocument& document, Setup after, const QString& what, int gesture)
        : QUndoCommand(what),
          document_(document),
          before_(document.setup_),
          after_(std::move(after)),
          gesture_(gesture) {}

    void undo() override { show(before_); }
    void redo() override { show(after_); }
    [[nodiscard]] int id() const override { return gesture_ == 0 ? -1 : gesture_; }
    bool mergeWith(const QUndoCommand* next) override {
        after_ = static_cast<const Edit*>(next)->after_;
        return true;
    }

private:
    void show(const Setup& setup) {
        document_.setup_ = setup;
        Q_EMIT document_.edited();
    }

    SetupDocument& document_;
    Setup before_;
    Setup after_;
    int gesture_;
};

SetupDocument::SetupDocument() {
    openExample("milling-demo");
}

SetupDocument::~SetupDocument() {
    // The stack signals as it empties itself, when those who listen may be half gone.
    history_.blockSignals(true);
}

void SetupDocument::open(const QString& file) {
    const QFileInfo place(file);
    replace(loadSetup(place.filesystemAbsoluteFilePath()), place.absoluteFilePath());
}

void SetupDocument::openExample(std::string_view name) {
    const auto examples = exampleSetups();
    const auto example = std::ranges::find(examples, name, &ExampleSetup::name);
    const std::string origin(name);
    // A file of the same name in the working folder must not take an example's place.
    replace(example == examples.end() ? loadSetup(origin) : parseSetup(example->text, origin), {});
}

void SetupDocument::save(const QString& file) {
    const QFileInfo place(file);
    saveSetup(setup_, place.filesystemAbsoluteFilePath());
    file_ = place.absoluteFilePath();
    history_.setClean();
}

void SetupDocument::edit(Setup setup, const QString& what, int gesture) {
    history_.push(new Edit(*this, std::move(setup), what, gesture));
}

void SetupDocument::replace(Setup setup, const QString& file) {
    setup_ = std::move(setup);
    file_ = file;
    history_.clear();
    Q_EMIT replaced();
}

} // namespace chatter
