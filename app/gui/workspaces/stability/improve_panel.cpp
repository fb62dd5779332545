#include "app/gui/workspaces/stability/improve_panel.h"

#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/state/material_memory.h"
#include "app/gui/shared/state/setup_document.h"
#include "app/gui/shared/state/spindle_memory.h"
#include "app/gui/workspaces/stability/coefficient_dialog.h"
#include "app/gui/workspaces/stability/search_card.h"
#include "app/gui/workspaces/stability/stick_out_card.h"
#include "core/process/parameters.h"
#include "core/process/process_kind.h"
#include "core/process/values.h"
#include "core/stability/planning/remedies.h"
#include "widgets/form/setup_form.h"
#include "widgets/form/setup_text.h"
#include "widgets/form/unwheeled.h"
#include "widgets/look/label_text.h"
#include "widgets/stability/chart_plot.h"
#include "widgets/stability/cut_series.h"

#include <QAction>
#include <QComboBox>
#include <QFileDialog>
#include <QLineEdit>
#include <QMessageBox>
#include <QPushButton>
#include <QVBoxLayout>

#include <algorithm>

namespace chatter {
namespace {

using Finding = SearchCard::Finding;

std::optional<Finding> findPitches(const Setup& setup, Interval speedsRpm, const SizedUnit& length,
                                   const std::stop_token& stop) {
    const std::optional<PitchDesign> design = designPitch(setup, speedsRpm, {}, stop);
    if (!design) {
        return std::nullopt;
    }
    const QString range =
        QObject::tr("From %1 to %2 rpm").arg(fixedText(speedsRpm.low), fixedText(speedsRpm.high));
    if (!design->better) {
        return Finding{QObject::tr("%1 no other pitches raise the lowest limit of %2. Try a narrower range.")
                           .arg(range, length.text(design->limitBefore))};
    }
    QStringList pitches;
    for (const double pitch : design->pitchesDeg) {
        pitches << shortText(pitch) + u'°';
    }
    return Finding{QObject::tr("%1, pitches of %2 raise the lowest limit from %3 to %4.")
                       .arg(range, pitches.join(QStringLiteral("; ")), length.text(design->limitBefore),
                            length.text(design->limitAfter)),
                   withValues(setup, pitchKey, design->pitchesDeg)};
}

std::optional<Finding> findVariation(Setup setup, double speedRpm, const SizedUnit& length,
                                     const std::stop_token& stop) {
    const std::optional<VariationDesign> design = designVariation(setup, speedRpm, stop);
    if (!design) {
        return std::nullopt;
    }
    const QString allowed = (setup.machine.acceleration ? QObject::tr("the machine's %1 rpm/s")
                                                        : QObject::tr("an assumed %1 rpm/s"))
                                .arg(fixedText(design->mostAcceleration));
    const SpeedVariation& best = design->variation;
    if (!best.active()) {
        return Finding{QObject::tr("At %1 rpm no swing within %2 raises the limit of %3.")
                           .arg(fixedText(speedRpm), allowed, length.text(design->limitBefore))};
    }
    setup.variation = best;
    return Finding{QObject::tr("At %1 rpm, ±%2 % (±%3 rpm) every %4 s raises the limit from %5 to %6, with "
                               "no bursts of chatter. It needs %7 rpm/s, of %8.")
                       .arg(fixedText(speedRpm), shortText(best.amplitude / percent),
                            fixedText(best.amplitude * speedRpm), shortText(best.period),
                            length.text(design->limitBefore), length.text(design->limitAfter),
                            fixedText(best.acceleration(speedRpm)), allowed),
                   std::move(setup)};
}

std::optional<Finding> findDamping(const Setup& setup, const OperatingPoint& point, const SizedUnit& length,
                                   const std::stop_token& stop) {
    const std::optional<double> damping = dampingFromQuietCut(setup, point, stop);
    if (!damping) {
        return std::nullopt;
    }
    const double rounded = roundedToDigits(*damping, 3);
    return Finding{QObject::tr("With %1, a cut %2 deep stops chattering at %3 rpm.")
                       .arg(shownUnit("N/m", length.size == inch).text(rounded), length.text(point.depth),
                            fixedText(point.speedRpm)),
                   withValue(setup, processDampingKey, rounded)};
}

class ImprovePanel : public QScrollArea {
public:
    ImprovePanel(SetupDocument& document, const ChartPlot& chart, SetupForm& form, const QAction& inches)
        : document_(document), chart_(chart), form_(form), inches_(inches) {
        setWidgetResizable(true);
        setFrameShape(QFrame::NoFrame);
        setFocusPolicy(Qt::NoFocus);
        setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        auto* page = new QWidget;
        auto* column = new QVBoxLayout(page);
        column->setContentsMargins(10, 10, 10, 10);
        column->addWidget(forGrinding_);
        column->addWidget(forChips_);
        column->addStretch();
        auto* cards = new QVBoxLayout(forChips_);
        cards->setContentsMargins({});
        cards->setSpacing(14);
        cards->addWidget(createStickOutCard(document, inches));
        form.setSpindleOffer(withRememberedSpindle);
        cards->addLayout(createMaterials());
        addSearches(*cards);
        setWidget(page);
        page->setAutoFillBackground(false);
        viewport()->setAutoFillBackground(false);
        connect(&document, &SetupDocument::replaced, this, &ImprovePanel::followProcess);
        followProcess();
    }

private:
    void followProcess() {
        const bool grinding = document_.setup().process.kind().grinding;
        forGrinding_->setVisible(grinding);
        forChips_->setHidden(grinding);
        pitch_->setVisible(engagementOf(document_.setup()).contact == ContactKind::Teeth);
    }

