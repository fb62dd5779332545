#include "core/formats/read_watch.h"

#include <utility>

namespace chatter {
namespace {

ReadWatch*& threadsWatch() {
    thread_local ReadWatch* watch = nullptr;
    return watch;
}

} // namespace

ReadWatch::ReadWatch(std::stop_token stop, std::function<void(double)> progress)
    : stop_(std::move(stop)), progress_(std::move(progress)), outer_(std::exchange(threadsWatch(), this)) {}

ReadWatch::~ReadWatch() {
    threadsWatch() = outer_;
}

void ReadWatch::reached(double part) {
    ReadWatch* watch = threadsWatch();
    if (watch == nullptr) {
        return;
    }
    if (watch->stop_.stop_requested()) {
        throw ReadStopped();
    }
    if (watch->progress_ && part > watch->furthest_) {
        watch->furthest_ = part;
        watch->progress_(part);
    }
}

} // namespace chatter
