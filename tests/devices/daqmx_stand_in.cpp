// The documented calls, constants and error codes of NIDAQmx.h. It shares no header with the product.
#include "daqmx_stand_in.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <list>
#include <vector>

namespace {

using Clock = std::chrono::steady_clock;
using Text = const char*;

constexpr double rangeVolts = 5.0;
constexpr double fastestHz = 51200.0;

struct Input {
    std::string name;
    int number = 0;
    std::string kind;
    double voltsPerUnit = 1.0;
    bool excited = false;
    bool ac = false;
};

struct Task {
    std::vector<Input> inputs;
    double rateHz = 0.0;
    std::uint64_t buffer = 0;
    bool running = false;
    double startedAt = 0.0;
    std::int64_t fetched = 0;
};

struct Driver {
    Clock::time_point epoch = Clock::now();
    std::list<Task> tasks;
    bool plugged = true;
    bool reserved = false;
    int broken = 0;
    std::string error;
    std::string started;
} driver;

double now() {
    return std::chrono::duration<double>(Clock::now() - driver.epoch).count();
}

int fail(int code, const std::string& text) {
    driver.error = text + "\n\nStatus Code: " + std::to_string(code);
    return code;
}

int refuse(const std::string& property) {
    return fail(-200077, "Value not supported.\nProperty: " + property);
}

int give(const std::string& text, char* buffer, std::uint32_t size) {
    if (size == 0) {
        return static_cast<int>(text.size() + 1);
    }
    if (size <= text.size()) {
        return -200228;
    }
    std::memcpy(buffer, text.c_str(), text.size() + 1);
    return 0;
}

int add(Task* task, Input input, int terminal, double low, double high, Text scale) {
    if (!driver.plugged || !input.name.starts_with("Dev1/")) {
        return fail(-200220, "Unknown device identifier.");
    }
    input.number = input.name.back() - '0';
    if (input.name != "Dev1/ai" + std::to_string(input.number) || input.number > 3) {
        return fail(-200170, "Unknown physical channel.");
    }
    if (terminal != -1 && terminal != 12529) {
        return refuse("DAQmx_AI_TermCfg");
    }
    if (!(low < high) || std::max(-low, high) * input.voltsPerUnit > rangeVolts || scale != nullptr) {
        return refuse("DAQmx_AI_Max");
    }
    task->inputs.push_back(input);
    return 0;
}

int addSensor(Task* task, Input input, int terminal, double low, double high, int supply, double amperes,
              Text scale) {
    input.excited = supply == 10200;
    if (input.excited ? std::abs(amperes - 0.002) > 1e-9 : supply != 10230) {
        return refuse("DAQmx_AI_Excit_Val");
    }
    return add(task, std::move(input), terminal, low, high, scale);
}

Input* inputOf(Task* task, Text name) {
    const auto found = std::ranges::find(task->inputs, name, &Input::name);
    return found == task->inputs.end() ? nullptr : &*found;
}

} // namespace

namespace chatter::test::daqmx {

void reset() {
    driver = {};
}

void plug(bool in) {
    driver.plugged = in;
    if (!in) {
        driver.broken = -200045;
    }
}

void reserve() {
    driver.reserved = true;
}

void breakTask(int code) {
    driver.broken = code;
}

int openTasks() {
    return static_cast<int>(driver.tasks.size());
}

std::string startedChannels() {
    return driver.started;
}

} // namespace chatter::test::daqmx

