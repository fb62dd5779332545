// The shop's part in monitor: it keeps the cuts, and changes the tool when the control does.
#pragma once

#include "app/cli/json.h"
#include "app/cli/shop_options.h"
#include "core/jobs/shop/cut_keeper.h"

namespace chatter {

class MonitorShop : public QObject {
public:
    struct Output {
        std::function<void(std::string_view event, Json::Members members)> print;
        std::function<void(const std::string& warning)> warn;
    };

    /// Before the engine starts. `recording` is the file that it will replay, if any.
    MonitorShop(Engine& engine, ToolRequest request, const AnalysisSettings& settings, JobDetails job,
                const std::string& recording, Output output);

    /// Calls `done` once every cut is in the shop, with whether they all are.
    void finish(const std::function<void(bool stored)>& done);

private:
    void follow(std::optional<int> number);
    void use(const std::shared_ptr<const ChosenTool>& tool);
    void checkSource(const SourceInfo& source);

    Engine& engine_;
    ToolRequest request_;
    Guidance guidance_;
    JobDetails job_;
    Output output_;
    ShopJobs jobs_;
    CutKeeper keeper_;
    std::optional<int> number_;
};

} // namespace chatter
