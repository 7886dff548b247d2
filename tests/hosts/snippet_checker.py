"""tools/check_snippets.py passes faithful excerpts, and no others."""
import sys
from pathlib import Path

from tap import ROOT, run, run_tests

SOURCE = "int main(void)\n{\n    if (a)\n        b();\n\n    c();\n    d();\n}\n"
FROM = "<!-- from a.c -->\n"


def check(page, fails=False):
    Path("a.c").write_text(SOURCE)
    Path("page.md").write_text(page)
    return run(sys.executable, "-B", ROOT / "tools/check_snippets.py", "--root", Path.cwd(), "*.md",
               fails=fails)


def test_faithful_excerpts_pass():
    assert check(f"{FROM}```c\nif (a)\n    b();\n\nc();\n```\n"
                 f"{FROM}\n~~~{{.c}}\n{{\n    ...\n    d();\n}}\n~~~\n"
                 "```sh\nanything\n```\n").startswith("2 blocks")


def test_each_fault_is_named():
    for page, complaint in {
        f"{FROM}```c\nc();\ne();\n```": "page.md:2: a.c lacks the passage with: e();",
        f"{FROM}```c\nif (a)\nb();\n```": "lacks",
        f"{FROM}```c\nd();\n...\nc();\n```": "lacks",
        f"{FROM}```c\n{{\n    c();\n```": "lacks",
        f"{FROM}```meson\ne()\n```": "lacks",
        f"{FROM}```c\n...\n```": "empty",
        f"{FROM}```c\nc();": "never closed",
        f"{FROM}Text.\n```c\nc();\n```": "needs a line",
        f"{FROM}```c\nc();\n```\n```python\nc();\n```": "needs a line",
        "<!-- from b.c -->\n```c\nc();\n```": "no file b.c",
    }.items():
        assert complaint in check(page, fails=True), page


run_tests(globals())
