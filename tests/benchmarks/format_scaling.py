#!/usr/bin/python3
"""Whether ten times the samples take ten times the time and the same memory in each packed format, and whether
UFF is written at the pace of CSV. Fails if one misses its mark."""
import gzip
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import h5py
import numpy
import xlsxwriter

PROGRAM = Path(__file__).resolve().parent.parent / "bin" / "chatterscope-cli"
RATE = 48000
MOST_TIME = 12
MOST_MEMORY = 1.15
MOST_UFF = 1.5


def signal(rows):
    noise = numpy.random.default_rng(1).normal(0, 0.05, (rows, 2))
    return (0.3 * numpy.sin(numpy.arange(rows) * 0.1)[:, None] + noise).astype("<f4")


def write_gzip(path, data):
    with gzip.open(path, "wt", compresslevel=1) as file:
        numpy.savetxt(file, data, "%.5f", ",", header="x,y", comments="")


def write_workbook(path, data):
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate([("x", "y"), *data.tolist()]):
            sheet.write_row(index, 0, row)


def write_hdf5(path, data):
    with h5py.File(path, "w") as file:
        file.create_dataset("force", data=data, chunks=(16384, 2), compression="gzip", compression_opts=1)


def write_sound(path, data):
    subprocess.run(["ffmpeg", "-v", "error", "-y", "-f", "f32le", "-ar", str(RATE), "-ac", "2", "-i", "-", path],
                   input=data.tobytes(), check=True)


FORMATS = {
    "csv.gz": (write_gzip, 200_000),
    "xlsx": (write_workbook, 50_000),
    "npy": (numpy.save, 1_000_000),
    "npz": (lambda path, data: numpy.savez_compressed(path, force=data), 500_000),
    "h5": (write_hdf5, 500_000),
    "m4a": (write_sound, 500_000),
}


def run(*words):
    """The least CPU time and peak memory of three runs, and what the last one printed."""
    runs = []
    for _ in range(3):
        # A child of Python itself would start with Python's memory.
        done = subprocess.run(["/usr/bin/time", "-f", "%U %S %M", PROGRAM, *words, "--rate", str(RATE), "--json"],
                              capture_output=True, text=True, check=True)
        user, system, kilobytes = map(float, done.stderr.splitlines()[-1].split())
        runs.append((max(user + system, 0.01), kilobytes / 1024))
    return *map(min, zip(*runs)), json.loads(done.stdout)


def scales(ending, write, rows):
    results = []
    for count in (rows, 10 * rows):
        write(f"cut.{ending}", signal(count))
        results.append(run("info", f"cut.{ending}"))
    (short, small, _), (long, large, info) = results
    print(f"{ending:7} {info['samples']:9} rows: {long:.2f} s, {long / short:.1f} times that of a tenth; "
          f"{large:.0f} MB, {large / small:.2f} times")
    return info["samples"] >= 10 * rows and long <= MOST_TIME * short and large <= MOST_MEMORY * small


def uff_keeps_pace():
    numpy.save("cut.npy", signal(2_000_000))
    csv, uff = (run("convert", "cut.npy", f"copy.{ending}", "--overwrite")[0] for ending in ("csv", "uff"))
    print(f"4 million values: CSV {csv:.2f} s, UFF {uff:.2f} s, {uff / csv:.2f} times")
    return uff <= MOST_UFF * csv


def main():
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        return all([*(scales(ending, *how) for ending, how in FORMATS.items()), uff_keeps_pace()])


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
