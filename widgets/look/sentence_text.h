// Core writes its sentences in mm and with decimal points. These fit them to the window's own numbers.
#pragma once

#include <QString>

namespace chatter {

/// For "5 mm", "from 2 to 5 mm/min" and "from 2 to at least 5 mm".
QString withInches(const QString& sentence);

/// Changes only numbers that have a unit, and so neither a file's name nor an address.
QString withLocalDecimals(QString sentence);

} // namespace chatter
