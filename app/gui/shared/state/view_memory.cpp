#include "app/gui/shared/state/view_memory.h"

#include "core/base/error.h"

#include <QCryptographicHash>
#include <QSettings>

namespace chatter {
namespace {

constexpr int viewFormat = 1;
constexpr QLatin1String viewFormatKey("format");
constexpr QLatin1String savedViewKey("saved");
constexpr QLatin1String seenViewKey("seen");

QString viewGroupOf(const QString& origin) {
    return QStringLiteral("views/") +
           QString::fromLatin1(QCryptographicHash::hash(origin.toUtf8(), QCryptographicHash::Sha1).toHex());
}

QString textOfView(const ChartView& view) {
    return QString::fromStdString(notesText({{}, view}));
}

} // namespace

void keepView(const QString& origin, const ChartView& saved, const ChartView& view) {
    QSettings stored;
    stored.beginGroup(viewGroupOf(origin));
    if (stored.value(viewFormatKey).toInt() > viewFormat) {
        return;
    }
    if (textOfView(view) == textOfView(saved)) {
        stored.remove(QString());
        return;
    }
    stored.setValue(viewFormatKey, viewFormat);
    stored.setValue(savedViewKey, textOfView(saved));
    stored.setValue(seenViewKey, textOfView(view));
}

ChartView keptView(const QString& origin, const ChartView& saved) {
    QSettings stored;
    stored.beginGroup(viewGroupOf(origin));
    if (stored.value(viewFormatKey).toInt() != viewFormat ||
        stored.value(savedViewKey).toString() != textOfView(saved)) {
        return saved;
    }
    try {
        return parseNotes(stored.value(seenViewKey).toString().toStdString(), {}).view;
    } catch (const Error&) {
        return saved;
    }
}

} // namespace chatter
