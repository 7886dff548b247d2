"""Checks that the code in the manual stands in the files that it claims to be cut from.

A fenced block that follows a line `<!-- from PATH -->` must stand in PATH, which is relative to the
top of the project. Indentation that its lines share is ignored, and a line `...` skips ahead.
Every block marked as C, C++, Fortran or Python needs such a line.

Usage: check_snippets.py [--root FOLDER] [PAGE...]     A page may be a pattern, such as docs/*.md.
"""
import argparse
import re
import sys
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

ALL_PAGES = ["README.md", "bindings-notes.md", "docs/*.md"]
LANGUAGES = {"c", "h", "cpp", "c++", "fortran", "f90", "python", "py"}
FENCE = re.compile(r"\s*(`{3,}(?!.*`)|~{3,})\s*\{?\.?([\w+]*)")
ORIGIN = re.compile(r"\s*<!--\s*from\s+(\S+)\s*-->\s*$")


@dataclass
class Block:
    number: int  # of the line with the opening fence
    language: str
    origin: Optional[str]
    lines: list[str]
    closed: bool = False


def blocks(page: str) -> Iterator[Block]:
    numbered = enumerate(page.splitlines(), 1)
    origin = None
    for number, line in numbered:
        if fence := FENCE.match(line):
            block = Block(number, fence[2].lower(), origin, [])
            for _, inner in numbered:
                block.closed = inner.strip().startswith(fence[1]) and not inner.strip(" `~")
                if block.closed:
                    break
                block.lines.append(inner)
            yield block
        if line.strip():
            origin = found[1] if (found := ORIGIN.match(line)) else None


def flush_left(lines: list[str]) -> list[str]:
    return textwrap.dedent("\n".join(line.rstrip() for line in lines)).split("\n")


def pieces(lines: list[str]) -> list[list[str]]:
    """The runs of lines between those that skip ahead, without blank lines at their ends."""
    runs = re.split(r"^\s*\.\.\.\s*$", "\n".join(lines), flags=re.MULTILINE)
    return [flush_left(run.strip("\n").split("\n")) for run in runs if run.strip()]


def first_stray_piece(lines: list[str], source: list[str]) -> Optional[list[str]]:
    """The first piece that is not in the source after the pieces before it."""
    start = 0
    for piece in pieces(lines):
        for at in range(start, len(source)):
            if (source[at].strip() == piece[0].strip()
                    and flush_left(source[at:at + len(piece)]) == piece):
                start = at + len(piece)
                break
        else:
            return piece
    return None


def fault(block: Block, root: Path) -> Optional[str]:
    if not block.closed:
        return "the block is never closed"
    if block.origin is None:
        needed = block.language in LANGUAGES
        return f"a {block.language} block needs a line <!-- from PATH -->" if needed else None
    if not (root / block.origin).is_file():
        return f"there is no file {block.origin}"
    if not pieces(block.lines):
        return "the block is empty"
    source = (root / block.origin).read_text(encoding="utf-8").splitlines()
    if stray := first_stray_piece(block.lines, source):
        known = {line.strip() for line in source}
        line = next((line for line in stray if line.strip() not in known), stray[0])
        return f"{block.origin} lacks the passage with: {line.strip()}"
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description="Holds the manual's code against its sources.")
    parser.add_argument("--root", type=Path, default=Path(__file__).resolve().parents[1])
    parser.add_argument("pages", nargs="*", default=ALL_PAGES)
    options = parser.parse_args()
    faults, count = [], 0
    for pattern in options.pages:
        pages = sorted(options.root.glob(pattern))
        if not pages:
            faults.append(f"{pattern}: there is no such page")
        for page in pages:
            for block in blocks(page.read_text(encoding="utf-8")):
                count += block.origin is not None
                if message := fault(block, options.root):
                    faults.append(f"{page.relative_to(options.root)}:{block.number}: {message}")
    print("\n".join(faults) or f"{count} blocks stand in their sources")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
