#include "devices/machines/line_link.h"

namespace chatter {
namespace {

constexpr std::size_t longestReply = 1024; // several times a status report with every field

} // namespace

LineLink::LineLink(const Address& address, std::stop_token stop)
    : stop_(std::move(stop)), stream_(openByteStream(address, stop_)) {}

std::optional<std::string> LineLink::next(Clock::time_point deadline) {
    while (lines_.empty()) {
        const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now());
        if (left.count() <= 0 || stop_.stop_requested()) {
            return std::nullopt;
        }
        for (const char letter : stream_->read(left, stop_)) {
            if (letter == '\r' || letter == '\n') {
                if (!partial_.empty() && partial_.size() < longestReply) {
                    lines_.push_back(partial_);
                }
                partial_.clear();
            } else if (partial_.size() < longestReply) {
                partial_ += letter;
            }
        }
    }
    std::string line = std::move(lines_.front());
    lines_.pop_front();
    return line;
}

} // namespace chatter
