"""Adds up Meson's test logs, counting each TAP line as a test, and prints the totals."""
import json
import re
import sys
from collections import Counter
from pathlib import Path


def outcomes(record: dict[str, str]) -> list[str]:
    """The outcome of each test in one program's record."""
    found = []
    for line in record.get("stdout", "").splitlines():
        if line.startswith("not ok"):
            found.append("failed")
        elif re.match(r"ok\b", line):
            found.append("skipped" if "# SKIP" in line.upper() else "passed")
    whole = {"OK": "passed", "SKIP": "skipped"}.get(record["result"], "failed")
    if not found or (whole == "failed" and whole not in found):
        found.append(whole)
    return found


def main() -> int:
    totals: Counter[str] = Counter()
    for log in map(Path, sys.argv[1:]):
        lines = log.read_text().splitlines() if log.exists() else []
        if not lines:
            totals["failed"] += 1
        for line in lines:
            totals.update(outcomes(json.loads(line)))
    if totals["skipped"]:
        print(f"{totals['skipped']} skipped: see the logs for why")
    print(f"{totals['passed']} passed, {totals['failed']} failed")
    return 1 if totals["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
