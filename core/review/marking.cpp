#include "core/review/marking.h"

#include <algorithm>

namespace chatter {

std::vector<Mark> withLabel(std::span<const Mark> marks, double from, double to,
                            std::optional<Outcome> label) {
    std::vector<Mark> result;
    for (const Mark& mark : marks) {
        if (!mark.label || mark.to <= from || mark.from >= to) {
            result.push_back(mark);
            continue;
        }
        if (!mark.note.empty()) {
            result.push_back({.from = mark.from, .to = mark.to, .note = mark.note});
        }
        if (mark.from < from) {
            result.push_back({.from = mark.from, .to = from, .label = mark.label});
        }
        if (mark.to > to) {
            result.push_back({.from = to, .to = mark.to, .label = mark.label});
        }
    }
    if (label) {
        result.push_back({.from = from, .to = to, .label = label});
    }
    return result;
}

std::vector<Mark> withNote(std::span<const Mark> marks, double from, double to, const std::string& note) {
    std::vector<Mark> result(marks.begin(), marks.end());
    for (Mark& mark : result) {
        if (mark.from == from && mark.to == to) {
            mark.note.clear();
        }
    }
    result.push_back({.from = from, .to = to, .note = note});
    std::erase_if(result, [](const Mark& mark) { return !mark.label && mark.note.empty(); });
    return result;
}

std::vector<Mark> withoutMarks(std::span<const Mark> marks, double from, double to) {
    std::vector<Mark> result = withLabel(marks, from, to, std::nullopt);
    std::erase_if(result, [&](const Mark& mark) { return mark.from >= from && mark.to <= to; });
    return result;
}

std::vector<Mark> joinedMarks(std::span<const Mark> marks) {
    std::vector<Mark> result(marks.begin(), marks.end());
    for (Mark& note : result) {
        const auto label = std::ranges::find_if(result, [&](const Mark& mark) {
            return mark.label && mark.note.empty() && mark.from == note.from && mark.to == note.to;
        });
        if (!note.label && label != result.end()) {
            std::swap(label->note, note.note);
        }
    }
    std::erase_if(result, [](const Mark& mark) { return !mark.label && mark.note.empty(); });
    return result;
}

void storeMarks(Session& session, std::span<const Mark> marks) {
    std::vector<Mark> unwanted = session.marks();
    for (Mark mark : marks) {
        const auto stored = std::ranges::find_if(unwanted, [&](const Mark& other) {
            mark.id = other.id;
            return mark == other;
        });
        if (stored == unwanted.end()) {
            mark.id = 0;
            session.putMark(mark);
        } else {
            unwanted.erase(stored);
        }
    }
    for (const Mark& mark : unwanted) {
        session.removeMark(mark.id);
    }
}

} // namespace chatter
