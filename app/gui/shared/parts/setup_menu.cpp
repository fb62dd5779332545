#include "app/gui/shared/parts/setup_menu.h"

#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/recent_menu.h"
#include "app/gui/shared/state/setup_document.h"
#include "core/base/error.h"
#include "core/process/process_kind.h"
#include "core/setup_file/examples.h"
#include "core/setup_file/setup_file.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/form/value_field.h"
#include "widgets/look/label_text.h"

#include <QFileDialog>
#include <QMessageBox>
#include <QSettings>

#include <map>

namespace chatter {
namespace {

constexpr QLatin1String lastSetupKey("window/setup");
constexpr QLatin1String lastExampleKey("window/example");

QString setupFilter() {
    return QObject::tr("Setups (*.toml);;All files (*)");
}

} // namespace

SetupMenu::SetupMenu(SetupDocument& document, NoticeBar& notices, QWidget* window)
    : QMenu(window),
      document_(document),
      notices_(notices),
      recent_(new RecentMenu(
          tr("Recen&t setups"), QStringLiteral("recentSetups"), [this](const QString& file) { open(file); },
          this)) {
    addAction(tr("Open set&up…"), Qt::CTRL | Qt::SHIFT | Qt::Key_O, this, &SetupMenu::chooseFile);
    addMenu(recent_);
    listExamples(*addMenu(tr("E&xample setups")));
    addAction(tr("Sa&ve setup"), QKeySequence::Save, this, &SetupMenu::save);
    addAction(tr("Save setu&p as…"), Qt::CTRL | Qt::SHIFT | Qt::Key_S, this, &SetupMenu::saveAs);
}

void SetupMenu::listExamples(QMenu& menu) {
    std::map<const ProcessKind*, QMenu*> groups;
    for (const ProcessKind* kind : processKinds()) {
        groups[kind] = menu.addMenu(tr(std::string(kind->menu).c_str()));
    }
    for (const ExampleSetup& example : exampleSetups()) {
        const Setup setup = parseSetup(example.text, std::string(example.name));
        groups.at(&setup.process.kind())
            ->addAction(literalLabel(QString::fromStdString(setup.name)), this,
                        [this, name = example.name] { openExample(name); });
    }
}

void SetupMenu::open(const QString& file) {
    if (mayDiscard() && attempt([&] { document_.open(file); })) {
        recent_->remember(document_.file());
    }
}

bool SetupMenu::openExample(std::string_view name) {
    return mayDiscard() && attempt([&] { document_.openExample(name); });
}

void SetupMenu::rememberOpen() const {
    QSettings settings;
    settings.setValue(lastSetupKey, document_.file());
    settings.setValue(lastExampleKey, document_.example());
    document_.rememberView();
}

void SetupMenu::reopenLast() {
    const QSettings settings;
    if (const QString file = settings.value(lastSetupKey).toString(); !file.isEmpty()) {
        if (!QFileInfo::exists(file)) {
            notices_.tell(
                tr("The setup that was open last, %1, is no longer there. An example stands in its place.")
                    .arg(file));
        } else {
            attempt([&] { document_.open(file); });
        }
    } else if (const QString example = settings.value(lastExampleKey).toString(); !example.isEmpty()) {
        attempt([&] { document_.openExample(example.toStdString()); });
    }
}

bool SetupMenu::mayDiscard() {
    finishTyping();
    if (!document_.modified() && document_.untaken().isEmpty()) {
        return true;
    }
    QMessageBox question(QMessageBox::Question, tr("Unsaved setup"),
                         tr("Save the changes to “%1”?").arg(document_.title()),
                         QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, parentWidget());
    if (!document_.untaken().isEmpty()) {
        question.setText(tr("%1\n\nAn entry in the form is not taken, and would not be saved. %2")
                             .arg(question.text(), document_.untaken()));
    }
    question.setTextFormat(Qt::PlainText);
    const int answer = question.exec();
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save());
}

void SetupMenu::chooseFile() {
    const QString file = QFileDialog::getOpenFileName(parentWidget(), tr("Open setup"),
                                                      recent_->files().value(0), setupFilter());
    if (!file.isEmpty()) {
        open(file);
    }
}

bool SetupMenu::save() {
    if (document_.tool() != 0) {
        finishTyping();
        return attempt([&] { document_.saveToTool(); });
    }
    return document_.file().isEmpty() ? saveAs() : saveTo(document_.file());
}

bool SetupMenu::saveAs() {
    finishTyping();
    const QString proposed = document_.file().isEmpty()
                                 ? fileNameFor(document_.title()) + QStringLiteral(".toml")
                                 : document_.file();
    const QString file =
        askFileToSave(parentWidget(), tr("Save setup"), setupFilter(), QStringLiteral("toml"), proposed);
    return !file.isEmpty() && saveTo(file);
}

bool SetupMenu::saveTo(const QString& file) {
    finishTyping();
    return attempt([&] {
        document_.save(file);
        recent_->remember(document_.file());
        if (!document_.untaken().isEmpty()) {
            failure_ =
                tr("The setup was saved without an entry that is not taken. %1").arg(document_.untaken());
            notices_.tell(failure_);
        }
    });
}

bool SetupMenu::attempt(const std::function<void()>& action) {
    notices_.withdraw(failure_);
    try {
        action();
        return true;
    } catch (const Error& error) {
        failure_ = QString::fromUtf8(error.what());
        notices_.tell(failure_);
        return false;
    }
}

} // namespace chatter
