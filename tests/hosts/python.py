"""Tests the cffi loader and the Python example on the shared libraries in the arguments."""
import gc
import math
import os
import pickle
import shutil
import sys
import tempfile
import weakref
from pathlib import Path
from unittest import SkipTest, TestCase

import numpy as np
from headers import FOLDERS
from tap import ROOT, expect_mean, run, run_tests

LOADER = ROOT / "bindings/python"
sys.path.append(str(LOADER))
from bmc_cffi import Error, Library  # noqa: E402

raises = TestCase().assertRaisesRegex


def lay_out_as_installed(prefix):
    for folder in FOLDERS:
        shutil.copytree(folder, prefix, dirs_exist_ok=True)
    for library in (Path(path).resolve() for path in sys.argv[1:]):
        package = library.name.split(".")[0].removeprefix("lib")
        (prefix / f"{package}.pc").write_text(
            f"includedir={prefix}\nlibdir={library.parent}\nName:\nDescription:\nVersion: 1\n")
    os.environ["PKG_CONFIG_LIBDIR"] = os.environ["PKG_CONFIG_PATH"] = str(prefix)


def ideal_gas(library=None, stream=0):
    library = library or bmc
    store = library.store_create(2, [10.0, 10.0])
    library.store_add_species(store, "I", 1.0, 0.1)
    library.store_add_species(store, "A", -1.0, 0.1)
    registry = library.registry_create(store)
    library.registry_add_exchange(registry, 1.0, 0, None, 0.0)
    return library.sampler_create(library.action_create(store), registry,
                                  library.rng_create(1, stream), None)


def add_field(sampler, action):
    bmc.action_add_field(bmc.sampler_action(sampler), bmc.new("field_vtable", action=action))


def sticky_rods(activity, depth=4.0, width=0.5):
    """The density for the example's well, in closed form: 1 / z is the Laplace transform of the
    Boltzmann factor of a gap, at the pressure."""
    def log_transform(p):
        rate = p + depth / width
        return -p + math.log(math.exp(depth) * -math.expm1(-rate * width) / rate
                             + math.exp(-p * width) / p)

    low, high = 1e-9, 10
    for _ in range(60):
        p = (low + high) / 2
        low, high = (p, high) if log_transform(p) > -math.log(activity) else (low, p)
    return 2e-6 / (log_transform(p - 1e-6) - log_transform(p + 1e-6))


def test_the_example_gives_the_exact_density_and_a_plot():
    output = run(sys.executable, "-B", ROOT / "examples/hosts/rods.py", "--trials", 150_000,
                 "--seed", os.environ.get("BMC_TEST_SEED", 1), PYTHONPATH=LOADER)
    exact = 100 * sticky_rods(0.05)
    expect_mean(output, "N", exact, 0.025 * exact)
    assert abs(float(output.split("exactly")[1].split()[0]) - exact) < 2e-3, output
    assert Path("rods.png").read_bytes().startswith(b"\x89PNG")


def test_the_example_reports_an_error():
    complaint = run(sys.executable, "-B", ROOT / "examples/hosts/rods.py", "--activity", -2,
                    PYTHONPATH=LOADER, fails=True)
    assert "BMC_ERROR_ARGUMENT" in complaint and "Traceback" not in complaint, complaint


def test_a_failure_is_an_exception():
    with raises(Error, "BMC_ERROR_ARGUMENT: .*7") as caught:
        bmc.store_create(7, [1.0] * 7)
    assert pickle.loads(pickle.dumps(caught.exception)).status == bmc.ERROR_ARGUMENT


def test_a_callback_raises_through_the_library():
    def wall(particle):
        return 1 / 0

    sampler = ideal_gas()
    add_field(sampler, wall)
    try:
        bmc.sampler_run(sampler, 1000)
    except ZeroDivisionError as error:
        trace = error.__traceback__
    while trace.tb_next:
        trace = trace.tb_next
    assert trace.tb_frame.f_code is wall.__code__


def test_a_sampler_goes_on_after_an_interrupt():
    calls = []

    def observe(sampler):
        calls.append(bmc.sampler_trials(sampler))
        if len(calls) == 3:
            raise KeyboardInterrupt
        return bmc.STOP if len(calls) == 5 else None

    sampler = ideal_gas()
    bmc.sampler_add_observer(sampler, bmc.new("observer_vtable", every=10, observe=observe))
    with raises(KeyboardInterrupt, ""):
        bmc.sampler_run(sampler, 1000)
    assert bmc.sampler_run(sampler, 1000) == bmc.STOP and calls == [10, 20, 30, 40, 50]
    bmc.sampler_verify(sampler)


