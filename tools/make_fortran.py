"""Writes the Fortran modules in bindings/fortran from the public headers.

Usage: make_fortran.py [--check]     With --check it only says which files are out of date.
"""
import re
import sys
import textwrap
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import cffi
from pycparser import CParser, c_ast, c_generator

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "bindings/python"))
from bmc_cffi import read_headers  # noqa: E402

WIDTH = 100
LONGEST_NAME = 63
# Fortran has no unsigned integers: the signed ones of the same width hold the same bits.
NUMBERS = {
    "int32_t": "integer(c_int32_t)", "uint32_t": "integer(c_int32_t)",
    "int64_t": "integer(c_int64_t)", "uint64_t": "integer(c_int64_t)",
    "double": "real(c_double)", "char": "character(kind=c_char)",
}
# C does not say whether a pointer that is written through leads to one number or to an array. An
# entry is a parameter's name, or "procedure.name", which takes precedence.
ARRAYS = {
    "actions", "attributes", "ids", "overlaps", "positions", "separation", "text", "value",
    "values", "vector", "pair", "bmc_store_get_particles.species",
}
SCALARS = {
    "attribute", "change", "count", "id", "length", "move", "observable", "r_hat", "rows",
    "species", "term", "total", "bmc_sampler_measure.value",
}
PREAMBLE = """\
! libbmc for Fortran 2018: {header}, where each name is documented.
! Written by tools/make_fortran.py. Do not edit.
module {module}
  use, intrinsic :: iso_c_binding
"""


@dataclass
class CType:
    base: str
    stars: int
    const: bool  # of what the outermost pointer leads to


@dataclass
class Module:
    name: str
    header: str
    names: list[str] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)
    procedures: list[str] = field(default_factory=list)


def c_type(node: Any) -> CType:
    if isinstance(node, c_ast.PtrDecl):
        if isinstance(node.type, c_ast.FuncDecl):
            return CType("function", 0, False)
        inner = c_type(node.type)
        return CType(inner.base, inner.stars + 1, "const" in node.type.quals)
    named = node.type
    return CType(named.name if isinstance(named, c_ast.Struct) else named.names[0], 0, False)


def parameters(function: Any) -> list[Any]:
    return [parameter for parameter in function.args.params if parameter.name]


def is_array(procedure: str, name: str) -> bool:
    for key in (f"{procedure}.{name}", name):
        if key in ARRAYS | SCALARS:
            return key in ARRAYS
    sys.exit(f"Is {procedure}.{name} an array? Add it to ARRAYS or SCALARS in {__file__}.")


def wrapped(line: str) -> list[str]:
    return " &\n    ".join(textwrap.wrap(line, WIDTH - 10, break_long_words=False)).split("\n")


def indented(lines: list[str]) -> list[str]:
    return ["  " + line if line else "" for line in lines]


def block(opening: str, lines: list[str], closing: str) -> list[str]:
    return [*wrapped(opening), *indented(lines), closing]


