#!/usr/bin/env bash
# with_simulator.sh COMMAND...: runs COMMAND beside a simulated LinuxCNC mill, which it finds on
# 127.0.0.1:5007. Programs for the mill go into $CHATTER_MILL_FOLDER. Exits with 77 if it cannot run here.
#
# LinuxCNC listens on every interface, has fixed names for its lock and shared memory, and on leaving kills
# processes by name. So it gets a network, mounts, IPC and process numbers that nothing else shares.
set -euo pipefail
isolate=(unshare --net --ipc --pid --mount-proc --fork --kill-child)

skip() {
    echo "$1"
    exit 77
}

if [ "$1" != --isolated ]; then
    for tool in linuxcnc linuxcncrsh ip ss unshare setpriv; do
        command -v $tool >/dev/null || skip "$tool is missing; install linuxcnc-uspace and iproute2"
    done
    id nobody >/dev/null 2>&1 || skip "LinuxCNC refuses to run as root, and there is no account nobody"
    "${isolate[@]}" ip link set lo up 2>/dev/null || skip "making namespaces needs root, which this run lacks"
    exec "${isolate[@]}" bash "$0" --isolated "$@"
fi
shift
[ $$ -eq 1 ] || exit 2

ip link set lo up
mount -t tmpfs none /dev/shm
export CHATTER_MILL_FOLDER=/dev/shm/mill
mkdir $CHATTER_MILL_FOLDER
cp "$(dirname "$0")"/bench.{ini,hal} $CHATTER_MILL_FOLDER
echo 'T12 P3' >$CHATTER_MILL_FOLDER/tools.tbl
chown -R nobody $CHATTER_MILL_FOLDER

# Only the mill gets an empty /tmp, as the checkout may lie in the real one.
env -i -C $CHATTER_MILL_FOLDER HOME=$CHATTER_MILL_FOLDER PATH=/usr/bin:/bin unshare --mount sh -c '
    mount -t tmpfs none /tmp &&
    exec setpriv --reuid nobody --regid "$(id -g nobody)" --clear-groups linuxcnc -r "$HOME/bench.ini"' \
    </dev/null >/dev/shm/mill.log 2>&1 &
mill=$!

until [ -n "$(ss -Htl sport 5007)" ]; do
    if [ $SECONDS -gt 120 ] || [ ! -d /proc/$mill ]; then
        cat /dev/shm/mill.log
        echo "LinuxCNC did not start"
        exit 1
    fi
    sleep 0.1
done
"$@"
