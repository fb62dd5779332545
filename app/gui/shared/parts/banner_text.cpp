#include "app/gui/shared/parts/banner_text.h"

#include "app/gui/shared/parts/form_parts.h"
#include "core/base/units.h"
#include "widgets/controls/fitted_text.h"
#include "widgets/look/label_text.h"

namespace chatter {
namespace {

using Tone = StateLook::Tone;
constexpr std::size_t mostAlternatives = 3;

QString tr(const char* text) {
    return QObject::tr(text);
}

QString hertz(std::optional<double> hz) {
    return hz > 0.0 ? tr("%1 Hz").arg(fixedText(*hz)) : QString();
}

/// To three digits and never rounded up: a safe depth must stay safe.
QString length(double metres, const LiveStatus& status) {
    const double value = metres / (status.inches ? inch : millimetre);
    const double scale = std::pow(10.0, 2.0 - std::floor(std::log10(value)));
    constexpr double noise = 1e-6;
    return (status.inches ? tr("%1 in") : tr("%1 mm"))
        .arg(shortText(std::floor(value * scale + noise) / scale));
}

QString chatteredAt(const QString& words, std::optional<double> hz) {
    return hz > 0.0 ? tr("%1 AT %2").arg(words, hertz(hz)) : words;
}

/// Such as "depth to 2 mm"; empty if it may stay.
QString depthChange(const Advice& advice, const LiveStatus& status) {
    return advice.depth ? (advice.depthIsWidth ? tr("width to %1") : tr("depth to %1"))
                              .arg(length(*advice.depth, status))
                        : QString();
}

void adviseGrinding(BannerContent& content, const Advice& advice, const LiveStatus& status) {
    if (advice.speedsRpm.empty()) {
        content.headline = tr("Lower the wheel speed");
        content.detail = sentence(advice.note);
        return;
    }
    QStringList changes;
    if (advice.speedsRpm.front() != advice.presentRpm) {
        changes << tr("speed to %1 rpm").arg(fixedText(advice.speedsRpm.front()));
    }
    if (advice.depth) {
        changes << depthChange(advice, status);
    }
    content.headline = tr("Set %1").arg(changes.join(QLatin1String(", ")));
    content.detail = tr("The nearest stable point of the chart.");
}

/// The machine's override is down to the advised one, as far as a percentage shows.
bool feedIsLowEnough(const LiveStatus& status) {
    return status.hasMachine && status.advice &&
           status.advice->feedFactor > status.feedOverride - percent / 2;
}

void adviseFeed(BannerContent& content, const Advice& advice, const LiveStatus& status) {
    if (status.phase == LiveStatus::Phase::Running && feedIsLowEnough(status)) {
        content.headline = tr("The feed is down to %1 %").arg(fixedText(status.feedOverride / percent));
        content.detail = tr("If the chatter stays, reduce the depth of cut.");
        return;
    }
    content.headline =
        tr("Set the feed override to %1 %").arg(fixedText(advice.feedFactor.value_or(1.0) / percent));
    content.detail = advice.note.empty() ? tr("The spindle speed stays as it is.") : sentence(advice.note);
}

/// Advice lingers after the chatter, for the operator who has backed out of the cut to read it.
bool adviceHolds(const LiveStatus& status) {
    const Reading& reading = status.reading;
    const bool backedOut = reading.state == CutState::NoCut && reading.fault == SignalFault::None;
    return status.advice && (reading.state == CutState::Chatter || backedOut);
}

void askForConditions(BannerContent& content, bool speedKnown, bool teethKnown) {
    if (speedKnown) {
        content.headline = tr("Type the number of teeth");
    } else {
        content.headline = teethKnown ? tr("Type the spindle speed") : tr("Type the speed and the teeth");
    }
    content.detail = tr("The speed to change to will show here.");
}

void adviseWithoutSpeed(BannerContent& content, const std::optional<Advice>& advice,
                        const LiveStatus& status) {
    const std::string_view code = advice ? std::string_view(advice->code) : std::string_view();
    if (code == advice_code::solvingChart) {
        content.headline = tr("Solving the chart");
        content.detail = sentence(advice->note);
        return;
    }
    if (code == advice_code::speedWillNotCure) {
        // The note's first sentence gives the cause, and the rest what to do.
        content.headline = advice->depth
                               ? tr("Speed will not cure this: %1").arg(depthChange(*advice, status))
                               : tr("Speed will not cure this");
        content.detail = sentence(advice->note).section(QLatin1String(". "), 1);
        return;
    }
    const bool speedKnown = status.conditions.speedRpm || (advice && advice->presentRpm);
    // Without a tone, no speed follows from whatever is typed.
    const bool wouldHelp = status.adviceKind == AdviceKind::Speed && (!advice || advice->chatterHz > 0.0);
    if (wouldHelp && (!speedKnown || !status.conditions.teeth)) {
        askForConditions(content, speedKnown, status.conditions.teeth.has_value());
        return;
    }
    if (!advice && status.phase == LiveStatus::Phase::Running) {
        content.headline = tr("Measuring the tone");
        content.detail = tr("The advice will follow within a second.");
        return;
    }
    content.headline = advice && advice->depth ? tr("Reduce the %1").arg(depthChange(*advice, status))
                                               : tr("Reduce the depth of cut");
    content.detail = advice ? sentence(advice->note) : QString();
    if (advice && advice->depth && advice->safeWidth) {
        content.detail += tr(" That depth is 90 % safe, and so is the present one at %1 wide.")
                              .arg(length(*advice->safeWidth, status));
    }
}

/// Of the first speed, in advice from a belief.
QString chanceWords(const Advice& advice, const LiveStatus& status) {
    const QString alone =
        (advice.depth ? tr("The speed alone is %1 % likely to cure it") : tr("%1 % likely to cure it"))
            .arg(fixedText(std::floor(advice.chances.front() / percent)));
    if (advice.safeDepths.empty()) {
        return alone;
    }
    const QString deep = tr("%1; 90 % safe to %2 deep").arg(alone, length(advice.safeDepths.front(), status));
    return advice.safeWidth ? tr("%1 or %2 wide").arg(deep, length(*advice.safeWidth, status)) : deep;
}

/// For the first speed, from the present one.
QString overrideWords(const Advice& advice, const LiveStatus& status) {
    const QString share = fixedText(advice.speedsRpm.front() / advice.presentRpm.value() / percent);
    // A simulated machine takes any override, but stands for one that has steps.
    if (status.armed || (status.applicableRpm() && !(status.simulated && advice.steppedOverrides))) {
        return tr("Spindle and feed to %1 %").arg(share);
    }
    if (status.geared) {
        return tr("Change gear");
    }
    if (!advice.steppedOverrides) {
        return tr("Set spindle and feed to %1 % of present").arg(share);
    }
    if (!advice.overrides) {
        return tr("No step of the override is likely to help");
    }
    const OverrideSteps& steps = *advice.overrides;
    const QString words = tr("Or by override: spindle %1 %, feed %2 %")
                              .arg(shortText(steps.spindle / percent, 4), shortText(steps.feed / percent, 4));
    return steps.chance ? tr("%1 (%2 % likely)").arg(words, fixedText(std::floor(*steps.chance / percent)))
                        : words;
}

void advise(BannerContent& content, const std::optional<Advice>& advice, const LiveStatus& status) {
    if (advice && advice->feedFactor) {
        adviseFeed(content, *advice, status);
        return;
    }
    if (advice && advice->grinding) {
        adviseGrinding(content, *advice, status);
        return;
    }
    if (!advice || advice->speedsRpm.empty()) {
        adviseWithoutSpeed(content, advice, status);
        return;
    }
    const double best = advice->speedsRpm.front();
    QStringList details;
    if (advice->presentRpm) {
        content.headline = tr("Change %1 → %2 rpm").arg(fixedText(*advice->presentRpm), fixedText(best));
        // Steps are judged at the present depth, and another depth needs a new program anyway.
        if (!advice->depth || !advice->steppedOverrides || advice->overrides) {
            details << overrideWords(*advice, status);
        }
    } else {
        content.headline = tr("Change to %1 rpm").arg(fixedText(best));
    }
    if (advice->depth) {
        content.headline += QLatin1String(", ") + depthChange(*advice, status);
    }
    if (!advice->chances.empty()) {
        details.prepend(chanceWords(*advice, status));
    } else if (!advice->depth && !advice->safeDepths.empty()) {
        details.prepend(tr("Safe to %1").arg(length(advice->safeDepths.front(), status)));
    }
    QStringList others;
    for (std::size_t index = 1; index < advice->speedsRpm.size() && index <= mostAlternatives; ++index) {
        others << fixedText(advice->speedsRpm[index]);
        if (status.applicableRpm()) {
            content.otherSpeedsRpm.push_back(advice->speedsRpm[index]);
        }
    }
    if (!others.isEmpty()) {
        details.insert(advice->steppedOverrides ? std::min<qsizetype>(1, details.size()) : details.size(),
                       tr("also %1 rpm").arg(others.join(QLatin1String(", "))));
    }
    content.detail = details.join(itemSeparator);
}

std::pair<QString, QString> explain(const Reading& reading, const LiveStatus& status) {
    switch (reading.fault) {
    case SignalFault::NoSignal:
        return {tr("The cut is not being watched"),
                tr("Check the sensor, its cable and the chosen channels.")};
    case SignalFault::Clipping:
        return {tr("The signal is too strong"), tr("Lower the gain, or move the sensor away from the cut.")};
    case SignalFault::LostData:
        return {tr("Samples are missing"), tr("The hatched stretches were not analysed.")};
    case SignalFault::None:
        break;
    }
    const QString speed =
        reading.speedRpm ? tr("Spindle measured at %1 rpm").arg(fixedText(*reading.speedRpm)) : QString();
    if (reading.state == CutState::Stable) {
        const bool guessed = status.wantsSpeed && !reading.speedRpm && !status.conditions.speedRpm;
        return {tr("No chatter"),
                guessed ? tr("If the tones are those of the teeth. Type the speed and the teeth to be sure.")
                        : speed};
    }
    if (reading.state == CutState::NoCut) {
        return {tr("Waiting for the tool to cut"), speed};
    }
    QString headline = tr("The cut cannot be judged");
    if (reading.reasonCode == "needs-speed") {
        headline = tr("Type the spindle speed");
    } else if (reading.reasonCode == "speed-mismatch") {
        headline = tr("Check the speed and the teeth");
    }
    return {headline, reading.reason.empty() ? tr("Waiting for enough signal.") : sentence(reading.reason)};
}

BannerContent whileRunning(const LiveStatus& status) {
    const Reading& reading = status.reading;
    BannerContent content{.look = stateLook(reading.state, reading.fault),
                          .figure = hertz(reading.chatterHz)};
    if (status.waiting && reading.fault == SignalFault::None) {
        return {.look = {Tone::Neutral, tr("WAITING")},
                .headline = tr("No program is running"),
                .detail = tr("Monitoring begins when one runs with the spindle on.")};
    }
    if (reading.state == CutState::Chatter && reading.fault != SignalFault::None) {
        content.tag = stateLook(CutState::Unknown, reading.fault).word;
    }
    if (status.changingToRpm && reading.fault == SignalFault::None) {
        content.headline = tr("Speed set to %1 rpm").arg(fixedText(*status.changingToRpm));
        content.detail = tr("The feed follows, so the feed per tooth stays the same.");
    } else if (status.changingToFeed && reading.fault == SignalFault::None) {
        content.headline = tr("Feed override set to %1 %").arg(fixedText(*status.changingToFeed / percent));
    } else if (reading.state == CutState::Chatter) {
        advise(content, status.advice, status);
    } else if (adviceHolds(status)) {
        advise(content, status.advice, status);
        content.tag = chatteredAt(tr("LAST CUT CHATTERED"), status.advice->chatterHz);
    } else {
        std::tie(content.headline, content.detail) = explain(reading, status);
    }
    if (status.applicableRpm() || status.applicableFeed()) {
        content.action = tr("&Apply");
    }
    return content;
}

BannerContent whenEnded(const LiveStatus& status) {
    if (status.failure && status.failure->kind == Failure::Kind::RateNeeded) {
        return {.look = {Tone::Caution, tr("NO RATE")}, .headline = tr("Type the sample rate below")};
    }
    if (status.unsuited) {
        return {.look = {Tone::Caution, tr("NOT WATCHING")},
                .headline = tr("The detector does not suit this source"),
                .detail = tr("Choose its channels, or another detector."),
                .action = tr("Detectors")};
    }
    if (status.failure) {
        return {.look = {Tone::Caution, tr("ERROR")},
                .headline = tr("The cut is not being watched"),
                .detail = tr("The cause is shown below the plots.")};
    }
    const AnalysisSummary& summary = status.result.summary;
    const bool chattered = summary.verdict == CutState::Chatter;
    BannerContent content{.look = stateLook(summary.verdict),
                          .figure = hertz(summary.chatterHz),
                          .tag = tr("WHOLE RECORDING, %1 s").arg(fixedText(status.result.time, 1))};
    if (status.result.ending == Ending::Stopped) {
        content = {.look = {Tone::Neutral, tr("STOPPED")},
                   .tag = chattered ? chatteredAt(tr("CHATTERED"), summary.chatterHz) : QString(),
                   .headline = tr("Press Start to watch again")};
    } else if (summary.verdict == CutState::NoCut) {
        content.headline = tr("No cutting was found");
    } else if ((status.retyped && !chattered) ||
               (summary.reasonCode == "needs-speed" && status.conditions.speedRpm)) {
        content.look = stateLook(CutState::Unknown);
        content.headline = tr("Press Start to judge it with this speed");
    } else {
        std::tie(content.headline, content.detail) = explain({.state = summary.verdict,
                                                              .reason = summary.reason,
                                                              .reasonCode = summary.reasonCode,
                                                              .speedRpm = summary.speedRpm},
                                                             status);
    }
    if (chattered && !(status.hasMachine && status.result.ending == Ending::Stopped)) {
        advise(content, summary.advice, status);
    } else if (summary.lostSamples > 0 && content.look.tone == Tone::Good) {
        content.look.tone = Tone::Caution;
        content.detail = tr("But %1 samples were missing and could not be judged.").arg(summary.lostSamples);
    }
    return content;
}

} // namespace

bool LiveStatus::asksIfCutting() const {
    const bool ended = phase == Phase::Ended;
    return !conditions.cutting && !failure && (!ended || result.ending == Ending::Completed) &&
           (ended ? result.summary.reasonCode : reading.reasonCode) == "no-air-heard";
}

bool LiveStatus::advisesOverride() const {
    LiveStatus free = *this;
    free.barred = false;
    return free.applicableRpm() || free.applicableFeed();
}

std::optional<double> LiveStatus::applicableRpm() const {
    if (phase != Phase::Running || !hasMachine || barred || changingToRpm || !adviceHolds(*this) ||
        advice->speedsRpm.empty() || (advice->grinding && advice->depth)) {
        return std::nullopt;
    }
    return advice->speedsRpm.front();
}

std::optional<double> LiveStatus::applicableFeed() const {
    if (phase != Phase::Running || !hasMachine || barred || changingToFeed || !adviceHolds(*this) ||
        feedIsLowEnough(*this)) {
        return std::nullopt;
    }
    return advice->feedFactor;
}

QString misfitLine(const LiveStatus& status) {
    const std::optional<Misfit>& misfit =
        status.phase == LiveStatus::Phase::Ended ? status.result.summary.misfit : status.reading.misfit;
    return misfit ? sentence(misfitText(*misfit)) : QString();
}

QString statusLine(const LiveStatus& status) {
    if (status.phase == LiveStatus::Phase::Idle || status.phase == LiveStatus::Phase::Opening ||
        status.failure) {
        return {};
    }
    const BannerContent content = bannerContent(status);
    QStringList parts{(content.look.word + u' ' + content.figure).trimmed()};
    const bool ended = status.phase == LiveStatus::Phase::Ended;
    const CutState state = ended ? status.result.summary.verdict : status.reading.state;
    if (state == CutState::Chatter) {
        parts << content.headline;
    }
    if (state == CutState::Chatter || state == CutState::Unknown) {
        parts << content.detail;
    }
    parts.removeAll(QString());
    return parts.join(itemSeparator);
}

const std::optional<Advice>& LiveStatus::shownAdvice() const {
    return phase == Phase::Ended ? result.summary.advice : advice;
}

bool LiveStatus::showsAdvice() const {
    if (phase == Phase::Ended) {
        return !failure && result.summary.verdict == CutState::Chatter &&
               !(hasMachine && result.ending == Ending::Stopped);
    }
    return phase == Phase::Running && !waiting && !changingToRpm && !changingToFeed && adviceHolds(*this);
}

bool LiveStatus::advisesSpeedByHand() const {
    const std::optional<Advice>& shown = shownAdvice();
    const bool chatters =
        (phase == Phase::Ended ? result.summary.verdict : reading.state) == CutState::Chatter;
    return chatters && !hasMachine && !failure && shown && !shown->grinding && !shown->speedsRpm.empty();
}

Observation advisedCut(const Advice& advice, std::optional<double> depth) {
    Observation cut;
    cut.depth = advice.depth ? advice.depth : depth;
    if (!advice.speedsRpm.empty() || advice.depth) {
        cut.speedRpm = advice.speedsRpm.empty() ? advice.presentRpm : advice.speedsRpm.front();
    }
    return cut;
}

BannerContent bannerContent(const LiveStatus& status) {
    if (status.phase == LiveStatus::Phase::Idle) {
        return {.look = {Tone::Neutral, status.sensor.isEmpty() ? tr("NO SOURCE") : tr("STOPPED")},
                .headline = status.sensor.isEmpty() ? tr("Open a recording or a sensor")
                                                    : tr("Press Start to watch %1").arg(status.sensor),
                .detail = tr("Ctrl+O opens a recording and Ctrl+L a sensor. A file can be dropped here."),
                .action = tr("Try a simulated &cut"),
                .otherAction = status.sensor.isEmpty() ? tr("Lear&n a simulated machine") : QString()};
    }
    if (status.phase == LiveStatus::Phase::Opening) {
        return {.look = {Tone::Neutral, tr("OPENING")}, .headline = tr("Waiting for the source")};
    }
    BannerContent content =
        status.phase == LiveStatus::Phase::Running ? whileRunning(status) : whenEnded(status);
    if (status.asksIfCutting()) {
        content.action = tr("It is cutting");
    } else if (status.advisesSpeedByHand() && content.action.isEmpty()) {
        content.action = tr("Tried it:\nstill chatters");
    }
    if (status.simulated) {
        content.tag =
            content.tag.isEmpty() ? tr("SIMULATED") : tr("SIMULATED").append(itemSeparator) + content.tag;
    }
    return content;
}

} // namespace chatter
