// A mill, a lathe and their tools, as a user would enter them.
#pragma once

#include "core/shop/chosen_tool.h"

namespace chatter::test {

inline const Material& aluminium() {
    return typicalMaterials().at(1);
}

inline const Material& mildSteel() {
    return typicalMaterials().at(5);
}

inline ShopMachine sampleMill(std::string name = "Haas") {
    ShopMachine mill;
    mill.name = std::move(name);
    mill.limits.maxRpm = 8100.0;
    return mill;
}

inline ShopMachine sampleLathe() {
    ShopMachine lathe;
    lathe.name = "Colchester";
    lathe.spindle = SpindleKind::Lathe;
    lathe.limits.speedsRpm = {125, 220, 370, 630, 1050, 1800};
    return lathe;
}

/// Half an inch with three flutes, and two inches out of its collet.
inline ShopTool sampleEndMill(ShopId machine, int number = 1) {
    ShopTool tool;
    tool.machine = machine;
    tool.entry.number = number;
    tool.entry.name = "1/2 in rougher";
    tool.entry.diameter = 0.5 * inch;
    tool.entry.teeth = 3;
    tool.entry.stickOut = 2.0 * inch;
    tool.entry.fluteLength = 1.25 * inch;
    tool.entry.holder = ToolHolder::Collet;
    return tool;
}

inline Observation cutAt(double speedRpm, double depthMm, Outcome outcome, Judge judge = Judge::Detector) {
    return {.outcome = outcome, .judge = judge, .speedRpm = speedRpm, .depth = depthMm * millimetre};
}

inline std::vector<ShopCut> cutsIn(Shop& shop, ShopId tool) {
    std::vector<ShopCut> cuts;
    shop.forCutsOf(tool, [&](ShopCut cut) {
        cuts.push_back(std::move(cut));
        return true;
    });
    return cuts;
}

} // namespace chatter::test
