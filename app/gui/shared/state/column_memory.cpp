#include "app/gui/shared/state/column_memory.h"

#include "core/base/error.h"
#include "core/formats/sample_rate.h"
#include "core/formats/text/table_preview.h"

#include <QCryptographicHash>
#include <QSettings>

namespace chatter {
namespace {

constexpr QLatin1String tablesGroup("tables");
constexpr QLatin1String columnFormatKey("format");
constexpr QLatin1String columnPlanKey("columns");
constexpr QLatin1String columnRateKey("rate_hz");
constexpr QLatin1String columnSheetKey("sheet");
constexpr int columnFormat = 1;

/// A heading may be long, and may hold any letter.
QString tableGroupOf(const std::string& heading) {
    return tablesGroup + u'/' +
           QString::fromLatin1(
               QCryptographicHash::hash(QByteArray::fromStdString(heading), QCryptographicHash::Sha256)
                   .toHex());
}

std::vector<TablePreview> tablesIfAnyIsRemembered(const std::filesystem::path& file) {
    try {
        return QSettings().childGroups().contains(tablesGroup) ? previewTables(file)
                                                               : std::vector<TablePreview>();
    } catch (const Error&) {
        return {}; // Opening the file tells the cause.
    }
}

} // namespace

std::optional<ColumnChoice> recallColumns(const std::string& heading) {
    QSettings stored;
    stored.beginGroup(tableGroupOf(heading));
    if (stored.value(columnFormatKey).toInt() != columnFormat) {
        return std::nullopt;
    }
    try {
        const double rateHz = stored.value(columnRateKey).toDouble();
        return ColumnChoice{parseColumnPlan(stored.value(columnPlanKey).toString().toStdString()),
                            isUsableRate(rateHz) ? std::optional(rateHz) : std::nullopt,
                            stored.value(columnSheetKey).toString().toStdString()};
    } catch (const UsageError&) {
        return std::nullopt;
    }
}

void rememberColumns(const std::string& heading, const ColumnChoice& choice) {
    QSettings stored;
    stored.beginGroup(tableGroupOf(heading));
    stored.setValue(columnFormatKey, columnFormat);
    stored.setValue(columnPlanKey, QString::fromStdString(columnPlanText(choice.columns)));
    stored.setValue(columnRateKey, choice.rateHz.value_or(0.0));
    stored.setValue(columnSheetKey, QString::fromStdString(choice.sheet));
}

void forgetColumns(const std::string& heading) {
    QSettings().remove(tableGroupOf(heading));
}

ReadOptions withRememberedColumns(const std::filesystem::path& file, ReadOptions options) {
    if (!options.rememberedHeading.empty()) {
        options = {.group = options.group};
    }
    const std::optional<double> givenHz = options.rateHz;
    const bool groupIsGiven = options.group.has_value();
    for (const TablePreview& table :
         options.columns.empty() ? tablesIfAnyIsRemembered(file) : std::vector<TablePreview>()) {
        const std::optional<ColumnChoice> choice = recallColumns(table.heading);
        if (choice && (options.columns.empty() || choice->sheet == table.sheet)) {
            options.rateHz = givenHz ? givenHz : choice->rateHz;
            options.columns = choice->columns;
            options.rememberedHeading = table.heading;
            if (!groupIsGiven && !table.sheet.empty() && choice->sheet == table.sheet) {
                options.group = table.sheet;
            }
        }
    }
    return options;
}

} // namespace chatter
