"""Holds the Fortran modules against the headers and against the shared libraries in the arguments.

It shares nothing with the generator: clang reads the headers, gfortran reads the modules, and
programs in both languages print their layouts and constants.
"""
import functools
import json
import re
import sys
from pathlib import Path

from headers import HEADERS, INCLUDE_FLAGS
from tap import ROOT, need, run, run_tests

LIBRARIES = [Path(path).resolve() for path in sys.argv[1:]]
MODULES = sorted(ROOT.glob("bindings/fortran/*.f90"))
SOURCE = "".join(path.read_text() for path in MODULES)
INCLUDES = "".join(f"#include <{name}>\n" for name in HEADERS)
NUMBERS = {"int32_t": "int", "uint32_t": "int", "int64_t": "long", "uint64_t": "long",
           "double": "double", "char": "char"}
# gfortran prints a c_ptr as `void *` whether it is passed by value or not. These stand-ins differ.
STAND_INS = """module stand_ins
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_int, c_int32_t, c_int64_t, &
    c_intptr_t, c_null_char
  type, bind(c) :: c_ptr; integer(c_intptr_t) :: address; end type
  type, bind(c) :: c_funptr; integer(c_intptr_t) :: address; end type
  type(c_ptr), parameter :: c_null_ptr = c_ptr(0)
  type(c_funptr), parameter :: c_null_funptr = c_funptr(0)
end module
"""


def children(node, kind):
    return [child for child in node.get("inner", []) if child["kind"] == kind]


def spelling(node):
    return node["type"]["qualType"].replace("struct ", "")


class Headers:
    """What clang finds in the headers, with types as gfortran should print them."""

    def __init__(self):
        Path("all.c").write_text(INCLUDES)
        tree = json.loads(run("clang", "-fsyntax-only", "-Xclang", "-ast-dump=json",
                              *INCLUDE_FLAGS, "all.c"))

        def ours(kind):
            return {node["name"]: node for node in children(tree, kind)
                    if node.get("name", "").startswith("bmc_")}

        self.typedefs = {name: spelling(node) for name, node in ours("TypedefDecl").items()}
        self.structs = {node["name"]: {f["name"]: spelling(f) for f in fields}
                        for node in children(tree, "RecordDecl")
                        if node.get("name", "").startswith("bmc_")
                        and (fields := children(node, "FieldDecl"))}
        self.constants = [constant["name"] for node in children(tree, "EnumDecl")
                          for constant in children(node, "EnumConstantDecl")
                          if constant["name"].startswith("BMC_")]
        functions = ours("FunctionDecl")
        # A call that takes C's MPI_Comm is left out if it has a twin for Fortran.
        self.c_only = {name for name, node in functions.items()
                       if "MPI_Comm" in spelling(node) and name + "_fortran" in functions}
        self.functions = {name: functions[name] for name in functions.keys() - self.c_only}

    def value(self, ctype):
        ctype = self.typedefs.get(ctype, ctype)
        if "*" in ctype:
            return "c_funptr" if "(*)" in ctype else "c_ptr"
        return NUMBERS.get(ctype, ctype)

    def argument(self, ctype):
        if "(*)" in ctype or not ctype.endswith("*"):
            return self.value(ctype)
        target = ctype[:-1].strip()
        if "*" in target:
            return "const c_ptr *" if target.endswith("const") else "c_ptr *"
        bare = self.value(target.removeprefix("const "))
        if bare not in self.structs and bare not in NUMBERS.values():
            return "c_ptr"
        return f"{'const ' if target.startswith('const ') else ''}{bare} *"

    def callback(self, ctype):
        result, arguments = ctype[:-1].split("(*)(")
        return self.value(result.strip()), [self.argument(a) for a in arguments.split(", ")]

    def declarations(self):
        found = {}
        for name, node in self.functions.items():
            found[name] = (self.value(spelling(node).split("(")[0].strip()),
                           [(self.argument(spelling(p)), p["name"])
                            for p in children(node, "ParmVarDecl")])
        for name, fields in self.structs.items():
            found[name] = [(self.value(ctype.split("[")[0]), field)
                           for field, ctype in fields.items()]
            found |= {f"{name.removesuffix('_vtable')}_{field}_callback": self.callback(ctype)
                      for field, ctype in fields.items() if "(*)" in ctype}
        return found | {f"{name}_callback": self.callback(ctype)
                        for name, ctype in self.typedefs.items() if "(*)" in ctype}


@functools.cache
def headers():
    need("clang", "gfortran")
    return Headers()


def type_and_name(declaration):
    ctype, name = re.fullmatch(r"\s*(.*?) ?(\w+)(?:\[\d+\])?\s*", declaration).groups()
    return ctype, name


def fortran_declarations(source):
    source = re.sub(r"^contains\n.*?^(?=end module)", "", source, flags=re.M | re.S)
    source = re.sub(r"^  private ::.*", "", source, flags=re.M)
    Path("view.f90").write_text(
        STAND_INS + source.replace("use, intrinsic :: iso_c_binding", "use stand_ins"))
    text = run("gfortran", "-fsyntax-only", "-fc-prototypes", "view.f90")
    text = re.sub(r" */\*.*?\*/", "", text)
    found = {name: [type_and_name(member) for member in members.split(";")[:-1]]
             for name, members in re.findall(r"typedef struct (bmc_\w+) \{(.*?)\}", text, re.S)}
    for result, name, arguments in re.findall(r"^(\w+) (bmc_\w+) \((.*)\);", text, re.M):
        pairs = [type_and_name(argument) for argument in arguments.split(", ") if argument]
        found[name] = (result, [ctype for ctype, _ in pairs] if name.endswith("_callback")
                       else pairs)
    return found


