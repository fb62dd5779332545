#include "core/jobs/tap/tap_jobs.h"

#include "core/base/error.h"
#include "core/formats/frf_file.h"

#include <algorithm>
#include <mutex>

namespace chatter {
namespace {

/// Far more than a test needs. It bounds the memory when a running machine is taken for hits.
constexpr std::size_t mostHits = 100;
constexpr std::size_t mostWarnings = 4;
/// Of signal, between two looks at why no hit has come.
constexpr double diagnosisSeconds = 3.0;
/// Keeps a source that returns empty blocks at once from taking a whole core.
constexpr std::chrono::milliseconds emptyPause(5);

void addNew(std::vector<Message>& all, const std::vector<Message>& more) {
    for (const Message& message : more) {
        if (!message.empty() && std::ranges::count(all, message) == 0) {
            all.push_back(message);
        }
    }
}

TapResult completed(Frf frf, ModalFit fit, std::vector<Message> warnings) {
    TapResult result{.frf = std::move(frf), .fit = std::move(fit), .warnings = std::move(warnings)};
    if (!result.fit.modes.empty()) {
        for (const double hz : result.frf.frequenciesHz) {
            result.fitted.push_back(fittedReceptance(result.fit, result.frf, hz));
        }
    }
    result.unwindowed = withoutWindow(result.frf, result.fit);
    return result;
}

} // namespace

struct TapJobs::News {
    std::optional<SourceInfo> opened;
    std::vector<Hit> hits;
    std::vector<Message> warnings;
    std::optional<Message> diagnosis;
};

/// The way back from one reading, which may outlive the jobs.
struct TapJobs::Inbox : std::enable_shared_from_this<Inbox> {
    std::mutex mutex;
    TapJobs* jobs = nullptr; ///< null once the news is not wanted

