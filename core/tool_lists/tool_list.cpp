#include "core/tool_lists/tool_list.h"

#include "core/formats/input_file.h"
#include "core/formats/packed/zip_file.h"
#include "core/tool_lists/list_formats.h"

namespace chatter {

ToolList readToolList(const std::filesystem::path& path, double unit) {
    constexpr std::size_t headBytes = 4096;
    requireWholeIfPacked(path);
    const std::string head = InputFile(path).read(headBytes);
    ToolListBuilder list(path.string(), unit);
    if (isFusionLibrary(path, head)) {
        readFusionLibrary(path, list);
    } else if (!isZip(head) && isLinuxCncTable(path)) {
        readLinuxCncTable(path, list);
    } else {
        readToolSheet(path, list);
    }
    return std::move(list).finish();
}

} // namespace chatter
