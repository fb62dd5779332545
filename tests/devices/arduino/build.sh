#!/usr/bin/env bash
# Usage: build.sh FOLDER
# Builds the manual's sketch for an Uno into FOLDER/sketch.elf, as the Arduino IDE would, and the board into
# FOLDER/uno. Exits with 77 if the tools are not installed.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
arduino=/usr/share/arduino/hardware/arduino/avr
command -v avr-g++ >/dev/null && [ -d $arduino ] && pkg-config --exists simavr || exit 77
cd "$1"

# shellcheck disable=SC2016 # a fence of Markdown
{ echo '#include <Arduino.h>' && sed -n '/^```cpp$/,/^```$/{/^```/!p}' "$here/../../../docs/devices.md"; } >sketch.cpp
core=$arduino/cores/arduino
flags=(-mmcu=atmega328p -DF_CPU=16000000L -Os -flto -ffunction-sections -fdata-sections -w
    "-I$core" "-I$arduino/variants/standard")
avr-gcc "${flags[@]}" -c $core/{hooks,wiring,wiring_analog,wiring_digital}.c
avr-g++ "${flags[@]}" -std=gnu++11 -fno-exceptions -fno-threadsafe-statics -c sketch.cpp \
    $core/{main,abi,Print,HardwareSerial,HardwareSerial0}.cpp
avr-gcc "${flags[@]}" -Wl,--gc-sections ./*.o -lm -o sketch.elf

read -ra simavr <<<"$(pkg-config --cflags --libs simavr)"
cc -O2 "$here/uno.c" "${simavr[@]}" -lm -o uno
