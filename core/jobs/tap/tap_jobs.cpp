#include "core/jobs/tap/tap_jobs.h"

#include "core/base/error.h"
#include "core/formats/frf_file.h"
#include "core/wording/ring.h"
#include "core/wording/tap.h"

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

void readSource(Source& source, const std::stop_token& stop, const std::function<void(const Block&)>& use) {
    while (!stop.stop_requested()) {
        const std::optional<Block> block = source.read(stop);
        if (!block) {
            return;
        }
        if (block->frames() == 0) {
            std::this_thread::sleep_for(emptyPause);
        } else {
            use(*block);
        }
    }
}

} // namespace

struct TapJobs::News {
    std::optional<SourceInfo> opened;
    std::vector<Hit> hits;
    std::vector<Strike> strikes;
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
                   ring_.reset();
                   fail(message);
               }),
      writing_(JobRunner::Overtaken::Finishes, [this](const Message& message) { fail(message); }),
      giving_(JobRunner::Overtaken::Finishes, [this](const Message& message) { fail(message); }) {}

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
    Q_EMIT measuredAnew();
    closeInbox();
    reading_.cancel();
    fitting_.cancel();
    input_ = {};
    imported_.clear();
    guessedUnit_.reset();
    keptAs_.reset();
    unsaved_ = false;
    opening_ = false;
    saved_ = false;
    TapTest blank;
    blank.place = test_.place;
    blank.settings = test_.settings;
    blank.ringing = test_.ringing;
    test_ = std::move(blank);
    ring_.reset();
    result_.reset();
    problem_ = {};
    diagnosis_ = {};
    Q_EMIT changed();
}

