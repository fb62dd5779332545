#include "core/detect/sliding_window.h"

#include <algorithm>

namespace chatter {

SlidingWindow::SlidingWindow(std::size_t channels, std::size_t length, std::size_t hop)
    : length_(length), hop_(hop), samples_(channels, std::vector<double>(length)) {}

void SlidingWindow::push(const Block& block, const std::function<void()>& onWindow) {
    if (block.firstIndex() != endIndex_) {
        filled_ = 0;
        endIndex_ = block.firstIndex();
    }
    for (std::size_t done = 0; done < block.frames();) {
        const std::size_t count = std::min(block.frames() - done, length_ - filled_);
        for (std::size_t index = 0; index < samples_.size(); ++index) {
            std::ranges::copy(block.channel(index).subspan(done, count), samples_[index].data() + filled_);
        }
        done += count;
        filled_ += count;
        endIndex_ += static_cast<std::int64_t>(count);
        if (filled_ == length_) {
            onWindow();
            for (std::vector<double>& samples : samples_) {
                std::shift_left(samples.begin(), samples.end(), static_cast<std::ptrdiff_t>(hop_));
            }
            filled_ -= hop_;
        }
    }
}

} // namespace chatter
