// What an action is refused with.
#pragma once

#include "core/base/error.h"

#include <QString>

#include <functional>

namespace chatter::test {

/// The message of the Error that it throws; empty if it throws none.
inline QString refusalOf(const std::function<void()>& action) {
    try {
        action();
    } catch (const Error& error) {
        return QString::fromUtf8(error.what());
    }
    return {};
}

} // namespace chatter::test
