#include "app/gui/workspaces/tools/shop_commands.h"

#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/shop/shop_link.h"
#include "app/gui/shared/state/live_run.h"
#include "app/gui/workspaces/tools/machine_editor.h"
#include "app/gui/workspaces/tools/tool_editor.h"
#include "widgets/controls/notice_bar.h"

#include <QMenu>
#include <QPointer>
#include <QSettings>

namespace chatter {
namespace {

constexpr QLatin1String lastMaterialKey("shop/material");

/// For a dialog that the user may have closed meanwhile.
ShopJobs::Failed problemIn(EntryDialog& dialog, NoticeBar& notices) {
    return [open = QPointer(&dialog), &notices](const Message& cause) {
        open ? open->showProblem(inWords(cause)) : notices.report(cause);
    };
}

} // namespace

ShopCommands::ShopCommands(const Workbench& bench, ShopEdits& edits, QWidget* window)
    : bench_(bench), edits_(edits), window_(window) {}

void ShopCommands::addMachine(const std::function<void()>& then) {
    openMachineEditor({}, then);
}

void ShopCommands::editMachine() {
    if (const ShopMachine* machine = bench_.shop.machine()) {
        openMachineEditor(*machine, {});
    }
}

void ShopCommands::openMachineEditor(const ShopMachine& machine, const std::function<void()>& then) {
    const auto store = [this, then](MachineEditor& editor, const ShopMachine& entered) {
        const auto done = [this, then, open = QPointer(&editor)](ShopId id) {
            bench_.shop.showMachine(id);
            if (open) {
                open->accept();
            }
            if (then) {
                then();
            }
        };
        edits_.putMachine(entered, done, problemIn(editor, bench_.notices));
    };
    (new MachineEditor(machine, bench_.inches.isChecked(), bench_.liveRun.machine().address(), store,
                       window_))
        ->open();
}

void ShopCommands::deleteMachine() {
    if (const ShopMachine* machine = bench_.shop.machine()) {
        const QString text = tr("%1 is deleted, with its tools.").arg(QString::fromStdString(machine->name));
        edits_.remove(ShopPart::Machine, {machine->id}, [this, text] { offerUndo(text); });
    }
}

void ShopCommands::addTool() {
    const ShopMachine* machine = bench_.shop.machine();
    if (machine == nullptr) {
        addMachine([this] { addTool(); });
        return;
    }
    ShopTool tool;
    tool.machine = machine->id;
    tool.entry.number = nextNumber();
    tool.entry.kind = machine->isLathe() ? ToolKind::TurningTool : ToolKind::EndMill;
    tool.workMaterial = lastMaterial().name;
    openToolEditor(tool);
}

void ShopCommands::copyTool() {
    if (const auto& chosen = bench_.shop.chosen()) {
        ShopTool tool = chosen->tool;
        tool.id = 0;
        tool.entry.number = nextNumber();
        tool.details.reset();
        openToolEditor(tool);
    }
}

void ShopCommands::editTool() {
    if (const auto& chosen = bench_.shop.chosen()) {
        openToolEditor(chosen->tool);
    }
}

void ShopCommands::openToolEditor(const ShopTool& tool) {
    const auto store = [this](ToolEditor& editor, const ShopTool& entered, const Material& material) {
        QSettings().setValue(lastMaterialKey, QString::fromStdString(material.name));
        const auto done = [this, open = QPointer(&editor)] {
            if (open) {
                open->stored(nextNumber());
            }
        };
        edits_.putTool(entered, material, done, problemIn(editor, bench_.notices));
    };
    const ShopMachine* machine = bench_.shop.catalogue().machine(tool.machine);
    (new ToolEditor(tool, machine != nullptr && machine->isLathe(), bench_.shop.materials(),
                    bench_.inches.isChecked(), store, window_))
        ->open();
}

void ShopCommands::deleteTool() {
    if (const auto& chosen = bench_.shop.chosen()) {
        const QString text = tr("%1 is deleted, with its cuts.").arg(QString::fromStdString(chosen->title()));
        edits_.remove(ShopPart::Tool, {chosen->tool.id}, [this, text] { offerUndo(text); });
    }
}

void ShopCommands::offerUndo(const QString& text) {
    bench_.notices.dismiss();
    bench_.notices.tell(text);
    const auto withdraw = [this, text] {
        if (bench_.notices.text() == text) {
            bench_.notices.dismiss();
        }
    };
    connect(&edits_.history(), &QUndoStack::indexChanged, this, withdraw, Qt::SingleShotConnection);
    bench_.notices.offer(tr("Undo"), [this, index = edits_.history().index()] {
        if (edits_.history().index() == index) {
            edits_.history().undo();
        }
    });
}

void ShopCommands::listDeleted(QMenu& menu) {
    bench_.shop.jobs().read([this, &menu](Shop& shop) -> ShopJobs::Delivery {
        constexpr std::size_t mostListed = 25;
        std::vector<DeletedItem> items = shop.deleted();
        items.resize(std::min(items.size(), mostListed));
        return [this, &menu, items] {
            menu.clear();
            menu.setEnabled(!items.empty());
            for (const DeletedItem& item : items) {
                menu.addAction(literalLabel(QString::fromStdString(item.name)), this,
                               [this, item] { edits_.restore(item.part, item.id); });
            }
        };
    });
}

int ShopCommands::nextNumber() const {
    const ShopMachine* machine = bench_.shop.machine();
    int highest = 0;
    for (const ToolRow& row : bench_.shop.catalogue().tools) {
        highest = machine != nullptr && row.machine == machine->id ? std::max(highest, row.number.value_or(0))
                                                                   : highest;
    }
    return std::min(highest + 1, maxToolNumber);
}

Material ShopCommands::lastMaterial() const {
    const std::vector<Material> materials = bench_.shop.materials();
    const QString name = QSettings().value(lastMaterialKey, QStringLiteral("Aluminium 6061-T6")).toString();
    const auto found = std::ranges::find(materials, name.toStdString(), &Material::name);
    return found != materials.end() ? *found : materials.front();
}

} // namespace chatter
