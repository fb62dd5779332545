// Changes to the shop that can be undone.
#pragma once

#include "core/jobs/shop/shop_jobs.h"

#include <QUndoStack>

namespace chatter {

class ShopEdits : public QObject {
public:
    /// How to take a change back, and to make it again. Each returns the tool to choose, or 0.
    struct Reversal {
        std::function<ShopId(Shop&)> undo;
        std::function<ShopId(Shop&)> redo;
    };

    explicit ShopEdits(ShopJobs& jobs);
    ~ShopEdits() override;

    [[nodiscard]] QUndoStack& history() { return history_; }

    /// `change` runs on the store's thread, fills in its reversal, and returns the tool to choose or 0.
    /// `what` follows "Undo".
    void make(const QString& what, std::function<ShopId(Shop&, Reversal&)> change,
              ShopJobs::Delivery done = {}, ShopJobs::Failed failure = {});

    void putMachine(const ShopMachine& machine, std::function<void(ShopId)> done, ShopJobs::Failed failure);
    void putTool(const ShopTool& tool, const Material& material, ShopJobs::Delivery done,
                 ShopJobs::Failed failure);
    void remove(ShopPart part, const std::vector<ShopId>& ids, ShopJobs::Delivery done = {});
    void restore(ShopPart part, ShopId id);
    /// Each pair is a cut before and after.
    void changeCuts(const QString& what, std::vector<std::pair<ShopCut, ShopCut>> cuts);

    /// For items that were added.
    static Reversal reversalOfAdding(ShopPart part, const std::vector<ShopId>& ids);

private:
    ShopJobs& jobs_;
    QUndoStack history_;
};

} // namespace chatter
