#include "core/gcode/test_program.h"

#include "core/base/error.h"
#include "core/gcode/program_text.h"
#include "core/gcode/test_passes.h"
#include "core/learn/doubts.h"
#include "core/wording/learn.h"
#include "core/wording/test_program.h"

#include <algorithm>

namespace chatter {
namespace {

/// The one that `learn` gives, unless that goes too deep.
Proposal proposalWithin(const Belief& belief, const BlockPlanner& block, ProposalRange range,
                        const std::stop_token& stop) {
    Proposal proposal = propose(belief, range, stop);
    const auto tooDeep = [&](const std::optional<ProposedCut>& cut) {
        return cut && cut->point.depth > block.deepest();
    };
    if (!stop.stop_requested() && (tooDeep(proposal.best) || tooDeep(proposal.next))) {
        range.deepest = block.deepest();
        proposal = propose(belief, range, stop);
        if (block.stockLimitsDepth()) {
            proposal.doubts.push_back(say::blockLimitsDepth({block.deepest()}));
        }
    }
    return proposal;
}

} // namespace

TestProgram planTestProgram(const Setup& setup, std::vector<Observation> cuts,
                            const TestProgramRequest& request, const std::stop_token& stop) {
    const BlockPlanner block(setup, request.stock, request.inches);
    const LearningOptions options{request.seed};
    const Belief belief(setup, std::move(cuts), options, stop);
    ProposalRange range{request.speedsRpm, request.deepest, request.inches ? inch : millimetre};
    const Proposal proposal = stop.stop_requested() ? Proposal() : proposalWithin(belief, block, range, stop);
    if (stop.stop_requested()) {
        return {};
    }
    if (!proposal.best) {
        throw UsageError(proposal.doubts.front());
    }
    const ProposedCut first = proposal.next.value_or(*proposal.best);
    if (!proposal.next && first.chance < safeChance) {
        throw UsageError(say::everyPassIsRash());
    }
    const auto safeCut =
        proposal.best->chance >= safeChance ? std::optional(proposal.best->point) : std::nullopt;

    TestProgram program;
    program.proving = !proposal.next;
    std::vector<TestPass> passes{{first.point, first.chance}};
    if (program.proving) {
        program.warnings.push_back(joined(say::noTestIsWorthIt(), say::provingPass()));
    } else if (request.passes > 1 && block.takesSeveral()) {
        const auto wanted = static_cast<std::size_t>(std::min(request.passes, maxTestPasses));
        range.deepest =
            std::min(block.deepestAfter(first.point.depth, safeCut), request.deepest.value_or(INFINITY));
        if (range.deepest > 0.0) {
            std::ranges::copy(laterPasses(belief, options, passes.front(), range, wanted - 1, stop),
                              std::back_inserter(passes));
        }
        if (passes.size() < wanted) {
            program.warnings.push_back(
                say::fewerPassesWorthIt(static_cast<double>(passes.size()), static_cast<double>(wanted)));
        }
    }
    const BlockLayout layout = block.layOut(passes, safeCut);
    program.text = programText(setup, layout, request.inches, request.toolNumber);
    program.passes = layout.passes;
    program.deepest = layout.deepest;
    for (const std::vector<Message>& doubts : {layout.warnings, proposal.doubts, doubtsAbout(belief)}) {
        std::ranges::copy(doubts, std::back_inserter(program.warnings));
    }
    return program;
}

} // namespace chatter
