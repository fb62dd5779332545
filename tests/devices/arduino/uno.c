// An Arduino Uno in simavr: `uno FIRMWARE.elf HZ`. Its pin A0 has a sine of that frequency, 2 V about 2.5 V.
// It prints the name of its serial port, and starts when that is opened, as a real one does.
#define _GNU_SOURCE
#include <avr_adc.h>
#include <avr_uart.h>
#include <sim_avr.h>
#include <sim_elf.h>

#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

enum { clockHz = 16000000, cyclesAtOnce = clockHz / 1000 };

static avr_t* chip;
static double toneHz;
static char sent[4096];
static size_t sentCount;

static void takeByte(avr_irq_t* irq, uint32_t value, void* unused) {
    sent[sentCount++] = (char)value;
}

static void giveVoltage(avr_irq_t* irq, uint32_t value, void* unused) {
    const double millivolts = 2500.0 + 2000.0 * sin(2.0 * M_PI * toneHz * (double)chip->cycle / clockHz);
    avr_raise_irq(avr_io_getirq(chip, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_ADC0), (uint32_t)lround(millivolts));
}

static int awaitClient(void) {
    const int port = posix_openpt(O_RDWR | O_NOCTTY);
    grantpt(port);
    unlockpt(port);
    struct termios line;
    const int near = open(ptsname(port), O_RDWR | O_NOCTTY);
    tcgetattr(near, &line);
    cfmakeraw(&line);
    tcsetattr(near, TCSANOW, &line);
    close(near);
    printf("port %s\n", ptsname(port));
    fflush(stdout);
    for (struct pollfd watched = {port, 0, 0}; poll(&watched, 1, 0) > 0;) {
        usleep(1000);
    }
    return port;
}

int main(int argc, char** argv) {
    elf_firmware_t firmware = {0};
    if (argc != 3 || elf_read_firmware(argv[1], &firmware) != 0) {
        return 2;
    }
    firmware.frequency = clockHz;
    firmware.vcc = firmware.avcc = firmware.aref = 5000;
    toneHz = atof(argv[2]);
    chip = avr_make_mcu_by_name("atmega328p");
    avr_init(chip);
    avr_load_firmware(chip, &firmware);
    uint32_t noEchoOrSleep = 0;
    avr_ioctl(chip, AVR_IOCTL_UART_SET_FLAGS('0'), &noEchoOrSleep);
    avr_irq_register_notify(avr_io_getirq(chip, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), takeByte, NULL);
    avr_irq_register_notify(avr_io_getirq(chip, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_OUT_TRIGGER), giveVoltage,
                            NULL);

    const int port = awaitClient();
    struct timespec due;
    clock_gettime(CLOCK_MONOTONIC, &due);
    for (avr_cycle_count_t end = cyclesAtOnce;; end += cyclesAtOnce) {
        while (chip->cycle < end) {
            if (avr_run(chip) >= cpu_Done) {
                return 1;
            }
        }
        struct pollfd watched = {port, POLLIN, 0};
        unsigned char letter = 0;
        if (write(port, sent, sentCount) < 0 || (poll(&watched, 1, 0) > 0 && read(port, &letter, 1) != 1)) {
            return 0;
        }
        sentCount = 0;
        if (letter != 0) {
            avr_raise_irq(avr_io_getirq(chip, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_INPUT), letter);
        }
        due.tv_sec += (due.tv_nsec + 1000000) / 1000000000;
        due.tv_nsec = (due.tv_nsec + 1000000) % 1000000000;
        clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL);
    }
}
