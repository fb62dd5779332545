// Reads a live source as the engine does, and keeps what came.
#pragma once

#include "core/monitor/source.h"

#include <QDeadlineTimer>
#include <QStringList>

namespace chatter::test {

struct Listener {
    std::unique_ptr<Source> source;
    std::vector<Block> blocks;
    std::vector<std::int64_t> gaps; ///< the frames lost in each
    QStringList warnings;

    void readOnce() {
        Block block = source->read({}).value();
        for (const std::string& warning : source->takeWarnings()) {
            warnings.append(QString::fromStdString(warning));
        }
        if (block.frames() == 0) {
            return;
        }
        if (const std::int64_t end = blocks.empty() ? 0 : blocks.back().endIndex();
            block.firstIndex() != end) {
            gaps.push_back(block.firstIndex() - end);
        }
        blocks.push_back(std::move(block));
    }

    void readFor(std::chrono::milliseconds time) {
        for (const QDeadlineTimer deadline(time); !deadline.hasExpired();) {
            readOnce();
        }
    }

    /// False if that does not come about even on a loaded machine.
    template <typename Condition>
    bool readUntil(Condition met) {
        for (const QDeadlineTimer deadline(std::chrono::seconds(20)); !met() && !deadline.hasExpired();) {
            readOnce();
        }
        return met();
    }

    bool readMore() {
        return readUntil([this, before = blocks.size()] { return blocks.size() > before; });
    }
};

} // namespace chatter::test
