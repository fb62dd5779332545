// Writes recordings. A file appears under its name only when it is whole.
#pragma once

#include "core/signal/block.h"

#include <filesystem>
#include <memory>

namespace chatter {

class Writer {
public:
    virtual ~Writer() = default;
    virtual void write(const Block& block) = 0;
    /// Completes the file. Without this call nothing is left behind.
    virtual void finish() = 0;
};

} // namespace chatter
