#include "app/gui/workspaces/tools/shop_edits.h"

#include <utility>

namespace chatter {
namespace {

/// It is pushed once its change has been made.
class MadeChange : public QUndoCommand {
public:
    MadeChange(const QString& what, ShopJobs& jobs, ShopEdits::Reversal reversal)
        : QUndoCommand(what), jobs_(jobs), reversal_(std::move(reversal)) {}

    void undo() override { jobs_.change(reversal_.undo); }
    void redo() override {
        if (std::exchange(pushed_, true)) {
            jobs_.change(reversal_.redo);
        }
    }

private:
    ShopJobs& jobs_;
    ShopEdits::Reversal reversal_;
    bool pushed_ = false;
};

} // namespace

ShopEdits::ShopEdits(ShopJobs& jobs) : jobs_(jobs) {}

ShopEdits::~ShopEdits() {
    // The stack signals as it empties itself, when those who listen may be half gone.
    history_.blockSignals(true);
}

void ShopEdits::make(const QString& what, std::function<ShopId(Shop&, Reversal&)> change,
                     ShopJobs::Delivery done, ShopJobs::Failed failure) {
    const auto reversal = std::make_shared<Reversal>();
    auto push = [this, what, reversal, done = std::move(done)] {
        history_.push(new MadeChange(what, jobs_, *reversal));
        if (done) {
            done();
        }
    };
    jobs_.change([change = std::move(change), reversal](Shop& shop) { return change(shop, *reversal); },
                 std::move(push), std::move(failure));
}

ShopEdits::Reversal ShopEdits::reversalOfAdding(ShopPart part, const std::vector<ShopId>& ids) {
    const auto remove = [part, ids](Shop& shop) {
        for (const ShopId id : ids) {
            shop.remove(part, id);
        }
        return ShopId{0};
    };
    const auto restore = [part, ids](Shop& shop) {
        for (const ShopId id : ids) {
            shop.restore(part, id);
        }
        return part == ShopPart::Tool && !ids.empty() ? ids.front() : 0;
    };
    return {remove, restore};
}

void ShopEdits::putMachine(const ShopMachine& machine, std::function<void(ShopId)> done,
                           ShopJobs::Failed failure) {
    const auto id = std::make_shared<ShopId>();
    const auto change = [machine, id](Shop& shop, Reversal& reversal) {
        const auto putting = [](const ShopMachine& one) {
            return [one](Shop& own) {
                own.put(one);
                return ShopId{0};
            };
        };
        const std::optional<ShopMachine> before = shop.machine(machine.id);
        *id = shop.put(machine);
        reversal = before ? Reversal{putting(*before), putting(machine)}
                          : reversalOfAdding(ShopPart::Machine, {*id});
        return ShopId{0};
    };
    make(
        machine.id == 0 ? tr("add the machine") : tr("edit the machine"), change,
        [id, done = std::move(done)] { done(*id); }, std::move(failure));
}

void ShopEdits::putTool(const ShopTool& tool, const Material& material, ShopJobs::Delivery done,
                        ShopJobs::Failed failure) {
    const auto change = [tool, material](Shop& shop, Reversal& reversal) {
        const auto putting = [](const ShopTool& one) { return [one](Shop& own) { return own.put(one); }; };
        const std::optional<ShopTool> before = shop.tool(tool.id);
        const ShopId id = putCheckedTool(shop, tool, material);
        reversal = before ? Reversal{putting(*before), putting(shop.tool(id).value())}
                          : reversalOfAdding(ShopPart::Tool, {id});
        return id;
    };
    make(tool.id == 0 ? tr("add the tool") : tr("edit the tool"), change, std::move(done),
         std::move(failure));
}

void ShopEdits::remove(ShopPart part, const std::vector<ShopId>& ids, ShopJobs::Delivery done) {
    const QString what = part == ShopPart::Machine ? tr("delete the machine")
                         : part == ShopPart::Tool  ? tr("delete the tool")
                                                   : tr("delete cuts");
    const auto change = [part, ids](Shop& shop, Reversal& reversal) {
        reversal = reversalOfAdding(part, ids);
        std::swap(reversal.undo, reversal.redo);
        return reversal.redo(shop);
    };
    make(what, change, std::move(done));
}

void ShopEdits::restore(ShopPart part, ShopId id) {
    make(tr("restore"), [part, id](Shop& shop, Reversal& reversal) {
        reversal = reversalOfAdding(part, {id});
        return reversal.redo(shop);
    });
}

void ShopEdits::changeCuts(const QString& what, std::vector<std::pair<ShopCut, ShopCut>> cuts) {
    make(what, [cuts = std::move(cuts)](Shop& shop, Reversal& reversal) {
        const auto putting = [&cuts](bool after) {
            return [cuts, after](Shop& own) {
                for (const auto& [was, now] : cuts) {
                    own.put(after ? now : was);
                }
                return ShopId{0};
            };
        };
        reversal = {putting(false), putting(true)};
        return reversal.redo(shop);
    });
}

} // namespace chatter
