// Keeps blocks on the disk, for a format that stores one whole channel after another.
#pragma once

#include "core/formats/output_file.h"
#include "core/signal/block.h"

#include <fstream>
#include <functional>

namespace chatter {

/// Every failure is an Error that names the output.
class ChannelSpool {
public:
    /// Uses a temporary file beside `output`, since the system's folder for those may be in memory.
    ChannelSpool(const std::filesystem::path& output, std::size_t channels);

    /// Lost samples become NaN.
    void write(const Block& block);
    [[nodiscard]] std::int64_t frames() const;

    /// Hands over all of one channel, piece by piece. Call it after the last write().
    void read(std::size_t channel, const std::function<void(std::span<const double>)>& use);

private:
    void advance(std::size_t frames);
    void check();

    OutputFile scratch_; ///< never committed
    std::fstream stream_;
    Block page_;
    std::size_t filled_ = 0; ///< frames of the page
    std::size_t pagesStored_ = 0;
    std::optional<std::int64_t> nextIndex_;
};

} // namespace chatter
