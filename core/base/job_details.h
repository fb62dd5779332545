// What a shop files a cut under. Each is the user's own text, and may be empty.
#pragma once

#include <string>

namespace chatter {

struct JobDetails {
    std::string job;
    std::string part;
    std::string tool; ///< such as "T1 1/2 in end mill"
    std::string operatorName;

    bool operator==(const JobDetails&) const = default;
};

} // namespace chatter
