#include "core/formats/mat/mat_reader.h"

#include "core/base/error.h"
#include "core/formats/arrays/array_reader.h"
#include "core/formats/input_file.h"
#include "core/formats/mat/hdf5_file.h"
#include "core/formats/mat/version5.h"

#include <fmt/core.h>

#include <algorithm>

namespace chatter {
namespace {

/// The header ends with the version and a mark of the byte order.
bool hasVersion(std::string_view head, char major) {
    constexpr std::size_t versionAt = 124;
    const std::string_view end = head.substr(std::min(versionAt, head.size()), 4);
    return end == std::string{'\0', major, 'I', 'M'} || end == std::string{major, '\0', 'M', 'I'};
}

} // namespace

bool isMat(const std::filesystem::path& /*path*/, std::string_view head) {
    return head.starts_with("MATLAB 5.0 MAT-file") || head.starts_with("MATLAB 7.3 MAT-file") ||
           hasVersion(head, 1) || hasVersion(head, 2);
}

std::unique_ptr<Reader> openMat(const std::filesystem::path& path, const ReadOptions& options) {
    const std::string head = InputFile(path).read(mat::headerBytes);
    if (!hasVersion(head, 1) && !hasVersion(head, 2)) {
        throw Error(
            fmt::format("{}, byte 124: the header is cut short, or its version is not known", path.string()));
    }
    return readArrays(path, hasVersion(head, 1) ? mat::listVersion5(path) : listInChild(path, mat::openHdf5),
                      options);
}

} // namespace chatter