    void post(News news) {
        const std::scoped_lock lock(mutex);
        if (jobs != nullptr) {
            QMetaObject::invokeMethod(jobs, [inbox = shared_from_this(), news = std::move(news)] {
                if (inbox->jobs != nullptr) {
                    inbox->jobs->take(news);
                }
            });
        }
    }
};

TapJobs::TapJobs()
    : reading_(JobRunner::Overtaken::Cancelled, [this](const Message& message) { fail(message); }),
      fitting_(JobRunner::Overtaken::Cancelled,
               [this](const Message& message) {
                   result_.reset();
                   fail(message);
               }),
      writing_(JobRunner::Overtaken::Finishes, [this](const Message& message) { fail(message); }) {}

TapJobs::~TapJobs() {
    closeInbox();
}

void TapJobs::closeInbox() {
    if (inbox_) {
        const std::scoped_lock lock(inbox_->mutex);
        inbox_->jobs = nullptr;
    }
}

void TapJobs::fail(const Message& message) {
    problem_ = message;
    Q_EMIT changed();
}

void TapJobs::clear() {
    closeInbox();
    reading_.cancel();
    fitting_.cancel();
    input_ = {};
    imported_.clear();
    guessedUnit_.reset();
    simulated_ = false;
    isKept_ = false;
    unsaved_ = false;
    hits_.clear();
    result_.reset();
    problem_ = {};
    diagnosis_ = {};
    warnings_.clear();
    Q_EMIT changed();
}

bool TapJobs::addsToTest(const TapInput& input) const {
    return !input.replayable && !input_.replayable && input.title == input_.title && !isKept_;
}

void TapJobs::capture(TapInput input) {
    if (!addsToTest(input)) {
        clear();
    }
    input_ = std::move(input);
    read();
}

void TapJobs::stop() {
    reading_.cancel();
    Q_EMIT changed();
}

void TapJobs::listen(Source& source, const TapSettings& settings, Inbox& inbox, const std::stop_token& stop) {
    inbox.post({.opened = source.info()});
    HitFinder finder(source.info().stream, settings);
    const auto report = [&](std::vector<Hit> hits) {
        News news{
            .hits = std::move(hits), .warnings = finder.takeWarnings(), .diagnosis = finder.diagnosis()};
        std::ranges::move(source.takeWarnings(), std::back_inserter(news.warnings));
        inbox.post(std::move(news));
    };
    double reportedAt = 0.0;
    while (!stop.stop_requested()) {
        const std::optional<Block> block = source.read(stop);
        if (!block) {
            break;
        }
        if (block->frames() == 0) {
            std::this_thread::sleep_for(emptyPause);
            continue;
        }
        std::vector<Hit> hits = finder.push(*block);
        const double now = static_cast<double>(block->endIndex()) / source.info().stream.rateHz;
        if (!hits.empty() || now - reportedAt > diagnosisSeconds) {
            reportedAt = now;
            report(std::move(hits));
        }
    }
    report(finder.finish());
}

void TapJobs::read() {
    closeInbox();
    problem_ = {};
    diagnosis_ = {};
    inbox_ = std::make_shared<Inbox>();
    inbox_->jobs = this;
    reading_.run([this, input = input_, settings = settings_, rateHz = rateHz_,
                  inbox = inbox_](const std::stop_token& stop) -> JobRunner::Delivery {
        if (input.sources.size() == 1 && !input.file.empty() && isFrfFile(input.file)) {
            return [this, file = input.file] { importFrf(file); };
        }
        try {
            for (std::size_t index = 0; index < input.sources.size() && !stop.stop_requested(); ++index) {
                listen(*input.sources[index](rateHz), settings, *inbox, stop);
            }
        } catch (const RateNeeded&) {
            throw Error(input.title.toStdString() + " does not state its sample rate: type it in Settings");
        }
        return [this] { Q_EMIT changed(); };
    });
    Q_EMIT changed();
}

void TapJobs::take(const News& news) {
    if (news.opened) {
        channels_ = news.opened->stream.channels;
        simulated_ = simulated_ || news.opened->simulated;
    }
    if (news.diagnosis) {
        diagnosis_ = *news.diagnosis;
    }
    addNew(warnings_, news.warnings);
    const std::size_t before = hits_.size();
    for (const Hit& hit : news.hits) {
        if (hits_.size() == mostHits) {
            problem_ =
                tr("Stopped at %1 hits. If there were fewer, raise the trigger.").arg(mostHits).toStdString();
            reading_.cancel();
            break;
        }
        hits_.push_back(std::make_shared<const Hit>(hit));
    }
    warnings_.erase(warnings_.begin(),
                    warnings_.end() - static_cast<std::ptrdiff_t>(std::min(warnings_.size(), mostWarnings)));
    if (hits_.size() > before) {
        unsaved_ = unsaved_ || !input_.replayable;
        averageAgain();
    }
    Q_EMIT changed();
}

void TapJobs::averageAgain() {
    if (std::ranges::none_of(hits_, [](const auto& hit) { return hit->rejection.empty(); })) {
        fitting_.cancel();
        result_.reset();
        return;
    }
    fit([shared = hits_, settings = settings_](const std::stop_token& stop) {
        std::vector<Hit> hits;
        hits.reserve(shared.size());
        for (const auto& hit : shared) {
            hits.push_back(*hit);
        }
        const AveragedHits averaged = averageHits(hits, settings);
        return completed(averaged.frf, fitModes(averaged.frf, stop), averaged.warnings);
    });
}

void TapJobs::fit(std::function<TapResult(const std::stop_token&)> work) {
    fitting_.run([this, work = std::move(work)](const std::stop_token& stop) -> JobRunner::Delivery {
        return [this, result = std::make_shared<const TapResult>(work(stop))] {
            result_ = result;
            Q_EMIT changed();
        };
    });
}

void TapJobs::importFrf(const std::filesystem::path& file, const std::optional<std::string>& unit) {
    reading_.run([this, file, unit](const std::stop_token& stop) -> JobRunner::Delivery {
        const LoadedFrf loaded = loadFrf(file, {.responseUnit = unit});
        const auto result = std::make_shared<const TapResult>(completed(
            loaded.frf, fitModes(loaded.frf, stop), {loaded.warnings.begin(), loaded.warnings.end()}));
        return [this, file, result, guessed = loaded.guessedUnit] {
            clear();
            input_.title = QString::fromStdString(file.filename().string());
            imported_ = file;
            guessedUnit_ = guessed;
            result_ = result;
            Q_EMIT changed();
        };
    });
    Q_EMIT changed();
}

void TapJobs::confirmUnit(const std::string& unit) {
    importFrf(imported_, unit);
}

void TapJobs::exportFrf(const std::filesystem::path& file) {
    if (!ready()) {
        return;
    }
    problem_ = {};
    writing_.run([this, file, result = result_](const std::stop_token&) -> JobRunner::Delivery {
        saveFrf(result->unwindowed, file);
        return [this, file, result] {
            unsaved_ = unsaved_ && result != result_;
            Q_EMIT exported(tr("Wrote %1").arg(QString::fromStdString(file.string())));
            Q_EMIT changed();
        };
    });
}

void TapJobs::setSettings(const TapSettings& settings, std::optional<double> rateHz) {
    if (settings == settings_ && rateHz == rateHz_) {
        return;
    }
    TapSettings before = std::exchange(settings_, settings);
    before.forceWindow = settings.forceWindow;
    before.exponentialWindow = settings.exponentialWindow;
    const bool otherHits = std::exchange(rateHz_, rateHz) != rateHz || before != settings;
    if (!imported_.empty()) {
        return;
    }
    if (otherHits && input_.replayable) {
        const bool wasKept = isKept_;
        capture(input_);
        isKept_ = wasKept;
    } else if (otherHits && capturing()) {
        read();
    } else {
        averageAgain();
    }
    Q_EMIT changed();
}

void TapJobs::removeHit(std::size_t index) {
    if (index < hits_.size()) {
        hits_.erase(hits_.begin() + static_cast<std::ptrdiff_t>(index));
        problem_ = {};
        averageAgain();
        Q_EMIT changed();
    }
}

void TapJobs::moveMode(std::optional<double> fromHz, std::optional<double> toHz) {
    if (!result_ || fitting_.busy()) {
        return;
    }
    std::vector<double> wanted;
    for (const Mode& mode : result_->fit.modes) {
        if (mode.frequencyHz != fromHz) {
            wanted.push_back(mode.frequencyHz);
        }
    }
    if (toHz) {
        wanted.push_back(*toHz);
    }
    std::ranges::sort(wanted);
    unsaved_ = unsaved_ || !simulated_;
    fit([old = result_, wanted](const std::stop_token& stop) {
        return completed(old->frf, wanted.empty() ? ModalFit() : refitModes(old->frf, wanted, stop),
                         old->warnings);
    });
    Q_EMIT changed();
}

void TapJobs::addMode() {
    if (!result_) {
        return;
    }
    const Frf& frf = result_->frf;
    std::optional<double> worstHz;
    double worst = 0.0;
    for (std::size_t line = 0; line < frf.frequenciesHz.size(); ++line) {
        const double hz = frf.frequenciesHz[line];
        // As a mobility, in which the noise at neither end of the band prevails.
        const double off =
            hz * std::abs(frf.receptance[line] - (result_->fitted.empty() ? 0.0 : result_->fitted[line]));
        if (hz >= frf.lowHz && hz <= frf.highHz && off > worst) {
            worst = off;
            worstHz = hz;
        }
    }
    moveMode(std::nullopt, worstHz);
}

void TapJobs::findModes() {
    if (result_ && !fitting_.busy()) {
        fit([old = result_](const std::stop_token& stop) {
            return completed(old->frf, fitModes(old->frf, stop), old->warnings);
        });
        Q_EMIT changed();
    }
}

std::vector<Message> TapJobs::messages() const {
    std::vector<Message> all;
    addNew(all, {problem_, result_ ? Message() : diagnosis_});
    addNew(all, warnings_);
    // What is said of a response whose unit is a guess waits for the unit.
    if (result_ && !guessedUnit_) {
        addNew(all, result_->warnings);
        addNew(all, result_->fit.warnings);
    }
    addNew(all, average_.warnings);
    return all;
}

} // namespace chatter
