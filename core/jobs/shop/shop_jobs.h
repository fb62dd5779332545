// The shop's store on a thread of its own, and what the owner's thread last saw of it.
#pragma once

#include "core/shop/chosen_tool.h"

#include <QObject>
#include <QTimer>

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

namespace chatter {

struct ShopCatalogue {
    std::vector<ShopMachine> machines;
    std::vector<Material> materials;
    std::vector<ToolRow> tools;

    /// Null if there is none.
    [[nodiscard]] const ShopMachine* machine(ShopId id) const;
    bool operator==(const ShopCatalogue&) const = default;
};

/// Jobs run in the order in which they are given, and none is dropped: the destructor waits for them.
/// It notices the changes of other programs within a second or so.
class ShopJobs : public QObject {
    Q_OBJECT

public:
    /// Why the chosen tool is told anew.
    enum class Cause {
        Chosen, ///< it is another, or none
        Edited,
        Heard, ///< by cuts that were kept, or by another program
    };

    /// Run on the owner's thread.
    using Delivery = std::function<void()>;
    using Failed = std::function<void(const Message&)>;

    ShopJobs();
    ~ShopJobs() override;

    /// In place of the one before, if it can be read. No tool is then chosen.
    void open(const std::filesystem::path& file, Delivery done = {});
    /// Empty until one has opened.
    [[nodiscard]] const std::filesystem::path& file() const { return file_; }
    [[nodiscard]] const ShopCatalogue& catalogue() const { return *catalogue_; }
    /// Null for none.
    [[nodiscard]] const std::shared_ptr<const ChosenTool>& chosen() const { return chosen_; }
    /// Whether a job has yet to be delivered.
    [[nodiscard]] bool busy() const { return unanswered_ > 0; }

    /// 0 for none.
    void choose(ShopId tool);
    /// Once all that was asked so far has been delivered.
    void afterwards(Delivery delivery);
    /// Its delivery may be empty.
    void read(std::function<Delivery(Shop&)> job);
    /// All of it or nothing. It returns the tool to choose, or 0 to leave the choice. `done` comes after the
    /// signals. Without `failure`, a failure is told by failed().
    void change(std::function<ShopId(Shop&)> job, Delivery done = {}, Failed failure = {});
    /// The same, but it waits, and throws Error.
    void changeNow(const std::function<void(Shop&)>& job);
    /// If these cannot be stored, failed() says so, and they are tried again with each later look at the
    /// file. The detector's earlier cuts of `rejudged`, a tool and a recording, give way to them.
    void keep(std::vector<ShopCut> cuts, std::optional<std::pair<ShopId, std::string>> rejudged = {});
    /// Tries those once more, and tells whether every cut is stored.
    void flush(const std::function<void(bool stored)>& done);

Q_SIGNALS:
    void catalogueChanged();
    void chosenChanged(chatter::ShopJobs::Cause cause);
    void failed(const chatter::Message& message);

private:
    void post(std::function<Delivery()> job, Failed failure = {});
    void work(const std::stop_token& stop);
    // These are for the store's thread.
    Shop& shop();
    Delivery look(Cause cause);
    Delivery storeCuts();

    // The owner's.
    std::filesystem::path file_;
    std::shared_ptr<const ShopCatalogue> catalogue_ = std::make_shared<const ShopCatalogue>();
    std::shared_ptr<const ChosenTool> chosen_;
    int unanswered_ = 0;
    QTimer poll_;

    // The store's thread's.
    std::unique_ptr<Shop> shop_;
    std::optional<Message> refusal_; ///< why there is none
    ShopId choice_ = 0;
    std::vector<ShopCut> unstored_;
    bool failureTold_ = false;

    std::mutex mutex_;
    std::condition_variable_any posted_;
    std::deque<std::function<void()>> jobs_;
    std::jthread thread_; ///< last, so that it ends before what it uses
};

} // namespace chatter
