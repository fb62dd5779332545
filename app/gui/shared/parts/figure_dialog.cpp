#include "app/gui/shared/parts/figure_dialog.h"

#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/parts/plot_export.h"
#include "widgets/form/value_field.h"
#include "widgets/look/label_text.h"
#include "widgets/plot/plot.h"

#include <QComboBox>
#include <QFontDatabase>
#include <QFormLayout>
#include <QSettings>

#include <algorithm>

namespace chatter {
namespace {

constexpr QLatin1String figureSizeKey("figure/size_mm");
constexpr QLatin1String figureFontKey("figure/font");
constexpr QLatin1String figurePointsKey("figure/points");
constexpr QLatin1String figureDarkKey("figure/dark");
constexpr QLatin1String figureEndingKey("figure/ending");

bool liesIn(double value, Interval allowed) {
    return value >= allowed.low && value <= allowed.high;
}

FigureStyle rememberedStyle() {
    const QSettings settings;
    FigureStyle style;
    const QSizeF size = settings.value(figureSizeKey).toSizeF();
    style.sizeMm =
        liesIn(size.width(), figureSidesMm) && liesIn(size.height(), figureSidesMm) ? size : style.sizeMm;
    const double points = settings.value(figurePointsKey).toDouble();
    style.fontPoints = liesIn(points, figureFontPoints) ? points : style.fontPoints;
    style.font = settings.value(figureFontKey, style.font).toString();
    style.dark = settings.value(figureDarkKey).toBool();
    return style;
}

/// For one number within a range. `take` is given it.
ValueField* boundedField(const QString& name, double value, Interval allowed,
                         const std::function<void(double)>& take) {
    auto* field = new ValueField(name);
    field->setValues({value});
    QObject::connect(field, &ValueField::entered, field,
                     [field, allowed, take](const std::vector<double>& values) {
                         if (values.size() == 1 && liesIn(values.front(), allowed)) {
                             field->setValues(values);
                             take(values.front());
                         } else {
                             field->setProblem(QObject::tr("%1 must be from %2 to %3.")
                                                   .arg(field->accessibleName(), field->textOf(allowed.low),
                                                        field->textOf(allowed.high)));
                         }
                     });
    return field;
}

constexpr QLatin1String figureFolderKey("figure/folder");

QString proposedFile(const QString& title) {
    return QDir(QSettings().value(figureFolderKey).toString()).filePath(fileNameFor(title));
}

} // namespace

FigureDialog::FigureDialog(Plot& plot, bool inches, NoticeBar& notices, QWidget* parent)
    : QDialog(parent),
      plot_(plot),
      notices_(notices),
      style_(rememberedStyle()),
      form_(new QFormLayout),
      buttons_(new QHBoxLayout),
      title_(new QLineEdit(plot.heading())),
      points_(boundedField(tr("Size of the letters"), style_.fontPoints, figureFontPoints,
                           [this](double points) {
                               style_.fontPoints = points;
                               refresh();
                           })),
      preview_(plainLabel({})),
      status_(plainLabel({})) {
    setWindowTitle(tr("Export %1").arg(plot.name()));
    title_->setAccessibleName(tr("Title of the figure"));
    auto* colours = new QComboBox;
    colours->setAccessibleName(tr("Colours of the figure"));
    colours->addItems({tr("Light"), tr("Dark")});
    colours->setCurrentIndex(style_.dark ? 1 : 0);
    form_->addRow(tr("&Title"), title_);
    form_->addRow(tr("Size (%1)").arg(lengthUnit(inches).name), createSize(inches));
    form_->addRow(tr("Font"), createFont());
    form_->addRow(tr("C&olours"), colours);
    preview_->setAccessibleName(tr("Preview of the figure"));
    preview_->setAlignment(Qt::AlignCenter);
    preview_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    status_->setObjectName(QStringLiteral("figureStatus"));
    status_->setMinimumWidth(1);

    buttons_->addStretch();
    savers_.push_back(addButton(*buttons_, tr("&Save picture…"), [this] { savePicture(); }));
    savers_.back()->setProperty("primary", true);
    savers_.back()->setAccessibleName(tr("Save the picture"));
    addButton(*buttons_, tr("Close"), [this] { accept(); });
    auto* side = new QWidget;
    side->setLayout(form_);
    side->setFixedWidth(40 * fontMetrics().horizontalAdvance(u'0'));
    form_->setContentsMargins({});
    auto* row = new QHBoxLayout;
    row->addWidget(side);
    row->addWidget(preview_, 1);
    auto* column = new QVBoxLayout(this);
    column->addLayout(row, 1);
    column->addWidget(status_);
    column->addLayout(buttons_);
    resize(QSize(1000, 520).boundedTo(parent->window()->size()));

    rest_.setSingleShot(true);
    rest_.setInterval(std::chrono::milliseconds(60));
    rest_.callOnTimeout(this, [this] { showPreview(); });
    connect(title_, &QLineEdit::textChanged, this, &FigureDialog::refresh);
    connect(colours, &QComboBox::currentIndexChanged, this, [this](int index) {
        style_.dark = index == 1;
        refresh();
    });
    for (const ValueField* field : findChildren<ValueField*>()) {
        connect(field, &ValueField::problemChanged, this, &FigureDialog::refresh);
    }
}

QLayout* FigureDialog::createSize(bool inches) {
    struct Preset {
        QString name;
        QSizeF sizeMm;
        double points;
    };
    const std::vector<Preset> presets{
        {tr("One column of a paper"), {85, 65}, 8},
        {tr("The width of a page"), FigureStyle().sizeMm, FigureStyle().fontPoints},
        {tr("A slide"), {254, 143}, 14},
        {tr("A4, for the wall"), {297, 210}, 14},
        {tr("Letter, for the wall"), {279.4, 215.9}, 14},
        {tr("A3, for the wall"), {420, 297}, 20}};
    const auto sideField = [&](const QString& name, double length, void (QSizeF::*set)(qreal)) {
        ValueField* field = boundedField(name, length, figureSidesMm, [this, set](double typed) {
            (style_.sizeMm.*set)(typed);
            refresh();
        });
        field->setUnit(lengthUnit(inches), millimetre);
        return field;
    };
    ValueField* width = sideField(tr("Width of the figure"), style_.sizeMm.width(), &QSizeF::setWidth);
    ValueField* height = sideField(tr("Height of the figure"), style_.sizeMm.height(), &QSizeF::setHeight);
    auto* choice = new QComboBox;
    choice->setAccessibleName(tr("Usual sizes"));
    choice->setPlaceholderText(tr("Usual sizes…"));
    for (const Preset& preset : presets) {
        choice->addItem(preset.name);
    }
    connect(choice, &QComboBox::activated, this, [=, this](int index) {
        const Preset& preset = presets.at(static_cast<std::size_t>(index));
        style_.sizeMm = preset.sizeMm;
        style_.fontPoints = preset.points;
        width->setValues({preset.sizeMm.width()});
        height->setValues({preset.sizeMm.height()});
        points_->setValues({preset.points});
        choice->setCurrentIndex(-1);
        refresh();
    });
    auto* grid = new QGridLayout;
    grid->addWidget(width, 0, 0);
    grid->addWidget(new QLabel(QStringLiteral("×")), 0, 1);
    grid->addWidget(height, 0, 2);
    grid->addWidget(choice, 1, 0, 1, 3);
    return grid;
}

QLayout* FigureDialog::createFont() {
    auto* family = new QComboBox;
    family->setAccessibleName(tr("Font of the figure"));
    family->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    family->addItems(QStringList{FigureStyle().font, QStringLiteral("serif")} + QFontDatabase::families());
    family->setCurrentText(style_.font);
    style_.font = family->currentText();
    connect(family, &QComboBox::currentTextChanged, this, [this](const QString& name) {
        style_.font = name;
        refresh();
    });
    points_->setFixedWidth(6 * fontMetrics().horizontalAdvance(u'0'));
    auto* row = new QHBoxLayout;
    row->addWidget(family, 1);
    row->addWidget(points_);
    row->addWidget(new QLabel(tr("pt")));
    return row;
}

FigureStyle FigureDialog::figureStyle() const {
    FigureStyle style = style_;
    style.title = title_->text().simplified();
    return style;
}

void FigureDialog::setTitle(const QString& title) {
    title_->setText(title);
    title_->setCursorPosition(0);
}

void FigureDialog::setWaiting(const QString& reason) {
    waiting_ = reason;
    showPreview();
}

void FigureDialog::showPreview() {
    QString obstacle = waiting_;
    if (const double largest = largestFontPoints(style_.sizeMm); style_.fontPoints > largest) {
        obstacle = tr("At this size the letters can be %1 pt at the most.").arg(shortText(largest));
    }
    for (const ValueField* field : findChildren<ValueField*>()) {
        obstacle = field->problem().isEmpty() ? obstacle : field->problem();
    }
    for (QPushButton* button : savers_) {
        button->setEnabled(obstacle.isEmpty());
    }
    if (!obstacle.isEmpty()) {
        preview_->setText(obstacle);
        return;
    }
    const QSizeF room = QSizeF(preview_->size()).expandedTo({100, 100}) * devicePixelRatioF();
    QImage image =
        plotImage(plot_, figureStyle(),
                  std::min(room.width() / style_.sizeMm.width(), room.height() / style_.sizeMm.height()));
    image.setDevicePixelRatio(devicePixelRatioF());
    preview_->setPixmap(QPixmap::fromImage(image));
}

void FigureDialog::offerNumbers() {
    offerTable(tr("Save &numbers…"), {}, [this] { return contentOf(plot_, QStringLiteral("numbers.csv")); });
}

void FigureDialog::offerTable(const QString& text, const QString& nameEnd, std::function<Content()> content) {
    QPushButton* button = addButton(*buttons_, text, [this, nameEnd, content = std::move(content)] {
        const QString path =
            askFileToSave(this, tr("Save a table"), tr("CSV table (*.csv)"), QStringLiteral("csv"),
                          proposedFile(title_->text() + u' ' + nameEnd));
        if (!path.isEmpty()) {
            save(path, content());
        }
    });
    button->setAccessibleName(QString(text).remove(u'&').remove(u'…'));
    buttons_->insertWidget(static_cast<int>(savers_.size()) - 1, button);
    savers_.push_back(button);
}

void FigureDialog::savePicture() {
    const QStringList filters{tr("PNG picture (*.png)"), tr("SVG drawing (*.svg)"),
                              tr("PDF document (*.pdf)")};
    const auto endingOf = [](const QString& filter) { return filter.section(u'.', -1).chopped(1); };
    const QString first =
        filters.filter(u'.' + QSettings().value(figureEndingKey).toString()).value(0, filters.front());
    QFileDialog dialog(this, tr("Save the picture"), proposedFile(title_->text()));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setNameFilters(filters);
    dialog.selectNameFilter(first);
    dialog.setDefaultSuffix(endingOf(first));
    connect(&dialog, &QFileDialog::filterSelected, &dialog,
            [&](const QString& filter) { dialog.setDefaultSuffix(endingOf(filter)); });
    if (dialog.exec() != QDialog::Accepted) {
        return;
    }
    const QString path = dialog.selectedFiles().constFirst();
    const QString ending = QFileInfo(path).suffix().toLower();
    if (!pictureFormat(ending.toStdString())) {
        status_->setText(tr("%1 was not written: end the name with .png, .svg or .pdf.").arg(path));
        return;
    }
    QSettings().setValue(figureEndingKey, ending);
    save(path, contentOf(plot_, path, figureStyle()));
}

void FigureDialog::save(const QString& path, const Content& content) {
    QSettings().setValue(figureFolderKey, QFileInfo(path).absolutePath());
    status_->setText(tr("Writing %1…").arg(path));
    writeInBackground(path, content, notices_, this, [this, path](bool written) {
        status_->setText(
            (written ? tr("Wrote %1.") : tr("%1 was not written. The window says why.")).arg(path));
    });
}

void FigureDialog::resizeEvent(QResizeEvent* event) {
    QDialog::resizeEvent(event);
    refresh();
}

void FigureDialog::done(int result) {
    QSettings settings;
    settings.setValue(figureSizeKey, style_.sizeMm);
    settings.setValue(figureFontKey, style_.font);
    settings.setValue(figurePointsKey, style_.fontPoints);
    settings.setValue(figureDarkKey, style_.dark);
    rest_.stop();
    QDialog::done(result);
}

} // namespace chatter
