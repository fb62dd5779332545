// Core's messages in the user's language, units and decimal mark.
#pragma once

#include "core/base/message.h"

#include <QString>

namespace chatter {

/// The window's choice, which holds for every message from then on.
void setMessagesInInches(bool inches);
[[nodiscard]] bool messagesAreInInches();

/// A phrase is looked up by its English pattern, in the context "chatter::say".
QString inWords(const Message& message, bool inches = messagesAreInInches());

/// The same, with a capital.
QString sentence(const Message& message);

/// For text that is no phrase, such as a device's. It changes only numbers that have a unit, and so neither a
/// file's name nor an address.
QString withLocalDecimals(QString sentence);

} // namespace chatter
