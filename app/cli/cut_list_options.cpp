#include "app/cli/cut_list_options.h"

namespace chatter {

Option cutListOption() {
    return {.name = "LIST",
            .help = "A CSV list of recordings, with the columns file and label",
            .required = true};
}

void completeCut(LabelledCut& cut, const DetectorChoice& choice, const ReadOptions& options) {
    cut.channels = choice.channels.empty() ? cut.channels : choice.channels;
    cut.rateHz = cut.rateHz ? cut.rateHz : options.rateHz;
    cut.group = cut.group ? cut.group : options.group;
    cut.columns = cut.columns.empty() ? options.columns : cut.columns;
}

} // namespace chatter
