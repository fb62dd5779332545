#include "app/gui/workspaces/tools/tool_editor.h"

#include "app/gui/shared/shop/tool_text.h"
#include "core/process/keys.h"
#include "core/process/milling/milling.h"
#include "core/shop/composition.h"
#include "core/shop/shop.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QLineEdit>
#include <QPushButton>

namespace chatter {
namespace {

constexpr Interval toolSizes{0.1 * millimetre, 2.0};
constexpr Interval optionalSizes{0.0, 2.0};

template <typename Enum>
void listChoices(QComboBox& box, std::vector<std::pair<Enum, QString>> choices, std::optional<Enum> own,
                 const QString& ownText) {
    if (own && std::ranges::count(choices, *own, &std::pair<Enum, QString>::first) == 0) {
        choices.emplace_back(*own, ownText);
    }
    box.clear();
    for (const auto& [choice, text] : choices) {
        box.addItem(text, static_cast<int>(choice));
    }
    box.setCurrentIndex(own ? box.findData(static_cast<int>(*own)) : 0);
}

} // namespace

ToolEditor::ToolEditor(ShopTool tool, bool lathe, std::vector<Material> materials, bool inches, Store store,
                       QWidget* parent)
    : EntryDialog(tool.id == 0 ? tr("Add a tool") : tr("Edit the tool"), parent),
      tool_(std::move(tool)),
      materials_(std::move(materials)),
      inches_(inches),
      store_(std::move(store)),
      name_(new QLineEdit) {
    addRows(lathe);
    showEntry();
    connect(kind_, &QComboBox::activated, this, &ToolEditor::showKind);
    connect(madeOf_, &QComboBox::activated, this, &ToolEditor::showUsual);
    connect(material_, &QComboBox::activated, this, [this] {
        // It was for the former material.
        if (topSpeed_.edit->text() == topSpeed_.givenText) {
            setValue(topSpeed_, material().name == tool_.workMaterial ? tool_.entry.topSpeed : std::nullopt);
        }
        showUsual();
    });
    for (const Field* field : {&diameter_, &teeth_, &stickOut_, &corner_}) {
        connect(field->edit, &QLineEdit::textChanged, this, &ToolEditor::showUsual);
    }
    connect(buttons_, &QDialogButtonBox::accepted, this, [this] { submit(false); });
    if (tool_.id == 0) {
        buttons_->button(QDialogButtonBox::Ok)->setText(tr("Add"));
        QPushButton* another = buttons_->addButton(tr("Add, then the &next"), QDialogButtonBox::ActionRole);
        another->setObjectName(QStringLiteral("addAnother"));
        another->setAutoDefault(false);
        connect(another, &QPushButton::clicked, this, [this] { submit(true); });
    }
}

void ToolEditor::addRows(bool lathe) {
    const SizedUnit length = lengthUnit(inches_);
    number_ = addField(tr("T number"), {}, {1.0, maxToolNumber});
    kind_ = addChoice(tr("Kind of tool"));
    using enum ToolKind;
    std::vector<std::pair<ToolKind, QString>> kinds{{EndMill, tr("End mill")}};
    if (lathe) {
        kinds = {{TurningTool, tr("Turning tool")}, {BoringBar, tr("Boring bar")}};
    }
    listChoices(*kind_, kinds, std::optional(tool_.entry.kind),
                usualName({.kind = tool_.entry.kind}, inches_));
    setRowShown(kind_, kind_->count() > 1);
    diameter_ = addField({}, length, toolSizes);
    teeth_ = addField(tr("Flutes"), {}, {1.0, maxCutterTeeth});
    stickOut_ = addField({}, length, toolSizes);
    flutes_ = addField(tr("Flute length"), length, optionalSizes, tr("the deepest that it may cut"));
    bore_ = addField(tr("Diameter of the bore"), length, toolSizes, tr("for the cutting speed"));
    madeOf_ = addChoice(tr("Made of"));
    holder_ = addChoice(tr("Holder"));
    material_ = addChoice(tr("It cuts"));
    for (const Material& material : materials_) {
        material_->addItem(QString::fromStdString(material.name));
    }
    feed_ = addField({}, length, {key_range::feeds.low * millimetre, key_range::feeds.high * millimetre});
    topSpeed_ = addField(tr("Top cutting speed"), shownUnit("m/min", inches_),
                         {1.0 / secondsPerMinute, 10'000.0 / secondsPerMinute});
    name_->setMaxLength(maxShopNameBytes);
    addRow(tr("Name"), name_, tr("optional"));
    beginMore(tr("More dimensions"));
    shank_ = addField(tr("Shank diameter"), length, toolSizes, tr("if not the cutter's"));
    corner_ = addField(tr("Corner radius"), length, optionalSizes, tr("half the diameter for a ball"));
    helix_ = addField(tr("Helix angle"), shownUnit("°", inches_), {-75.0 * degree, 75.0 * degree});
    holderLength_ = addField(tr("Holder length"), length, optionalSizes, tr("from the spindle's nose"));
}

void ToolEditor::showEntry() {
    const ToolEntry& entry = tool_.entry;
    setValue(number_, entry.number);
    setValue(diameter_, entry.diameter);
    setValue(teeth_, entry.teeth);
    setValue(stickOut_, entry.stickOut);
    setValue(flutes_, entry.fluteLength);
    setValue(bore_, entry.boreDiameter);
    setValue(feed_, entry.feedPerEdge);
    setValue(topSpeed_, entry.topSpeed);
    setValue(shank_, entry.shankDiameter);
    setValue(corner_, entry.cornerRadius);
    setValue(helix_, entry.helix);
    setValue(holderLength_, entry.holderLength);
    // A name that only repeats the dimensions follows them.
    const QString name = QString::fromStdString(entry.name);
    name_->setText(name == usualName(entry, true) || name == usualName(entry, false) ? QString() : name);
    material_->setCurrentIndex(std::max(0, material_->findText(QString::fromStdString(tool_.workMaterial))));
    showKind();
    const bool lacksLater =
        entry.diameter && !(entry.stickOut && (entry.teeth || entry.kind != ToolKind::EndMill));
    (!lacksLater                                       ? diameter_
     : entry.kind == ToolKind::EndMill && !entry.teeth ? teeth_
                                                       : stickOut_)
        .edit->setFocus();
}

ToolKind ToolEditor::kind() const {
    return static_cast<ToolKind>(kind_->currentData().toInt());
}

void ToolEditor::showKind() {
    const bool mills = kind() == ToolKind::EndMill;
    const bool bores = kind() == ToolKind::BoringBar;
    for (const QWidget* widget : std::initializer_list<const QWidget*>{
             teeth_.edit, flutes_.edit, holder_, shank_.edit, corner_.edit, helix_.edit}) {
        setRowShown(widget, mills);
    }
    setRowShown(bore_.edit, bores);
    setRowShown(madeOf_, mills || bores);
    setRowWords(diameter_.edit,
                mills   ? tr("Diameter")
                : bores ? tr("Diameter of the bar")
                        : tr("Diameter of the work"),
                inches_ ? tr("such as 1/2, 0.5 or 12 mm") : tr("such as 12 or 1/2 in"));
    setRowWords(stickOut_.edit, mills || bores ? tr("Stick-out") : tr("Stick-out of the work"),
                mills || bores ? tr("from the holder's face to the tip")
                               : tr("from the jaws, with no tailstock"));
    setRowWords(feed_.edit, mills ? tr("Chip load") : tr("Feed a revolution"), tr("optional"));

    setRowWords(topSpeed_.edit, tr("Top cutting speed"),
                mills ? tr("optional") : tr("for carbide; HSS takes a fifth"));

    const bool own = kind() == tool_.entry.kind;
    using enum ToolMaterial;
    const std::vector<std::pair<ToolMaterial, QString>> ofMills{
        {Carbide, tr("Carbide")}, {Hss, tr("High-speed steel")}, {Steel, tr("Steel, with inserts")}};
    const std::vector<std::pair<ToolMaterial, QString>> ofBars{
        {Steel, tr("Steel")}, {Carbide, tr("Carbide")}, {HeavyMetal, tr("Heavy metal")}};
    listChoices(*madeOf_, mills ? ofMills : ofBars, own ? tool_.entry.material : std::nullopt,
                tr("As it was given"));
    std::vector<std::pair<ToolHolder, QString>> holders;
    for (const ToolHolder holder :
         {ToolHolder::Collet, ToolHolder::SideLock, ToolHolder::Shrink, ToolHolder::Hydraulic}) {
        holders.emplace_back(holder, holderText(holder));
    }
    listChoices(*holder_, holders, own ? tool_.entry.holder : std::nullopt,
                holderText(tool_.entry.holder.value_or(ToolHolder::Collet)));
    showUsual();
}

/// The grey values, which hold if nothing is typed.
void ToolEditor::showUsual() {
    ToolEntry entry{.kind = kind()};
    read([&] { entry.diameter = value(diameter_); }, true);
    read([&] { entry.teeth = wholeValue(teeth_); }, true);
    read([&] { entry.stickOut = value(stickOut_); }, true);
    read([&] { entry.cornerRadius = value(corner_); }, true);
    entry.material = static_cast<ToolMaterial>(madeOf_->currentData().toInt());
    const bool asSetup = tool_.details && material().name == tool_.workMaterial;
    const std::optional<double> top =
        asSetup ? topCuttingSpeed(*tool_.details) : usualTopSpeed(entry, material());
    topSpeed_.edit->setPlaceholderText(top ? topSpeed_.unit.number(*top) : QString());
    const SizedUnit length = lengthUnit(inches_);
    name_->setPlaceholderText(entry.diameter ? usualName(entry, inches_) : QString());
    flutes_.edit->setPlaceholderText(entry.diameter && !tool_.details ? length.number(usualFluteLength(entry))
                                                                      : QString());
    feed_.edit->setPlaceholderText(entry.diameter ? length.number(usualFeedPerEdge(entry, material()))
                                                  : QString());
}

const Material& ToolEditor::material() const {
    return materials_.at(static_cast<std::size_t>(material_->currentIndex()));
}

ToolEntry ToolEditor::entered() const {
    const ToolEntry& was = tool_.entry;
    ToolEntry entry{.kind = kind()};
    const bool mills = entry.kind == ToolKind::EndMill;
    // A tapped tool has a chart without its lengths.
    const bool tapped = tool_.details && entry.kind == was.kind;
    entry.number = wholeValue(number_);
    entry.diameter = tapped && !mills ? value(diameter_) : neededValue(diameter_);
    // Larger ones are rarer than a decimal point that is left out.
    constexpr double largestTool = 320.0 * millimetre;
    if (entry.kind != ToolKind::TurningTool && entry.diameter > largestTool &&
        entry.diameter != was.diameter) {
        refuse(diameter_.edit,
               tr("That is more than %1. Is a decimal point missing?").arg(diameter_.unit.text(largestTool)));
    }
    entry.teeth = wholeValue(teeth_);
    if (mills && !entry.teeth) {
        refuse(teeth_.edit, tr("It is needed."));
    }
    entry.stickOut = tapped ? value(stickOut_) : neededValue(stickOut_);
    entry.fluteLength = value(flutes_);
    entry.boreDiameter = value(bore_);
    entry.feedPerEdge = value(feed_);
    entry.topSpeed = value(topSpeed_);
    entry.shankDiameter = value(shank_);
    entry.cornerRadius = value(corner_);
    entry.helix = value(helix_);
    entry.holderLength = value(holderLength_);
    if (entry.kind == was.kind) {
        entry.material = was.material;
        entry.holder = was.holder;
        entry.width = was.diameter == entry.diameter ? was.width : std::nullopt;
    }
    if (entry.kind != ToolKind::TurningTool) {
        entry.material = static_cast<ToolMaterial>(madeOf_->currentData().toInt());
    }
    if (mills) {
        entry.holder = static_cast<ToolHolder>(holder_->currentData().toInt());
    }
    const QString name = name_->text().simplified();
    entry.name = (name.isEmpty() ? usualName(entry, inches_) : name).toStdString();
    return entry;
}

void ToolEditor::submit(bool another) {
    if (ToolEntry entry; read([&] { entry = entered(); })) {
        another_ = another;
        setStoring(true);
        store_(*this, withEntry(tool_, std::move(entry)), material());
    }
}

void ToolEditor::stored(int nextNumber) {
    if (!another_) {
        accept();
        return;
    }
    // The next is as a rule held and made alike, and cuts the same.
    ToolEntry next{.number = nextNumber, .kind = kind()};
    read(
        [&] {
            const ToolEntry last = entered();
            next.material = last.material;
            next.holder = last.holder;
            setWindowTitle(tr("Add a tool (%1 is added)")
                               .arg(QString::fromStdString(toolTitle(last.number, last.name))));
        },
        true);
    tool_.entry = next;
    tool_.workMaterial = material().name;
    tool_.details.reset();
    showProblem({});
    showEntry();
}

} // namespace chatter
