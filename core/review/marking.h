// How labels and notes change, and how they are stored.
#pragma once

#include "core/session/session.h"

namespace chatter {

/// The stretch has this label, or none, and no other: those that reach into it are cut back. Notes stay.
std::vector<Mark> withLabel(std::span<const Mark> marks, double from, double to,
                            std::optional<Outcome> label);

/// In place of the note on exactly this stretch. An empty one takes that away.
std::vector<Mark> withNote(std::span<const Mark> marks, double from, double to, const std::string& note);

/// Without labels in the stretch, and without the notes that lie wholly in it.
std::vector<Mark> withoutMarks(std::span<const Mark> marks, double from, double to);

/// For showing: a note on exactly a labelled stretch becomes one mark with that label.
std::vector<Mark> joinedMarks(std::span<const Mark> marks);

/// Makes these the session's marks, whatever their ids. The new ones are stored before the old ones go.
void storeMarks(Session& session, std::span<const Mark> marks);

} // namespace chatter
