"""ASE reads what libbmc writes, and libbmc reads what ASE writes. Prints TAP.

Usage: with_ase.py LIBRARY
"""
import csv
import ctypes as c
import os
import sys
from functools import partial
from urllib.parse import unquote

import ase.io
import numpy as np
from ase import Atoms
from tap import run_tests

library = c.CDLL(os.path.abspath(sys.argv[1]))
library.bmc_store_count.restype = c.c_int64
random = np.random.default_rng(1)
SIDES = np.array([np.pi, 25670.99530598687, 10, 5.5])
ALL = -1
LAST = c.c_int64(-1)


class Error(c.Structure):
    _fields_ = [("status", c.c_int32), ("message", c.c_char * 508)]


class Options(c.Structure):
    _fields_ = [("size", c.c_uint64), ("elements", c.c_char_p)]


class Info(c.Structure):
    _fields_ = [("size", c.c_uint64), ("frames", c.c_int64), ("particles", c.c_int64),
                ("dimension", c.c_int64), ("sides", c.c_double * 4)]


def to_c(value):
    if isinstance(value, np.ndarray):
        return value.ctypes
    if isinstance(value, str):
        return value.encode()
    if isinstance(value, c.Structure):
        return c.byref(value)
    return c.c_double(value) if isinstance(value, float) else value


def call(name, *arguments):
    error = Error()
    if getattr(library, "bmc_" + name)(*map(to_c, arguments), c.byref(error)):
        raise RuntimeError(error.message.decode())


def create(name, *arguments):
    handle = c.c_void_p()
    call(name, *arguments, c.byref(handle))
    return handle


class Store:
    def __init__(self, dimension, species=("I", "A"), attributes=(("rho", 1), ("u", 3))):
        self.handle = create("store_create", dimension, SIDES)
        self.dimension, self.species, self.attributes = dimension, species, attributes
        self.width = sum(width for _, width in attributes)
        for name in species:
            call("store_add_species", self.handle, name, 1.0, 1 / SIDES[:dimension].prod(), None)
        for name, width in attributes:
            prior = (create("prior_create_size", 0.1, 1.0, 0.0) if width == 1
                     else create("prior_create_unit_vector", width))
            call("store_add_attribute", self.handle, name, prior, None)

    def fill(self, count):
        kinds = np.arange(count, dtype=np.int32) % len(self.species)
        positions = random.random((count, self.dimension)) * SIDES[:self.dimension]
        call("store_set_particles", self.handle, c.c_int64(count), kinds, positions,
             random.normal(size=(count, self.width)))
        return self

    def arrays(self):
        count = library.bmc_store_count(self.handle, ALL)
        arrays = (np.empty(count, np.int32), np.empty((count, self.dimension)),
                  np.empty((count, self.width)))
        call("store_get_particles", self.handle, c.c_int64(count), *arrays, None)
        return arrays

    def read(self, path, frame=LAST, elements=None):
        call("xyz_read", self.handle, path, frame, Options(c.sizeof(Options), elements))
        return self.arrays()


def assert_atoms_are(atoms, store, arrays):
    """Bit for bit."""
    kinds, positions, attributes = arrays
    dimension, count = store.dimension, len(kinds)
    assert len(atoms) == count and atoms.info["dim"] == dimension
    assert list(atoms.pbc) == [axis < dimension for axis in range(3)]
    sides = [SIDES[axis] if axis < dimension else 1 for axis in range(3)]
    assert np.array_equal(atoms.cell, np.diag(sides))
    assert dimension < 4 or np.array_equal(atoms.info["box"], SIDES)
    found = np.column_stack([atoms.positions, atoms.arrays.get("x4", np.zeros(count))])
    assert np.array_equal(found[:, :dimension], positions) and not found[:, dimension:].any()
    assert np.array_equal(atoms.arrays["kind"], kinds)
    assert [unquote(label) for label in atoms.arrays["label"]] == [store.species[k] for k in kinds]
    columns = {unquote(name): values for name, values in atoms.arrays.items()
               if name not in ("numbers", "positions", "x4", "label", "kind")}
    assert np.array_equal(np.column_stack([columns[name] for name, _ in store.attributes]),
                          attributes)


