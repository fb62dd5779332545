#include "app/gui/workspaces/tools/entry_dialog.h"

#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/shop/tool_text.h"
#include "widgets/form/typed_values.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QGridLayout>
#include <QLineEdit>
#include <QToolButton>

#include <algorithm>

namespace chatter {
namespace {

struct EntryRefusal {
    QWidget* widget = nullptr;
    QString cause;
};

constexpr int entryDigits = 6;

} // namespace

EntryDialog::EntryDialog(const QString& title, QWidget* parent)
    : QDialog(parent),
      buttons_(new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel)),
      grid_(new QGridLayout),
      problem_(plainLabel({}, "problem")) {
    setWindowTitle(title);
    setAttribute(Qt::WA_DeleteOnClose);
    // With every row shown it must still fit a screen of 720 pixels.
    setStyleSheet(QStringLiteral("QLineEdit, QComboBox { padding-top: 3px; padding-bottom: 3px }"));
    grid_->setVerticalSpacing(4);
    grid_->setColumnMinimumWidth(1, 26 * fontMetrics().horizontalAdvance(u'0'));
    problem_->setObjectName(QStringLiteral("entryProblem"));
    problem_->hide();
    auto* column = new QVBoxLayout(this);
    column->setSizeConstraint(QLayout::SetFixedSize);
    column->addLayout(grid_);
    column->addWidget(problem_);
    column->addWidget(buttons_);
    connect(buttons_, &QDialogButtonBox::rejected, this, &QDialog::reject);
}

void EntryDialog::setStoring(bool storing) {
    for (QAbstractButton* button : buttons_->buttons()) {
        button->setEnabled(!storing || buttons_->buttonRole(button) == QDialogButtonBox::RejectRole);
    }
}

void EntryDialog::showProblem(const QString& cause) {
    setStoring(false);
    showText(*problem_, cause);
}

void EntryDialog::beginMore(const QString& text) {
    auto* link = new QToolButton;
    link->setObjectName(QStringLiteral("entryMore"));
    link->setProperty("link", true);
    link->setText(text);
    grid_->addWidget(link, grid_->rowCount(), 0, 1, 3, Qt::AlignLeft);
    connect(link, &QToolButton::clicked, this, [this, link] {
        moreShown_ = true;
        showRows();
        link->hide();
        if (const auto first =
                std::ranges::find_if(rows_, [](const Row& row) { return row.more && row.shown; });
            first != rows_.end()) {
            first->widget->setFocus();
        }
    });
    addingMore_ = true;
}

void EntryDialog::addRow(const QString& caption, QWidget* widget, const QString& remark) {
    const int line = grid_->rowCount();
    const Row& row = rows_.emplace_back(Row{new QLabel, widget, captionLabel({}), {}, true, addingMore_});
    row.caption->setBuddy(widget);
    grid_->addWidget(row.caption, line, 0);
    grid_->addWidget(widget, line, 1, 1, qobject_cast<QAbstractButton*>(widget) != nullptr ? 2 : 1);
    if (qobject_cast<QAbstractButton*>(widget) == nullptr) {
        grid_->addWidget(row.remark, line, 2);
    } else {
        row.remark->setParent(this);
        row.remark->setFixedSize(0, 0);
    }
    setRowWords(widget, caption, remark);
    showRows();
}

EntryDialog::Field EntryDialog::addField(const QString& caption, const SizedUnit& unit, Interval allowed,
                                         const QString& remark) {
    Field field{.edit = new QLineEdit, .unit = unit, .allowed = allowed};
    addRow(caption, field.edit);
    rows_.back().unit = unit.name;
    setRowWords(field.edit, caption, remark);
    return field;
}

QComboBox* EntryDialog::addChoice(const QString& caption) {
    auto* box = new QComboBox;
    box->setMaxVisibleItems(20);
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    addRow(caption, box);
    return box;
}

std::size_t EntryDialog::rowOf(const QWidget* widget) const {
    return static_cast<std::size_t>(std::ranges::find(rows_, widget, &Row::widget) - rows_.begin());
}

void EntryDialog::setRowShown(const QWidget* widget, bool shown) {
    rows_.at(rowOf(widget)).shown = shown;
    showRows();
}

void EntryDialog::setRowWords(QWidget* widget, const QString& caption, const QString& remark) {
    const Row& row = rows_.at(rowOf(widget));
    row.caption->setText(row.unit.isEmpty() ? caption : tr("%1, %2").arg(caption, row.unit));
    row.remark->setText(remark);
    if (!caption.isEmpty()) {
        widget->setAccessibleName(caption);
    }
}

void EntryDialog::showRows() {
    for (const Row& row : rows_) {
        for (QWidget* part : std::initializer_list<QWidget*>{row.caption, row.widget, row.remark}) {
            part->setVisible(row.shown && (!row.more || moreShown_));
        }
    }
}

void EntryDialog::setValues(Field& field, const std::vector<double>& values) {
    QStringList words;
    for (const double value : values) {
        words << shortText(value / field.unit.size, entryDigits);
    }
    field.given = values;
    field.givenText = words.join(u' ');
    field.edit->setText(field.givenText);
}

void EntryDialog::setValue(Field& field, std::optional<double> value) {
    setValues(field, value ? std::vector{*value} : std::vector<double>());
}

std::vector<double> EntryDialog::values(const Field& field) const {
    if (!rows_.at(rowOf(field.edit)).shown) {
        return {};
    }
    if (field.edit->text() == field.givenText) {
        return field.given;
    }
    const TypedValues typed = typedValues(field.edit->text(), field.unit);
    if (!typed.problem.isEmpty()) {
        refuse(field.edit, typed.problem);
    }
    for (const double value : typed.values) {
        if (!(value >= field.allowed.low && value <= field.allowed.high)) {
            refuse(field.edit, tr("It must be from %1 to %2.")
                                   .arg(field.unit.number(field.allowed.low),
                                        field.unit.text(field.allowed.high).trimmed()));
        }
    }
    return typed.values;
}

std::optional<double> EntryDialog::value(const Field& field) const {
    const std::vector<double> all = values(field);
    if (all.size() > 1) {
        refuse(field.edit, tr("It takes one number."));
    }
    return all.empty() ? std::nullopt : std::optional(all.front());
}

std::optional<int> EntryDialog::wholeValue(const Field& field) const {
    const std::optional<double> number = value(field);
    if (number && *number != std::floor(*number)) {
        refuse(field.edit, tr("It must be a whole number."));
    }
    return number ? std::optional(static_cast<int>(*number)) : std::nullopt;
}

double EntryDialog::neededValue(const Field& field) const {
    const std::optional<double> number = value(field);
    if (!number) {
        refuse(field.edit, tr("It is needed."));
    }
    return *number;
}

void EntryDialog::refuse(QWidget* widget, const QString& cause) {
    throw EntryRefusal{widget, cause};
}

bool EntryDialog::read(const std::function<void()>& reading, bool quietly) {
    try {
        reading();
        return true;
    } catch (const EntryRefusal& refusal) {
        if (quietly) {
            return false;
        }
        if (rows_.at(rowOf(refusal.widget)).more && !moreShown_) {
            findChild<QToolButton*>(QStringLiteral("entryMore"))->click();
        }
        showProblem(tr("%1: %2").arg(refusal.widget->accessibleName(), refusal.cause));
        refusal.widget->setFocus();
        return false;
    }
}

} // namespace chatter
