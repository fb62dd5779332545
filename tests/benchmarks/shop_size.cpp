// Opening the window and choosing a tool, with 2000 tools and 200 000 cuts, against a tenth of them.
#include "app/report/shop_place.h"
#include "tests/support/machinist.h"
#include "tests/support/sample_shop.h"
#include "tests/support/scratch_settings.h"

#include <fmt/core.h>

#include <chrono>

using namespace chatter;
using namespace chatter::test;

namespace {

constexpr int cutsOfTool = 100;
constexpr int rounds = 7;

/// All on one machine, which is the worst for the lists. The tools' cuts lie mixed in the file, as they
/// would.
void stock(const std::filesystem::path& file, int tools) {
    Shop shop(file);
    shop.atOnce([&] {
        const ShopId mill = shop.put(sampleMill());
        const ChosenTool first =
            chooseTool(shop, putCheckedTool(shop, sampleEndMill(mill), aluminium())).value();
        for (int number = 2; number <= tools; ++number) {
            ShopTool tool = sampleEndMill(mill, number);
            tool.workMaterial = aluminium().name;
            shop.put(tool);
        }
        ShopCut cut = first.made(cutAt(1, 1, Outcome::Stable), {"J-1000", "Bracket", "", "Day shift"});
        for (int count = 0; count < cutsOfTool * tools; ++count) {
            const int place = count / tools % 10;
            cut.tool = first.tool.id + count % tools;
            cut.cut.speedRpm = 4000.0 + 400.0 * place;
            cut.cut.depth = (place % 2 == 0 ? 1.0 : 12.0) * millimetre;
            cut.cut.outcome = place % 2 == 0 ? Outcome::Stable : Outcome::Chatter;
            shop.put(cut);
        }
    });
}

double millisecondsOf(const std::function<void()>& work) {
    const auto begun = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - begun).count();
}

void await(MainWindow& window) {
    while (window.shop().jobs().busy()) {
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
}

/// The window opened, a tool chosen in it, the store opened, and a tool chosen in that.
using Times = std::array<double, 4>;

Times measured(const std::filesystem::path& file, ShopId tool) {
    Times times{};
    rememberShopFile(file);
    std::optional<MainWindow> window;
    times[0] = millisecondsOf([&] {
        window.emplace().show();
        await(*window);
        QCoreApplication::processEvents();
    });
    times[1] = millisecondsOf([&] {
        window->shop().chooseForLive(tool);
        await(*window);
    });
    if (window->liveRun().keptCuts().size() != 10) {
        qFatal("The tool has not brought its cuts.");
    }
    window->shop().chooseForLive(0);
    await(*window);
    window.reset();
    std::optional<Shop> shop;
    times[2] = millisecondsOf([&] { (void)shop.emplace(file).toolNumbered(1, static_cast<int>(tool)); });
    times[3] = millisecondsOf([&] { chooseTool(*shop, tool).value(); });
    return times;
}

} // namespace

int main(int argc, char** argv) {
    const QApplication application(argc, argv);
    const ScratchSettings settings;
    const QTemporaryDir folder;
    constexpr std::array sizes{200, 2000};
    std::array<std::filesystem::path, 2> files;
    std::array<Times, 2> best{};
    for (std::size_t size = 0; size < sizes.size(); ++size) {
        files[size] = folder.filePath(QString::number(size)).toStdString();
        stock(files[size], sizes[size]);
        best[size].fill(INFINITY);
    }
    for (int round = 0; round < rounds; ++round) {
        for (std::size_t size = 0; size < sizes.size(); ++size) {
            const Times times = measured(files[size], sizes[size] / 2 + round);
            std::ranges::transform(times, best[size], best[size].begin(),
                                   [](double a, double b) { return std::min(a, b); });
        }
    }
    fmt::print("The best of {} in ms, with {} cuts a tool\n{:44}{:>10}{:>11}{:>8}\n", rounds, cutsOfTool, "",
               "200 tools", "2000 tools", "ratio");
    const char* const names[] = {"opening the window, until it lists the tools", "choosing a tool in Live",
                                 "opening the store, and finding a T number",
                                 "composing that tool, with its cuts"};
    for (std::size_t row = 0; row < std::size(names); ++row) {
        fmt::print("{:44}{:10.2f}{:11.2f}{:8.2f}\n", names[row], best[0][row], best[1][row],
                   best[1][row] / best[0][row]);
    }
    fmt::print("The larger file has {:.0f} MB.\n",
               static_cast<double>(std::filesystem::file_size(files[1])) / 1e6);
}
