// A list whose entries are never cut short, however long they or their words are.
#pragma once

class QListWidget;

namespace chatter {

QListWidget* createWrappingList();

} // namespace chatter
