#include "core/jobs/shop/shop_jobs.h"

#include "core/base/error.h"
#include "core/wording/shop.h"

#include <algorithm>
#include <future>
#include <utility>

namespace chatter {
namespace {

constexpr std::chrono::seconds shopPollPeriod(1);

} // namespace

const ShopMachine* ShopCatalogue::machine(ShopId id) const {
    const auto found = std::ranges::find(machines, id, &ShopMachine::id);
    return found == machines.end() ? nullptr : &*found;
}

ShopJobs::ShopJobs() : thread_([this](const std::stop_token& stop) { work(stop); }) {
    const auto lookAgain = [this]() -> Delivery {
        if (!unstored_.empty()) {
            return storeCuts();
        }
        return shop_ && shop_->changedElsewhere() ? look(Cause::Heard) : Delivery();
    };
    poll_.callOnTimeout(this, [this, lookAgain] {
        if (!busy()) {
            // Whatever the user next asks of a file that has gone wrong will tell of that.
            post(lookAgain, [](const Message&) {});
        }
    });
    poll_.start(shopPollPeriod);
}

ShopJobs::~ShopJobs() {
    post([this] { return unstored_.empty() ? Delivery() : storeCuts(); });
}

void ShopJobs::work(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    while (posted_.wait(lock, stop, [this] { return !jobs_.empty(); })) {
        const std::function<void()> job = std::move(jobs_.front());
        jobs_.pop_front();
        lock.unlock();
        job();
        lock.lock();
    }
}

void ShopJobs::post(std::function<Delivery()> job, Failed failure) {
    ++unanswered_;
    const std::scoped_lock lock(mutex_);
    jobs_.emplace_back([this, job = std::move(job), failure = std::move(failure)] {
        Delivery delivery;
        try {
            delivery = job();
        } catch (const std::exception& error) {
            delivery = [this, failure, message = messageOf(error)] {
                failure ? failure(message) : Q_EMIT failed(message);
            };
        }
        const auto deliver = [this, delivery] {
            --unanswered_;
            if (delivery) {
                delivery();
            }
        };
        QMetaObject::invokeMethod(this, deliver, Qt::QueuedConnection);
    });
    posted_.notify_one();
}

Shop& ShopJobs::shop() {
    if (!shop_) {
        throw Error(refusal_.value_or("No shop is open."));
    }
    return *shop_;
}

ShopJobs::Delivery ShopJobs::look(Cause cause) {
    std::shared_ptr<const ShopCatalogue> catalogue;
    if (cause != Cause::Chosen) {
        catalogue = std::make_shared<const ShopCatalogue>(
            ShopCatalogue{shop().machines(), shop().materials(), shop().tools()});
    }
    std::optional<ChosenTool> tool = choice_ != 0 ? chooseTool(shop(), choice_) : std::nullopt;
    const auto chosen = tool ? std::make_shared<const ChosenTool>(std::move(*tool)) : nullptr;
    return [this, catalogue, chosen, cause] {
        const auto idOf = [](const std::shared_ptr<const ChosenTool>& each) {
            return each ? each->tool.id : 0;
        };
        const bool another = idOf(std::exchange(chosen_, chosen)) != idOf(chosen);
        if (catalogue && *std::exchange(catalogue_, catalogue) != *catalogue) {
            Q_EMIT catalogueChanged();
        }
        if (another || chosen) {
            Q_EMIT chosenChanged(another ? Cause::Chosen : cause);
        }
    };
}

ShopJobs::Delivery ShopJobs::storeCuts() {
    try {
        shop().atOnce([this] {
            for (const ShopCut& cut : unstored_) {
                shop().put(cut);
            }
        });
    } catch (const Error& error) {
        if (std::exchange(failureTold_, true)) {
            return {};
        }
        throw Error(say::cutsAreNotKept(error.message()));
    }
    unstored_.clear();
    failureTold_ = false;
    return look(Cause::Heard);
}

void ShopJobs::open(const std::filesystem::path& file, Delivery done) {
    post([this, file, done = std::move(done)]() -> Delivery {
        try {
            shop_ = std::make_unique<Shop>(file);
        } catch (const Error& error) {
            refusal_ = error.message();
            throw;
        }
        choice_ = 0;
        unstored_.clear(); // their tools are the other file's
        return [this, file, done, tell = look(Cause::Edited)] {
            file_ = file;
            tell();
            if (done) {
                done();
            }
        };
    });
}

void ShopJobs::choose(ShopId tool) {
    post([this, tool] {
        choice_ = tool;
        return look(Cause::Chosen);
    });
}

void ShopJobs::afterwards(Delivery delivery) {
    post([delivery = std::move(delivery)] { return delivery; });
}

void ShopJobs::read(std::function<Delivery(Shop&)> job) {
    post([this, job = std::move(job)] { return job(shop()); });
}

void ShopJobs::change(std::function<ShopId(Shop&)> job, Delivery done, Failed failure) {
    auto changeAndLook = [this, job = std::move(job), done = std::move(done)]() -> Delivery {
        ShopId wanted = 0;
        shop().atOnce([&] { wanted = job(shop()); });
        choice_ = wanted != 0 ? wanted : choice_;
        return [done, tell = look(Cause::Edited)] {
            tell();
            if (done) {
                done();
            }
        };
    };
    post(std::move(changeAndLook), std::move(failure));
}

void ShopJobs::changeNow(const std::function<void(Shop&)>& job) {
    const auto task =
        std::make_shared<std::packaged_task<void()>>([&] { shop().atOnce([&] { job(shop()); }); });
    std::future<void> result = task->get_future();
    post([this, task] {
        (*task)();
        return shop_ ? look(Cause::Edited) : Delivery();
    });
    result.get();
}

void ShopJobs::flush(const std::function<void(bool stored)>& done) {
    post([this] { return unstored_.empty() ? Delivery() : storeCuts(); });
    post([this, done] { return [done, stored = unstored_.empty()] { done(stored); }; });
}

void ShopJobs::keep(std::vector<ShopCut> cuts, std::optional<std::pair<ShopId, std::string>> rejudged) {
    post([this, cuts = std::move(cuts), rejudged = std::move(rejudged)] {
        if (rejudged) {
            shop().forgetHeardIn(rejudged->first, rejudged->second);
        }
        unstored_.insert(unstored_.end(), cuts.begin(), cuts.end());
        return storeCuts();
    });
}

} // namespace chatter
