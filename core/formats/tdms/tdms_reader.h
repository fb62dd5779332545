// NI TDMS, as LabVIEW and DAQmx write it. docs/files.md has the rules.
#pragma once

#include "core/formats/reader.h"

namespace chatter {

bool isTdms(const std::filesystem::path& path, std::string_view head);
std::unique_ptr<Reader> openTdms(const std::filesystem::path& path, const ReadOptions& options);

} // namespace chatter
