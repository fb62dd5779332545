#include "core/formats/mat/hdf5_file.h"

#include "core/base/encoding.h"
#include "core/base/error.h"
#include "core/formats/arrays/hdf5_handle.h"
#include "core/formats/columns/binary_file.h"
#include "core/formats/mat/version5.h"

#include <fmt/core.h>
#include <hdf5.h>
#include <matio.h>

#include <algorithm>
#include <array>
#include <bit>
#include <climits>
#include <map>
#include <set>

namespace chatter::mat {
namespace {

/// Deflate packs no tighter than this.
constexpr double mostCompression = 1100.0;

/// The class of each numeric array, by its path.
using Classes = std::map<std::string, matio_classes>;

struct SizeCheck {
    double fileBytes = 0.0;
    std::string fault;
    Classes classes;
    std::set<haddr_t> groups;
    std::set<std::string> variables;
};

/// matio drops the last letter of a class name that is stored as h5py does it, and then knows no class.
std::optional<matio_classes> classOf(hid_t dataset) {
    constexpr std::array names{"double", "single", "int8",   "uint8", "int16",
                               "uint16", "int32",  "uint32", "int64", "uint64"};
    const Hdf5Handle attribute(H5Aopen(dataset, "MATLAB_class", H5P_DEFAULT));
    const Hdf5Handle space(H5Aget_space(attribute.id));
    const Hdf5Handle type(H5Tcopy(H5T_C_S1));
    std::array<char, 16> name{};
    H5Tset_size(type.id, name.size());
    if (H5Sget_simple_extent_npoints(space.id) != 1 || H5Aread(attribute.id, type.id, name.data()) < 0) {
        return std::nullopt;
    }
    const auto index = std::ranges::find(names, std::string_view(name.data())) - names.begin();
    return index < std::ssize(names) ? std::optional(static_cast<matio_classes>(MAT_C_DOUBLE + index))
                                     : std::nullopt;
}

/// HDF5 allocates the length that a name claims, so the claims are first read without conversion.
bool claimsShortNames(hid_t attribute, hid_t type, std::size_t count) {
    constexpr std::size_t entryBytes = 16; // the length, then the place in a heap
    const Hdf5Handle raw(H5Tcreate(H5T_OPAQUE, entryBytes));
    const H5T_conv_t keep = [](hid_t, hid_t, H5T_cdata_t*, size_t, size_t, size_t, void*, void*, hid_t) {
        return herr_t{0};
    };
    [[maybe_unused]] static const herr_t registered =
        H5Tregister(H5T_PERS_SOFT, "as stored", type, raw.id, keep);
    const Hdf5Handle letter(H5Tget_super(type));
    std::string entries(count * entryBytes, '\0');
    bool plausible = H5Tget_size(letter.id) == 1 && H5Aread(attribute, raw.id, entries.data()) >= 0;
    for (std::size_t offset = 0; offset < entries.size(); offset += entryBytes) {
        plausible = plausible && unsignedIn(entries.substr(offset, 4), false) <= longestText;
    }
    return plausible;
}

/// A field named "." or "/" would lead matio round in a circle.
bool hasPlainFieldNames(hid_t group) {
    if (H5Aexists(group, "MATLAB_fields") == 0) {
        return true;
    }
    const Hdf5Handle attribute(H5Aopen(group, "MATLAB_fields", H5P_DEFAULT));
    const Hdf5Handle space(H5Aget_space(attribute.id));
    const Hdf5Handle type(H5Aget_type(attribute.id));
    const auto count = static_cast<std::size_t>(H5Sget_simple_extent_npoints(space.id));
    if (count > mostVariables || H5Tget_class(type.id) != H5T_VLEN) {
        return false;
    }
    std::vector<hvl_t> names(count);
    if (count == 0 || !claimsShortNames(attribute.id, type.id, count) ||
        H5Aread(attribute.id, type.id, names.data()) < 0) {
        return count == 0;
    }
    const bool plain = std::ranges::all_of(names, [](const hvl_t& name) {
        const std::string_view text(static_cast<const char*>(name.p), name.len);
        return !text.empty() && text.find_first_of("./") == std::string_view::npos;
    });
    H5Dvlen_reclaim(type.id, space.id, H5P_DEFAULT, names.data());
    return plain;
}

herr_t checkLink(hid_t group, const char* name, const H5L_info_t* link, void* data) {
    SizeCheck& check = *static_cast<SizeCheck*>(data);
    // A name that starts with # is MATLAB's own.
    if (name[0] != '#' && std::string_view(name).find('/') == std::string_view::npos) {
        check.variables.insert(name);
    }
    const Hdf5Handle object(link->type == H5L_TYPE_HARD ? H5Oopen(group, name, H5P_DEFAULT) : -1);
    if (object.id < 0) {
        check.fault = fmt::format("\"{}\" cannot be opened ({})", toUtf8(name), hdf5Cause());
    } else if (H5Iget_type(object.id) == H5I_GROUP) {
        H5O_info_t found{};
        if (H5Oget_info2(object.id, &found, H5O_INFO_BASIC) < 0 || !check.groups.insert(found.addr).second ||
            !hasPlainFieldNames(object.id)) {
            check.fault = fmt::format("the fields of \"{}\" are not valid", toUtf8(name));
        }
    } else if (H5Iget_type(object.id) == H5I_DATASET) {
        if (const auto kind = classOf(object.id)) {
            check.classes[name] = *kind;
        }
        const Hdf5Handle space(H5Dget_space(object.id));
        const Hdf5Handle type(H5Dget_type(object.id));
        const auto values = static_cast<double>(H5Sget_simple_extent_npoints(space.id));
        const double stored = std::min(static_cast<double>(H5Dget_storage_size(object.id)), check.fileBytes);
        const bool tooManyMembers = H5Tget_class(type.id) == H5T_REFERENCE && values > mostVariables;
        if (values < 0.0 || tooManyMembers ||
            values * static_cast<double>(H5Tget_size(type.id)) > mostCompression * stored + longestText) {
            check.fault = fmt::format("\"{}\" claims more values than it holds", toUtf8(name));
        }
    }
    return check.fault.empty() ? 0 : 1;
}

/// matio allocates what a variable claims, so the claims are checked first.
SizeCheck checkSizes(const std::filesystem::path& path) {
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    const Hdf5Handle file(H5Fopen(path.string().c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
    SizeCheck check{static_cast<double>(InputFile(path).size())};
    if (file.id < 0 || H5Lvisit(file.id, H5_INDEX_NAME, H5_ITER_NATIVE, checkLink, &check) < 0) {
        check.fault = hdf5Cause();
    }
    if (!check.fault.empty()) {
        throw Error(fmt::format("{}: the file is damaged or cut short: {}", path.string(), check.fault));
    }
    return check;
}

std::optional<NumberType> numberTypeOf(const matvar_t& array) {
    using enum NumberType;
    constexpr std::array types{Double, Float, Int8, UInt8, Int16, UInt16, Int32, UInt32, Int64, UInt64};
    if (array.class_type < MAT_C_DOUBLE || array.class_type > MAT_C_UINT64) {
        return std::nullopt;
    }
    return types.at(array.class_type - MAT_C_DOUBLE);
}

PatchReader readerOf(const std::shared_ptr<mat_t>& file, const std::shared_ptr<matvar_t>& array,
                     NumberType type) {
    return [file, array, type](const Patch& patch) -> std::optional<std::vector<double>> {
        std::array start{static_cast<int>(patch.row), static_cast<int>(patch.column)};
        std::array stride{1, 1};
        std::array edge{static_cast<int>(patch.height), static_cast<int>(patch.width)};
        std::vector<double> values(patch.height * patch.width);
        std::string bytes(values.size() * sizeOf(type), '\0');
        if (bytes.empty() || Mat_VarReadData(file.get(), array.get(), bytes.data(), start.data(),
                                             stride.data(), edge.data()) != 0) {
            return std::nullopt;
        }
        decodeNumbers(bytes, type, std::endian::native == std::endian::big, sizeOf(type), values);
        return values;
    };
}

class GroupWalk {
public:
    explicit GroupWalk(const std::filesystem::path& path) : path_(path) {
        Mat_LogInitFunc("", [](int /*level*/, char* /*message*/) {});
        SizeCheck check = checkSizes(path);
        classes_ = std::move(check.classes);
        unlisted_ = std::move(check.variables);
        mat_t* const opened = Mat_Open(path.string().c_str(), MAT_ACC_RDONLY);
        if (opened == nullptr) {
            throw Error(fmt::format("{}: the file is damaged: its header is not valid", path.string()));
        }
        file_.reset(opened, Mat_Close);
    }

    Hdf5File list() {
        std::size_t count = 0;
        char* const* const listed = Mat_GetDir(file_.get(), &count);
        for (const char* const name : std::vector(listed, listed + (listed != nullptr ? count : 0))) {
            if (name == nullptr) {
                continue;
            }
            unlisted_.erase(name);
            const std::shared_ptr<matvar_t> array(Mat_VarReadInfo(file_.get(), name),
                                                  [file = file_](matvar_t* read) { Mat_VarFree(read); });
            const Variable variable{.name = toUtf8(name)};
            if (!array || (array->class_type == MAT_C_EMPTY && !classes_.contains(name)) ||
                array->class_type >= MAT_C_FUNCTION) {
                catalogue_.leaveOut(path_, variable, notPlainArray);
            } else {
                add(array, variable, 0);
            }
        }
        // matio ends its list, in silence, at the first that it does not understand.
        for (const std::string& name : unlisted_) {
            catalogue_.leaveOut(
                path_, {.name = toUtf8(name)},
                "it, or one before it, is not stored as MATLAB does; save the file as version 7");
        }
        return {std::move(catalogue_), std::move(readers_)};
    }

private:
    void add(const std::shared_ptr<matvar_t>& array, Variable variable, std::size_t depth) {
        if (array.get() == nullptr || array->rank < 2 || array->dims == nullptr || array->isLogical != 0 ||
            depth > deepestScope) {
            return;
        }
        if (array->rank > 2 || array->isComplex != 0 || std::max(array->dims[0], array->dims[1]) > INT_MAX) {
            return catalogue_.leaveOut(path_, variable, notRealMatrix);
        }
        std::string place = variable.fullName();
        std::ranges::replace(place, '.', '/');
        if (array->class_type == MAT_C_EMPTY && classes_.contains(place)) {
            array->class_type = classes_.at(place);
        }
        variable.rows = array->dims[0];
        variable.columns = array->dims[1];
        const std::uint64_t count = variable.rows * variable.columns;
        if (array->class_type == MAT_C_STRUCT || array->class_type == MAT_C_CELL) {
            return addMembers(array, variable, depth);
        }
        PatchReader reader;
        if (array->class_type == MAT_C_CHAR && count <= longestText) {
            variable.setText(codesOf(*array, count));
        } else if (const std::optional<NumberType> type = numberTypeOf(*array)) {
            variable.stored = count;
            reader = readerOf(file_, array, *type);
        }
        readers_.push_back(std::move(reader));
        catalogue_.variables.push_back(std::move(variable));
    }

    void addMembers(const std::shared_ptr<matvar_t>& array, const Variable& holder, std::size_t depth) {
        const bool isStruct = array->class_type == MAT_C_STRUCT;
        const std::size_t fields = isStruct ? Mat_VarGetNumberOfFields(array.get()) : 1;
        const std::span members(static_cast<matvar_t**>(array->data),
                                array->data != nullptr ? array->nbytes / sizeof(matvar_t*) : 0);
        char* const* const names = Mat_VarGetStructFieldnames(array.get());
        for (std::size_t index = 0; index < members.size() && fields > 0; ++index) {
            const char* const name = names != nullptr ? names[index % fields] : nullptr;
            add(std::shared_ptr<matvar_t>(array, members[index]),
                name != nullptr ? holder.field(toUtf8(name), index / fields, members.size() / fields)
                                : holder.cell(index),
                depth + 1);
        }
    }

    std::vector<double> codesOf(matvar_t& text, std::size_t count) const {
        if (count == 0 || Mat_VarReadDataAll(file_.get(), &text) != 0 || text.data == nullptr) {
            return {};
        }
        const NumberType type = text.nbytes / count == 2 ? NumberType::UInt16 : NumberType::UInt8;
        std::vector<double> codes(text.nbytes / sizeOf(type));
        decodeNumbers({static_cast<const char*>(text.data), text.nbytes}, type,
                      std::endian::native == std::endian::big, sizeOf(type), codes);
        return codes;
    }

    const std::filesystem::path& path_;
    std::shared_ptr<mat_t> file_;
    Classes classes_;
    std::set<std::string> unlisted_;
    Catalogue catalogue_;
    std::vector<PatchReader> readers_;
};

} // namespace

Hdf5File openHdf5(const std::filesystem::path& path) {
    return GroupWalk(path).list();
}

} // namespace chatter::mat
