"""Records a release's binary interface in tests/abi, beside that of earlier releases.

Usage: freeze_abi.py BUILD_FOLDER RELEASE     For instance: freeze_abi.py build/release 1.1
"""
import re
import subprocess
import sys
from pathlib import Path

import cffi

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "bindings/python"))
from bmc_cffi import read_headers  # noqa: E402

#: For each library, its folder in a build and its headers.
LIBRARIES = {"bmc": ("libbmc", "include"),
             "bmc-quark": ("companions/quark", "companions/quark/include"),
             "bmc-mpi": ("companions/mpi", "companions/mpi/include")}
HEADERS = ["bmc/bmc.h", "bmc/quark.h"]  # bmc/mpi.h has no structs or constants

PREAMBLE = """\
/* Offsets, sizes and constants of release {release}, which abidiff alone would not hold.
 * Written by tools/freeze_abi.py. Never edit it: it compiles against every later release. */
{includes}
#include <stddef.h>

#define MEMBER(type, member, offset, size) \\
    _Static_assert(offsetof(type, member) == (offset) && \\
        sizeof(__typeof__(((type *)0)->member)) == (size), #type "." #member " has changed")
#define CONSTANT(name, value) _Static_assert((name) == (value), #name " has changed")
#define FIXED(type, size) _Static_assert(sizeof(type) == (size), #type " has grown")

"""


def record_interface(library: Path, path: Path) -> None:
    subprocess.run(["abidw", "--suppressions", str(ROOT / "tests/abi/private.suppressions"),
                    "--drop-undefined-syms", "--no-show-locs", "--no-corpus-path",
                    "--no-comp-dir-path", "--no-elf-needed", "--short-locs",
                    "--out-file", str(path), str(library)], check=True)


def layout_lines() -> list[str]:
    ffi = cffi.FFI()
    texts = read_headers([ROOT / headers for _, headers in LIBRARIES.values()], HEADERS).values()
    for text in texts:
        ffi.cdef(text)
    lines = []
    for name in sorted(ffi.list_types()[0]):
        kind = ffi.typeof(name)
        fields = kind.fields if kind.kind == "struct" and kind.fields else []
        lines += [f"MEMBER({name}, {member}, {field.offset}, {ffi.sizeof(field.type)});"
                  for member, field in fields]
        if fields and fields[0][0] != "size":
            lines.append(f"FIXED({name}, {ffi.sizeof(kind)});")
        elif fields and fields[-1][1].offset + ffi.sizeof(fields[-1][1].type) != ffi.sizeof(kind):
            raise SystemExit(f"{name} ends in padding, where a later member could not be told")
    constants = ffi.dlopen(None)
    names = sorted(name for name in dir(constants) if re.fullmatch(r"BMC_\w+", name))
    return lines + [f"CONSTANT({name}, {getattr(constants, name)});" for name in names]


def write_layout(release: str) -> None:
    includes = "\n".join(f"#include <{header}>" for header in HEADERS)
    path = ROOT / f"tests/abi/layout-{release}.c"
    path.write_text(PREAMBLE.format(release=release, includes=includes)
                    + "\n".join(layout_lines()) + "\n")
    subprocess.run(["clang-format", "-i", str(path)], check=True)


def main() -> None:
    if len(sys.argv) != 3:
        raise SystemExit(__doc__)
    write_layout(sys.argv[2])
    for library, (folder, _) in LIBRARIES.items():
        record_interface(Path(sys.argv[1]) / folder / f"lib{library}.so",
                         ROOT / f"tests/abi/lib{library}-{sys.argv[2]}.abi")


if __name__ == "__main__":
    main()
