#include "core/formats/arrays/hdf5_reader.h"

#include "core/base/encoding.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/arrays/array_reader.h"
#include "core/formats/arrays/hdf5_child.h"
#include "core/formats/arrays/hdf5_handle.h"
#include "core/formats/columns/timing.h"
#include "core/formats/input_file.h"
#include "core/formats/packed/unpack_limit.h"
#include "core/formats/text/heading.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

namespace chatter {
namespace {

/// HDF5 unpacks a chunk whole.
constexpr double largestChunkBytes = 256 << 20;
constexpr std::size_t leastCacheBytes = 8U << 20U;

bool isNumberType(hid_t type) {
    return H5Tget_class(type) == H5T_INTEGER || H5Tget_class(type) == H5T_FLOAT;
}

/// Of an attribute or a dataset; `read` takes the type in memory and the place. Empty if there are too many.
std::vector<std::string> textsIn(hid_t type, hssize_t count,
                                 const std::function<herr_t(hid_t, void*)>& read) {
    std::vector<std::string> texts;
    const std::size_t size = H5Tget_size(type);
    if (H5Tget_class(type) != H5T_STRING || count < 1 || std::cmp_greater(count, maxChannels + 1) ||
        size > longestText) {
        return texts;
    }
    if (H5Tis_variable_str(type) > 0) {
        std::vector<char*> places(static_cast<std::size_t>(count));
        read(type, static_cast<void*>(places.data()));
        for (char* const place : places) {
            texts.push_back(
                toUtf8(trimmed(std::string_view(place != nullptr ? place : "").substr(0, longestText))));
            H5free_memory(place);
        }
        return texts;
    }
    std::string bytes(static_cast<std::size_t>(count) * size, '\0');
    read(type, bytes.data());
    for (std::size_t start = 0; start < bytes.size(); start += size) {
        const std::string_view text = std::string_view(bytes).substr(start, size);
        texts.push_back(toUtf8(trimmed(text.substr(0, text.find('\0')))));
    }
    return texts;
}

struct Attribute {
    std::string name;
    std::optional<double> number;
    std::vector<std::string> texts;
};

std::vector<Attribute> attributesOf(hid_t object) {
    const auto take = [](hid_t owner, const char* name, const H5A_info_t* /*facts*/, void* list) {
        const Hdf5Handle attribute(H5Aopen(owner, name, H5P_DEFAULT));
        const Hdf5Handle type(H5Aget_type(attribute.id));
        const Hdf5Handle space(H5Aget_space(attribute.id));
        const hssize_t count = H5Sget_simple_extent_npoints(space.id);
        const auto read = [&](hid_t as, void* place) { return H5Aread(attribute.id, as, place); };
        Attribute found{.name = toUtf8(name), .texts = textsIn(type.id, count, read)};
        if (double number = 0.0;
            count == 1 && isNumberType(type.id) && read(H5T_NATIVE_DOUBLE, &number) >= 0) {
            found.number = number;
        } else if (found.texts.size() == 1) {
            found.number = parseNumber(found.texts.front());
        }
        static_cast<std::vector<Attribute>*>(list)->push_back(std::move(found));
        return herr_t{0};
    };
    std::vector<Attribute> attributes;
    H5Aiterate2(object, H5_INDEX_NAME, H5_ITER_INC, nullptr, take, &attributes);
    return attributes;
}

void takeOwnFacts(hid_t dataset, Variable& variable) {
    for (Attribute& attribute : attributesOf(dataset)) {
        const std::string name = lowerCase(attribute.name);
        if (const auto rateHz = rateFromNamed(name, attribute.number.value_or(0.0))) {
            variable.ownRateHz = *rateHz;
        } else if (isAmong(name, "unit|units|channel_units|unit_string")) {
            variable.ownUnits = std::move(attribute.texts);
        } else if (isAmong(name, "names|labels|columns|channels|channel_names|column_names")) {
            variable.ownNames = std::move(attribute.texts);
        }
    }
}

/// Keeps the datasets last read open, each with its cache of chunks.
class OpenDatasets {
public:
    explicit OpenDatasets(const std::filesystem::path& path)
        : file_(H5Fopen(path.string().c_str(), H5F_ACC_RDONLY, H5P_DEFAULT)) {}

