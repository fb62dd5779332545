"""Writes the small files of other programs that the tests and the fuzzers read.

Needs NumPy, h5py, openpyxl, XlsxWriter and the ffmpeg program. The tests hold the same formulas.
"""
import datetime
import gzip
import subprocess
from pathlib import Path

import h5py
import numpy as np
import openpyxl
import xlsxwriter

OUT = Path(__file__).resolve().parent.parent / "fuzz" / "inputs"
ROWS = np.arange(40)
TIME = ROWS / 2000
FX = (ROWS * 7 % 11 - 5) / 4
FY = ROWS * 3 % 13 - 6


def arrays():
    folder = OUT / "numpy"
    np.save(folder / "rows.npy", np.column_stack([TIME, FX, FY]))
    np.save(folder / "columns.npy", np.array([FX, FY], dtype=">f4"))
    np.save(folder / "fortran.npy", np.asfortranarray(np.column_stack([FX, FY])))
    np.save(folder / "fields.npy", np.rec.fromarrays([TIME, FX, FY.astype("i2")], names="time,Fx,Fy"))
    np.savez(folder / "named.npz", t=TIME, Fx=FX, Fy=FY, notes=np.array([{}], dtype=object))
    np.savez_compressed(folder / "packed.npz", data=np.array([FX, FY]), fs=2000, names=["Fx", "Fy"])


def hdf5():
    folder = OUT / "plain-hdf5"
    with h5py.File(folder / "groups.h5", "w") as file:
        group = file.create_group("cut")
        group.attrs["sample_rate"] = 2000
        for name, values in [("Fx", FX), ("Fy", FY)]:
            group.create_dataset(name, data=values, compression="gzip").attrs["units"] = "N"
        file["elsewhere"] = h5py.ExternalLink("other.h5", "/")
    with h5py.File(folder / "matrix.h5", "w") as file:
        data = file.create_dataset("data", data=np.column_stack([FX, FY]))
        data.attrs.update(fs=2000.0, columns=["Fx", "Fy"])
    with h5py.File(folder / "table.h5", "w") as file:
        file["log"] = np.rec.fromarrays([TIME, FX, FY], names="time,Fx,Fy")
    with h5py.File(folder / "unfinished.h5", "w") as file:
        file.attrs["fs"] = 2000
        file.create_dataset("Fx", shape=(80,), chunks=(20,), dtype="f8")[:40] = FX


def workbooks():
    folder = OUT / "workbook"
    book = openpyxl.Workbook()
    book.active.title = "Notes"
    book.active.append(["Slot, dry"])
    for title, step in [("Cut 1", 1), ("Cut 2", 2)]:
        sheet = book.create_sheet(title)
        sheet.append(["Time\n(s)", "Fx (N)", "Fy (N)"])
        for row in zip(TIME * step, FX, FY):
            sheet.append([float(value) for value in row])
    book.save(folder / "sheets.xlsx")
    with xlsxwriter.Workbook(folder / "clock.xlsx") as book:
        sheet = book.add_worksheet()
        clock = book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss.000"})
        sheet.write_row(2, 1, ["Stamp", "Fx (N)", "Fy (N)"])
        start = datetime.datetime(2024, 3, 1, 23, 59, 59, 990000)
        for row in map(int, ROWS):
            sheet.write_datetime(row + 3, 1, start + datetime.timedelta(microseconds=500 * row), clock)
            sheet.write(row + 3, 2, f"{1000 * FX[row]:g}m")
            sheet.write_formula(row + 3, 3, f"={FY[row]}", None, int(FY[row]))


def media():
    """0.6 s of a tone of 440 Hz and amplitude 0.5, at 8000 Hz."""
    tone = ["-f", "lavfi", "-i", "aevalsrc=0.5*sin(2*PI*440*t):s=8000:d=0.6"]
    film = ["-f", "lavfi", "-i", "color=s=128x96:r=5:d=0.6"]
    for name, options in {
        "media/tone.m4a": ["-b:a", "16k"],
        "media/tone.aac": ["-b:a", "16k"],
        "media/tone.mp3": ["-b:a", "16k"],
        "media/tone.ogg": ["-page_duration", "100000"],
        "media/tone.opus": ["-b:a", "16k", "-page_duration", "100000"],
        "media/tone.flac": ["-sample_fmt", "s16", "-metadata_header_padding", "0"],
        "media/film.mp4": film + ["-b:a", "16k", "-c:v", "mpeg4", "-movflags", "faststart"],
        "media/film.mov": film + ["-b:a", "16k", "-c:v", "mpeg4"],
        "media/film.webm": film + ["-b:a", "16k", "-c:v", "libvpx"],
        "media/film.3gp": film + ["-b:a", "16k", "-c:a", "aac", "-c:v", "h263"],
        "sound/short.wav": ["-t", "0.02"],
        "sound/short.aiff": ["-t", "0.02"],
        "sound/rf64.wav": ["-t", "0.02", "-rf64", "always", "-c:a", "pcm_s24le"],
    }.items():
        subprocess.run(["ffmpeg", "-v", "error", "-y", *tone, *options, "-bitexact", OUT / name], check=True)


def packed():
    rows = "".join(f"{row / 2000},{row % 7}\n" for row in range(100)).encode()
    (OUT / "gzip" / "two-members.gz").write_bytes(gzip.compress(rows * 90, mtime=0) + gzip.compress(rows, mtime=0))


if __name__ == "__main__":
    for write in [arrays, hdf5, workbooks, media, packed]:
        write()
