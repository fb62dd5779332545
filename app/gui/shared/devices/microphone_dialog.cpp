#include "app/gui/shared/devices/microphone_dialog.h"

#include "app/gui/shared/devices/level_job.h"
#include "app/gui/shared/devices/microphone_drawing.h"
#include "app/gui/shared/parts/form_parts.h"
#include "app/gui/shared/parts/labels.h"
#include "app/gui/shared/state/live_run.h"
#include "devices/audio/audio_source.h"
#include "devices/audio/audio_terms.h"
#include "widgets/controls/level_meter.h"
#include "widgets/look/theme.h"

#include <QComboBox>

#include <algorithm>

namespace chatter {
namespace {

constexpr std::chrono::milliseconds lookPeriod(100);
/// Two seconds: long enough to read the verdict on a clap.
constexpr std::size_t looksJudged = 20;

QColor verdictColour(MicrophoneVerdict verdict) {
    if (verdict == MicrophoneVerdict::Good) {
        return theme().good;
    }
    return verdict == MicrophoneVerdict::Clipping ? theme().danger : theme().caution;
}

} // namespace

MicrophoneDialog::MicrophoneDialog(LiveRun& liveRun, QWidget* parent)
    : QDialog(parent),
      liveRun_(liveRun),
      finder_(JobRunner::Overtaken::Cancelled, [this](const Message&) { list({}); }),
      listener_(JobRunner::Overtaken::Cancelled, [this](const Message& cause) {
          stopListening();
          say({tr("It cannot be opened"),
               tr("Close other programs that record from it, see that it is still plugged in, and press Look "
                  "again.")},
              theme().danger);
          advice_->setToolTip(literalTip(sentence(cause)));
      }) {
    setObjectName(QStringLiteral("microphoneDialog"));
    setWindowTitle(tr("Check a microphone"));
    setModal(true);
    meter_ = new LevelMeter;
    meter_->setAccessibleName(tr("Microphone level"));
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(18, 16, 18, 16);
    column->setSpacing(8);
    column->addWidget(plainLabel(tr("1. Choose the microphone"), "heading"));
    column->addLayout(createChoice());
    column->addSpacing(8);
    column->addWidget(plainLabel(tr("2. Place it"), "heading"));
    column->addLayout(createPlacing());
    column->addSpacing(8);
    column->addWidget(plainLabel(tr("3. Clap, or run the machine, and watch the level"), "heading"));
    column->addWidget(meter_);
    column->addWidget(createVerdict(), 1);

    auto* buttons = new QHBoxLayout;
    buttons->addStretch();
    addButton(*buttons, tr("&Close"), [this] { reject(); });
    start_ = addButton(*buttons, tr("&Start listening"), [this] { startLive(); });
    start_->setObjectName(QStringLiteral("startListening"));
    start_->setProperty("primary", true);
    start_->setDefault(true);
    column->addLayout(buttons);
    resize(740, 460);

    refresh_.setInterval(lookPeriod);
    refresh_.callOnTimeout(this, &MicrophoneDialog::showLevel);
}

QLayout* MicrophoneDialog::createChoice() {
    inputs_ = new QComboBox;
    inputs_->setAccessibleName(tr("Microphone"));
    inputs_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    connect(inputs_, &QComboBox::currentIndexChanged, this, &MicrophoneDialog::listen);
    auto* row = new QHBoxLayout;
    row->addWidget(inputs_, 1);
    addButton(*row, tr("&Look again"), [this] { search(); })->setObjectName(QStringLiteral("lookAgain"));
    return row;
}

QLayout* MicrophoneDialog::createPlacing() {
    drawing_ = new MicrophoneDrawing;
    placing_ = plainLabel({});
    placing_->setObjectName(QStringLiteral("microphonePlacing"));
    auto* row = new QHBoxLayout;
    row->setSpacing(16);
    row->addWidget(drawing_);
    row->addWidget(placing_, 1);
    return row;
}

QWidget* MicrophoneDialog::createVerdict() {
    stripe_ = new QWidget;
    stripe_->setFixedWidth(6);
    headline_ = plainLabel({}, "heading");
    headline_->setObjectName(QStringLiteral("microphoneVerdict"));
    advice_ = plainLabel({});
    advice_->setObjectName(QStringLiteral("microphoneAdvice"));
    advice_->setAlignment(Qt::AlignTop);
    advice_->setMinimumHeight(3 * fontMetrics().lineSpacing());
    auto* verdict = new QWidget;
    auto* grid = new QGridLayout(verdict);
    grid->setContentsMargins({});
    grid->setVerticalSpacing(2);
    grid->addWidget(stripe_, 0, 0, 2, 1);
    grid->addWidget(headline_, 0, 1);
    grid->addWidget(advice_, 1, 1);
    grid->setRowStretch(1, 1);
    return verdict;
}

void MicrophoneDialog::showEvent(QShowEvent* event) {
    QDialog::showEvent(event);
    const QString distance = messagesAreInInches() ? tr("1 to 3 ft") : tr("%1 to 1 m").arg(shortText(0.3));
    drawing_->setDistance(distance);
    placing_->setText(tr("Put it about %1 from the cut, pointing at it.\n\n"
                         "Keep it out of chips and coolant. It must not touch the enclosure, which "
                         "rattles.\n\n"
                         "In the computer's sound settings, turn off automatic gain and noise suppression. "
                         "They remove steady tones, and chatter is one.")
                          .arg(distance));
    search();
}

void MicrophoneDialog::hideEvent(QHideEvent* event) {
    finder_.cancel();
    stopListening();
    QDialog::hideEvent(event);
}

void MicrophoneDialog::search() {
    stopListening();
    start_->setEnabled(false);
    say({tr("Looking for microphones…"), {}}, theme().neutral);
    finder_.run([this](const std::stop_token&) -> JobRunner::Delivery {
        return [this, found = findAudioInputs()] { list(found.sources); };
    });
}

void MicrophoneDialog::list(const std::vector<FoundSource>& inputs) {
    // The one that was chosen here, or else the one that was used last.
    const QStringList wanted = QStringList(inputs_->currentData().toString()) + usedDevices();
    const QSignalBlocker quiet(inputs_);
    inputs_->clear();
    QStringList names;
    for (const FoundSource& input : inputs) {
        const QString label = QString::fromStdString(input.label).simplified();
        names << (label.isEmpty() ? tr("Sound input") : label);
        const qsizetype count = names.count(names.back());
        inputs_->addItem(count > 1 ? tr("%1 (%2)").arg(names.back(), QString::number(count)) : names.back(),
                         QString::fromStdString(input.address));
    }
    for (const QString& each : wanted) {
        if (const int index = inputs_->findData(deviceOf(each)); index >= 0) {
            inputs_->setCurrentIndex(index);
            break;
        }
    }
    inputs_->setEnabled(!inputs.empty());
    if (inputs.empty()) {
        inputs_->addItem(tr("None was found"));
        say({tr("No microphone was found"),
             tr("Plug one in, see that the computer's sound settings list it, and press Look again. Or film "
                "the "
                "cut with a phone, and open the video with File > Open recording.")},
            theme().caution);
    } else {
        listen();
    }
}

QString MicrophoneDialog::address() const {
    return recallDevice(inputs_->currentData().toString()).address;
}

void MicrophoneDialog::stopListening() {
    refresh_.stop();
    listener_.cancel();
    recent_.clear();
    meter_->showNothing({});
    start_->setEnabled(false);
}

void MicrophoneDialog::listen() {
    stopListening();
    say({tr("Listening…"), {}}, theme().neutral);
    tap_ = std::make_shared<LevelTap>();
    // With no sensitivities, so that its samples are shares of full scale.
    listener_.run(levelJob({address()}, tap_));
    listening_.start();
    refresh_.start();
    start_->setEnabled(true);
}

void MicrophoneDialog::showLevel() {
    const LevelTap::Look look = tap_->look();
    recent_.push_back(look.levels);
    if (recent_.size() > looksJudged) {
        recent_.pop_front();
    }
    std::vector<Level> levels;
    for (const std::vector<Level>& each : recent_) {
        std::ranges::copy_if(each, std::back_inserter(levels), &Level::heard);
    }
    if (levels.empty()) {
        meter_->showNothing({});
        if (!listening_.hasExpired(std::chrono::milliseconds(audioStartingTime).count())) {
            return;
        }
    } else if (std::ranges::any_of(look.levels, &Level::heard)) {
        double peak = 0.0;
        for (const Level& level : look.levels) {
            peak = std::max({peak, level.most, -level.least});
        }
        constexpr double steps = 1000.0;
        meter_->showPeak(std::round(peak * steps) / steps / percent, 1.0 / percent,
                         std::ranges::any_of(look.levels, &Level::clipping), tr("% of full scale"));
    }
    const double rateHz = look.stream ? look.stream->rateHz : 0.0;
    const MicrophoneVerdict verdict = microphoneVerdict(levels, rateHz);
    say(verdictWords(verdict, rateHz), verdictColour(verdict));
}

void MicrophoneDialog::say(const VerdictWords& words, const QColor& colour) {
    if (headline_->text() != words.headline) {
        stripe_->setStyleSheet(QStringLiteral("background: %1").arg(colour.name()));
    }
    headline_->setText(words.headline);
    advice_->setText(words.advice);
    advice_->setToolTip({});
}

void MicrophoneDialog::startLive() {
    SourceChoice choice = addressChoice(address());
    choice.label = inputs_->currentText();
    stopListening();
    say({tr("Opening…"), {}}, theme().neutral);
    // Jobs run in turn, so the meter has let go of the device by then.
    listener_.run([this, choice](const std::stop_token&) -> JobRunner::Delivery {
        return [this, choice] {
            accept();
            liveRun_.open(choice);
        };
    });
}

} // namespace chatter
