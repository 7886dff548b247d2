"""Holds the library's includes to the layering of docs/architecture.md."""
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LAYERS = re.findall(r"^\| `(\w+)` \|", (ROOT / "docs/architecture.md").read_text(), re.M)

# The built-in parts, which may use the core's helpers and one another, but no handle's insides.
BUILT_IN = ["store/priors.c", "action/classic.c", "action/points.c", "action/tab*",
            "region/*shell.c", "region/boltzmann*", "region/profile.*", "region/draw.h",
            "move/parts.h", "move/picks.c", "move/places.c", "move/compose.c",
            "move/internal_shift.c", "models/*.[ch]"]


def includes(path):
    return re.findall(r'^#include "(.+)"', path.read_text(), re.M)


def main():
    library = ROOT / "libbmc"
    upward = [f"{path.relative_to(library)} includes {name}"
              for path in library.glob("*/*.[ch]") for name in includes(path)
              if LAYERS.index(name.split("/")[0]) > LAYERS.index(path.parent.name)]
    built_in = {str(path.relative_to(library)) for glob in BUILT_IN for path in library.glob(glob)}
    assert len(built_in) > len(BUILT_IN)
    private = [f"{path} includes {name}" for path in built_in for name in includes(library / path)
               if not name.startswith("core/") and name not in built_in]
    print("1..2")
    for name, faults in (("no folder includes a later one", upward),
                         ("built-in parts use the public interface", private)):
        print(f"{'not ok' if faults else 'ok'} - {name}", *faults, sep="\n# ")


if __name__ == "__main__":
    main()