    [[nodiscard]] OperatingPoint point() const { return chart_.point().value_or(OperatingPoint()); }

    void confirm(const QString& question, const std::string& name, const QString& action,
                 const std::function<void()>& take) {
        auto* box = new QMessageBox(QMessageBox::Question, tr("My materials"),
                                    question.arg(QString::fromStdString(name)), QMessageBox::Cancel, this);
        box->setTextFormat(Qt::PlainText);
        box->setAttribute(Qt::WA_DeleteOnClose);
        QPushButton* button = box->addButton(action, QMessageBox::DestructiveRole);
        button->setObjectName(QStringLiteral("changeMaterial"));
        connect(button, &QPushButton::clicked, this, take);
        box->open();
    }

    QLayout* createMaterials() {
        auto* fit = new QPushButton(tr("Fit to measured forces…"));
        auto* keep = new QPushButton(tr("Keep"));
        auto* name = new QLineEdit;
        fit->setAccessibleName(tr("Fit coefficients to measured forces"));
        keep->setAccessibleName(tr("Keep as my material"));
        name->setAccessibleName(tr("Name of my material"));
        name->setPlaceholderText(name->accessibleName());
        keep->setToolTip(tr("List the setup's coefficients under this name, beside the typical materials"));
        auto* forget = new QPushButton(tr("Forget"), forChips_);
        forget->setAccessibleName(tr("Forget my material"));
        const auto typed = [name] { return name->text().trimmed().toStdString(); };
        const auto known = [typed] {
            return std::ranges::count(ownMaterials(), typed(), &Material::name) > 0;
        };
        const auto follow = [this, keep, forget, typed, known] {
            const std::vector<Material> own = ownMaterials();
            keep->setEnabled(!typed().empty() &&
                             std::ranges::count(own, materialOf(document_.setup(), typed())) == 0);
            forget->setVisible(known());
        };
        const auto relist = [this, follow] {
            form_.setOwnMaterials(ownMaterials());
            follow();
        };
        connect(name, &QLineEdit::textChanged, this, follow);
        connect(&document_, &SetupDocument::edited, this, follow);
        connect(&document_, &SetupDocument::replaced, name, &QLineEdit::clear);
        connect(keep, &QPushButton::clicked, this, [this, typed, known, relist] {
            const auto store = [material = materialOf(document_.setup(), typed()), relist] {
                keepMaterial(material);
                relist();
            };
            known() ? confirm(tr("Replace the coefficients of your material “%1”?"), typed(), tr("Replace"),
                              store)
                    : store();
        });
        connect(forget, &QPushButton::clicked, this, [this, typed, relist] {
            confirm(tr("Forget your material “%1”?"), typed(), tr("Forget"), [named = typed(), relist] {
                forgetMaterial(named);
                relist();
            });
        });
        connect(fit, &QPushButton::clicked, this, [this] {
            const QString file =
                QFileDialog::getOpenFileName(this, tr("Open a table of forces"), {},
                                             tr("Tables (*.csv *.txt *.tsv *.xlsx *.gz);;All files (*)"));
            if (!file.isEmpty()) {
                (new CoefficientDialog(file, document_, inches_.isChecked(), this))->open();
            }
        });
        auto* row = new QHBoxLayout;
        row->addWidget(name, 1);
        row->addWidget(keep);
        row->addWidget(forget);
        auto* column = new QVBoxLayout;
        column->setSpacing(6);
        column->addWidget(plainLabel(tr("Cutting coefficients"), "heading"));
        column->addWidget(fit);
        column->addLayout(row);
        relist();
        return column;
    }