extern "C" {

int DAQmxGetExtendedErrorInfo(char* buffer, std::uint32_t size) {
    return give(driver.error, buffer, size);
}

int DAQmxGetSysDevNames(char* buffer, std::uint32_t size) {
    return give(driver.plugged ? "cDAQ1, Dev1" : "", buffer, size);
}

int DAQmxGetDevAIPhysicalChans(Text device, char* buffer, std::uint32_t size) {
    return give(std::string(device) == "Dev1" ? "Dev1/ai0, Dev1/ai1, Dev1/ai2, Dev1/ai3" : "", buffer, size);
}

int DAQmxGetDevProductType(Text device, char* buffer, std::uint32_t size) {
    return give(std::string(device) == "Dev1" ? "NI 9234" : "cDAQ-9171", buffer, size);
}

int DAQmxCreateTask(Text /*name*/, void** task) {
    *task = &driver.tasks.emplace_back();
    return 0;
}

int DAQmxClearTask(void* handle) {
    auto* task = static_cast<Task*>(handle);
    driver.tasks.remove_if([task](const Task& other) { return &other == task; });
    return 0;
}

int DAQmxCreateAIVoltageChan(void* handle, Text physical, Text /*name*/, int terminal, double low,
                             double high, int units, Text scale) {
    auto* task = static_cast<Task*>(handle);
    return units == 10348 ? add(task, {physical, 0, "voltage"}, terminal, low, high, scale)
                          : refuse("DAQmx_AI_Voltage_Units");
}

int DAQmxCreateAIAccelChan(void* handle, Text physical, Text /*name*/, int terminal, double low, double high,
                           int units, double sensitivity, int sensitivityUnits, int supply, double amperes,
                           Text scale) {
    auto* task = static_cast<Task*>(handle);
    if (units != 10186 || sensitivityUnits != 12509) {
        return refuse("DAQmx_AI_Accel_Units");
    }
    return addSensor(task, {physical, 0, "accelerometer", sensitivity / 1000.0}, terminal, low, high, supply,
                     amperes, scale);
}

int DAQmxCreateAIForceIEPEChan(void* handle, Text physical, Text /*name*/, int terminal, double low,
                               double high, int units, double sensitivity, int sensitivityUnits, int supply,
                               double amperes, Text scale) {
    auto* task = static_cast<Task*>(handle);
    if (units != 15875 || sensitivityUnits != 15891) {
        return refuse("DAQmx_AI_Force_Units");
    }
    return addSensor(task, {physical, 0, "force", sensitivity / 1000.0}, terminal, low, high, supply, amperes,
                     scale);
}

int DAQmxCreateAIMicrophoneChan(void* handle, Text physical, Text /*name*/, int terminal, int units,
                                double sensitivity, double decibels, int supply, double amperes, Text scale) {
    auto* task = static_cast<Task*>(handle);
    if (units != 10081) {
        return refuse("DAQmx_AI_SoundPressure_Units");
    }
    const double pascals = 20e-6 * std::pow(10.0, decibels / 20.0);
    return addSensor(task, {physical, 0, "microphone", sensitivity / 1000.0}, terminal, -pascals, pascals,
                     supply, amperes, scale);
}

int DAQmxSetAICoupling(void* handle, Text channel, int coupling) {
    auto* task = static_cast<Task*>(handle);
    Input* input = inputOf(task, channel);
    if (input == nullptr || (coupling != 10045 && coupling != 10050)) {
        return refuse("DAQmx_AI_Coupling");
    }
    input->ac = coupling == 10045;
    return 0;
}

int DAQmxGetAIMax(void* handle, Text channel, double* value) {
    auto* task = static_cast<Task*>(handle);
    const Input* input = inputOf(task, channel);
    if (input == nullptr) {
        return fail(-200170, "Unknown channel.");
    }
    *value = rangeVolts / input->voltsPerUnit;
    return 0;
}

int DAQmxCfgSampClkTiming(void* handle, Text source, double rateHz, int edge, int mode,
                          std::uint64_t samples) {
    auto* task = static_cast<Task*>(handle);
    if (*source != '\0' || edge != 10280 || mode != 10123 || rateHz <= 0.0 || rateHz > fastestHz) {
        return refuse("DAQmx_SampClk_Rate");
    }
    task->rateHz = fastestHz / std::min(31.0, std::floor(fastestHz / rateHz));
    task->buffer = samples;
    return 0;
}

int DAQmxGetSampClkRate(void* handle, double* rateHz) {
    auto* task = static_cast<Task*>(handle);
    *rateHz = task->rateHz;
    return 0;
}

int DAQmxCfgInputBuffer(void* handle, std::uint32_t samples) {
    auto* task = static_cast<Task*>(handle);
    task->buffer = samples;
    return 0;
}

int DAQmxStartTask(void* handle) {
    auto* task = static_cast<Task*>(handle);
    if (!driver.plugged) {
        return fail(-88705, "Device not present.");
    }
    if (driver.reserved || std::ranges::any_of(driver.tasks, &Task::running)) {
        return fail(-50103, "Resource reserved.");
    }
    driver.started.clear();
    for (const Input& input : task->inputs) {
        if (input.excited && !input.ac) {
            return refuse("DAQmx_AI_Coupling");
        }
        driver.started +=
            input.name + " " + input.kind + (input.excited ? " 2 mA" : "") + (input.ac ? " ac\n" : " dc\n");
    }
    driver.broken = 0;
    task->running = true;
    task->startedAt = now();
    task->fetched = 0;
    return 0;
}

int DAQmxStopTask(void* handle) {
    auto* task = static_cast<Task*>(handle);
    task->running = false;
    return 0;
}

int DAQmxReadAnalogF64(void* handle, int wanted, double /*timeout*/, std::uint32_t fillMode, double* data,
                       std::uint32_t capacity, int* frames, std::uint32_t* reserved) {
    auto* task = static_cast<Task*>(handle);
    *frames = 0;
    // Only "all that is there" is modelled.
    if (!task->running || wanted != -1 || fillMode > 1 || reserved != nullptr) {
        return refuse("DAQmxReadAnalogF64");
    }
    const std::size_t waiting =
        static_cast<std::size_t>((now() - task->startedAt) * task->rateHz) - task->fetched;
    if (waiting > task->buffer) {
        driver.broken = -200279;
    }
    if (driver.broken != 0) {
        return fail(driver.broken, "The acquisition has ended.");
    }
    const std::size_t channels = task->inputs.size();
    const std::size_t count = std::min(waiting, capacity / channels);
    for (std::size_t frame = 0; frame < count; ++frame, ++task->fetched) {
        const double time = task->startedAt + static_cast<double>(task->fetched) / task->rateHz;
        for (std::size_t channel = 0; channel < channels; ++channel) {
            const Input& input = task->inputs[channel];
            data[fillMode == 1 ? frame * channels + channel : channel * count + frame] =
                (input.number + time / 100.0) / input.voltsPerUnit;
        }
    }
    *frames = static_cast<int>(count);
    return 0;
}

} // extern "C"
