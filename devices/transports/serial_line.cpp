#include "devices/transports/serial_line.h"

#include <asm/termbits.h>
#include <sys/file.h>
#include <sys/ioctl.h>

namespace chatter {

bool setAnyBaud(int port, int baud) {
    termios2 line{};
    if (ioctl(port, TCGETS2, &line) != 0) {
        return false;
    }
    line.c_cflag = (line.c_cflag & ~static_cast<tcflag_t>(CBAUD | CIBAUD)) | BOTHER;
    line.c_ispeed = line.c_ospeed = static_cast<speed_t>(baud);
    // With 0, a read that finds nothing looks like the end of the stream.
    line.c_cc[VMIN] = 1;
    line.c_cc[VTIME] = 0;
    return ioctl(port, TCSETS2, &line) == 0;
}

bool claimPort(int port) {
    // TIOCEXCL does not bind root, and the lock binds only those who ask for it.
    return flock(port, LOCK_EX | LOCK_NB) == 0 && ioctl(port, TIOCEXCL) == 0;
}

void releasePort(int port) {
    ioctl(port, TIOCNXCL);
}

} // namespace chatter