    QWidget* createTypicalDampings() {
        auto* choice = new Unwheeled<QComboBox>;
        choice->setAccessibleName(tr("Typical process damping"));
        choice->setPlaceholderText(tr("Or take a typical value…"));
        choice->setToolTip(
            tr("Rough values. Process damping only raises limits, so try such a cut with care."));
        choice->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        const auto list = [choice](bool inches) {
            choice->clear();
            for (const TypicalDamping& typical : typicalDampings()) {
                choice->addItem(tr("%1: %2").arg(QString::fromUtf8(typical.material),
                                                 shownUnit("N/m", inches).text(typical.damping)),
                                typical.damping);
            }
        };
        list(inches_.isChecked());
        connect(&inches_, &QAction::toggled, choice, list);
        connect(choice, &QComboBox::activated, this, [this, choice] {
            Setup changed = document_.setup();
            const auto problem =
                setParameter(changed, findParameter(changed, processDampingKey).value_or(ParameterPath()),
                             choice->currentData().toDouble());
            if (!problem) {
                document_.edit(changed, tr("process damping"));
            }
            dampingNote_->setText(problem ? problemText(changed, *problem, inches_.isChecked())
                                          : tr("In use. %1, a typical value.").arg(choice->currentText()));
            dampingNote_->show();
            choice->setCurrentIndex(-1);
        });
        dampingNote_->hide();
        connect(&document_, &SetupDocument::edited, dampingNote_, &QWidget::hide);
        connect(&document_, &SetupDocument::replaced, dampingNote_, &QWidget::hide);
        return choice;
    }

    void addSearches(QVBoxLayout& cards) {
        const auto add = [&](const SearchCard::Words& words, auto search, auto subject) {
            const auto prepare = [this, search, subject]() -> SearchCard::Search {
                return std::bind_front(search, document_.setup(), subject(), lengthUnit(inches_.isChecked()));
            };
            auto* card = new SearchCard(words, document_, prepare, [this] { return inches_.isChecked(); });
            cards.addWidget(card);
            return card;
        };
        QWidget* damping =
            add({tr("Process damping"),
                 tr("Slow a chattering cut until it is quiet, and choose that point on the chart."),
                 tr("Work out")},
                findDamping, [this] { return point(); });
        damping->layout()->addWidget(createTypicalDampings());
        damping->layout()->addWidget(dampingNote_);
        pitch_ = add({tr("Uneven pitch"),
                      tr("For the speeds in the chart's view, which you can type beneath it."), tr("Design")},
                     findPitches, [this] {
                         const GridAxis speeds = chart_.gridInView().speedsRpm;
                         return Interval{speeds.first, speeds.last};
                     });
        add({tr("Speed variation"), tr("The swing about the chosen speed that helps most."), tr("Find")},
            findVariation, [this] { return point().speedRpm; });
    }

    SetupDocument& document_;
    const ChartPlot& chart_;
    SetupForm& form_;
    const QAction& inches_;
    QLabel* forGrinding_ = plainLabel(tr("These are for turning and milling."), "caption");
    QLabel* dampingNote_ = plainLabel({});
    QWidget* forChips_ = new QWidget;
    QWidget* pitch_ = nullptr;
};

} // namespace

QWidget* createImprovePanel(SetupDocument& document, const ChartPlot& chart, SetupForm& form,
                            const QAction& inches) {
    return new ImprovePanel(document, chart, form, inches);
}

} // namespace chatter
