#include "app/gui/shared/state/setup_document.h"

#include "app/gui/shared/state/view_memory.h"
#include "core/setup_file/setup_file.h"

#include <QFileInfo>

namespace chatter {

class SetupDocument::Edit : public QUndoCommand {
public:
    Edit(SetupDocument& document, Setup setup, Cuts cuts, const QString& what, int gesture)
        : QUndoCommand(what),
          document_(document),
          before_(document.setup_, document.cuts_),
          after_(std::move(setup), std::move(cuts)),
          gesture_(gesture) {}

    void undo() override { show(before_); }
    void redo() override { show(after_); }
    [[nodiscard]] int id() const override { return gesture_ == 0 ? -1 : gesture_; }
    bool mergeWith(const QUndoCommand* next) override {
        after_ = static_cast<const Edit*>(next)->after_;
        return true;
    }

private:
    using State = std::pair<Setup, Cuts>;

    void show(const State& state) {
        const bool otherCuts = std::exchange(document_.cuts_, state.second) != state.second;
        if (std::exchange(document_.setup_, state.first) != state.first || !otherCuts) {
            Q_EMIT document_.edited();
        }
        if (otherCuts) {
            Q_EMIT document_.cutsEdited();
        }
    }

    SetupDocument& document_;
    State before_;
    State after_;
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
    replace(loadNotedSetup(place.filesystemAbsoluteFilePath()), place.absoluteFilePath(), {});
}

void SetupDocument::openExample(std::string_view name) {
    replace(loadExample(name), {}, QString::fromUtf8(name));
}

void SetupDocument::save(const QString& file) {
    const QFileInfo place(file);
    saveSetup(setup_, place.filesystemAbsoluteFilePath(), {*cuts_, view_});
    file_ = place.absoluteFilePath();
    example_.clear();
    tool_ = 0;
    savedView_ = view_;
    history_.setClean();
    rememberView();
}

void SetupDocument::openTool(std::int64_t tool, NotedSetup composed) {
    replace(std::move(composed), {}, {}, tool);
}

void SetupDocument::takeStoredCuts(std::vector<Observation> cuts) {
    if (cuts != *cuts_) {
        cuts_ = std::make_shared<const std::vector<Observation>>(std::move(cuts));
        history_.clear();
        Q_EMIT cutsEdited();
    }
}

void SetupDocument::saveToTool() {
    storeTool_();
    history_.setClean();
    rememberView();
}

QString SetupDocument::viewKey() const {
    return tool_ != 0 ? QStringLiteral("tool %1 %2").arg(tool_).arg(title()) : file_ + example_;
}

void SetupDocument::rememberView() const {
    if (!modified() && cuts_) {
        keepView(viewKey(), savedView_, view_);
    }
}

void SetupDocument::edit(Setup setup, const QString& what, int gesture) {
    history_.push(new Edit(*this, std::move(setup), cuts_, what, gesture));
}

void SetupDocument::edit(Setup setup, std::vector<Observation> cuts, const QString& what) {
    const Cuts kept =
        cuts == *cuts_ ? cuts_ : std::make_shared<const std::vector<Observation>>(std::move(cuts));
    history_.push(new Edit(*this, std::move(setup), kept, what, 0));
}

void SetupDocument::replace(NotedSetup loaded, const QString& file, const QString& example,
                            std::int64_t tool) {
    rememberView();
    setup_ = std::move(loaded.setup);
    cuts_ = std::make_shared<const std::vector<Observation>>(std::move(loaded.notes.cuts));
    file_ = file;
    example_ = example;
    tool_ = tool;
    savedView_ = loaded.notes.view;
    view_ = keptView(viewKey(), savedView_);
    untaken_.clear();
    history_.clear();
    Q_EMIT replaced();
}

} // namespace chatter
