#include "widgets/detect/method_pane.h"

#include "widgets/detect/peak_pane.h"
#include "widgets/detect/ratio_pane.h"

#include <algorithm>

namespace chatter {
namespace {

struct PaneEntry {
    std::string_view method;
    MethodPane* (*create)(const DetectorMethod& method, QWidget* parent);
};

} // namespace

MethodPane* createMethodPane(const DetectorMethod& method, QWidget* parent) {
    static const std::vector<PaneEntry> panes = {
        {"grinding-ratio", createRatioPane},
        {"milling-ratio", createRatioPane},
        {"peak-ratio", createPeakPane},
    };
    const auto entry = std::ranges::find(panes, method.name, &PaneEntry::method);
    return entry == panes.end() ? nullptr : entry->create(method, parent);
}

} // namespace chatter
