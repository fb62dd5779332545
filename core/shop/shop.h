// The shop's store: one SQLite file that several programs may share. docs/shop-file.md describes it.
#pragma once

#include "core/process/materials.h"
#include "core/shop/shop_items.h"

#include <filesystem>
#include <functional>
#include <memory>
#include <span>

namespace chatter {

class Database;

inline constexpr int shopFormat = 1;
inline constexpr std::size_t maxShopNameBytes = 200;

/// For one thread at a time. Each function throws Error, naming the file or the value at fault. A change is
/// on the disk when it returns, or not made at all. What is deleted is left out of every answer but
/// deleted().
class Shop {
public:
    /// Where there is no such file the shop is empty, and its first change makes one. A file of a newer
    /// format is refused untouched.
    explicit Shop(std::filesystem::path file);
    ~Shop();

    [[nodiscard]] const std::filesystem::path& file() const { return file_; }
    /// Whether another program has changed it since the last call.
    [[nodiscard]] bool changedElsewhere();

    /// Makes all the changes of `changes`, or none.
    void atOnce(const std::function<void()>& changes);

    /// By name.
    [[nodiscard]] std::vector<ShopMachine> machines();
    [[nodiscard]] std::optional<ShopMachine> machine(ShopId id);
    /// Adds it, or replaces the one with its id. Returns the id.
    ShopId put(const ShopMachine& machine);

    /// Those that the tools have cut, by name.
    [[nodiscard]] std::vector<Material> materials();
    /// In place of one with the same name.
    void put(const Material& material);

    /// By machine and number.
    [[nodiscard]] std::vector<ToolRow> tools();
    [[nodiscard]] std::optional<ShopTool> tool(ShopId id);
    [[nodiscard]] std::optional<ShopId> toolNumbered(ShopId machine, int number);
    ShopId put(const ShopTool& tool);

    /// The newest first, for as long as `take` returns true.
    void forCutsOf(ShopId tool, const std::function<bool(ShopCut)>& take);
    ShopId put(const ShopCut& cut);
    /// Gives the stored cut with the tool, time and speed of this one its recording and its times in that.
    void placeInRecording(const ShopCut& cut);
    /// For good, as a recording is judged anew: the detector's cuts of this tool in it.
    void forgetHeardIn(ShopId tool, const std::string& recording);

    /// A machine takes its tools along, and a tool its cuts.
    void remove(ShopPart part, ShopId id);
    /// A tool whose number has been taken meanwhile comes back with none, and a machine with another name.
    void restore(ShopPart part, ShopId id);
    /// Machines and tools, the latest first.
    [[nodiscard]] std::vector<DeletedItem> deleted();

private:
    /// Null while there is no file.
    const Database* database();
    const Database& writable();

    std::filesystem::path file_;
    std::unique_ptr<Database> database_;
    std::int64_t version_ = 0; ///< of the data, as SQLite counts the changes of others
    bool changing_ = false;
};

} // namespace chatter
