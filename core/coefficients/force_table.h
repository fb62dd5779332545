// Mean cutting forces at several feeds, typed into a table or taken from a dynamometer's recordings.
#pragma once

#include "core/process/force_law.h"
#include "core/process/setup.h"

#include <filesystem>
#include <stop_token>

namespace chatter {

struct MeasuredForce {
    double feed = 0.0; ///< of a tooth, or in turning of a revolution
    double depth = 0.0;
    Vector3 force{}; ///< along the table's or the dynamometer's axes
};

struct ForceTable {
    std::string origin;
    std::vector<MeasuredForce> cuts;
    std::size_t axes = 3; ///< how many were measured
    std::vector<std::string> warnings;
};

/// `teeth` turns a feed a minute into that of a tooth. Throws Error, naming the line and the cause. On `stop`
/// the forces mean nothing.
ForceTable loadForceTable(const std::filesystem::path& file, int teeth, const std::stop_token& stop = {});

} // namespace chatter
