#include "app/cli/shop_json.h"

#include "app/cli/in_unit.h"
#include "core/shop/composition.h"
#include "core/shop/shop_words.h"

#include <QDateTime>

namespace chatter {

std::string shopTimeText(std::int64_t time) {
    const QDateTime local = QDateTime::fromSecsSinceEpoch(time);
    return local.toOffsetFromUtc(local.offsetFromUtc()).toString(Qt::ISODate).toStdString();
}

Json::Members machineMembers(const ShopMachine& machine) {
    const MachineLimits& limits = machine.limits;
    return {{"name", machine.name},
            {"spindle", wordOf(machine.spindle)},
            {"simulated", machine.simulated},
            {"min_rpm", limits.minRpm},
            {"max_rpm", limits.maxRpm},
            {"speeds_rpm", limits.speedsRpm},
            {"power_kw", inUnit(limits.power, 1e3)},
            {"control", Json::textOrNull(machine.control)},
            {"sensor", Json::textOrNull(machine.sensor)}};
}

Json::Members toolMembers(const ShopTool& tool) {
    const ToolEntry& entry = tool.entry;
    return {{"number", entry.number},
            {"name", entry.name},
            {"kind", wordOf(entry.kind)},
            {"diameter_mm", inUnit(entry.diameter, millimetre)},
            {"teeth", entry.teeth},
            {"stickout_mm", inUnit(entry.stickOut, millimetre)},
            {"flute_length_mm", inUnit(entry.fluteLength, millimetre)},
            {"holder", entry.holder ? Json(wordOf(*entry.holder)) : Json()},
            {"material", Json::textOrNull(tool.workMaterial)},
            {"lacks", Json::messageOrNull(lackOf(tool))}};
}

Json::Members cutMembers(const ShopCut& kept) {
    const Observation& cut = kept.cut;
    return {{"clock", shopTimeText(kept.time)},
            {"rpm", cut.speedRpm},
            {"depth_mm", inUnit(cut.depth, millimetre)},
            {"width_mm", inUnit(widthOf(cut), millimetre)},
            {"observed", wordOf(cut.outcome)},
            {"chatter_hz", cut.chatterHz},
            {"judge", wordOf(cut.judge)},
            {"material", kept.material},
            {"stickout_mm", inUnit(kept.build.stickOut, millimetre)},
            {"job", Json::textOrNull(kept.job.job)},
            {"part", Json::textOrNull(kept.job.part)},
            {"operator", Json::textOrNull(kept.job.operatorName)},
            {"session", Json::textOrNull(kept.recording)},
            {"start_s", cut.from},
            {"end_s", cut.to}};
}

} // namespace chatter
