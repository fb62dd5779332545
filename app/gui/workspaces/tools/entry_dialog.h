// A short form whose numbers are typed as a shop writes them, and that stays open until they are stored.
#pragma once

#include "core/base/interval.h"
#include "widgets/look/units.h"

#include <QDialog>

#include <functional>
#include <optional>
#include <vector>

class QComboBox;
class QDialogButtonBox;
class QGridLayout;
class QLabel;
class QLineEdit;

namespace chatter {

class EntryDialog : public QDialog {
public:
    /// Marks the dialog as waiting for the store, or no longer.
    void setStoring(bool storing);
    void showProblem(const QString& cause);

protected:
    /// Numbers in SI.
    struct Field {
        QLineEdit* edit = nullptr;
        SizedUnit unit;
        Interval allowed;
        std::vector<double> given; ///< they hold while their text is not changed
        QString givenText;
    };

    EntryDialog(const QString& title, QWidget* parent);

    /// The rows that follow are behind a link.
    void beginMore(const QString& text);
    void addRow(const QString& caption, QWidget* widget, const QString& remark = {});
    Field addField(const QString& caption, const SizedUnit& unit, Interval allowed,
                   const QString& remark = {});
    QComboBox* addChoice(const QString& caption);
    void setRowShown(const QWidget* widget, bool shown);
    void setRowWords(QWidget* widget, const QString& caption, const QString& remark);

    static void setValues(Field& field, const std::vector<double>& values);
    static void setValue(Field& field, std::optional<double> value);

    // For a field whose row is not shown these give nothing. Within read(), they refuse what makes no sense.
    [[nodiscard]] std::vector<double> values(const Field& field) const;
    [[nodiscard]] std::optional<double> value(const Field& field) const;
    [[nodiscard]] std::optional<int> wholeValue(const Field& field) const;
    [[nodiscard]] double neededValue(const Field& field) const;
    [[noreturn]] static void refuse(QWidget* widget, const QString& cause);
    /// False if `reading` has refused something, which is then shown unless `quietly`.
    bool read(const std::function<void()>& reading, bool quietly = false);

    QDialogButtonBox* buttons_;

private:
    struct Row {
        QLabel* caption = nullptr;
        QWidget* widget = nullptr;
        QLabel* remark = nullptr;
        QString unit;
        bool shown = true;
        bool more = false;
    };

    [[nodiscard]] std::size_t rowOf(const QWidget* widget) const;
    void showRows();

    QGridLayout* grid_;
    QLabel* problem_;
    std::vector<Row> rows_;
    bool addingMore_ = false;
    bool moreShown_ = false;
};

} // namespace chatter
