"""Holds the libraries against the interfaces of all releases, and shows that a break would fail.

Usage: gate.py STATIC_CORE SHARED_CORE [SHARED_COMPANION...]
"""
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
INCLUDES = [ROOT / "include", *sorted(ROOT.glob("companions/*/include"))]
sys.path.insert(0, str(ROOT / "tools"))
from freeze_abi import record_interface  # noqa: E402


def run(*command):
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)


def must(*command):
    done = run(*command)
    assert done.returncode == 0, done.stderr
    return done.stdout


def name_of(library):
    return Path(library).name.split(".so")[0]


def differences(library):
    """What abidiff objects to. Any exit but 0 counts, as its "incompatible" bit misses some."""
    if ".debug_info" not in must("readelf", "--sections", "--wide", library):
        return "no debug information, without which abidiff sees no types"
    baselines = sorted(HERE.glob(name_of(library) + "-[0-9]*.abi"))
    found = "" if baselines else "no baseline"
    with tempfile.NamedTemporaryFile("r") as present:
        record_interface(Path(library), Path(present.name))
        text = present.read()
        if text.count("<elf-symbol ") != text.count("elf-symbol-id="):
            found += "a function has no debug information"
        if re.search(r"<class-decl name='(bmci_\w+|bmc_store)' size-in-bits", text):
            found += "the insides of a handle are part of the record"
        for baseline in baselines:
            done = run("abidiff", "--no-added-syms", "--suppressions", HERE / "growth.suppressions",
                       baseline, present.name)
            found += f"{done.stdout}{done.stderr}exit {done.returncode}" if done.returncode else ""
    return found


def unversioned_or_missing(library):
    folder = {"libbmc": INCLUDES[0]}.get(name_of(library))
    folder = folder or ROOT / "companions" / name_of(library).removeprefix("libbmc-") / "include"
    declared = {name for header in folder.glob("bmc/*.h")
                for name in re.findall(r"^BMC_API[^(;]*?\b(bmc_\w+)\(", header.read_text(), re.M)}
    exported = re.findall(r" T (\S+)", must("nm", "--dynamic", "--defined-only", library))
    return " ".join(sorted(declared ^ {re.sub(r"@@BMC_1\.\d+$", "", name) if "@" in name
                                       else name + "(no version)" for name in exported}))


def layout_errors(first_include):
    flags = [f"-I{folder}" for folder in (first_include, *INCLUDES)]
    layouts = sorted(HERE.glob("layout-*.c"))
    assert layouts
    return "".join(run("cc", "-std=c11", "-fsyntax-only", *flags, path).stderr for path in layouts)


def plant(folder, files, old, new):
    """Copies the headers and the sources of the core's errors, with one change."""
    shutil.copytree(ROOT / "include", folder, dirs_exist_ok=True)
    shutil.copy(ROOT / "libbmc/core/error.c", folder)
    for name in files:
        text = (folder / name).read_text()
        assert old in text
        (folder / name).write_text(text.replace(old, new))


def relinked(folder, archive, parameter):
    """The core, with bmc_status_name() taking `parameter`."""
    plant(folder, ["bmc/core.h", "error.c"], "bmc_status_name(bmc_status status)",
          f"bmc_status_name({parameter} status)")
    shutil.copy(archive, folder / "rest.a")
    must("ar", "d", folder / "rest.a", "core_error.c.o")
    must("cc", "-g", "-fPIC", "-shared", f"-I{folder}", f"-I{ROOT}/libbmc", folder / "error.c",
         "-Wl,--whole-archive", folder / "rest.a", "-Wl,--no-whole-archive", "-lm",
         f"-Wl,--version-script={ROOT}/libbmc/bmc.map,-soname,libbmc.so.1",
         "-o", folder / "libbmc.so")
    return folder / "libbmc.so"


def checks(folder, archive, libraries):
    """Each check's name, and what is wrong."""
    for library in libraries:
        yield (f"{name_of(library)} exports its headers, with versions",
               unversioned_or_missing(library))
    yield "offsets and constants are as released", layout_errors(INCLUDES[0])
    plant(folder, ["bmc/sampler.h"], "uint64_t freeze;", "uint64_t more, freeze;")
    yield "a member in the middle fails", "" if "has changed" in layout_errors(folder) else "no"
    if platform.machine() != "x86_64":
        yield "abidiff # SKIP the baselines are those of x86-64", ""
        return
    for library in libraries:
        yield f"{name_of(library)} keeps the released interface", differences(library)
    yield "the core passes when it is only linked again", differences(
        relinked(folder, archive, "bmc_status"))
    found = differences(relinked(folder, archive, "int64_t"))
    yield "a changed signature fails", "" if "bmc_status_name" in found else f"it gives '{found}'"


def main():
    with tempfile.TemporaryDirectory() as folder:
        results = list(checks(Path(folder) / "include", sys.argv[1], sys.argv[2:]))
    print(f"1..{len(results)}")
    for name, fault in results:
        print(f"{'not ok' if fault else 'ok'} - {name}")
        for line in fault.splitlines():
            print("#", line)


if __name__ == "__main__":
    main()
