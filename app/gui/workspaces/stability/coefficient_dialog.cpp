#include "app/gui/workspaces/stability/coefficient_dialog.h"

#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/state/setup_document.h"
#include "core/base/error.h"
#include "core/process/engagement.h"
#include "widgets/look/label_text.h"
#include "widgets/look/sentence_text.h"
#include "widgets/stability/cut_series.h"

#include <QDialogButtonBox>
#include <QFileInfo>
#include <QFormLayout>
#include <QLineEdit>
#include <QPushButton>

namespace chatter {
namespace {

QString estimateText(const Estimate& estimate, double unit) {
    const QString value = shortText(estimate.value / unit, 4);
    return estimate.error ? QStringLiteral("%1 ± %2").arg(value, shortText(*estimate.error / unit, 3))
                          : value;
}

QString coefficientLine(const QString& name, const Estimate& cutting, const Estimate& edge, bool inches) {
    const SizedUnit ofArea = shownUnit("N/mm²", inches);
    const SizedUnit ofEdge = shownUnit("N/mm", inches);
    return QObject::tr("%1: %2 %3, edge force %4 %5")
        .arg(name, estimateText(cutting, ofArea.size), ofArea.name, estimateText(edge, ofEdge.size),
             ofEdge.name);
}

QString cutterText(const Engagement& cutter, bool inches) {
    if (cutter.contact == ContactKind::Continuous) {
        return QObject::tr("These cuts are taken as turning, as in the setup.");
    }
    const SizedUnit length = lengthUnit(inches);
    return QObject::tr("These cuts are taken as in the setup: %1 flutes, %2 diameter, %3 wide, %4 "
                       "milling. If they were made otherwise, cancel and change the setup first.")
        .arg(fixedText(cutter.edges), length.text(cutter.diameter.value_or(0.0)),
             length.text(cutter.sweptWidth.value_or(0.0)),
             cutter.direction == CutDirection::Up ? QObject::tr("conventional") : QObject::tr("climb"));
}

} // namespace

CoefficientDialog::CoefficientDialog(const QString& file, SetupDocument& document, bool inches,
                                     QWidget* parent)
    : QDialog(parent),
      document_(document),
      inches_(inches),
      plot_(new SeriesPlot(tr("Cutting coefficients"))),
      values_(plainLabel({})),
      warnings_(plainLabel({}, "problem")),
      axes_(new QLineEdit),
      use_(new QPushButton(tr("&Use in the setup"))),
      reader_(JobRunner::Overtaken::Cancelled,
              [this](const Message& message) { showProblem(inWords(message)); }) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Coefficients from %1").arg(QFileInfo(file).fileName()));
    values_->setObjectName(QStringLiteral("coefficients"));
    warnings_->setObjectName(QStringLiteral("coefficientWarnings"));
    axes_->setToolTip(tr("Which measured axis is the feed's x, which y and which z, as in y,-x,z. Empty to "
                         "have them worked out."));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    buttons->addButton(use_, QDialogButtonBox::AcceptRole);
    auto* form = new QFormLayout;
    form->addRow(tr("Measured &axes"), axes_);
    auto* column = new QVBoxLayout(this);
    column->addWidget(plainLabel(cutterText(engagementOf(document.setup()), inches)));
    column->addWidget(plot_, 1);
    column->addWidget(values_);
    column->addWidget(warnings_);
    column->addLayout(form);
    column->addWidget(buttons);
    resize(90 * fontMetrics().horizontalAdvance(u'0'), 36 * fontMetrics().height());

    connect(axes_, &QLineEdit::textChanged, this, &CoefficientDialog::fit);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(buttons, &QDialogButtonBox::accepted, this, [this] {
        document_.edit(fitted_.value_or(document_.setup()), tr("cutting coefficients"));
        accept();
    });
    showProblem({});
    plot_->setHint(tr("Reading…"));
    reader_.run([this, path = file.toStdString(),
                 teeth = teethOf(document.setup())](const std::stop_token& stop) -> JobRunner::Delivery {
        return [this, table = loadForceTable(path, teeth, stop)] {
            table_ = table;
            fit();
        };
    });
}

void CoefficientDialog::showProblem(const QString& problem) {
    fitted_.reset();
    use_->setEnabled(false);
    warnings_->setText(problem);
    plot_->setHint(tr("No fit."));
}

void CoefficientDialog::fit() {
    if (!table_) {
        return;
    }
    values_->clear();
    plot_->clear();
    try {
        const std::string typed = axes_->text().trimmed().toStdString();
        ForceTable table = *table_;
        table.origin = std::filesystem::path(table.origin).filename().string();
        const CoefficientFit found = fitCoefficients(
            document_.setup(), table, typed.empty() ? std::nullopt : std::optional(parseForceAxes(typed)));
        const bool turning = engagementOf(document_.setup()).contact == ContactKind::Continuous;
        QStringList lines{coefficientLine(tr("Tangential"), found.kt, found.kte, inches_),
                          coefficientLine(turning ? tr("Feed") : tr("Radial"), found.kn, found.kne, inches_)};
        if (found.ka && found.kae) {
            lines << coefficientLine(tr("Axial"), *found.ka, *found.kae, inches_);
        }
        values_->setText(lines.join(u'\n'));
        axes_->setPlaceholderText(
            tr("%1: the measured axes that were taken for x, y and z. Type others if that is wrong")
                .arg(QString::fromStdString(found.axes.text(found.axisCount))));
        showCoefficientFit(*plot_, found, inches_);
        lines.clear();
        for (const std::string& warning : found.warnings) {
            lines << QString::fromStdString(warning);
        }
        warnings_->setText(lines.join(u'\n'));
        fitted_ = withCoefficients(document_.setup(), found);
        use_->setEnabled(true);
    } catch (const Error& error) {
        showProblem(inWords(error.message()));
    }
}

} // namespace chatter
