#include "app/gui/workspaces/stability/verdict_row.h"

#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "widgets/controls/number_field.h"

#include <QBoxLayout>
#include <QPushButton>

namespace chatter {

QWidget* createVerdictRow(const QString& cut, const std::function<void(Observation)>& take) {
    constexpr double highestHz = 50'000.0;
    auto* whole = new QWidget;
    auto* column = new QVBoxLayout(whole);
    column->setContentsMargins({});
    auto* row = new QHBoxLayout;
    column->addLayout(row);
    auto* tone = new NumberField(QObject::tr("Chatter tone of %1").arg(cut), 1.0, highestHz, 1);
    tone->setPlaceholderText(QObject::tr("at Hz"));
    tone->setToolTip(
        QObject::tr("The tone in Hz, if you know it. Type it first: it teaches more than the verdict."));
    tone->setFixedWidth(7 * whole->fontMetrics().horizontalAdvance(u'0'));
    QLabel* problem = plainLabel({}, "problem");
    problem->hide();
    column->addWidget(problem);
    QObject::connect(tone, &NumberField::refused, problem,
                     [problem](const QString& cause) { showText(*problem, cause); });
    QObject::connect(tone, &NumberField::valueChanged, problem, &QWidget::hide);
    const auto add = [&](const QString& text, const QString& purpose, Outcome outcome) {
        QPushButton* button = addButton(*row, text, [=] {
            Q_EMIT tone->editingFinished();
            const bool chattered = outcome == Outcome::Chatter;
            if (chattered && tone->property("invalid").toBool()) {
                tone->setFocus();
                return;
            }
            Observation observed;
            observed.outcome = outcome;
            observed.chatterHz = chattered ? tone->value() : std::nullopt;
            tone->clear();
            tone->setValue(std::nullopt);
            problem->hide();
            take(observed);
        });
        button->setAccessibleName(purpose.arg(cut));
        button->setToolTip(button->accessibleName());
        button->setMinimumWidth(1);
    };
    add(QObject::tr("was stable"), QObject::tr("Add %1 as a stable cut"), Outcome::Stable);
    add(QObject::tr("chattered"), QObject::tr("Add %1 as a cut that chattered"), Outcome::Chatter);
    row->addWidget(tone);
    return whole;
}

} // namespace chatter
