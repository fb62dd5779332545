#include "app/cli/monitor_shop.h"

#include "app/cli/shop_json.h"
#include "core/advise/learning_adviser.h"
#include "core/wording/shop.h"

#include <utility>

namespace chatter {

MonitorShop::MonitorShop(Engine& engine, ToolRequest request, const AnalysisSettings& settings,
                         JobDetails job, const std::string& recording, Output output)
    : engine_(engine),
      request_(std::move(request)),
      guidance_(settings.guidance),
      job_(std::move(job)),
      output_(std::move(output)),
      keeper_(engine, jobs_) {
    connect(&jobs_, &ShopJobs::failed, this, [this](const Message& cause) { output_.warn(english(cause)); });
    connect(&keeper_, &CutKeeper::kept, this,
            [this](const ShopCut& cut) { output_.print("cut", cutMembers(cut)); });
    connect(&engine, &Engine::opened, this, [this](const OpenedSource& source) { checkSource(source.info); });
    if (request_.followed) {
        connect(&engine, &Engine::machineChanged, this,
                [this](const MachineState& state) { follow(state.toolNumber); });
    }
    jobs_.open(request_.shop);
    keeper_.setJob(job_);
    keeper_.setTyped(settings.conditions, settings.guidance.depth);
    keeper_.begin(recording);
    use(request_.tool);
}

void MonitorShop::use(const std::shared_ptr<const ChosenTool>& tool) {
    keeper_.use(tool);
    job_.tool = tool ? tool->title() : std::string();
    engine_.setJob(job_);
}

void MonitorShop::checkSource(const SourceInfo& source) {
    const ShopMachine& machine = request_.followed ? *request_.followed : request_.tool->machine;
    if (source.simulated != machine.simulated) {
        output_.warn(source.simulated
                         ? "The signal is simulated and " + machine.name + " is not, so no cut is kept."
                         : machine.name + " is a simulated machine, so no cut is kept, and the advice rests "
                                          "on simulated cuts.");
    }
}

void MonitorShop::follow(std::optional<int> number) {
    if (!number || std::exchange(number_, number) == number) {
        return;
    }
    use(nullptr);
    jobs_.read([this, number = *number, request = request_](Shop& shop) -> ShopJobs::Delivery {
        const std::optional<ShopId> id = shop.toolNumbered(request.followed->id, number);
        const std::optional<ChosenTool> found = id ? chooseTool(shop, *id, {request.material}) : std::nullopt;
        const auto tool = found ? std::make_shared<const ChosenTool>(*found) : nullptr;
        const std::shared_ptr<const Setup> setup = tool ? tool->setup : nullptr;
        return [this, number, tool, setup, adviser = setup ? makeAdviser(*setup, tool->cuts()) : nullptr] {
            ++guidance_.toolChanges;
            guidance_.adviser = adviser;
            engine_.setGuidance(guidance_, setup);
            use(tool);
            output_.print("tool", {{"number", number}, {"tool", tool ? Json(tool->title()) : Json()}});
            if (!setup) {
                output_.warn(tool ? tool->title() + ": " + english(tool->lack)
                                  : english(say::toolIsNotInShop(number, request_.followed->name)));
            }
        };
    });
}

void MonitorShop::finish(const std::function<void(bool stored)>& done) {
    jobs_.flush(done);
}

} // namespace chatter