bool TapJobs::addsToTest(const TapInput& input) const {
    return !input.replayable && !input_.replayable && input.title == input_.title && !keptAs_ &&
           !test_.imported;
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

void TapJobs::listen(Source& source, const TapSettings& settings, bool ringing, Inbox& inbox,
                     const std::stop_token& stop) {
    inbox.post({.opened = source.info()});
    const StreamInfo& stream = source.info().stream;
    double reportedAt = 0.0;
    const auto run = [&](auto& finder, const auto& newsOf) {
        const auto report = [&](auto found) {
            News news = newsOf(std::move(found));
            std::ranges::move(source.takeWarnings(), std::back_inserter(news.warnings));
            inbox.post(std::move(news));
        };
        readSource(source, stop, [&](const Block& block) {
            auto found = finder.push(block);
            const double now = static_cast<double>(block.endIndex()) / stream.rateHz;
            if (!found.empty() || now - reportedAt > diagnosisSeconds) {
                reportedAt = now;
                report(std::move(found));
            }
        });
        report(finder.finish());
    };
    if (ringing) {
        StrikeFinder finder(stream, stream.channels.size() > 1 ? settings.response : std::nullopt);
        run(finder, [](std::vector<Strike> strikes) {
            return News{.strikes = std::move(strikes), .diagnosis = say::noStrikeFound()};
        });
    } else {
        HitFinder finder(stream, settings);
        run(finder, [&](std::vector<Hit> hits) {
            return News{
                .hits = std::move(hits), .warnings = finder.takeWarnings(), .diagnosis = finder.diagnosis()};
        });
    }
}

void TapJobs::read() {
    closeInbox();
    problem_ = {};
    diagnosis_ = {};
    opening_ = false;
    inbox_ = std::make_shared<Inbox>();
    inbox_->jobs = this;
    reading_.run([this, input = input_, settings = test_.settings, ringing = test_.ringing, rateHz = rateHz_,
                  inbox = inbox_](const std::stop_token& stop) -> JobRunner::Delivery {
        if (input.sources.size() == 1 && !input.file.empty() && isFrfFile(input.file)) {
            return [this, file = input.file] { importFrf(file); };
        }
        try {
            bool rings = ringing;
            for (std::size_t index = 0; index < input.sources.size() && !stop.stop_requested(); ++index) {
                const std::unique_ptr<Source> source = input.sources[index](rateHz);
                rings = rings || (index == 0 && source->info().stream.channels.size() == 1);
                listen(*source, settings, rings, *inbox, stop);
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
        if (channels_.size() == 1 && test_.hits.empty()) {
            test_.ringing = true;
        }
        test_.simulated = test_.simulated || news.opened->simulated;
    }
    if (news.diagnosis) {
        diagnosis_ = *news.diagnosis;
    }
    addNew(test_.warnings, news.warnings);
    const std::size_t before = test_.hits.size();
    for (const Hit& hit : news.hits) {
        if (test_.hits.size() == mostHits) {
            problem_ =
                tr("Stopped at %1 hits. If there were fewer, raise the trigger.").arg(mostHits).toStdString();
            reading_.cancel();
            break;
        }
        test_.hits.push_back(std::make_shared<const Hit>(hit));
    }
    test_.warnings.erase(test_.warnings.begin(),
                         test_.warnings.end() -
                             static_cast<std::ptrdiff_t>(std::min(test_.warnings.size(), mostWarnings)));
    if (test_.hits.size() > before) {
        unsaved_ = unsaved_ || !input_.replayable;
        averageAgain();
    }
    if (!news.strikes.empty() && test_.ringing) {
        takeStrikes(news.strikes);
    }
    Q_EMIT changed();
}

void TapJobs::averageAgain() {
    Q_EMIT measuredAnew();
    saved_ = false;
    if (test_.ringing) {
        fitRing();
    } else if (test_.hasResponse()) {
        fit(test_, test_.placedByHand ? Fitting::Refit : Fitting::Find);
    } else {
        fitting_.cancel();
        result_.reset();
    }
}

void TapJobs::fit(TapTest test, Fitting fitting) {
    fitting_.run([this, test = std::move(test), fitting](const std::stop_token& stop) -> JobRunner::Delivery {
        return [this, result = std::make_shared<const TapResult>(resultOf(test, fitting, stop))] {
            result_ = result;
            test_.fit = result->fit;
            Q_EMIT changed();
        };
    });
}

void TapJobs::importFrf(const std::filesystem::path& file, const std::optional<std::string>& unit) {
    opening_ = false;
    reading_.run([this, file, unit](const std::stop_token&) -> JobRunner::Delivery {
        return [this, file, loaded = loadFrf(file, {.responseUnit = unit})] {
            test_.ringing = false;
            clear();
            input_.title = QString::fromStdString(file.filename().string());
            imported_ = file;
            guessedUnit_ = loaded.guessedUnit;
            test_.imported = std::make_shared<const Frf>(loaded.frf);
            test_.warnings.assign(loaded.warnings.begin(), loaded.warnings.end());
            averageAgain();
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
        return [this, file] {
            Q_EMIT exported(tr("Wrote %1").arg(QString::fromStdString(file.string())));
            Q_EMIT changed();
        };
    });
}

void TapJobs::setSettings(const TapSettings& settings, std::optional<double> rateHz) {
    if (settings == test_.settings && rateHz == rateHz_) {
        return;
    }
    TapSettings before = std::exchange(test_.settings, settings);
    before.forceWindow = settings.forceWindow;
    before.exponentialWindow = settings.exponentialWindow;
    before.sensorMass = settings.sensorMass;
    const bool otherHits = std::exchange(rateHz_, rateHz) != rateHz || before != settings;
    if (otherHits && input_.replayable) {
        // The same test, with what the user has done to it.
        test_.hits.clear();
        test_.strikes.clear();
        test_.warnings.clear();
        averageAgain();
        read();
    } else if (otherHits && capturing()) {
        read();
    } else {
        averageAgain();
    }
    Q_EMIT changed();
}

void TapJobs::removeHit(std::size_t index) {
    if (index < test_.hits.size()) {
        test_.hits.erase(test_.hits.begin() + static_cast<std::ptrdiff_t>(index));
        problem_ = {};
        averageAgain();
        Q_EMIT changed();
    }
}

void TapJobs::moveMode(std::optional<double> fromHz, std::optional<double> toHz) {
    if (!result_ || fitting_.busy()) {
        return;
    }
    Q_EMIT placed({test_.fit, test_.placedByHand});
    TapTest moved = test_;
    std::erase_if(moved.fit.modes, [&](const Mode& mode) { return mode.frequencyHz == fromHz; });
    if (toHz) {
        moved.fit.modes.push_back({.frequencyHz = *toHz});
    }
    test_.placedByHand = true;
    unsaved_ = unsaved_ || !test_.simulated;
    problem_ = {};
    fit(std::move(moved), Fitting::Refit);
    touch();
}

void TapJobs::addMode() {
    if (!result_ || fitting_.busy()) {
        return;
    }
    fitting_.run([this, result = result_](const std::stop_token& stop) -> JobRunner::Delivery {
        return [this, hz = nextModeHz(result->frf, result->fit, stop)] {
            hz ? moveMode(std::nullopt, hz) : fail(say::noFurtherMode());
        };
    });
    Q_EMIT changed();
}

void TapJobs::findModes() {
    if (result_ && !fitting_.busy()) {
        Q_EMIT placed({test_.fit, std::exchange(test_.placedByHand, false)});
        problem_ = {};
        fit(test_, Fitting::Find);
        touch();
    }
}

TapJobs::Placing TapJobs::exchangePlacing(Placing placing) {
    std::swap(placing.fit, test_.fit);
    std::swap(placing.byHand, test_.placedByHand);
    unsaved_ = unsaved_ || (test_.placedByHand && !test_.simulated);
    problem_ = {};
    fit(test_, Fitting::AsIs);
    touch();
    return placing;
}

void TapJobs::touch() {
    saved_ = false;
    Q_EMIT changed();
}

std::vector<Message> TapJobs::messages() const {
    std::vector<Message> all;
    addNew(all, {problem_, result_ || !test_.strikes.empty() ? Message() : diagnosis_});
    if (ring_) {
        addNew(all, {ring_->failure});
        addNew(all, ring_->warnings);
        for (const HeardMode& mode : ring_->heard) {
            if (test_.choices.takes(mode)) {
                std::erase(all, mode.objection);
            }
        }
    }
    // What is said of a response whose unit is a guess waits for the unit.
    if (!guessedUnit_) {
        addNew(all, test_.warnings);
    }
    if (result_ && !guessedUnit_) {
        addNew(all, result_->warnings);
        addNew(all, result_->fit.warnings);
    }
    addNew(all, average_.warnings);
    return all;
}

} // namespace chatter
