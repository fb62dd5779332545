"""Runs what the manual shows, in a folder of simulated files. Usage: manual_test.py BUILD_FOLDER"""

import contextlib
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import pages
import stand_ins

BUILD = Path(sys.argv.pop(1)).resolve()
CLI = BUILD / "bin/chatterscope-cli"
PATIENCE_S = 240
PLACEHOLDERS = {"FILE": "cut.wav", "SETUP": "bar.toml", "SETUP.toml": "bar.toml"}
OUTSIDE = re.compile(r"(tcp|bluetooth|ni|audio|linuxcnc|grbl|mtconnect|serial|mqtts?):")


def arguments(command: str) -> list[str]:
    """Without the program, comments and [optional parts]."""
    words = shlex.split(re.sub(r" \[[^]]*\]", "", command), comments=True)
    return [PLACEHOLDERS.get(word, word) for word in words[1:]]


class Manual(unittest.TestCase):
    files: Path
    environment: dict[str, str]

    @classmethod
    def setUpClass(cls) -> None:
        home = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.files = home / "files"
        cls.files.mkdir()
        # Neither the user's settings nor this computer's sound and Bluetooth take part.
        cls.environment = os.environ | {
            name: str(home) for name in ("HOME", "XDG_CONFIG_HOME", "XDG_CACHE_HOME", "XDG_RUNTIME_DIR")
        }
        cls.environment["CHATTERSCOPE_SHOP"] = str(home / "shop.sqlite")
        cls.environment |= {f"DBUS_{bus}_BUS_ADDRESS": f"unix:path={home}/none" for bus in ("SYSTEM", "SESSION")}
        cls.environment |= {"PULSE_SERVER": f"unix:{home}/none", "QT_QPA_PLATFORM": "offscreen"}

        def make(command: str) -> None:
            subprocess.run([CLI, *command.split()], cwd=cls.files, env=cls.environment, check=True,
                           stdout=subprocess.DEVNULL)

        rows = "file,label,rpm,teeth\n"
        for depth, label in ((0.3, "stable"), (0.4, "stable"), (2.0, "chatter"), (2.5, "chatter")):
            make(f"simulate milling-demo --rpm 6000 --depth {depth} --seconds 3 --out {depth}.chatter")
            rows += f"{depth}.chatter,{label},6000,4\n"
        (cls.files / "cuts.csv").write_text(rows)
        for name in ("cut.wav", "new.wav"):
            make(f"convert 2.0.chatter {name} --channels ax")
        make("monitor --source sim:milling-demo?rpm=6000&depth=1.3&speed=0 --seconds 6 --record cut.chatter")
        for hit in (1, 2):
            make(f"monitor --source hammer:milling-demo?speed=0&seconds=1.5&seed={hit} --record {hit}.chatter")
            make(f"convert {hit}.chatter hit-{hit}.csv")
        make("monitor --source hammer:milling-from-tool?ring=1&speed=0&seconds=4 --record ring.chatter")
        make("convert ring.chatter ring.wav")
        shutil.copy(pages.ROOT / "resources/examples/milling-from-tool.toml", cls.files / "end-mill.toml")
        (cls.files / "forces-table.csv").write_text(
            "feed_mm_per_tooth,depth_mm,fx_n,fy_n\n0.05,2,-75,120\n0.1,2,-100,200\n0.15,2,-125,280\n")
        shutil.copy(pages.ROOT / "resources/examples/turning-bar-30.toml", cls.files / "bar.toml")

    def fresh_folder(self) -> Path:
        return shutil.copytree(self.files, Path(self.enterContext(tempfile.TemporaryDirectory())) / "files")

    def run_command(self, words: list[str], folder: Path) -> None:
        with contextlib.ExitStack() as stack:
            for place, word in enumerate(words):
                if word.startswith("serial:/dev/ttyACM0"):
                    words[place] = word.replace("/dev/ttyACM0", stack.enter_context(stand_ins.serial_sensor()))
                elif word.startswith("mqtt://HOST/"):
                    words[place] = word.replace("HOST", stack.enter_context(stand_ins.broker(folder)))
                else:
                    self.assertFalse(OUTSIDE.match(word), f"there is no stand-in for {word}")
            process = stack.enter_context(
                subprocess.Popen([CLI, *words], cwd=folder, env=self.environment, encoding="utf-8",
                                 stdout=subprocess.PIPE, stderr=subprocess.PIPE))
            stack.callback(process.kill)
            if words[0] == "monitor" and "--seconds" not in words:
                self.assertIn('"event"', process.stdout.readline() if process.stdout else "")
                process.send_signal(signal.SIGINT)
            output, errors = process.communicate(timeout=PATIENCE_S)
        self.assertEqual(process.returncode, 0, errors)
        self.assertTrue(output)
        if "--out" in words:
            self.assertGreater((folder / words[words.index("--out") + 1]).stat().st_size, 0)

    def test_command_lines_succeed(self) -> None:
        shown = pages.commands("chatterscope-cli")
        table = (pages.ROOT / "app/cli/commands.h").read_text()
        names = re.findall(r"^Command (\w+)Command", table, re.MULTILINE)
        self.assertLessEqual({re.sub("([A-Z])", r"-\1", name).lower() for name in names},
                             {arguments(command.text)[0] for command in shown})
        # A command may use what an earlier one of its page wrote.
        folders = {page: self.fresh_folder() for page in {command.page for command in shown}}
        for command in shown:
            with self.subTest(str(command)):
                words = arguments(command.text)
                # A command's name alone, in a sentence, has only to exist.
                if len(words) == 1 and words != ["devices"]:
                    words.append("--help")
                self.run_command(words, folders[command.page])

    def test_the_window_opens_and_stays(self) -> None:
        for command in pages.commands("chatterscope"):
            with self.subTest(str(command)), self.assertRaises(subprocess.TimeoutExpired):
                self.assertFalse(any(OUTSIDE.match(word) for word in arguments(command.text)))
                subprocess.run([BUILD / "bin/chatterscope", *arguments(command.text)], cwd=self.fresh_folder(),
                               env=self.environment, timeout=1.5, check=False)

    def test_dev_commands_name_what_exists(self) -> None:
        # They build or test the project, and so cannot run within its tests.
        verbs = re.findall(r"^(\w+)\)$", (pages.ROOT / "dev").read_text(), re.MULTILINE)
        for command in pages.commands("./dev"):
            with self.subTest(str(command)):
                verb, *rest = arguments(command.text)
                self.assertIn(verb, verbs)
                if verb == "bench" and rest:
                    self.assertTrue(list((pages.ROOT / "tests/benchmarks").glob(f"{rest[0]}.*")))
                if verb == "test" and rest[:1] == ["-R"]:
                    self.assertTrue(list((pages.ROOT / "tests").rglob(f"*{rest[1]}*")))

    def test_python_reads_a_session(self) -> None:
        (script,) = pages.code("python")
        output = subprocess.check_output([sys.executable, "-c", script.text + "print(len(values) / rate)"],
                                         cwd=self.files, text=True)
        self.assertAlmostEqual(float(output), 6.0)

    def test_whole_setups_solve(self) -> None:
        setups = [setup for setup in pages.code("toml") if "[[mode]]" in setup.text]
        self.assertTrue(setups)
        for setup in setups:
            (self.files / "shown.toml").write_text(setup.text)
            self.run_command("point shown.toml --rpm 1000 --depth 1".split(), self.files)

    def test_links_lead_somewhere(self) -> None:
        for link in pages.links():
            with self.subTest(str(link)):
                file, _, anchor = link.text.partition("#")
                target = link.page.parent / file if file else link.page
                self.assertTrue(target.exists())
                if anchor:
                    self.assertIn(anchor, pages.anchors(target))

    def test_the_readme_lists_every_page(self) -> None:
        listed = {link.text for link in pages.links() if link.page.name == "README.md"}
        self.assertLessEqual({f"docs/{page.name}" for page in pages.pages()[1:]}, listed)

    def test_a_command_takes_every_picture(self) -> None:
        program = (pages.ROOT / "tests/app/gui/screenshots.cpp").read_text()
        self.assertEqual({picture.name for picture in (pages.ROOT / "docs/images").iterdir()},
                         set(re.findall(r'"([\w-]+\.png)"', program)))


if __name__ == "__main__":
    unittest.main()
