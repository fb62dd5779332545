// A tap test under way: its hits, response and modes, and the tests that were kept. Reading, averaging,
// fitting and writing are done in the thread pool.
#pragma once

#include "core/jobs/runner/job_runner.h"
#include "core/monitor/source.h"
#include "core/tap/hits.h"
#include "core/tap/tap_result.h"

#include <QObject>

#include <filesystem>

namespace chatter {

struct TapInput {
    /// Called on another thread, with the sample rate if the user gave one. It must own what it uses.
    using Opener = std::function<std::unique_ptr<Source>(std::optional<double> rateHz)>;

    QString title;
    std::vector<Opener> sources; ///< read one after the other
    bool replayable = false;     ///< it gives the same hits again, as a file does
    /// The file that the first source reads, which is imported instead if it holds a frequency response.
    std::filesystem::path file;
};

struct KeptTest {
    QString title;
    ModalFit fit;
    TapPlace place;
    bool simulated = false;
};

/// What of a tap test goes into a setup.
enum class TapUse { Modes, Response, Average };

class TapJobs : public QObject {
    Q_OBJECT

public:
    TapJobs();
    ~TapJobs() override;

    /// Begins a new test, unless it is the same sensor again and its test has not been kept.
    void capture(TapInput input);
    [[nodiscard]] bool addsToTest(const TapInput& input) const;
    void stop();
    void importFrf(const std::filesystem::path& file, const std::optional<std::string>& unit = {});
    void confirmUnit(const std::string& unit);
    void exportFrf(const std::filesystem::path& file);
    /// Windows hold at once. The rest reads files again, or holds for a sensor's hits to come.
    void setSettings(const TapSettings& settings, std::optional<double> rateHz);
    void removeHit(std::size_t index);
    /// Leaves the kept tests.
    void clear();

    /// Drops the mode at `fromHz`, adds one near `toHz`, or both.
    void moveMode(std::optional<double> fromHz, std::optional<double> toHz);
    /// Where the fit is furthest from the measurement.
    void addMode();
    void findModes();

    [[nodiscard]] bool canKeep() const;
    void keep();
    void dropKept(std::size_t index);
    /// What is being tapped.
    void setPlace(TapPlace place) { place_ = place; }

    [[nodiscard]] bool canGive(TapUse use) const;
    [[nodiscard]] bool givesSimulated(TapUse use) const;
    /// `setup` with the result, which canGive() must allow. Its name tells of simulated hits. Throws Error.
    [[nodiscard]] Setup giveTo(const Setup& setup, TapUse use);
    /// Whether it holds a sensor's hits or modes placed by hand, and was not used, kept or exported since.
    [[nodiscard]] bool testAtRisk() const { return unsaved_ && (result_ || fitting_.busy()); }
    /// Whether the kept tests have changed since their average was used. Simulated ones do not count.
    [[nodiscard]] bool keptAtRisk() const;

    [[nodiscard]] bool capturing() const { return reading_.busy() && imported_.empty(); }
    [[nodiscard]] bool busy() const { return reading_.busy() || fitting_.busy(); }
    /// Whether there is a result that is up to date and whose unit is known.
    [[nodiscard]] bool ready() const { return result_ && !fitting_.busy() && !guessedUnit_; }
    [[nodiscard]] const QString& title() const { return input_.title; }
    [[nodiscard]] bool simulated() const { return simulated_; }
    [[nodiscard]] const std::vector<Channel>& channels() const { return channels_; }
    [[nodiscard]] const std::vector<std::shared_ptr<const Hit>>& hits() const { return hits_; }
    [[nodiscard]] const std::shared_ptr<const TapResult>& result() const { return result_; }
    [[nodiscard]] const std::optional<std::string>& guessedUnit() const { return guessedUnit_; }
    [[nodiscard]] const std::vector<KeptTest>& kept() const { return kept_; }
    [[nodiscard]] const AveragedModes& average() const { return average_; }
    /// What went wrong, and then the warnings.
    [[nodiscard]] std::vector<Message> messages() const;

Q_SIGNALS:
    void changed();
    void exported(const QString& message);

private:
    struct Inbox;
    struct News;

    static void listen(Source& source, const TapSettings& settings, Inbox& inbox,
                       const std::stop_token& stop);
    void read();
    void closeInbox();
    void take(const News& news);
    void averageAgain();
    void averageKept();
    void fit(std::function<TapResult(const std::stop_token&)> work);
    void fail(const Message& message);

    TapSettings settings_;
    std::optional<double> rateHz_;
    TapInput input_;
    std::filesystem::path imported_;
    std::optional<std::string> guessedUnit_;
    bool simulated_ = false;
    bool isKept_ = false;
    bool unsaved_ = false;
    bool keptUnused_ = false;
    TapPlace place_;
    std::vector<Channel> channels_;
    std::vector<std::shared_ptr<const Hit>> hits_;
    std::shared_ptr<const TapResult> result_;
    std::vector<KeptTest> kept_;
    AveragedModes average_;
    Message problem_;
    Message diagnosis_;
    std::vector<Message> warnings_;
    std::shared_ptr<Inbox> inbox_;
    JobRunner reading_;
    JobRunner fitting_;
    JobRunner writing_;
};

} // namespace chatter