def assert_close(found, expected):
    """To ASE's eight decimals."""
    for a, b in zip(found, expected):
        assert a.shape == b.shape and np.allclose(a, b, rtol=0, atol=6e-9)


def trajectory_goes_there_and_back(dimension):
    store = Store(dimension)
    registry = create("registry_create", store.handle)
    for species in range(2):
        call("registry_add_exchange", registry, 1.0, species, None, 0.0, None)
    sampler = create("sampler_create", create("action_create", store.handle), registry,
                     create("rng_create", c.c_uint64(1), c.c_uint64(0)), None)
    every = c.c_int64(5)
    writers = [create("writer_create_trajectory", sampler, "run.xyz", every, None),
               create("writer_create_csv", sampler, "run.csv", every)]
    states = []
    while len(states) < 20 or min(len(s[0]) for s in states) > 0:
        call("sampler_run", sampler, every)
        states.append(store.arrays())
    for writer in writers:
        call("writer_flush", writer)

    frames = ase.io.read("run.xyz", ":")
    with open("run.csv", newline="") as table:
        rows = list(csv.DictReader(table))
    assert len(frames) == len(rows) == len(states) and len({len(a) for a in frames}) > 2
    ase.io.write("ase.xyz", frames)
    for i, (atoms, row, state) in enumerate(zip(frames, rows, states)):
        assert atoms.info["step"] == int(row["trial"]) == 5 * (i + 1)
        assert int(row["N"]) == len(atoms)
        assert_atoms_are(atoms, store, state)
        assert_close(Store(dimension).read("ase.xyz", c.c_int64(i)), state)


def structure_made_in_ase_is_read(dimension):
    positions = np.zeros((6, 3))
    expected = random.random((6, dimension)) * SIDES[:dimension]
    positions[:, :dimension] = expected + SIDES[:dimension] * random.integers(-2, 3, (6, 1))
    atoms = Atoms("Ar3Kr3", positions, cell=SIDES[:3], pbc=np.arange(3) < dimension,
                  info={"note": 'it\'s "quoted" [here]', "nested": {"dim": [1, 2]}})
    atoms.set_momenta(random.random((6, 3)))
    for style, stated in ({}, dimension), ({"vec_cell": True}, dimension), ({"format": "xyz"}, 0):
        ase.io.write("made.xyz", atoms, **style)
        found = Store(dimension, attributes=()).read("made.xyz", elements=b"Kr Ar")
        assert_close(found[:2], (np.repeat([1, 0], 3), expected))
        info = Info(c.sizeof(Info))
        call("xyz_describe", "made.xyz", LAST, info)
        assert (info.frames, info.particles, info.dimension) == (1, 6, stated)
        assert np.allclose(info.sides[:stated], SIDES[:stated], rtol=0, atol=6e-9)


def awkward_names_stay_text(dimension):
    names = ["two words", "a\nb", '"q"', "it's", "a:R:1", "k=v", "50%", "α", "no\u00a0break", "\\",
             "[", "a,b", "T", "1", "VEC1", "Z", "pos", "pos0", "positions", "numbers", "symbols",
             "species", "label", "kind", "x4", "charge", "charges", "move_mask", "mass", "forces",
             "u", "u0", "u1", "u10"]
    widths = {"u": 12, "u1": 2, "charge": 2, "move_mask": 2}
    attributes = [(name, widths.get(name, 1)) for name in names]
    species = names + [f"s{i}" for i in range(100)]  # more than there are elements
    store = Store(dimension, species, attributes).fill(len(species))
    call("xyz_write", store.handle, "names.xyz", None)
    atoms = ase.io.read("names.xyz")
    assert_atoms_are(atoms, store, store.arrays())
    ase.io.write("ase.xyz", atoms, write_results=False)
    assert_close(Store(dimension, species, attributes).read("ase.xyz"), store.arrays())


def main():
    cases = ([(trajectory_goes_there_and_back, dimension) for dimension in (1, 2, 3, 4)]
             + [(structure_made_in_ase_is_read, dimension) for dimension in (1, 2, 3)]
             + [(awkward_names_stay_text, 4)])
    run_tests({f"test_{test.__name__} in {dimension} dimensions": partial(test, dimension)
               for test, dimension in cases})


if __name__ == "__main__":
    main()
