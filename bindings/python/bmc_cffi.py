"""libbmc from Python: cffi reads the installed headers, so there is nothing to compile.

    bmc = Library()                         # or Library("bmc-quark"), which includes the core
    store = bmc.store_create(1, [100.0])    # bmc_store_create(1, sides, &store, &error)

Names lose their prefix. A call supplies `error` and raises on a failure, and returns its last
output if that is a handle, an index or a struct and is left out. Handles are destroyed with their
last reference. Callbacks are Python functions, without `data` and `error`.
"""
import itertools
import math
import os
import re
import subprocess
import threading
import weakref
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import cffi
import numpy as np

DTYPES = {"double": np.float64, "int32_t": np.int32, "int64_t": np.int64, "uint64_t": np.uint64}


class Error(Exception):
    """A failed call. `status` is its number, to compare with constants such as `bmc.ERROR_IO`."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(status, message)
        self.status = status

    def __str__(self) -> str:
        return str(self.args[1])


def read_headers(folders: Sequence[Path], names: Sequence[str]) -> dict[str, str]:
    """The named headers, each after those that it includes, as C without a preprocessor."""
    texts: dict[str, str] = {}

    def read(name: str) -> None:
        paths = [folder / name for folder in folders if (folder / name).is_file()]
        if not paths:
            raise FileNotFoundError(f"there is no {name} in {', '.join(map(str, folders))}")
        text = paths[0].read_text(encoding="utf-8")
        for included in re.findall(r"^#include <(bmc/\w+\.h)>", text, re.M):
            if included not in texts:
                read(included)
        text = re.sub(r"^#ifdef __cplusplus\n.*?^#endif", "", text, flags=re.M | re.S)
        texts[name] = re.sub(r"^#.*|\bBMC_API\b", "", text, flags=re.M)

    for name in names:
        read(name)
    return texts


def ask_pkg_config(package: str, variable: str) -> Path:
    done = subprocess.run(["pkg-config", f"--variable={variable}", package],
                          capture_output=True, text=True, check=False)
    if done.returncode != 0 or not done.stdout.strip():
        raise FileNotFoundError(f"pkg-config does not know {package}: set PKG_CONFIG_PATH")
    return Path(done.stdout.strip().replace("\\ ", " "))


class Library:
    """The functions and constants of a package that pkg-config knows."""

    def __init__(self, package: str = "bmc") -> None:
        headers = ["bmc/bmc.h"] + ([] if package == "bmc" else [package.replace("-", "/") + ".h"])
        self.ffi = cffi.FFI()
        for text in read_headers([ask_pkg_config(package, "includedir")], headers).values():
            self.ffi.cdef(text)
        #: The library as it is in C.
        self.c = self.ffi.dlopen(str(ask_pkg_config(package, "libdir") / f"lib{package}.so.1"))
        self._error_type = self.ffi.typeof("bmc_error *")
        self._members: Any = weakref.WeakKeyDictionary()  # what each struct points to
        self._raised: dict[int, BaseException] = {}  # in a callback, by thread
        # A vtable is held under the number that is its `data`, until the library destroys it.
        self._held: dict[int, Any] = {}
        self._numbers = itertools.count(1)
        self._release = self.ffi.callback(
            "void(void *)", lambda data: self._let_go(int(self.ffi.cast("uintptr_t", data))))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name == "c":
            raise AttributeError(name)
        value = getattr(self.c, "BMC_" + name) if name.isupper() else self._function("bmc_" + name)
        setattr(self, name, value)
        return value

    def new(self, struct: str, /, **members: Any) -> Any:
        """A struct, such as "sampler_options", with its size and the given members set."""
        made = self.ffi.new(f"bmc_{struct} *")
        fields = dict(self.ffi.typeof(made).item.fields)
        if "size" in fields:
            made.size = self.ffi.sizeof(made[0])
        kept = self._members[made] = []
        for name, value in members.items():
            if name not in fields or name in ("data", "destroy"):
                raise TypeError(f"bmc_{struct} has no member {name} to set from Python")
            if isinstance(value, str):
                value = self.ffi.new("char[]", value.encode())
            elif fields[name].type.kind == "function":
                value = self._callback(fields[name].type, value)
            kept.append(value)
            setattr(made, name, value)
        if "destroy" in fields and "data" not in fields:
            made.destroy = self._release
        elif any(field.type.kind == "function" for field in fields.values()):
            self._hold(kept)  # the library never says when it is done with parts of routes
        return made

    def view(self, pointer: Any, *shape: int) -> np.ndarray:
        """A numpy array on the library's memory, which is valid for as long as `pointer` is."""
        item = self.ffi.typeof(pointer).item
        memory = self.ffi.buffer(pointer, math.prod(shape) * self.ffi.sizeof(item))
        return np.frombuffer(memory, DTYPES[item.cname]).reshape(shape)

    def _hold(self, value: Any) -> Any:
        number = next(self._numbers)
        self._held[number] = value
        return self.ffi.cast("void *", number)

    def _let_go(self, number: int) -> None:
        self._held.pop(number, None)

    def _callback(self, ctype: Any, function: Callable[..., Any]) -> Any:
        """An exception cannot cross C: the callback fails instead, and the call raises it after."""
        first = 1 if ctype.args[0].cname == "void *" else 0
        fallible = ctype.args[-1] is self._error_type

        def call(*arguments: Any) -> Any:
            if fallible:
                return function(*arguments[first:-1]) or self.OK
            return function(*arguments[first:])

        def remember(_kind: Any, exception: BaseException, traceback: Any) -> None:
            self._raised.setdefault(threading.get_ident(), exception.with_traceback(traceback))

        failure = {"double": math.nan, "int32_t": self.ERROR_CALLBACK if fallible else -1}
        return self.ffi.callback(ctype, call, failure.get(ctype.result.cname), remember)

    def _function(self, name: str) -> Callable[..., Any]:
        function = getattr(self.c, name)
        if name.endswith("_destroy"):
            return self.ffi.release
        types = self.ffi.typeof(function).args
        fallible = types[-1:] == (self._error_type,) and name != "bmc_error_clear"
        types = types[:-1] if fallible else types
        # The `data` that follows a vtable or a callback is ours to supply.
        data = [i for i in range(1, len(types)) if types[i].cname == "void *"
                and (types[i - 1].kind == "function" or types[i - 1].cname.endswith("_vtable *"))]
        types = tuple(ctype for i, ctype in enumerate(types) if i not in data)

        def call(*given: Any) -> Any:
            output = self._output(types[-1]) if fallible and len(given) == len(types) - 1 else None
            if len(given) + (output is not None) != len(types):
                raise TypeError(f"{name} takes {len(types)} arguments, not {len(given)}")
            arguments = [self._convert(*pair) for pair in zip(types, given)]
            for i in data:
                arguments.insert(i, self._hold(arguments[i - 1]))
            if output is not None:
                arguments.append(output)
            if fallible:
                arguments.append(self.ffi.new(self._error_type))
            # A callback that tidies up after a failed one must be able to make its own calls.
            earlier = self._raised.pop(threading.get_ident(), None)
            try:
                result = function(*arguments)
                value = self._result(result, given) if output is None else self._own(output)
                if self._raised:
                    self._raise_again(name)
            finally:
                if earlier is not None:
                    self._raised[threading.get_ident()] = earlier
            if fallible and result not in (self.OK, self.STOP):
                message = self.ffi.string(arguments[-1].message).decode(errors="replace")
                raise Error(result, f"{self.status_name(result)}: {message}")
            return value

        return call

    def _raise_again(self, name: str) -> None:
        """Raises what a callback raised on this thread, or on one that the call started."""
        others = set(self._raised) - {thread.ident for thread in threading.enumerate()}
        threads = [threading.get_ident(), *(others if name.startswith("bmc_chains_") else ())]
        raised = [self._raised.pop(thread) for thread in threads if thread in self._raised]
        if raised:
            raise raised[0]

    def _convert(self, ctype: Any, value: Any) -> Any:
        if value is None:
            return self.ffi.NULL
        if isinstance(value, (str, os.PathLike)):
            return os.fsencode(value)
        if ctype.kind == "function":
            return self._callback(ctype, value)
        if isinstance(value, np.ndarray) and ctype.kind == "pointer":
            if value.dtype != DTYPES.get(ctype.item.cname, np.uint8):
                raise TypeError(f"an array of {value.dtype} does not suit {ctype.cname}")
            return self.ffi.from_buffer(ctype, value)
        return value

    def _output(self, ctype: Any) -> Any:
        """Room for a handle, a struct or an index. Any other output might be an array."""
        item = ctype.item if ctype.kind == "pointer" else None
        if item is not None and item.kind == "struct" and item.fields:
            return self.new(item.cname.removeprefix("bmc_"))
        if item is not None and (item.kind == "pointer" or item.cname == "int32_t"):
            return self.ffi.new(ctype)
        return None

    def _own(self, output: Any) -> Any:
        item = self.ffi.typeof(output).item
        if item.kind != "pointer":
            return output if item.kind == "struct" else output[0]
        destroy = item.item.cname + "_destroy"
        # Through `self`, so that the library and its callbacks outlive every handle.
        return self.ffi.gc(output[0], lambda handle: getattr(self.c, destroy)(handle))

    def _result(self, result: Any, arguments: Sequence[Any]) -> Any:
        if not isinstance(result, self.ffi.CData):
            return result
        if not result:
            return None
        if self.ffi.typeof(result).item.cname == "char":
            return self.ffi.string(result).decode(errors="replace")
        return self.ffi.gc(result, lambda _: arguments)  # a borrowed pointer keeps its owner alive
