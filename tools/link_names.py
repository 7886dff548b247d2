"""Doxygen's filter for a page of the manual: each name of the API in backticks becomes a link, and
an image that is missing becomes a warning.

Usage: link_names.py PAGE
"""
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
HEADERS = [*ROOT.glob("include/bmc/*.h"), *ROOT.glob("companions/*/include/bmc/*.h")]
COMMENT = re.compile(r"/\*.*?\*/", re.DOTALL)
#: Fenced blocks, headings and links come first, so that the names in them are passed over.
NAME = re.compile(r"^```.*?^```|^#[^\n]*|\[[^]\n]*\]\(|`((\w+)(::\w+)?)`", re.DOTALL | re.MULTILINE)
IMAGE = re.compile(r"!\[[^]]*\]\(([^):]+)\)")


def main() -> None:
    code = "".join(COMMENT.sub("", header.read_text(encoding="utf-8")) for header in HEADERS)
    names = set(re.findall(r"\b(?:bmc|BMC)_\w+", code))
    path = Path(sys.argv[1])
    page = NAME.sub(lambda found: f"<tt>::{found[1]}</tt>" if found[2] in names else found[0],
                    path.read_text(encoding="utf-8"))
    # Doxygen warns of a missing image only in its own command.
    page = IMAGE.sub(lambda found: found[0] if (path.parent / found[1]).is_file()
                     else f"@image html {found[1]}", page)
    sys.stdout.buffer.write(page.encode())


if __name__ == "__main__":
    main()