def numbers(output):
    return {name: list(map(int, rest)) for name, *rest in map(str.split, output.splitlines())}


@functools.cache
def c_numbers():
    """Constants, sizes, and each member's offset, size and default."""
    lines = [f'printf("{name} %d\\n", {name});' for name in headers().constants]
    for name, fields in headers().structs.items():
        lines.append(f'printf("{name} %zu\\n", sizeof({name}));')
        lines += [f'printf("{name}.{field} %zu %zu %zu\\n", offsetof({name}, {field}), '
                  f'sizeof(({name} *)0)->{field}, {field == "size":d} * sizeof({name}));'
                  for field in fields]
    Path("layout.c").write_text(INCLUDES + "#include <stddef.h>\n#include <stdio.h>\n"
                                + "\n".join(["int main(void) {", *lines, "}"]))
    run("clang", *INCLUDE_FLAGS, "layout.c", "-o", "layout")
    return numbers(run("./layout"))


def fortran_numbers(source):
    names = re.findall(r"parameter :: (BMC_\w+)", source)
    lines = [f"print *, '{name}', {name}" for name in names]
    for name, fields in headers().structs.items():
        lines += ["block", f"type({name}), target :: s", f"print *, '{name}', c_sizeof(s)"]
        lines += [f"call show('{name}.{field}', c_loc(s), c_loc(s%{field}), c_sizeof(s%{field}))"
                  for field in fields] + ["end block"]
    Path("layout.f90").write_text(source + "\n".join([
        "program layout", *(f"use {path.stem}" for path in MODULES), "implicit none", *lines, """
        contains
          subroutine show(name, struct, member, length)
            character(len=*) :: name
            type(c_ptr) :: struct, member
            integer(c_size_t) :: length
            integer(c_int8_t), pointer :: bytes(:)
            call c_f_pointer(member, bytes, [length])
            print *, name, transfer(member, length) - transfer(struct, length), length, &
              merge(transfer([bytes, spread(0_c_int8_t, 1, 8)], length), -1_c_size_t, &
                    all(bytes(9:) == 0))
          end subroutine
        end program"""]))
    run("gfortran", "-ffree-line-length-none", "layout.f90", "-o", "layout")
    return numbers(run("./layout"))


def differences(c, fortran):
    return {name: (c.get(name), fortran.get(name)) for name in c.keys() | fortran.keys()
            if c.get(name) != fortran.get(name)}


def planted(after, old, new):
    """The modules, with the first `old` past `after` replaced."""
    at = SOURCE.index(old, SOURCE.index(after))
    return SOURCE[:at] + new + SOURCE[at + len(old):]


def test_functions_structs_and_callbacks_have_the_types_of_the_headers():
    wrong = differences(headers().declarations(), fortran_declarations(SOURCE))
    print(f"# {len(headers().functions)} functions and {len(headers().structs)} structs")
    assert not wrong, wrong


def test_sizes_offsets_defaults_and_constants_agree():
    wrong = differences(c_numbers(), fortran_numbers(SOURCE))
    print(f"# {len(headers().constants)} constants")
    assert not wrong, wrong


def test_each_module_declares_what_its_library_exports():
    need("nm")
    for library in LIBRARIES:
        name = library.name.split(".")[0].removeprefix("lib").replace("-", "_")
        text = (ROOT / f"bindings/fortran/{name}.f90").read_text().split("\ncontains\n")[0]
        declared = set(re.findall(r"^ +(?:function|subroutine) (bmc_\w+)(?<!_callback)\(", text,
                                  re.M))
        exported = set(re.findall(r" T (\w+)", run("nm", "-D", library))) - headers().c_only
        assert declared and declared == exported, declared ^ exported


def test_planted_mismatches_of_type_are_found():
    for name, old, new in [
        ("bmc_sampler_run", "integer(c_int64_t), value", "integer(c_int32_t), value"),
        ("bmc_store_destroy", "type(c_ptr), value", "type(c_ptr)"),
        ("bmc_store_create", "type(c_ptr), intent(inout)", "type(c_ptr), value"),
        ("bmc_rng_create", "seed, stream", "stream, seed"),
        ("bmc_version", "bind(c)", "bind(c, name='version')"),
        ("bmc_rng_uniform_callback", "real(c_double)", "integer(c_int64_t)"),
        ("bmc_estimate", "real(c_double)", "integer(c_int64_t)"),
    ]:
        after = re.search(rf"(function|subroutine|bind\(c\) ::) {name}\b", SOURCE)[0]
        found = fortran_declarations(planted(after, old, new))
        assert set(differences(headers().declarations(), found)) == {name}, name


def test_planted_mismatches_of_number_are_found():
    source = planted(":: bmc_counts\n", "size = ", "size = 8 + ")
    source = source.replace(":: BMC_STOP = 1", ":: BMC_STOP = 2")
    source = source.replace(":: tau = 0", ":: tau = 1")
    source = source.replace(":: slot = 0", ":: slot(3) = 0")
    assert set(differences(c_numbers(), fortran_numbers(source))) == {
        "bmc_counts.size", "BMC_STOP", "bmc_estimate.tau", "bmc_particle", "bmc_particle.slot"}


def test_the_modules_are_standard_fortran():
    need("gfortran")
    run("gfortran", "-fsyntax-only", "-std=f2018", "-pedantic", "-Wall", "-Wextra", "-Werror",
        *MODULES)


def test_the_generator_gives_the_same_files():
    run(sys.executable, "-B", ROOT / "tools/make_fortran.py", "--check")


run_tests(globals())
