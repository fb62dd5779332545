"""What the manual's commands talk to: a serial sensor and an MQTT broker."""

import contextlib
import math
import os
import shutil
import socket
import subprocess
import threading
import time
import tty
from collections.abc import Iterator
from pathlib import Path


@contextlib.contextmanager
def serial_sensor() -> Iterator[str]:
    """A pseudo-terminal that sends about 4000 lines a second. Gives the port's name."""
    sensor, port = os.openpty()
    tty.setraw(port)
    os.set_blocking(sensor, False)
    lines = "".join(f"{math.sin(math.tau * sample / 20):.3f}\n" for sample in range(200)).encode()
    done = threading.Event()

    def send() -> None:
        while not done.wait(0.05):
            with contextlib.suppress(BlockingIOError):
                os.write(sensor, lines)

    sender = threading.Thread(target=send)
    sender.start()
    try:
        yield os.ttyname(port)
    finally:
        done.set()
        sender.join()
        os.close(sensor)
        os.close(port)


@contextlib.contextmanager
def broker(folder: Path) -> Iterator[str]:
    """Mosquitto on a free loopback port. Gives HOST:PORT."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        host, port = probe.getsockname()
    settings = folder / "broker.conf"
    settings.write_text(f"listener {port} {host}\nallow_anonymous true\n")
    program = shutil.which("mosquitto") or "/usr/sbin/mosquitto"
    with subprocess.Popen([program, "-c", settings], stderr=subprocess.DEVNULL) as process:
        try:
            while process.poll() is None:
                with contextlib.suppress(ConnectionRefusedError), socket.create_connection((host, port)):
                    break
                time.sleep(0.05)
            yield f"{host}:{port}"
        finally:
            process.terminate()
