// The commands that read and write files. The store's thread does that.
#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/shop/shop_link.h"
#include "app/gui/workspaces/tools/shop_commands.h"
#include "core/formats/output_file.h"
#include "core/setup_file/setup_file.h"
#include "core/shop/shop_import.h"
#include "core/tool_lists/tool_list.h"
#include "widgets/controls/notice_bar.h"

#include <QAction>
#include <QFileInfo>
#include <QMessageBox>

namespace chatter {
namespace {

QString importSummary(const ImportResult& result, const QString& material) {
    QStringList parts{
        QObject::tr("Tools added: %1. Updated: %2.").arg(result.added.size()).arg(result.updated.size())};
    if (!result.added.empty()) {
        parts << QObject::tr("The new ones are set to cut %1.").arg(material);
    }
    if (result.incomplete > 0) {
        parts << QObject::tr("Still lacking flutes or a stick-out, which the file does not give: %1.")
                     .arg(result.incomplete);
    }
    return parts.join(u' ');
}

void showImportNotes(QWidget* window, const std::vector<std::string>& notes) {
    QStringList lines;
    std::ranges::transform(notes, std::back_inserter(lines), &QString::fromStdString);
    constexpr qsizetype shown = 8;
    auto* box = new QMessageBox(QMessageBox::Information, QObject::tr("Notes on the import"),
                                lines.mid(0, shown).join(u'\n'), QMessageBox::Ok, window);
    box->setTextFormat(Qt::PlainText);
    if (lines.size() > shown) {
        box->setDetailedText(lines.join(u'\n'));
    }
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
}

/// Nothing if the user cancels.
std::optional<double> askUnitOfList(QWidget* window, const QString& name, bool inches) {
    QMessageBox box(QMessageBox::Question, QObject::tr("Unit of the list"),
                    QObject::tr("%1 does not say in which unit its lengths are.").arg(name),
                    QMessageBox::Cancel, window);
    box.setTextFormat(Qt::PlainText);
    QPushButton* imperial = box.addButton(QObject::tr("&Inches"), QMessageBox::AcceptRole);
    QPushButton* metric = box.addButton(QObject::tr("&Millimetres"), QMessageBox::AcceptRole);
    box.setDefaultButton(inches ? imperial : metric);
    box.exec();
    if (box.clickedButton() != imperial && box.clickedButton() != metric) {
        return std::nullopt;
    }
    return box.clickedButton() == imperial ? inch : millimetre;
}

} // namespace

void ShopCommands::importFile(QString file) {
    if (bench_.shop.machine() == nullptr) {
        addMachine([this, file] { importFile(file); });
        return;
    }
    if (file.isEmpty()) {
        file = QFileDialog::getOpenFileName(
            window_, tr("Import tools"), {},
            tr("Tool lists and setups (*.csv *.xlsx *.txt *.tbl *.json *.tools *.toml);;All files (*)"));
    }
    if (file.isEmpty()) {
        return;
    }
    if (file.endsWith(u".toml", Qt::CaseInsensitive)) {
        importSetupFile(file);
        return;
    }
    const bool inches = bench_.inches.isChecked();
    bench_.shop.jobs().read([this, file, inches](Shop& /*shop*/) -> ShopJobs::Delivery {
        const bool asks = readToolList(file.toStdString(), millimetre).unitAssumed;
        return [this, file, inches, asks] {
            if (const auto unit =
                    asks ? askUnitOfList(window_, QFileInfo(file).fileName(), inches) : millimetre) {
                importList(file, *unit);
            }
        };
    });
}

void ShopCommands::importList(const QString& file, double unit) {
    const ShopMachine* machine = bench_.shop.machine();
    if (machine == nullptr) {
        return;
    }
    const auto result = std::make_shared<ImportResult>();
    const Material material = lastMaterial();
    const auto change = [file, unit, id = machine->id, material, result](Shop& shop,
                                                                         ShopEdits::Reversal& reversal) {
        const ToolList list = readToolList(file.toStdString(), unit);
        *result = importTools(shop, id, list.tools, material);
        result->notes.insert(result->notes.begin(), list.notes.begin(), list.notes.end());
        const ShopEdits::Reversal adding = ShopEdits::reversalOfAdding(ShopPart::Tool, result->added);
        const auto putAll = [](Shop& own, const std::vector<ShopTool>& tools) {
            for (const ShopTool& tool : tools) {
                own.put(tool);
            }
        };
        // In the order that frees each T number before it is taken.
        reversal.undo = [adding, putAll, tools = result->replaced](Shop& own) {
            adding.undo(own);
            putAll(own, tools);
            return ShopId{0};
        };
        reversal.redo = [adding, putAll, tools = result->updated](Shop& own) {
            putAll(own, tools);
            return adding.redo(own);
        };
        return result->added.empty() ? 0 : result->added.front();
    };
    edits_.make(tr("import the tools"), change, [this, result, material] {
        bench_.notices.tell(importSummary(*result, QString::fromStdString(material.name)));
        if (!result->notes.empty()) {
            showImportNotes(window_, result->notes);
        }
    });
}

void ShopCommands::importSetupFile(const QString& file) {
    const ShopMachine& machine = *bench_.shop.machine();
    const auto change = [file, id = machine.id, number = nextNumber()](Shop& shop,
                                                                       ShopEdits::Reversal& reversal) {
        const ShopId tool = importSetup(shop, id, loadNotedSetup(file.toStdString()), number);
        reversal = ShopEdits::reversalOfAdding(ShopPart::Tool, {tool});
        return tool;
    };
    edits_.make(tr("import the setup"), change, [this, name = QString::fromStdString(machine.name)] {
        bench_.notices.tell(
            tr("The setup is now a tool, with its cuts. The limits that hold are those of %1.").arg(name));
    });
}

void ShopCommands::exportTools() {
    if (bench_.shop.machine() == nullptr) {
        return;
    }
    const ShopMachine machine = *bench_.shop.machine();
    const QString file =
        askFileToSave(window_, tr("Export the tools"), tr("Tables (*.csv)"), QStringLiteral("csv"),
                      fileNameFor(QString::fromStdString(machine.name)) + QStringLiteral("-tools.csv"));
    if (file.isEmpty()) {
        return;
    }
    const bool inches = bench_.inches.isChecked();
    bench_.shop.jobs().read([this, file, id = machine.id, inches](Shop& shop) -> ShopJobs::Delivery {
        refuseToReplace(shop, file.toStdString());
        OutputFile output(file.toStdString());
        output.write(toolListCsv(entriesOf(shop, id), inches));
        output.commit();
        return [this, file] { bench_.notices.tell(tr("The tools are saved as %1").arg(file)); };
    });
}

void ShopCommands::exportSetup() {
    const std::shared_ptr<const ChosenTool> chosen = bench_.shop.chosen();
    if (!chosen || !chosen->setup) {
        return;
    }
    const QString file = askFileToSave(
        window_, tr("Export the tool as a setup"), tr("Setups (*.toml)"), QStringLiteral("toml"),
        fileNameFor(QString::fromStdString(chosen->title())) + QStringLiteral(".toml"));
    if (!file.isEmpty()) {
        bench_.shop.jobs().read([this, file, chosen](Shop& shop) -> ShopJobs::Delivery {
            refuseToReplace(shop, file.toStdString());
            saveSetup(*chosen->setup, file.toStdString(), {.cuts = chosen->cuts()});
            return [this, file] { bench_.notices.tell(tr("The setup is saved as %1").arg(file)); };
        });
    }
}

void ShopCommands::chooseShopFile() {
    // Nothing is replaced: a file that exists is opened, and a new name begins an empty shop.
    QFileDialog dialog(window_, tr("Use a shop file, or name a new one"),
                       QString::fromStdString(bench_.shop.jobs().file().parent_path().string()),
                       tr("Shops (*.sqlite);;All files (*)"));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setOption(QFileDialog::DontConfirmOverwrite);
    dialog.setLabelText(QFileDialog::Accept, tr("Use"));
    dialog.setDefaultSuffix(QStringLiteral("sqlite"));
    if (dialog.exec() == QDialog::Accepted) {
        edits_.history().clear();
        bench_.shop.openFile(dialog.selectedFiles().constFirst());
    }
}

} // namespace chatter