class Translator:
    """Translates headers in the order of their dependence, and remembers the types so far."""

    def __init__(self, texts: dict[str, str]) -> None:
        self.texts = texts
        self.types = {**NUMBERS, "function": "type(c_funptr)"}
        self.ffi = cffi.FFI()
        # An MPI_Comm differs between MPIs, so the calls that take one have Fortran twins.
        prelude = "typedef int MPI_Comm;\n"
        self.ffi.cdef(prelude + "\n".join(texts.values()))
        self.constants = self.ffi.dlopen(None)
        prelude += "".join(f"typedef int {name};\n" for name in NUMBERS if name.endswith("_t"))
        source = "".join(f'# 1 "{name}"\n{text}\n' for name, text in texts.items())
        self.tree = CParser().parse(prelude + re.sub(r"/\*.*?\*/", "", source, flags=re.S))
        self.structs = set(re.findall(r"typedef struct (\w+) \{", source))

    def by_value(self, ctype: CType) -> str:
        return "type(c_ptr)" if ctype.stars else self.types[ctype.base]

    def dummy(self, procedure: str, parameter: Any, nullable: bool) -> str:
        name, ctype = parameter.name, c_type(parameter.type)
        is_struct = ctype.base in self.structs
        if ctype.stars == 0 or (ctype.stars == 1 and not is_struct
                                and ctype.base not in self.types):
            return f"{self.by_value(ctype)}, value :: {name}"
        if ctype.stars > 1:
            kind, array = "type(c_ptr)", ctype.const or name in ARRAYS
            optional = False
        elif is_struct:
            kind, array = f"type({ctype.base})", False
            optional = name == "error" or (nullable and name != "vtable")
        else:
            kind, array = self.types[ctype.base], ctype.const or is_array(procedure, name)
            is_index = not array and ctype.base in ("int32_t", "bmc_id")
            optional = is_index or (nullable and not (ctype.const and ctype.base == "char"))
        optional |= name == "options" and ctype.const
        return (f"{kind}, intent({'in' if ctype.const else 'inout'})"
                f"{', optional' if optional else ''} :: {name}{'(*)' if array else ''}")

    def interface(self, name: str, function: Any, nullable: bool = False) -> list[str]:
        result = c_type(function.type)
        returns = result.base != "void" or result.stars > 0
        word = "function" if returns else "subroutine"
        body = ["import", *(self.dummy(name, p, nullable) for p in parameters(function))]
        if returns:
            body.append(f"{self.by_value(result)} :: {name}")
        dummies = ", ".join(parameter.name for parameter in parameters(function))
        return block(f"{word} {name}({dummies}) bind(c)", body, f"end {word}")

    def function(self, module: Module, node: Any) -> None:
        if any(c_type(p.type).base == "MPI_Comm" for p in parameters(node.type)):
            return
        # Arguments are optional where the comment speaks of NULL, and a wrong NULL is an error.
        before = re.split(rf"[ *]{node.name}\(\w", self.texts[node.coord.file])[0]
        nullable = (c_type(node.type.type).base == "bmc_status"
                    and "NULL" in before[before.rfind("/**"):])
        module.names.append(node.name)
        lines = block("interface", self.interface(node.name, node.type, nullable), "end interface")
        if module.lines[-2:] == ["end interface", ""]:
            module.lines[-2:], lines = [""], lines[1:]
        module.lines += [*lines, ""]

    def callback(self, module: Module, stem: str, function: Any) -> None:
        """An abstract interface, and a c_funloc() that takes only procedures which match it."""
        name, address = f"bmc_{stem}_callback", f"bmc_as_{stem}"
        module.names += [name, address]
        module.lines += [
            *block("abstract interface", self.interface(name, function), "end interface"), ""]
        module.procedures += [*block(
            f"type(c_funptr) function {address}(callback)",
            [f"procedure({name}) :: callback", f"{address} = c_funloc(callback)"],
            "end function"), ""]

    def member(self, struct: str, node: Any) -> str:
        if isinstance(node.type, c_ast.ArrayDecl):
            kind = self.by_value(c_type(node.type.type))
            name = f"{node.name}({c_generator.CGenerator().visit(node.type.dim)})"
        else:
            kind, name = self.by_value(c_type(node.type)), node.name
        empty = {"type(c_ptr)": "c_null_ptr", "type(c_funptr)": "c_null_funptr",
                 NUMBERS["char"]: "c_null_char"}.get(kind, "0")
        return f"{kind} :: {name} = {self.ffi.sizeof(struct) if name == 'size' else empty}"

    def struct(self, module: Module, name: str, members: list[Any]) -> None:
        module.names.append(name)
        module.lines += [*block(f"type, bind(c) :: {name}",
                                [self.member(name, node) for node in members], "end type"), ""]

    def typedef(self, module: Module, node: Any) -> Iterator[tuple[str, Any]]:
        """Translates a type, and gives the callbacks in it."""
        ctype, stem = c_type(node.type), node.name.removeprefix("bmc_").removesuffix("_vtable")
        if ctype.base == "function":
            self.types[node.name] = self.types["function"]
            yield stem, node.type.type
        elif ctype.base in NUMBERS:
            self.types[node.name] = f"integer({node.name})"
            module.names.append(node.name)
            kind = NUMBERS[ctype.base].removeprefix("integer(").removesuffix(")")
            module.lines += [f"integer, parameter :: {node.name} = {kind}", ""]
        elif node.name in self.structs:
            self.struct(module, node.name, node.type.type.decls)
            for member in node.type.type.decls:
                if isinstance(getattr(member.type, "type", None), c_ast.FuncDecl):
                    yield f"{stem}_{member.name}", member.type.type

    def header(self, module: Module, header: str) -> None:
        module.lines += [f"! ---- {header} ".ljust(WIDTH - 2, "-"), ""]
        callbacks: list[tuple[str, Any]] = []
        for node in (node for node in self.tree.ext if node.coord.file == header):
            if isinstance(node, c_ast.Typedef):
                callbacks += self.typedef(module, node)
            elif isinstance(node.type, c_ast.FuncDecl):
                self.function(module, node)
            elif isinstance(node.type, c_ast.Enum):
                names = [constant.name for constant in node.type.values.enumerators]
                module.names += names
                module.lines += [f"integer(c_int32_t), parameter :: {name} = "
                                 f"{getattr(self.constants, name)}" for name in names] + [""]
        # Last, since a callback may take a struct that is declared after its vtable.
        for stem, function in callbacks:
            self.callback(module, stem, function)


