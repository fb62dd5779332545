// Finds chatter, with the same results as `chatterscope-cli detect`.
#pragma once

#include <chatterscope/recording.h>
#include <chatterscope/setup.h>

namespace chatterscope {

enum class Verdict { Unknown, NoCut, Stable, Chatter };

struct DetectOptions {
    std::string method = "auto";
    std::vector<std::string> channels; ///< names, or numbers from 1; empty for the method's own choice
    std::optional<double> speedRpm;
    std::optional<int> teeth;      ///< 1 for turning and grinding
    std::optional<double> minRpm;  ///< of the advice; else half the present speed
    std::optional<double> maxRpm;  ///< else twice the present speed
    std::optional<Setup> setup;    ///< whose chart ranks the advice
    std::optional<double> depthMm; ///< on that chart
    std::filesystem::path profile; ///< written by `chatterscope-cli train`; empty for none
    bool cutting = false;          ///< the signal starts in the cut
    std::vector<double> speedsRpm; ///< the only ones that the machine has; empty if it has any
};

/// Times are in seconds.
struct Episode {
    double start = 0.0;
    double alarm = 0.0; ///< when a live run would have warned
    double end = 0.0;
    std::optional<double> chatterHz;
};

struct Detection {
    Verdict verdict = Verdict::Unknown;
    std::string reason;              ///< why the verdict is Unknown
    std::optional<double> speedRpm;  ///< measured
    std::optional<double> chatterHz; ///< of the longest episode
    std::vector<double> speedsRpm;   ///< to change to, best first
    std::vector<Episode> episodes;
    std::int64_t lostSamples = 0;
    std::vector<std::string> warnings;        ///< from reading the file
    std::vector<std::string> ignoredChannels; ///< by name: those that are no sensor
    std::string reasonCode;                   ///< as the command line's `reason_code`; empty for none
    std::string adviceCode; ///< the same for `advice_code`, which tells why there is no speed
};

/// Of a whole file. A session's stored settings hold where `options` has no value.
Detection detect(const std::filesystem::path& file, const DetectOptions& options = {},
                 const ReadOptions& reading = {});

/// Follows a signal as it arrives. Its results do not depend on how the signal is cut into pieces.
class Detector {
public:
    Detector(double rateHz, const std::vector<Channel>& channels, const DetectOptions& options = {});
    Detector(Detector&&) noexcept;
    Detector& operator=(Detector&&) noexcept;
    ~Detector();

    /// Takes all channels, from no earlier than where the last piece ended. Returns the state of the cut now.
    Verdict push(const Samples& samples);

    /// Of everything so far. With a setup this solves its chart, which can take seconds.
    [[nodiscard]] Detection result() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace chatterscope
