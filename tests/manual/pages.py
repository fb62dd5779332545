"""Reads the manual: its pages, and the commands, code and links that they show."""

import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FENCED = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


@dataclass(frozen=True)
class Shown:
    page: Path
    text: str

    def __str__(self) -> str:
        return f"{self.page.name}: {self.text}"


def pages() -> list[Path]:
    return [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def prose(page: Path) -> str:
    return FENCED.sub("", page.read_text(encoding="utf-8"))


def found(pattern: str) -> list[Shown]:
    return [Shown(page, text) for page in pages() for text in re.findall(pattern, prose(page), re.MULTILINE)]


def commands(program: str) -> list[Shown]:
    """Those with arguments, on a line of their own or in a sentence. One with an ellipsis is only a pattern."""
    name = rf"(?:build/release/bin/)?{re.escape(program)}"
    shown = found(rf"^ {{4,}}({name} .*)$") + found(rf"`({name} [^`]*)`")
    return [command for command in shown if "…" not in command.text]


def code(language: str) -> list[Shown]:
    blocks = ((page, FENCED.findall(page.read_text(encoding="utf-8"))) for page in pages())
    return [Shown(page, text) for page, fenced in blocks for kind, text in fenced if kind == language]


def links() -> list[Shown]:
    return [link for link in found(r"\]\(([^)\s]+)\)") if "://" not in link.text]


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)$", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}