def test_a_wrong_result_of_a_callback_is_an_exception():
    sampler = ideal_gas()
    add_field(sampler, lambda particle: None)
    with raises(TypeError, ""):
        bmc.sampler_run(sampler, 1000)


def test_a_term_tidies_up_after_another_has_raised():
    def zero(_, value):
        value[0] = 0

    sampler, rejected = ideal_gas(), []
    for propose in (zero, lambda trial, change: {}["missing"]):
        bmc.action_add_term(bmc.sampler_action(sampler), bmc.new(
            "term_vtable", total=zero, propose=propose,
            reject=lambda trial: rejected.append(bmc.trial_count(trial))))
    with raises(KeyError, "missing"):
        bmc.sampler_run(sampler, 1000)
    assert rejected == [1]


def test_an_exception_comes_back_from_other_threads():
    samplers = [ideal_gas(stream=stream) for stream in range(4)]
    for sampler in samplers[1:]:
        add_field(sampler, lambda particle: math.log(-1))
    chains = bmc.chains_create(len(samplers), samplers, bmc.new("chains_options", threads=4))
    with raises(ValueError, "domain"):
        bmc.chains_run(chains, 1_000_000)
    assert bmc.chains_count(chains) == 4


def test_callbacks_live_as_long_as_the_library_needs_them():
    def action(particle):
        return 0.0

    alive, sampler = weakref.ref(action), ideal_gas()
    add_field(sampler, action)
    store = bmc.sampler_store(sampler)
    del action
    gc.collect()
    bmc.sampler_run(sampler, 100)
    del sampler
    gc.collect()
    assert alive() and bmc.store_dimension(store) == 2
    del store
    gc.collect()
    assert alive() is None


def test_a_handle_may_be_destroyed_early():
    def radial(count, r2, actions):
        bmc.view(actions, count)[:] = 2 * bmc.view(r2, count)

    alive, actions = weakref.ref(radial), np.zeros(3)
    potential = bmc.potential_create(bmc.new("potential_vtable", radial=radial))
    del radial
    bmc.potential_evaluate(potential, 3, np.array([1.0, 2.0, 3.0]), actions)
    bmc.potential_destroy(potential)
    gc.collect()
    assert actions.tolist() == [2, 4, 6] and alive() is None


def test_a_row_is_a_particle():
    store, positions = bmc.sampler_store(ideal_gas()), np.array([[1.0, 2.0], [3.0, 4.0]])
    bmc.store_set_particles(store, 2, np.array([0, 1], np.int32), positions, None)
    assert bmc.view(bmc.store_particle(store, 1, 0).position, 2).tolist() == [3, 4]
    assert bmc.store_particle(store, 1, 1) is None
    with raises(ValueError, "contiguous"):
        bmc.store_set_particles(store, 2, None, positions.T, None)
    with raises(TypeError, "int64"):
        bmc.store_set_particles(store, 2, np.array([0, 1], np.int64), positions, None)
    with raises(TypeError, "takes 6 arguments"):
        bmc.store_get_particles(store, 2, None, positions, None)


def test_paths_and_bytes():
    first, second, third = ideal_gas(), ideal_gas(), ideal_gas()
    bmc.sampler_run(first, 123)
    bmc.sampler_save(first, Path("é.bmc"), 0)
    bmc.sampler_load(second, "é.bmc", 0)
    saved = np.fromfile("é.bmc", np.uint8)
    bmc.sampler_load_memory(third, len(saved), saved, 0)
    assert bmc.sampler_trials(second) == bmc.sampler_trials(third) == 123


def test_mistaken_names_are_refused():
    with raises(AttributeError, "bmc_store_creat"):
        bmc.store_creat
    with raises(TypeError, "no member cutof"):
        bmc.new("potential_vtable", cutof=1.0)
    with raises(FileNotFoundError, "PKG_CONFIG_PATH"):
        Library("bmc-absent")


def test_the_quark_determinant_takes_overlaps_from_python():
    if len(sys.argv) < 3:
        raise SkipTest("this build has no libbmc-quark")
    quark = Library("bmc-quark")

    def evaluate(count, instantons, anti_instantons, separations, overlaps):
        quark.view(overlaps, count)[:] = quark.view(separations, count, 4)[:, 1]

    sampler = ideal_gas(quark)
    action = quark.sampler_action(sampler)
    quark.store_set_particles(quark.sampler_store(sampler), 2, [0, 1], [1.0, 1.0, 2.0, 4.0], None)
    quark.quark_create(action, 0, 1, 1, [0.5], quark.new("overlap_vtable", evaluate=evaluate))
    assert math.isclose(quark.action_compute(action).total, -math.log(1 + (3 / 0.5)**2))


with tempfile.TemporaryDirectory() as installed:
    lay_out_as_installed(Path(installed))
    bmc = Library()
    run_tests(globals())
