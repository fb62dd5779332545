// The material that a tool cuts and its width of cut, to be changed in place.
#pragma once

#include "core/shop/chosen_tool.h"

#include <QWidget>

class QAction;
class QComboBox;
class QLabel;

namespace chatter {

class NoticeBar;
class ShopLink;
class ValueField;

class CutChoice : public QWidget {
public:
    CutChoice(ShopLink& shop, QAction& inches, NoticeBar& notices);

    /// Null hides it.
    void setTool(std::shared_ptr<const ChosenTool> tool);

private:
    void showTool();
    void takeWidth(const std::vector<double>& values);

    ShopLink& shop_;
    QAction& inches_;
    std::shared_ptr<const ChosenTool> tool_;
    QComboBox* material_;
    QLabel* widthCaption_;
    ValueField* width_;
    QString refusal_;
};

} // namespace chatter