def source(module: Module) -> str:
    text = PREAMBLE.format(header=module.header, module=module.name)
    if module.name == "bmc":
        helpers = (ROOT / "tools/fortran_helpers.inc").read_text().split("\ncontains\n")
        declarations, procedures = (part.strip("\n").split("\n") for part in helpers)
        module.names += re.findall(r"function (bmc_\w+)", helpers[1])
    else:
        text += "  use bmc\n"
        declarations, procedures = [], []
    lines = ["  implicit none", "", *indented(module.lines), *declarations]
    if procedures or module.procedures:
        lines += ["", "contains", "", *procedures, "", *indented(module.procedures)]
    return re.sub(r"\n{3,}", "\n\n", text + "\n".join([*lines, "end module", ""]))


def check_names(modules: list[Module]) -> None:
    names = Counter(name.lower() for module in modules for name in [module.name, *module.names])
    for name, count in names.items():
        if count > 1:
            sys.exit(f"Fortran ignores case, so {name} would stand for {count} things.")
        if len(name) > LONGEST_NAME:
            sys.exit(f"{name} is longer than Fortran's {LONGEST_NAME} characters.")


def main() -> int:
    companions = sorted(ROOT.glob("companions/*/include/bmc/*.h"))
    modules = [Module("bmc", "bmc/bmc.h")]
    modules += [Module(f"bmc_{path.stem}", f"bmc/{path.name}") for path in companions]
    folders = [ROOT / "include", *(path.parents[1] for path in companions)]
    translator = Translator(read_headers(folders, [module.header for module in modules]))
    own_module = {module.header: module for module in modules}
    for header in translator.texts:
        if header != "bmc/bmc.h":
            translator.header(own_module.get(header, modules[0]), header)
    texts = {ROOT / f"bindings/fortran/{module.name}.f90": source(module) for module in modules}
    check_names(modules)
    stale = [path for path, text in texts.items() if not path.exists() or path.read_text() != text]
    if sys.argv[1:] == ["--check"]:
        for path in stale:
            print(f"{path.relative_to(ROOT)} is out of date: run tools/make_fortran.py")
        return 1 if stale else 0
    if sys.argv[1:]:
        sys.exit(__doc__)
    for path in stale:
        path.write_text(texts[path])
    return 0


if __name__ == "__main__":
    sys.exit(main())
