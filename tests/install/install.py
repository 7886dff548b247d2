"""Installs libbmc outside its tree, from a tarball and from a git URL, and builds programs on it.

The arguments are the version, and the optional parts that this machine can build. The library is
compiled five times, without optimisation:

    tarball   gcc     all parts    installed
    git URL   clang   core alone   installed
    tarball   gcc     all parts    as a subproject, shared
    git URL   gcc     core alone   as a subproject, static
    tarball   gcc     core alone   for arm64
"""
import functools
import json
import os
import platform
import re
import shlex
import shutil
import sys
import tempfile
from pathlib import Path
from unittest import SkipTest

from tap import ROOT, need, run, run_tests

VERSION, *PARTS = sys.argv[1:]
NAME = f"bmc-{VERSION}"
CONSUMER = ROOT / "tests/install/consumer"
LIQUID = ROOT / "examples/hosts/liquid.f90"
QUICK = ["-Doptimization=0", "-Ddebug=false"]
CORE_ALONE = ["quark=disabled", "mpi=disabled", "fortran=disabled"]


def once(function):
    """Runs a costly step once, and gives each caller its result or its failure."""
    @functools.cache
    def outcome():
        try:
            return function(), None
        except Exception as failure:
            return None, failure

    def result():
        value, failure = outcome()
        if failure:
            raise failure
        return value
    return result


def need_part(part):
    if part not in PARTS:
        raise SkipTest(f"this build has no {part}")


def build(folder, *targets):
    run("ninja", "-j1", "-C", folder, *targets)


@once
def repository():
    """A repository whose one commit is the tree as it stands, uncommitted changes and all."""
    need("git")
    if not (ROOT / ".git").exists():
        raise SkipTest("the source is not a git checkout")
    copy = WORK / "repository"
    for name in run("git", "-c", f"safe.directory={ROOT}", "ls-files", "-z", "--cached", "--others",
                    "--exclude-standard", cwd=ROOT).split("\0"):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    for command in ("init -b main", "add -A", "-c user.name=test -c user.email= commit -m Copy"):
        run("git", *command.split(), cwd=copy, GIT_CONFIG_GLOBAL=os.devnull)
    return copy


@once
def dist():
    folder = WORK / "dist"
    run("meson", "setup", folder, repository(), "-Dtests=disabled", *(f"-D{o}" for o in CORE_ALONE))
    run("meson", "dist", "-C", folder, "--no-tests", "--formats=gztar")
    return folder / f"meson-dist/{NAME}.tar.gz"


@once
def tarball():
    """That of `meson dist`. A source that came from a tarball is packed again, without builds."""
    try:
        return dist()
    except SkipTest:
        shutil.copytree(ROOT, WORK / "plain" / NAME, ignore=lambda folder, names: [
            name for name in names
            if name == ".git" or (Path(folder) / name / "meson-private").exists()])
        return Path(shutil.make_archive(WORK / NAME, "gztar", WORK / "plain"))


def unpack():
    shutil.unpack_archive(tarball())
    return Path(NAME)


def install(source, prefix, *options, **variables):
    """Nothing but the prefix is left afterwards."""
    run("meson", "setup", "staging", source, f"--prefix={prefix}", "--libdir=lib", "-Dwerror=true",
        "-Dtests=disabled", *QUICK, *options, **variables)
    build("staging")
    run("meson", "install", "-C", "staging")
    shutil.rmtree("staging")
    shutil.rmtree(source)
    return prefix


@once
def from_tarball():
    need("gcc")
    return install(unpack(), WORK / "full", *(f"-D{part}=enabled" for part in PARTS),
                   f"-Dmpi_package={os.environ.get('BMC_MPI_PACKAGE', '')}", CC="gcc", CXX="absent")


@once
def from_git():
    """LAPACK and Fortran are not switched off here: they cannot be found."""
    need("clang")
    run("git", "clone", repository().as_uri(), "clone")
    return install("clone", WORK / "core", "-Dmpi=disabled", CC="clang", CXX="absent", FC="absent",
                   PKG_CONFIG_LIBDIR=os.devnull, PKG_CONFIG_PATH="")


def flags(prefix, *arguments):
    return shlex.split(run("pkg-config", "--cflags", "--libs", *arguments,
                           PKG_CONFIG_PATH=prefix / "lib/pkgconfig"))