    [[nodiscard]] hid_t file() const { return file_.id; }

    hid_t dataset(const std::string& place, std::size_t chunkBytes) {
        if (!open_.contains(place)) {
            if (open_.size() > maxChannels + 1 ||
                (cachedBytes_ += static_cast<double>(chunkBytes)) > largestChunkBytes) {
                open_.clear();
                cachedBytes_ = static_cast<double>(chunkBytes);
            }
            constexpr std::size_t cacheSlots = 1009;
            const Hdf5Handle access(H5Pcreate(H5P_DATASET_ACCESS));
            H5Pset_chunk_cache(access.id, cacheSlots, std::max(chunkBytes, leastCacheBytes), 1.0);
            open_.try_emplace(place, H5Dopen2(file_.id, place.c_str(), access.id));
        }
        return open_.at(place).id;
    }

private:
    Hdf5Handle file_;
    std::map<std::string, Hdf5Handle> open_;
    double cachedBytes_ = 0.0;
};

/// HDF5 stores row by row, so its last long axis counts the rows of a Variable.
struct Dataset {
    std::string place;
    std::vector<hsize_t> extent;
    std::vector<std::size_t> longAxes; ///< the last first
    std::size_t chunkBytes = 0;
    std::string member; ///< of a compound type
};

PatchReader patchesOf(const std::shared_ptr<OpenDatasets>& datasets, const Dataset& dataset) {
    return [datasets, dataset](const Patch& patch) -> std::optional<std::vector<double>> {
        std::vector<hsize_t> start(dataset.extent.size(), 0);
        std::vector<hsize_t> count(dataset.extent.size(), 1);
        for (std::size_t axis = 0; axis < dataset.longAxes.size(); ++axis) {
            start[dataset.longAxes[axis]] = axis == 0 ? patch.row : patch.column;
            count[dataset.longAxes[axis]] = axis == 0 ? patch.height : patch.width;
        }
        const hid_t id = datasets->dataset(dataset.place, dataset.chunkBytes);
        const Hdf5Handle stored(H5Dget_space(id));
        const Hdf5Handle wanted(H5Screate_simple(static_cast<int>(count.size()), count.data(), nullptr));
        if (!count.empty()) {
            H5Sselect_hyperslab(stored.id, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr);
        }
        const Hdf5Handle field(H5Tcreate(H5T_COMPOUND, sizeof(double)));
        H5Tinsert(field.id, dataset.member.c_str(), 0, H5T_NATIVE_DOUBLE);
        std::vector<double> values(patch.height * patch.width);
        const herr_t status = H5Dread(id, dataset.member.empty() ? H5T_NATIVE_DOUBLE : field.id, wanted.id,
                                      stored.id, H5P_DEFAULT, values.data());
        return status >= 0 ? std::optional(std::move(values)) : std::nullopt;
    };
}

class DatasetWalk {
public:
    explicit DatasetWalk(const std::filesystem::path& path)
        : path_(path), fileBytes_(InputFile(path).size()), datasets_(std::make_shared<OpenDatasets>(path)) {}

