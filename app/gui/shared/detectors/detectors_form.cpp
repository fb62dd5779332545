#include "app/gui/shared/detectors/detectors_form.h"

#include "app/gui/shared/detectors/method_card.h"
#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "core/calibrate/profile_file.h"
#include "widgets/form/unwheeled.h"

#include <QCheckBox>
#include <QComboBox>
#include <QScrollArea>

#include <algorithm>

namespace chatter {

void listMethods(QComboBox& list, bool trainedOnly) {
    for (const DetectorMethod& method : detectorMethods()) {
        if (!trainedOnly || method.fit != nullptr) {
            list.addItem(QString::fromUtf8(method.name));
            list.setItemData(list.count() - 1, QString::fromUtf8(method.summary), Qt::ToolTipRole);
        }
    }
}

DetectorsForm::DetectorsForm()
    : main_(new Unwheeled<QComboBox>),
      cutting_(new QCheckBox(tr("The signal starts in the cut"))),
      scroll_(new QScrollArea),
      note_(plainLabel({}, "caption")),
      problem_(plainLabel({}, "problem")),
      files_(JobRunner::Overtaken::Finishes, [this](const Message& message) { tell({}, inWords(message)); }) {
    note_->setObjectName(QStringLiteral("profileNote"));
    problem_->setObjectName(QStringLiteral("profileProblem"));
    main_->setAccessibleName(tr("Main detector"));
    listMethods(*main_);
    cutting_->setAccessibleName(cutting_->text());
    cutting_->setToolTip(tr("Tick it if the tool is already cutting at the first sample."));
    auto* head = new QHBoxLayout;
    head->addWidget(new QLabel(tr("Main")));
    head->addWidget(main_);
    head->addWidget(plainLabel(tr("Tick others to run beside it."), "caption"), 1);

    auto* page = new QWidget;
    auto* list = new QVBoxLayout(page);
    list->setContentsMargins(0, 0, 4, 0);
    for (const DetectorMethod& method : detectorMethods()) {
        list->addWidget(cards_.emplace_back(new MethodCard(method)));
        connect(cards_.back(), &MethodCard::edited, this, &DetectorsForm::edited);
    }
    list->addStretch();
    scroll_->setWidget(page);
    scroll_->setWidgetResizable(true);
    scroll_->setFrameShape(QFrame::NoFrame);
    page->setAutoFillBackground(false);
    scroll_->viewport()->setAutoFillBackground(false);

    auto* footer = new QHBoxLayout;
    addButton(*footer, tr("Open profile…"), [this] {
        const QString file = QFileDialog::getOpenFileName(this, tr("Open profile"), {},
                                                          tr("Detector profiles (*.toml);;All files (*)"));
        if (!file.isEmpty()) {
            openProfile(file);
        }
    });
    addButton(*footer, tr("Save profile…"), [this] {
        if (const QString file = askProfileToSave(this); !file.isEmpty()) {
            saveProfileAs(file);
        }
    });
    footer->addStretch();
    addButton(*footer, tr("Calibrate…"), [this] { Q_EMIT calibrationRequested(); });

    auto* column = new QVBoxLayout(this);
    column->addLayout(head);
    column->addWidget(cutting_);
    column->addWidget(scroll_, 1);
    column->addWidget(note_);
    column->addWidget(problem_);
    column->addLayout(footer);
    tell({});
    connect(cutting_, &QCheckBox::clicked, this, [this](bool cutting) {
        AnalysisSettings settings = settings_;
        settings.conditions.cutting = cutting;
        Q_EMIT edited(settings);
    });
    connect(main_, &QComboBox::textActivated, this, [this](const QString& method) {
        AnalysisSettings settings = settings_;
        chooseMain(settings, method.toStdString());
        Q_EMIT edited(settings);
        reveal(settings.method);
    });
}

void DetectorsForm::present(const AnalysisSettings& settings, const SourceFit& fit) {
    settings_ = settings;
    main_->setCurrentText(QString::fromStdString(settings.method));
    cutting_->setChecked(settings.conditions.cutting);
    for (MethodCard* card : cards_) {
        card->present(settings, fit);
    }
}

MethodCard& DetectorsForm::card(std::string_view method) const {
    return *cards_[static_cast<std::size_t>(&detectorMethod(method) - detectorMethods().data())];
}

void DetectorsForm::reveal(std::string_view method) {
    // Once the card has been laid out at its new size.
    QMetaObject::invokeMethod(
        this, [this, shown = &card(method)] { scroll_->ensureWidgetVisible(shown, 0, 0); },
        Qt::QueuedConnection);
}

void DetectorsForm::openProfile(const QString& file) {
    files_.run([this, file](const std::stop_token&) -> JobRunner::Delivery {
        const Profile profile = loadProfile(file.toStdString());
        for (const auto& entry : profile) {
            tuningOf(detectorMethod(entry.first), profile);
        }
        return [this, profile] { takeProfile(profile); };
    });
}

void DetectorsForm::takeProfile(const Profile& profile) {
    AnalysisSettings settings = settings_;
    QStringList names;
    for (const auto& [method, tuning] : profile) {
        settings.profile[method] = tuning;
        names << QString::fromStdString(method);
    }
    tell(names.isEmpty() ? tr("The profile holds no settings.")
                         : tr("The profile has set %1.").arg(names.join(QLatin1String(", "))));
    Q_EMIT edited(settings);
}

void DetectorsForm::saveProfileAs(const QString& file) {
    // In full, so that opening it brings back the published values too.
    Profile profile;
    for (const DetectorMethod& method : detectorMethods()) {
        if (!method.keys.empty()) {
            profile.emplace(method.name, tuningOf(method, settings_.profile));
        }
    }
    files_.run([this, file, profile](const std::stop_token&) -> JobRunner::Delivery {
        saveProfile(profile, file.toStdString());
        return [this, file] { tell(tr("Saved %1.").arg(QFileInfo(file).fileName())); };
    });
}

void DetectorsForm::tell(const QString& note, const QString& problem) {
    showText(*note_, note);
    showText(*problem_, problem);
}

} // namespace chatter
