// What a test does to the stand-in for NI-DAQmx, in place of hands on a cable.
// It has an empty chassis "cDAQ1", and "Dev1", which follows the data sheet of the NI 9234.
// Input k carries k + t / 100 volts, where t is the seconds since reset(), so a value tells when it was
// taken.
#pragma once

#include <string>

namespace chatter::test::daqmx {

void reset();
void plug(bool in);
/// As another program's task would.
void reserve();
/// The running task fails with this code until it is stopped.
void breakTask(int code);

int openTasks();
/// A line for each channel of the task last started, such as "Dev1/ai0 accelerometer 2 mA ac".
std::string startedChannels();

} // namespace chatter::test::daqmx
