// The calls of NI-DAQmx's C library that are used here. It is loaded at run time, as few computers have it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#ifdef _WIN32
#define CHATTER_DAQMX_CALL __stdcall
#else
#define CHATTER_DAQMX_CALL
#endif

namespace chatter {

class Daqmx {
public:
    using Task = void*;
    using Text = const char*;
    using Int = std::int32_t;
    using Size = std::uint32_t;
    /// Returns 0, a negative error or a positive warning.
    template <typename... Arguments>
    using Call = Int(CHATTER_DAQMX_CALL*)(Arguments...);
    using SensorCall = Call<Task, Text, Text, Int, double, double, Int, double, Int, Int, double, Text>;

    /// Throws Error, saying what to install, if the driver is absent.
    Daqmx();

    /// Throws Error for an error code: the place, the cause in plain words, and the driver's own text.
    void check(Int code, std::string_view place) const;

    [[nodiscard]] std::vector<std::string> devices() const;
    [[nodiscard]] std::vector<std::string> inputsOf(const std::string& device) const;
    [[nodiscard]] std::string productOf(const std::string& device) const;

    Call<Text, Task*> createTask = nullptr;
    Call<Task> startTask = nullptr;
    Call<Task> stopTask = nullptr;
    Call<Task> clearTask = nullptr;
    Call<Task, Text, Text, Int, double, double, Int, Text> createVoltageChannel = nullptr;
    SensorCall createAccelerometerChannel = nullptr;
    SensorCall createForceChannel = nullptr;
    Call<Task, Text, Text, Int, Int, double, double, Int, double, Text> createMicrophoneChannel = nullptr;
    Call<Task, Text, Int> setCoupling = nullptr;
    Call<Task, Text, double*> getMaximum = nullptr;
    Call<Task, Text, double, Int, Int, std::uint64_t> configureClock = nullptr;
    Call<Task, double*> getRate = nullptr;
    Call<Task, Size> configureBuffer = nullptr;
    Call<Task, Int, double, Size, double*, Size, Int*, Size*> read = nullptr;

private:
    Call<char*, Size> getErrorText_ = nullptr;
    Call<char*, Size> getDevices_ = nullptr;
    Call<Text, char*, Size> getInputs_ = nullptr;
    Call<Text, char*, Size> getProduct_ = nullptr;
};

/// Whether the code means that samples were lost because they were not fetched in time.
bool isOverrun(Daqmx::Int code);

/// Whether it means only that no samples have come yet.
bool isTimeOut(Daqmx::Int code);

} // namespace chatter