    Hdf5File list() {
        std::vector<std::string> places;
        // Other links lead to what is listed anyway, or into other files.
        const auto take = [](hid_t /*group*/, const char* name, const H5L_info_t* link, void* list) {
            auto& found = *static_cast<std::vector<std::string>*>(list);
            if (link->type == H5L_TYPE_HARD) {
                found.emplace_back(name);
            }
            return herr_t{found.size() > mostVariables ? -1 : 0};
        };
        if (datasets_->file() < 0 ||
            H5Lvisit(datasets_->file(), H5_INDEX_NAME, H5_ITER_INC, take, &places) < 0) {
            throw Error(fmt::format("{}: the file is damaged, cut short or still being written: {}",
                                    path_.string(), hdf5Cause()));
        }
        addSettings(datasets_->file(), {});
        for (const std::string& place : places) {
            Variable variable;
            std::ranges::transform(split(place, '/'), std::back_inserter(variable.scope), toUtf8);
            const Hdf5Handle object(H5Oopen(datasets_->file(), place.c_str(), H5P_DEFAULT));
            if (H5Iget_type(object.id) == H5I_GROUP) {
                addSettings(object.id, variable.scope);
                continue;
            }
            variable.name = variable.scope.back();
            variable.scope.pop_back();
            if (H5Iget_type(object.id) == H5I_DATASET) {
                addDataset(object.id, {place}, std::move(variable));
            } else if (object.id < 0) {
                found_.catalogue.leaveOut(path_, variable, "it is damaged");
            }
        }
        return std::move(found_);
    }

private:
    void add(Variable variable, PatchReader reader) {
        found_.catalogue.variables.push_back(std::move(variable));
        found_.readers.push_back(std::move(reader));
    }

    void addSettings(hid_t group, const std::vector<std::string>& scope) {
        for (const Attribute& attribute : attributesOf(group)) {
            if (const std::optional<double> number = attribute.number;
                number && rateFromNamed(attribute.name, *number)) {
                add({scope, attribute.name, 1, 1, 1},
                    [number](const Patch&) { return std::vector{*number}; });
            } else {
                add({.scope = scope, .name = attribute.name, .texts = attribute.texts}, {});
            }
        }
    }

    /// Why its values cannot be read; empty if they can. Sets the size of its chunks.
    std::string obstacleOf(hid_t id, Dataset& dataset, const Variable& variable, double valueBytes) {
        const Hdf5Handle creation(H5Dget_create_plist(id));
        if (H5Pget_external_count(creation.id) != 0 || H5Pget_layout(creation.id) == H5D_VIRTUAL) {
            return "its values are in other files";
        }
        if (H5Pall_filters_avail(creation.id) <= 0) {
            return "it is packed with a filter such as LZF or Blosc; save it with gzip or none";
        }
        if (H5Dget_storage_size(id) == 0) {
            return "no value of it was written";
        }
        std::vector<hsize_t> chunk(dataset.extent.size());
        if (H5Pget_chunk(creation.id, static_cast<int>(chunk.size()), chunk.data()) <= 0) {
            return {};
        }
        double bytes = valueBytes;
        double chunks = 1.0;
        for (std::size_t axis = 0; axis < chunk.size(); ++axis) {
            bytes *= static_cast<double>(chunk[axis]);
            chunks *= std::ceil(static_cast<double>(dataset.extent[axis]) / static_cast<double>(chunk[axis]));
        }
        if (bytes > largestChunkBytes) {
            return "its chunks are larger than 256 MiB; save it with smaller ones";
        }
        dataset.chunkBytes = static_cast<std::size_t>(bytes);
        const Hdf5Handle space(H5Dget_space(id));
        if (hsize_t written = 0;
            H5Dget_num_chunks(id, space.id, &written) >= 0 && static_cast<double>(written) < chunks) {
            found_.catalogue.warnings.push_back(fmt::format(
                "{}, variable \"{}\": only {} of its {:.0f} chunks were written; the others read as its "
                "fill value, which is usually 0",
                path_.string(), variable.fullName(), written, chunks));
        }
        return {};
    }

