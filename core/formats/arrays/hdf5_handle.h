// What the users of the HDF5 library share.
#pragma once

#include <hdf5.h>

#include <string>

namespace chatter {

/// Closes an HDF5 object of any kind.
struct Hdf5Handle {
    explicit Hdf5Handle(hid_t opened) : id(opened) {}
    Hdf5Handle(const Hdf5Handle&) = delete;
    Hdf5Handle& operator=(const Hdf5Handle&) = delete;
    ~Hdf5Handle() {
        if (id >= 0) {
            H5Idec_ref(id);
        }
    }
    hid_t id;
};

/// Of the last failure.
inline std::string hdf5Cause() {
    std::string cause = "no cause given";
    const auto keep = [](unsigned depth, const H5E_error2_t* error, void* kept) {
        if (depth == 0 && error->desc != nullptr) {
            *static_cast<std::string*>(kept) = error->desc;
        }
        return herr_t{0};
    };
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep, &cause);
    return cause;
}

} // namespace chatter
