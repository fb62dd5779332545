#include "app/gui/shared/shop/cut_choice.h"

#include "app/gui/shared/shop/shop_link.h"
#include "app/gui/shared/shop/tool_text.h"
#include "core/process/engagement.h"
#include "widgets/controls/notice_bar.h"
#include "widgets/form/value_field.h"

#include <QAction>
#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>

#include <utility>

namespace chatter {

CutChoice::CutChoice(ShopLink& shop, QAction& inches, NoticeBar& notices)
    : shop_(shop),
      inches_(inches),
      material_(new QComboBox),
      widthCaption_(captionLabel({})),
      width_(new ValueField(tr("Width of the tool's cut"))) {
    material_->setAccessibleName(tr("Material that the tool cuts"));
    material_->setToolTip(tr("Each material has its own cuts and its own chart"));
    material_->setPlaceholderText(tr("Choose the material"));
    material_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    material_->setMinimumContentsLength(16);
    material_->setMaxVisibleItems(20);
    width_->setToolTip(tr("The radial depth of cut. A share of the diameter, such as 40 %, will do too."));
    width_->setFixedWidth(9 * fontMetrics().horizontalAdvance(u'0'));
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addWidget(captionLabel(tr("Cutting")));
    row->addWidget(material_);
    row->addWidget(widthCaption_);
    row->addWidget(width_);

    connect(material_, &QComboBox::activated, this, [this](int index) {
        const std::vector<Material> materials = shop_.materials();
        const auto found =
            std::ranges::find(materials, material_->itemText(index).toStdString(), &Material::name);
        if (tool_ && found != materials.end()) {
            shop_.setCut(tool_->tool.id, *found, std::nullopt);
        }
    });
    connect(width_, &ValueField::entered, this, &CutChoice::takeWidth);
    connect(width_, &ValueField::problemChanged, this, [this, &notices](const QString& cause) {
        notices.withdraw(std::exchange(refusal_, cause));
        if (!cause.isEmpty()) {
            notices.tell(cause);
        }
    });
    connect(&inches, &QAction::toggled, this, &CutChoice::showTool);
    hide();
}

void CutChoice::setTool(std::shared_ptr<const ChosenTool> tool) {
    const bool same = tool && tool_ && tool->tool == tool_->tool;
    tool_ = std::move(tool);
    setVisible(tool_ != nullptr);
    if (!same) {
        showTool();
    }
}

void CutChoice::showTool() {
    if (!tool_) {
        return;
    }
    material_->clear();
    for (const Material& material : shop_.materials()) {
        material_->addItem(QString::fromStdString(material.name));
    }
    material_->setCurrentIndex(material_->findText(QString::fromStdString(tool_->tool.workMaterial)));
    const bool mills = tool_->setup && tool_->tool.entry.kind == ToolKind::EndMill;
    widthCaption_->setVisible(mills);
    width_->setVisible(mills);
    if (mills) {
        const SizedUnit length = lengthUnit(inches_.isChecked());
        widthCaption_->setText(tr("Width, %1").arg(length.name));
        width_->setUnit(length);
        width_->setWholeOfPercent(tool_->tool.entry.diameter);
        width_->setValues({engagementOf(*tool_->setup).sweptWidth.value_or(0.0)});
    }
}

void CutChoice::takeWidth(const std::vector<double>& values) {
    if (!tool_) {
        return;
    }
    constexpr double noise = 1e-9;
    const double diameter = tool_->tool.entry.diameter.value_or(0.0);
    if (values.size() != 1 || !(values.front() >= micrometre) || values.front() > (1.0 + noise) * diameter) {
        width_->setProblem(tr("The width of cut must be above 0, and at most the diameter, %1.")
                               .arg(lengthUnit(inches_.isChecked()).text(diameter)));
        return;
    }
    width_->setValues(values);
    shop_.setCut(tool_->tool.id, std::nullopt, std::min(values.front(), diameter));
}

} // namespace chatter
