// The table of processes, and the tables of a setup file that follow from it.
#include "core/process/grit/grit.h"
#include "core/process/milling/milling.h"
#include "core/process/process_kind.h"
#include "core/process/turning/turning.h"
#include "core/process/wheel/wheel.h"

#include <algorithm>

namespace chatter {
namespace {

struct Tables {
    /// Those that most users need come first.
    std::vector<const ProcessKind*> kinds{
        &Milling::kind(),
        &Turning::kind(),
        &WheelRegeneration::kind(),
        &GritRegeneration::kind(),
    };
    std::vector<SetupTable> ofFile = setupTablesWith(kinds);
};

Tables& tables() {
    static Tables all;
    return all;
}

} // namespace

Process::Process() : Process(Turning()) {}

std::string ProcessKind::spokenName() const {
    std::string words(name);
    std::ranges::replace(words, '_', ' ');
    return words;
}

const std::vector<const ProcessKind*>& processKinds() {
    return tables().kinds;
}

void addProcess(const ProcessKind& kind) {
    tables().kinds.push_back(&kind);
    tables().ofFile = setupTablesWith(tables().kinds);
}

const std::vector<SetupTable>& setupTables() {
    return tables().ofFile;
}

} // namespace chatter
