// A tap test under way: its hits, response and modes, and the tests that were kept. Reading, averaging,
// fitting and writing are done in the thread pool.
#pragma once

#include "core/jobs/runner/job_runner.h"
#include "core/jobs/tap/tap_file.h"
#include "core/monitor/source.h"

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
    /// Windows and the sensor's mass hold at once. The rest reads files again, or holds for a sensor's hits
    /// to come.
    void setSettings(const TapSettings& settings, std::optional<double> rateHz);
    [[nodiscard]] const TapSettings& settings() const { return test_.settings; }
    [[nodiscard]] std::optional<double> rateHz() const { return rateHz_; }
    void removeHit(std::size_t index);
    /// Leaves the kept tests.
    void clear();

    /// With no hammer, from the ring alone. It begins a new test; a recording is read again.
    /// A source with one channel turns this on by itself.
    void setRinging(bool ringing);
    [[nodiscard]] bool ringing() const { return test_.ringing; }
    /// Null while there is no strike.
    [[nodiscard]] const std::shared_ptr<const Ring>& ring() const { return ring_; }
    void removeStrike(const std::shared_ptr<const Strike>& strike);
    void chooseHeard(const HeardMode& mode, bool taken);
    [[nodiscard]] const HeardChoices& choices() const { return test_.choices; }
    [[nodiscard]] std::vector<Mode> heardModes() const;
    [[nodiscard]] bool canGiveRing() const { return !fitting_.busy() && !heardModes().empty(); }
    /// Ends in ringGiven(), or among messages().
    void giveRingTo(const Setup& setup);
    /// After giveTo(). If that was a real tap of a tool whose dimensions are known, it ends in
    /// spindleRefined() or spindleNotRefined().
    void refineSpindle(const Setup& setup, TapUse use);

    /// Drops the mode at `fromHz`, adds one near `toHz`, or both.
    void moveMode(std::optional<double> fromHz, std::optional<double> toHz);
    /// Where it explains the most, within the trusted band.
    void addMode();
    void findModes();
    struct Placing {
        ModalFit fit;
        bool byHand = false;
    };
    /// Goes back to one that placed() gave for this measurement, and returns the present one.
    Placing exchangePlacing(Placing placing);
    /// Whenever the measurement changes, such modes are then fitted again near where they are, not found
    /// anew.
    [[nodiscard]] bool placedByHand() const { return test_.placedByHand; }
    /// The next change finds the modes anew.
    void forgetPlacing() { test_.placedByHand = false; }

    [[nodiscard]] bool canKeep() const;
    void keep();
    void dropKept(std::size_t index);
    /// In place of the present test.
    void reopenKept(std::size_t index);

    enum class Opened { AsSaved, AsUnsaved };
    /// In place of the present test and the kept ones. A failure changes nothing, and is among messages().
    void open(const QString& file, Opened opened = Opened::AsSaved);
    [[nodiscard]] bool opening() const { return opening_ && reading_.busy(); }
    [[nodiscard]] bool canSave() const;
    [[nodiscard]] TapFile contents() const;
    /// Throws Error.
    void save(const QString& file);
    /// Where it was last saved or opened from, and whether that holds all that is here.
    [[nodiscard]] const QString& file() const { return file_; }
    [[nodiscard]] bool saved() const { return saved_; }
    /// What is being tapped.
    void setPlace(TapPlace place);
    [[nodiscard]] TapPlace place() const { return test_.place; }

    [[nodiscard]] bool canGive(TapUse use) const;
    [[nodiscard]] bool givesSimulated(TapUse use) const;
    /// `setup` with the result, which canGive() must allow. Its name tells of simulated hits. Throws Error.
    [[nodiscard]] Setup giveTo(const Setup& setup, TapUse use) const;
    /// Whether it holds a sensor's hits or modes placed by hand, and was not saved or kept since.
    [[nodiscard]] bool testAtRisk() const { return unsaved_ && (result_ || ring_ || fitting_.busy()); }
    /// Whether the kept tests have changed since they were saved. Simulated ones do not count.
    [[nodiscard]] bool keptAtRisk() const;

    [[nodiscard]] bool capturing() const { return reading_.busy() && imported_.empty() && !opening_; }
    [[nodiscard]] bool busy() const { return reading_.busy() || fitting_.busy() || giving_.busy(); }
    /// Whether there is a result that is up to date and whose unit is known.
    [[nodiscard]] bool ready() const { return result_ && !fitting_.busy() && !guessedUnit_; }
    [[nodiscard]] const QString& title() const { return input_.title; }
    [[nodiscard]] bool simulated() const { return test_.simulated; }
    [[nodiscard]] const std::vector<Channel>& channels() const { return channels_; }
    [[nodiscard]] const std::vector<std::shared_ptr<const Hit>>& hits() const { return test_.hits; }
    [[nodiscard]] const std::shared_ptr<const TapResult>& result() const { return result_; }
    [[nodiscard]] const std::optional<std::string>& guessedUnit() const { return guessedUnit_; }
    [[nodiscard]] const std::vector<TapTest>& kept() const { return kept_; }
    [[nodiscard]] const AveragedModes& average() const { return average_; }
    /// What went wrong, and then the warnings.
    [[nodiscard]] std::vector<Message> messages() const;

Q_SIGNALS:
    void changed();
    /// The user has changed the modes.
    void placed(const chatter::TapJobs::Placing& before);
    /// Earlier placings no longer belong to it.
    void measuredAnew();
    void exported(const QString& message);
    void ringGiven(const chatter::Setup& before, const chatter::Setup& after);
    void spindleRefined(const chatter::Setup& before, const chatter::Setup& after);
    void spindleNotRefined(const chatter::Message& why);

private:
    struct Inbox;
    struct News;

    static void listen(Source& source, const TapSettings& settings, bool ringing, Inbox& inbox,
                       const std::stop_token& stop);
    void read();
    void closeInbox();
    void take(const News& news);
    void takeStrikes(const std::vector<Strike>& strikes);
    void fitRing();
    /// In the name, which is saved with the setup and stands in every report.
    static void markSimulated(Setup& setup, TapPlace place, bool simulated);
    void averageAgain();
    void averageKept();
    void fit(TapTest test, Fitting fitting);
    void showTest(TapTest test);
    [[nodiscard]] bool hasPresentTest() const;
    [[nodiscard]] TapTest presentTest() const;
    /// After a change to what a file would hold.
    void touch();
    void fail(const Message& message);

    TapTest test_; ///< its title is the input's
    std::optional<double> rateHz_;
    TapInput input_;
    std::filesystem::path imported_;
    std::optional<std::string> guessedUnit_;
    std::optional<std::size_t> keptAs_;
    bool unsaved_ = false;
    bool keptUnsaved_ = false;
    bool opening_ = false;
    bool saved_ = false;
    QString file_;
    std::vector<Channel> channels_;
    std::shared_ptr<const TapResult> result_;
    std::shared_ptr<const Ring> ring_;
    std::vector<TapTest> kept_;
    AveragedModes average_;
    Message problem_;
    Message diagnosis_;
    std::shared_ptr<Inbox> inbox_;
    JobRunner reading_;
    JobRunner fitting_;
    JobRunner writing_;
    JobRunner giving_;
};

} // namespace chatter