def needed(path):
    return set(re.findall(r"\(NEEDED\).*\[(.*)\]", run("readelf", "-d", path, LC_ALL="C")))


def expect_toy(program, shared, **variables):
    found = re.fullmatch(rf"libbmc {VERSION}: N = (\S+)\n", run(program, **variables))
    assert found and 150 < float(found[1]) < 240, found  # 195, after a very short run
    assert ("libbmc.so.1" in needed(program)) == shared


def expect_quark(program, **variables):
    assert run(program, **variables) == "6.000000\n"


def expect_liquid(program, **variables):
    assert re.match(rf"libbmc {VERSION}\nN  = \d", run(program, 2000, **variables))


def check_toy(prefix):
    toy = prefix / "bin/bmc-toy"
    assert VERSION in run(toy, "--version")
    results = json.loads(run(toy, "--warmup", 10000, "--trials", 10000, "--json"))
    assert 150 < results["observables"]["N"]["mean"] < 240


def check_pkg_config(prefix):
    run("cc", CONSUMER / "main.c", *flags(prefix, "bmc"), "-o", "shared")
    expect_toy("./shared", True, LD_LIBRARY_PATH=prefix / "lib")
    run("cc", "-static", CONSUMER / "main.c", *flags(prefix, "--static", "bmc"), "-o", "static")
    expect_toy("./static", False)


