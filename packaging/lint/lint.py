"""Runs clang-format and clang-tidy on the project's C++ code, tests included.

A clean clang-tidy result is cached outside the checkout, keyed by the content of the file, of every
header it includes, of its flags and of the checks, so only what changed is checked again.
Each file is checked alone, which also shows an include that only its neighbours in a unity build supply.
"""

import argparse
import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "chatterscope" / "tidy"
CODE_FOLDERS = ("app", "core", "devices", "widgets", "tests")
FORMAT = "clang-format-19"
TIDY = "clang-tidy-19"
SCAN = "clang-scan-deps-19"
INCLUDE = re.compile(r'^#include "(.+)"', re.MULTILINE)
PRECOMPILED = re.compile(r'( -Xclang)? -include(-pch)?( -Xclang)? ("[^"]+"|\S+)')


def output_of(*command: str) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def code_files(places: list[Path]) -> list[Path]:
    found = (file for place in places for file in (place.rglob("*") if place.is_dir() else [place]))
    return sorted(file.resolve() for file in found if file.suffix in (".h", ".cpp"))


def lone_commands(build: Path) -> dict[Path, str]:
    """Each source's command as if it were compiled alone: outside its unity file, with no precompiled header."""
    result: dict[Path, str] = {}
    for unit in json.loads((build / "compile_commands.json").read_text()):
        flags = PRECOMPILED.sub("", unit["command"].rsplit(" -o ", 1)[0])
        file = Path(unit["file"])
        for source in INCLUDE.findall(file.read_text()) if file.parent.name == "Unity" else [file]:
            result[Path(source).resolve()] = f"{flags} -w -c {shlex.quote(str(source))}"
    return result


def write_database(build: Path, commands: dict[Path, str]) -> Path:
    database = build / "lint" / "compile_commands.json"
    database.parent.mkdir(exist_ok=True)
    units = [{"directory": str(build), "file": str(file), "command": text} for file, text in commands.items()]
    database.write_text(json.dumps(units))
    return database


def inputs_by_source(database: Path) -> dict[Path, list[str]]:
    """Each source with all that it includes. One whose headers cannot be found is left out."""
    command = [SCAN, "--format=experimental-full", f"--compilation-database={database}"]
    scan = subprocess.run(command, check=False, capture_output=True, text=True)
    units = json.loads(scan.stdout or "{}").get("translation-units", [])
    return {Path(step["input-file"]).resolve(): step["file-deps"] for unit in units for step in unit["commands"]}


@functools.cache
def content_hash(build: Path, file: str) -> bytes:
    content = (build / file).read_bytes()
    return hashlib.sha256(content.replace(bytes(ROOT), b"")).digest()


def cache_entry(build: Path, command: str, inputs: list[str], tool: str) -> Path:
    key = hashlib.sha256((tool + command.replace(str(ROOT), "")).encode())
    for digest in sorted(content_hash(build, file) for file in inputs):
        key.update(digest)
    return CACHE / key.hexdigest()


def tidy(database: Path, file: Path, entry: Path | None) -> bool:
    command = [TIDY, "--quiet", "-p", str(database.parent), str(file)]
    result = subprocess.run(command, check=False, capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout or result.stderr, flush=True)
    elif entry:
        entry.touch()
    return result.returncode == 0


def tidy_all(build: Path, files: list[Path]) -> bool:
    commands = {file: command for file, command in lone_commands(build).items() if file in files}
    database = write_database(build, commands)
    includes = inputs_by_source(database)
    tool = output_of(TIDY, "--version").splitlines()[0]
    tool += "".join(file.read_text() for file in (ROOT / ".clang-tidy", ROOT / "tests/.clang-tidy"))
    CACHE.mkdir(parents=True, exist_ok=True)

    sources = [file for file in files if file.suffix == ".cpp"]
    unbuilt = [file for file in sources if file not in commands]
    for file in unbuilt:
        print(f"{file}: not in any CMake target")
    pending: list[tuple[Path, Path | None]] = []
    for file in (file for file in sources if file in commands):
        inputs = includes.get(file)
        entry = cache_entry(build, commands[file], inputs, tool) if inputs else None
        if not (entry and entry.exists()):
            pending.append((file, entry))

    print(f"clang-tidy: {len(pending)} of {len(sources)} files to check", flush=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return all(list(pool.map(lambda job: tidy(database, *job), pending))) and not unbuilt


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--format", action="store_true", help="rewrite the files instead of checking them")
    parser.add_argument("build", type=Path)
    parser.add_argument("places", type=Path, nargs="*", default=[ROOT / name for name in CODE_FOLDERS])
    arguments = parser.parse_args()

    files = code_files(arguments.places)
    if not files:
        parser.error("no C++ file found")
    if arguments.format:
        return subprocess.call([FORMAT, "-i", *files])
    formatted = subprocess.call([FORMAT, "--dry-run", "--Werror", *files]) == 0
    clean = tidy_all(arguments.build.resolve(), files) and formatted
    print("lint: clean" if clean else "lint: failed")
    return 0 if clean else 1


if __name__ == "__main__":
    sys.exit(main())
