// What Asio cannot do with a serial port on Linux. Apart, as <asm/termbits.h> clashes with <termios.h>.
#pragma once

namespace chatter {

/// Sets any baud rate, also one such as 250000 that POSIX has no name for. False if the driver refuses.
bool setAnyBaud(int port, int baud);

/// Keeps other programs off the port: two readers would each get a part of the bytes. False if one has it.
bool claimPort(int port);
void releasePort(int port);

} // namespace chatter
