#include "app/gui/workspaces/review/wrapping_list.h"

#include <QListWidget>
#include <QPainter>
#include <QStyledItemDelegate>
#include <QTextLayout>

#include <cmath>

namespace chatter {
namespace {

/// Qt's own breaks only between words, and then cuts off what does not fit.
class WrappingDelegate : public QStyledItemDelegate {
public:
    explicit WrappingDelegate(QListWidget* list) : QStyledItemDelegate(list), list_(list) {}

    [[nodiscard]] QSize sizeHint(const QStyleOptionViewItem& /*option*/,
                                 const QModelIndex& index) const override {
        QTextLayout layout;
        return {entryWidth(), static_cast<int>(std::ceil(layOut(layout, index))) + 2 * padding};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option,
               const QModelIndex& index) const override {
        QStyleOptionViewItem plain = option;
        initStyleOption(&plain, index);
        plain.text.clear();
        list_->style()->drawControl(QStyle::CE_ItemViewItem, &plain, painter, list_);
        QTextLayout layout;
        layOut(layout, index);
        painter->setPen(plain.palette.color(
            plain.state.testFlag(QStyle::State_Selected) ? QPalette::HighlightedText : QPalette::Text));
        layout.draw(painter, option.rect.topLeft() + QPoint(padding, padding));
    }

private:
    static constexpr int padding = 2;

    [[nodiscard]] int entryWidth() const { return list_->viewport()->width() - 2 * list_->spacing(); }

    /// Returns the height.
    double layOut(QTextLayout& layout, const QModelIndex& index) const {
        layout.setText(index.data().toString().remove(u'\r').replace(u'\n', QChar::LineSeparator));
        layout.setFont(list_->font());
        QTextOption wrapping;
        wrapping.setWrapMode(QTextOption::WrapAtWordBoundaryOrAnywhere);
        layout.setTextOption(wrapping);
        double height = 0.0;
        layout.beginLayout();
        for (QTextLine line = layout.createLine(); line.isValid(); line = layout.createLine()) {
            line.setLineWidth(entryWidth() - 2 * padding);
            line.setPosition({0.0, height});
            height += line.height();
        }
        layout.endLayout();
        return height;
    }

    QListWidget* list_;
};

} // namespace

QListWidget* createWrappingList() {
    auto* list = new QListWidget;
    list->setItemDelegate(new WrappingDelegate(list));
    list->setWordWrap(true);
    list->setResizeMode(QListView::Adjust);
    list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    // Or the end of an entry that is taller than the list could not be reached.
    list->setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
    return list;
}

} // namespace chatter
