#include "devices/ni/daqmx.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <QLibrary>
#include <fmt/core.h>

namespace chatter {
namespace {

#ifdef _WIN32
constexpr const char* libraryName = "nicaiu.dll";
#else
constexpr const char* libraryName = "libnidaqmx.so.1";
#endif

/// Longer than any of the driver's messages.
constexpr Daqmx::Size longestErrorText = 4096;

// The codes here are those of NIDAQmx.h.
std::string_view plainCause(Daqmx::Int code) {
    switch (code) {
    case -200220:
        return "there is no such device; plug it in, or look up its name with chatterscope-cli devices";
    case -200170:
        return "the device has no such channel; chatterscope-cli devices lists those it has";
    case -200077:
        return "the device cannot take this setting; check the rate, range, coupling and excitation";
    case -50103:
        return "another program is using the device; close that one, or its test panel";
    case -200045:
    case -201003:
    case -200324:
    case -88705:
    case -88708:
    case -88709:
    case -88710:
    case -50405:
        return "the device cannot be reached; check its cable and its power";
    default:
        return "the driver failed";
    }
}

/// Asked with no buffer, a getter returns the size that it needs.
template <typename Getter, typename... Arguments>
std::string fetch(const Daqmx& driver, std::string_view place, Getter get, Arguments... arguments) {
    const Daqmx::Int size = get(arguments..., nullptr, 0);
    driver.check(size, place);
    std::vector<char> text(static_cast<std::size_t>(size) + 1);
    driver.check(get(arguments..., text.data(), static_cast<Daqmx::Size>(size)), place);
    return text.data();
}

std::vector<std::string> namesIn(std::string_view list) {
    std::vector<std::string> names;
    for (const std::string_view name : split(list, ',')) {
        if (!trimmed(name).empty()) {
            names.emplace_back(trimmed(name));
        }
    }
    return names;
}

} // namespace

Daqmx::Daqmx() {
    // It stays loaded until the program ends.
    QLibrary library(QString::fromLatin1(libraryName));
    if (!library.load()) {
        throw Error(fmt::format("the NI-DAQmx driver is not installed ({} cannot be loaded); "
                                "install it from ni.com",
                                libraryName));
    }
    const auto find = [&library]<typename Function>(Function& function, const char* name) {
        function = reinterpret_cast<Function>(library.resolve(name));
        if (function == nullptr) {
            throw Error(fmt::format("the NI-DAQmx driver lacks {}; install a newer one from ni.com", name));
        }
    };
    find(createTask, "DAQmxCreateTask");
    find(startTask, "DAQmxStartTask");
    find(stopTask, "DAQmxStopTask");
    find(clearTask, "DAQmxClearTask");
    find(createVoltageChannel, "DAQmxCreateAIVoltageChan");
    find(createAccelerometerChannel, "DAQmxCreateAIAccelChan");
    find(createForceChannel, "DAQmxCreateAIForceIEPEChan");
    find(createMicrophoneChannel, "DAQmxCreateAIMicrophoneChan");
    find(setCoupling, "DAQmxSetAICoupling");
    find(getMaximum, "DAQmxGetAIMax");
    find(configureClock, "DAQmxCfgSampClkTiming");
    find(getRate, "DAQmxGetSampClkRate");
    find(configureBuffer, "DAQmxCfgInputBuffer");
    find(read, "DAQmxReadAnalogF64");
    find(getErrorText_, "DAQmxGetExtendedErrorInfo");
    find(getDevices_, "DAQmxGetSysDevNames");
    find(getInputs_, "DAQmxGetDevAIPhysicalChans");
    find(getProduct_, "DAQmxGetDevProductType");
}

void Daqmx::check(Int code, std::string_view place) const {
    if (code >= 0) {
        return;
    }
    std::vector<char> text(longestErrorText + 1);
    getErrorText_(text.data(), longestErrorText);
    throw Error(fmt::format("{}: {} (NI-DAQmx {}: {})", place, plainCause(code), code,
                            QString::fromLocal8Bit(text.data()).simplified().toStdString()));
}

std::vector<std::string> Daqmx::devices() const {
    return namesIn(fetch(*this, "the list of NI devices", getDevices_));
}

std::vector<std::string> Daqmx::inputsOf(const std::string& device) const {
    return namesIn(fetch(*this, device, getInputs_, device.c_str()));
}

std::string Daqmx::productOf(const std::string& device) const {
    return fetch(*this, device, getProduct_, device.c_str());
}

bool isOverrun(Daqmx::Int code) {
    return code == -200279 || code == -200361 || code == -200010 || code == -200019;
}

bool isTimeOut(Daqmx::Int code) {
    return code == -200284 || code == -200474;
}

} // namespace chatter