def check_cmake(prefix):
    need("cmake")
    run("cmake", "-GNinja", "-S", CONSUMER, "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    build("build")
    expect_toy("build/consumer", True)


def writable_data(library):
    """Variables in writable sections, but for those of the compiler's start-up code."""
    found = re.findall(r"^\w+ [lg].{6} \.t?(?:data|bss)\s+(?!0+ )\w+\s+(?:\.hidden )?(\S+)$",
                       run("objdump", "-t", library), re.M)
    return [name for name in found if not re.match(r"__|completed\.\d+$", name)]


def check_core(library):
    libraries = {name for name in needed(library) if not name.startswith("ld-linux")}
    assert libraries == {"libc.so.6", "libm.so.6"}, libraries
    exported = re.findall(r"^\w+ ([^A]) (\S+)", run("nm", "-D", "--defined-only", library), re.M)
    strays = [name for kind, name in exported if kind != "T" or not name.startswith("bmc_")]
    assert exported and not strays, strays
    assert not writable_data(library), writable_data(library)


def as_subproject(wrap, *options):
    shutil.copytree(CONSUMER, ".", dirs_exist_ok=True)
    shutil.copy(LIQUID, ".")
    Path("subprojects").mkdir(exist_ok=True)
    Path("subprojects/bmc.wrap").write_text(
        wrap + "\n[provide]\ndependency_names = bmc, bmc-quark, bmc-mpi, bmc-fortran\n")
    # An installed libbmc must not stand in for any part of the subproject.
    run("meson", "setup", "build", "--force-fallback-for=bmc", *QUICK, *options, CC="gcc")


def test_meson_dist_packs_the_whole_tree():
    packed = {name.removeprefix(NAME + "/") for name in run("tar", "tf", dist()).splitlines()}
    assert packed >= set(run("git", "ls-files", cwd=repository()).splitlines()) >= {"COPYING"}


def test_tarball_installs_bmc_toy():
    check_toy(from_tarball())


def test_tarball_serves_pkg_config():
    check_pkg_config(from_tarball())


def test_tarball_serves_cmake():
    check_cmake(from_tarball())


def test_tarball_gives_a_lean_core():
    check_core(from_tarball() / "lib/libbmc.so")


def test_quark_links_shared_and_static():
    need_part("quark")
    prefix = from_tarball()
    run("cc", CONSUMER / "quark.c", *flags(prefix, "bmc-quark"), "-o", "shared")
    expect_quark("./shared", LD_LIBRARY_PATH=prefix / "lib")
    # Debian's lapack.pc leaves out what libgfortran needs.
    extra = ["-lquadmath", "-lm"] if platform.machine() == "x86_64" else []
    run("cc", "-static", CONSUMER / "quark.c", *flags(prefix, "--static", "bmc-quark"), *extra,
        "-o", "static")
    expect_quark("./static")


def test_fortran_uses_the_compiled_module():
    need_part("fortran")
    prefix = from_tarball()
    run(os.environ.get("FC", "gfortran"), LIQUID, *flags(prefix, "bmc-fortran"), "-o", "liquid")
    expect_liquid("./liquid", LD_LIBRARY_PATH=prefix / "lib")
    assert ({path.stem for path in prefix.glob("lib/bmc/fortran/*.mod")}
            == {path.stem for path in ROOT.glob("bindings/fortran/*.f90")})


def test_fortran_runs_chains_on_mpi():
    need_part("fortran")
    need_part("mpi")
    launcher = Path(os.environ["BMC_MPIEXEC"])
    compiler = launcher.with_name(launcher.name.replace("mpiexec", "mpifort"))  # of the same MPI
    need(compiler)
    prefix = from_tarball()
    run(compiler, CONSUMER / "ranks.f90", *flags(prefix, "bmc-fortran", "bmc-mpi"), "-o", "ranks")
    output = run(launcher, "-n", 2, "./ranks", LD_LIBRARY_PATH=prefix / "lib")
    assert output.count("3000 measurements") == 2, output


def test_python_reads_the_installed_headers():
    prefix = from_tarball()
    run(sys.executable, "-B", ROOT / "examples/hosts/rods.py", "--trials", 2000,
        PYTHONPATH=prefix / "share/bmc/python", PKG_CONFIG_PATH=prefix / "lib/pkgconfig")
    assert Path("rods.png").exists()


def test_git_url_installs_bmc_toy():
    check_toy(from_git())


def test_git_url_serves_pkg_config():
    check_pkg_config(from_git())


def test_git_url_serves_cmake():
    check_cmake(from_git())


def test_git_url_gives_a_lean_core_and_no_more():
    check_core(from_git() / "lib/libbmc.so")
    assert [path.name for path in from_git().glob("lib/pkgconfig/*")] == ["bmc.pc"]
    assert not list(from_git().glob("lib/libbmc-*"))


def test_fortran_compiles_the_installed_source():
    need("gfortran")
    prefix = from_git()
    run("gfortran", prefix / "share/bmc/fortran/bmc.f90", LIQUID, *flags(prefix, "bmc"))
    expect_liquid("./a.out", LD_LIBRARY_PATH=prefix / "lib")


def test_tarball_as_a_subproject():
    Path("subprojects/packagefiles").mkdir(parents=True)
    shutil.copy(tarball(), "subprojects/packagefiles")
    as_subproject(f"[wrap-file]\ndirectory = {NAME}\nsource_filename = {tarball().name}\n")
    build("build")
    expect_toy("build/consumer", True)
    if "quark" in PARTS:
        expect_quark("build/quark")
    if "fortran" in PARTS:
        expect_liquid("build/liquid")


def test_git_url_as_a_static_subproject():
    as_subproject(f"[wrap-git]\nurl = {repository().as_uri()}\nrevision = main\n",
                  "-Ddefault_library=static", *(f"-Dbmc:{option}" for option in CORE_ALONE))
    build("build", "consumer")
    expect_toy("build/consumer", False)


def test_the_core_cross_compiles_for_arm64():
    need("aarch64-linux-gnu-gcc")
    run("meson", "setup", "build", unpack(), "--cross-file", ROOT / "tests/install/arm64.ini",
        "-Dwerror=true", "-Dtests=disabled", "-Dmpi=disabled", *QUICK)
    library = f"libbmc/libbmc.so.{VERSION}"
    build("build", library)
    assert "AArch64" in run("readelf", "-h", Path("build") / library)


def test_planted_variables_are_found():
    Path("planted.c").write_text("""
        int set = 1;
        static _Thread_local int local;
        const char *const names[] = {"constant"};
        int count(void) { static int calls; return calls++ + local++; }""")
    run("cc", "-shared", "-fPIC", "planted.c", "-o", "planted.so")
    found = {re.sub(r"^count\.|\.\d+$", "", name) for name in writable_data("planted.so")}
    assert found == {"set", "local", "calls"}, found


# What Meson, git or a sanitizer has set for the run of the tests is not for these builds.
for variable in list(os.environ):
    if variable.startswith("GIT_") or variable in ("LD_LIBRARY_PATH", "DESTDIR", "MALLOC_PERTURB_"):
        del os.environ[variable]
with tempfile.TemporaryDirectory() as temporary:
    WORK = Path(temporary)
    run_tests(globals())
