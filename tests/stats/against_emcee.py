"""Holds the library's tau against emcee's, on the same AR(1) series. Prints TAP."""
import ctypes
import math
import sys

try:
    import emcee
    import numpy
except ImportError as missing:
    print(f"1..0 # SKIP {missing}")
    sys.exit(0)

ROWS = 1 << 20


class Estimate(ctypes.Structure):
    _fields_ = [
        ("size", ctypes.c_uint64),
        *((name, ctypes.c_double) for name in ("mean", "error", "tau", "tau_error", "variance")),
        ("count", ctypes.c_int64),
        ("reliable", ctypes.c_int64),
    ]


def ar1(tau, generator):
    factor = (2 * tau - 1) / (2 * tau + 1)
    values = generator.standard_normal(ROWS).tolist()
    values[0] /= math.sqrt(1 - factor**2)
    for i in range(1, ROWS):
        values[i] += factor * values[i - 1]
    return numpy.array(values)


def estimates(library, values):
    """The stored and the streamed estimate."""
    rows, data = ctypes.c_int64(len(values)), values.ctypes.data_as(ctypes.c_void_p)
    stored, streamed = Estimate(ctypes.sizeof(Estimate)), Estimate(ctypes.sizeof(Estimate))
    series = ctypes.c_void_p()
    statuses = [
        library.bmc_history_estimate(rows, data, ctypes.c_int64(1), ctypes.byref(stored), None),
        library.bmc_series_create(1, ctypes.byref(series), None),
        library.bmc_series_add(series, rows, data, None),
        library.bmc_series_estimate(series, 0, ctypes.byref(streamed), None),
    ]
    library.bmc_series_destroy(series)
    assert not any(statuses), statuses
    return {"stored": stored, "streamed": streamed}


def main():
    library = ctypes.CDLL(sys.argv[1])
    generator = numpy.random.default_rng(1)
    taus = [1, 10, 100]
    print(f"1..{2 * len(taus)}")
    for tau in taus:
        values = ar1(tau, generator)
        # emcee's time is 1 + 2 sum(rho), twice ours.
        theirs = emcee.autocorr.integrated_time(values)[0] / 2
        for way, ours in estimates(library, values).items():
            agrees = (
                ours.reliable
                and ours.tau_error < 0.1 * tau
                and abs(ours.tau - theirs) < 4 * ours.tau_error
                and math.isclose(ours.mean, values.mean(), abs_tol=1e-10)
                and math.isclose(ours.variance, values.var(ddof=1), rel_tol=1e-10)
            )
            print(
                f"{'ok' if agrees else 'not ok'} - {way}, exact tau {tau}: "
                f"{ours.tau:.4g} +- {ours.tau_error:.2g}, emcee {theirs:.4g}"
            )


main()
