"""Every public header compiles alone, and twice over, as C11 and as C++17, with no warning."""
import contextlib
import re
from pathlib import Path

from tap import ROOT, need, run, run_tests

FOLDERS = [ROOT / "include", *sorted(ROOT.glob("companions/*/include"))]
HEADERS = {f"bmc/{path.name}": path for folder in FOLDERS for path in folder.glob("bmc/*.h")}
WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Wconversion", "-Wundef", "-Werror"]
AS_C = ["-xc", "-std=c11", "-Wstrict-prototypes"]
AS_CPP = ["-xc++", "-std=c++17", "-Wold-style-cast", "-Wzero-as-null-pointer-constant"]
INCLUDE_FLAGS = [*(f"-I{folder}" for folder in FOLDERS), f"-idirafter{ROOT}/tests/hosts/stand_in"]


def mpi_flags():
    """The real mpi.h, where pkg-config knows one, comes before the stand-in."""
    for package in ("mpi", "mpich"):
        with contextlib.suppress(AssertionError):
            flags = run("pkg-config", "--cflags-only-I", package).split()
            return [flag.replace("-I", "-isystem", 1) for flag in flags]
    return []


def compile_each(compiler, language):
    need(compiler)
    units = {Path(path.stem + ".c"): name for name, path in HEADERS.items()}
    for unit, name in units.items():
        unit.write_text(f"#include <{name}>\n" * 2)
    run(compiler, "-fsyntax-only", *language, *WARNINGS, *INCLUDE_FLAGS, *mpi_flags(), *units)


def test_gcc():
    compile_each("gcc", AS_C)


def test_clang():
    compile_each("clang", AS_C)


def test_gcc_as_cpp():
    compile_each("g++", AS_CPP)


def test_clang_as_cpp():
    compile_each("clang++", AS_CPP)


def test_cpp_sees_every_function_with_c_linkage():
    need("g++", "nm")
    functions = {name for path in HEADERS.values()
                 for name in re.findall(r"^BMC_API [^(]*?(\w+)\(", path.read_text(), re.M)}
    Path("all.cpp").write_text("".join(f"#include <{name}>\n" for name in HEADERS)
                               + "".join(f"auto use_{name} = {name};\n" for name in functions))
    run("g++", "-c", *INCLUDE_FLAGS, "all.cpp")
    assert set(run("nm", "-uj", "all.o").split()) == functions and "bmc_version" in functions


def test_one_header_includes_the_whole_core():
    included = re.findall(r"#include <bmc/(\w+\.h)>", HEADERS["bmc/bmc.h"].read_text())
    assert {*included, "bmc.h"} == {path.name for path in FOLDERS[0].glob("bmc/*.h")}


if __name__ == "__main__":
    run_tests(globals())