    void addDataset(hid_t id, Dataset dataset, Variable variable) {
        const Hdf5Handle space(H5Dget_space(id));
        const Hdf5Handle type(H5Dget_type(id));
        const hssize_t count = H5Sget_simple_extent_npoints(space.id);
        dataset.extent.resize(static_cast<std::size_t>(std::max(H5Sget_simple_extent_ndims(space.id), 0)));
        H5Sget_simple_extent_dims(space.id, dataset.extent.data(), nullptr);
        for (std::size_t axis = dataset.extent.size(); axis-- > 0;) {
            if (dataset.extent[axis] > 1) {
                dataset.longAxes.push_back(axis);
            }
        }
        if (count < 1) {
            return;
        }
        const auto valueBytes = static_cast<double>(H5Tget_size(type.id));
        claimedBytes_ += static_cast<double>(count) * valueBytes;
        checkUnpackedSize(path_.string(), fileBytes_,
                          static_cast<std::uint64_t>(std::min(claimedBytes_, 1e18)));
        const std::string obstacle = dataset.longAxes.size() > 2
                                         ? std::string(notRealMatrix)
                                         : obstacleOf(id, dataset, variable, valueBytes);
        if (!obstacle.empty()) {
            return found_.catalogue.leaveOut(path_, variable, obstacle);
        }
        variable.texts = textsIn(type.id, count, [id](hid_t as, void* place) {
            return H5Dread(id, as, H5S_ALL, H5S_ALL, H5P_DEFAULT, place);
        });
        if (H5Tget_class(type.id) == H5T_STRING) {
            return add(std::move(variable), {});
        }
        variable.stored = static_cast<std::uint64_t>(count);
        variable.rows = dataset.longAxes.empty() ? 1 : dataset.extent[dataset.longAxes.front()];
        variable.columns = variable.stored / variable.rows;
        takeOwnFacts(id, variable);
        if (isNumberType(type.id)) {
            add(std::move(variable), patchesOf(datasets_, dataset));
        } else if (H5Tget_class(type.id) == H5T_COMPOUND && H5Tget_member_index(type.id, "i") < 0) {
            addMembers(type.id, std::move(dataset), variable);
        } else {
            found_.catalogue.leaveOut(path_, variable, "its values are not real numbers");
        }
    }

    void addMembers(hid_t type, Dataset dataset, const Variable& table) {
        for (unsigned index = 0; std::cmp_less(index, H5Tget_nmembers(type)); ++index) {
            char* const name = H5Tget_member_name(type, index);
            dataset.member = name != nullptr ? name : "";
            H5free_memory(name);
            Variable member = table.field(toUtf8(dataset.member), 0, 1);
            member.rows = table.rows;
            member.columns = table.columns;
            member.stored = table.stored;
            member.ownRateHz = table.ownRateHz;
            if (std::cmp_equal(table.ownUnits.size(), H5Tget_nmembers(type))) {
                member.ownUnits = {table.ownUnits[index]};
            }
            if (const Hdf5Handle memberType(H5Tget_member_type(type, index)); isNumberType(memberType.id)) {
                add(std::move(member), patchesOf(datasets_, dataset));
            } else {
                found_.catalogue.leaveOut(path_, member, "its values are not single real numbers");
            }
        }
    }

    const std::filesystem::path& path_;
    std::uint64_t fileBytes_;
    double claimedBytes_ = 0.0;
    std::shared_ptr<OpenDatasets> datasets_;
    Hdf5File found_;
};

Hdf5File walkDatasets(const std::filesystem::path& path) {
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    H5PLset_loading_state(0); // a file must not choose code to run
    return DatasetWalk(path).list();
}

} // namespace

bool isHdf5(const std::filesystem::path& /*path*/, std::string_view head) {
    // A block of the user's own may come first.
    return std::ranges::any_of(std::array<std::size_t, 4>{0, 512, 1024, 2048}, [head](std::size_t start) {
        return head.substr(std::min(start, head.size())).starts_with("\x89HDF\r\n\x1A\n");
    });
}

std::unique_ptr<Reader> openPlainHdf5(const std::filesystem::path& path, const ReadOptions& options) {
    return readArrays(path, listInChild(path, walkDatasets), options);
}

} // namespace chatter
