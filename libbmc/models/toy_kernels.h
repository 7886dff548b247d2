/* The toy model's potentials for arrays of distances. A file per instruction set includes this,
 * having defined LANES, TARGET (the functions' attribute), SQUARE_ROOT of a vector, and KERNELS
 * (the name of the table). */
#include "models/toy_formulas.h"

typedef double reals __attribute__((vector_size(8 * LANES)));
typedef uint64_t words __attribute__((vector_size(8 * LANES)));

BMCI_INLINE TARGET reals splat(double value)
{
    return value - (reals){0};
}

BMCI_INLINE TARGET reals choose(words mask, reals if_set, reals if_clear)
{
    return (reals)((mask & (words)if_set) | (~mask & (words)if_clear));
}

/* A logarithm in pieces: octaves ln(2) + 2 s + rest. */
typedef struct logarithm {
    reals octaves, s, rest;
} logarithm;

/* ln((base + excess) / base), with one division. The bits of a double are nearly its logarithm, so
 * their difference gives a power of two that brings the ratio within a factor 1.502 of 1. */
BMCI_INLINE TARGET logarithm log_ratio(reals base, reals excess)
{
    const words octaves = ((words)(base + excess) - (words)base + (UINT64_C(1) << 51)) >> 52;
    const reals scaled = (reals)((words)base + (octaves << 52));
    const reals s = ((base - scaled) + excess) / ((base + scaled) + excess);
    const reals z = s * s, z2 = z * z, z4 = z2 * z2;
    return (logarithm){.octaves = (reals)(octaves | (words)splat(0x1p52)) - 0x1p52,
                       .s = s,
                       .rest = 2 * s * z * BMCI_ATANH_REST(z, z2, z4)};
}

/* exp(x) for x from -700 to 0, by Taylor's series within half an octave of a power of two. */
BMCI_INLINE TARGET reals exponential(reals x)
{
    const double ln2_high = 0x1.62e42feep-1, ln2_low = 0x1.a39ef35793c76p-33, rounder = 0x1.8p52;
    const reals rounded = x * M_LOG2E + rounder, octaves = rounded - rounder;
    const reals r = (x - octaves * ln2_high) - octaves * ln2_low, r2 = r * r, r4 = r2 * r2;
    const reals low = 1. / 2 + r * (1. / 6) + r2 * (1. / 24 + r * (1. / 120));
    const reals middle = 1. / 720 + r * (1. / 5040) + r2 * (1. / 40320 + r * (1. / 362880));
    const reals high =
        1. / 3628800 + r * (1. / 39916800) + r2 * (1. / 479001600 + r * (1. / 6227020800));
    const reals series = 1 + (r + r2 * (low + r4 * (middle + r4 * high)));
    return (reals)((words)series + ((words)rounded << 52));
}

BMCI_INLINE TARGET reals gauge_lanes(reals r2)
{
    r2 = choose((words)(r2 < 1e300), r2, splat(1e300));
    const logarithm ln = log_ratio(r2, splat(1));
    const reals w = 1 / (1 + r2);
    const reals leading =
        choose((words)(ln.octaves == 0), ln.s * w, (ln.octaves * M_LN2 - w) + 2 * ln.s);
    return choose((words)(r2 < DBL_MIN), splat(INFINITY), leading + ln.rest);
}

BMCI_INLINE TARGET reals quark_lanes(const bmci_quark *quark, reals r2)
{
    r2 = (reals)((words)(r2 < quark->far_r2) & (words)r2); /* the action at 0 is 0 as well */
    const reals overlap = quark->t2 * r2 * exponential(-2 * M_PI * SQUARE_ROOT(r2));
    const logarithm ln = log_ratio(splat(1), overlap);
    return -quark->flavours * (ln.octaves * M_LN2 + (2 * ln.s + ln.rest));
}

BMCI_INLINE TARGET reals entropic_lanes(double range2, reals r2)
{
    const reals ratio = range2 / r2, squared = ratio * ratio;
    return squared * squared;
}

BMCI_INLINE TARGET reals load(const double *values)
{
    reals lanes;
    memcpy(&lanes, values, sizeof lanes);
    return lanes;
}

BMCI_INLINE TARGET void store(double *values, reals lanes)
{
    memcpy(values, &lanes, sizeof lanes);
}

/* Sets `actions` to `formula` of the vector `x`, for a `count` of at least LANES. The last vector
 * overlaps the one before, and is loaded first in case the two arrays are the same. */
#define MAP_LANES(formula)                                                                         \
    do {                                                                                           \
        const reals last = load(r2 + count - LANES);                                               \
        for (int64_t i = 0; i < count - LANES; i += LANES) {                                       \
            const reals x = load(r2 + i);                                                          \
            store(actions + i, formula);                                                           \
        }                                                                                          \
        const reals x = last;                                                                      \
        store(actions + count - LANES, formula);                                                   \
    } while (0)

/* Out of line, so that a call with one distance does not pay for the vectors' stack frame. */
static BMCI_NOINLINE TARGET void gauge_batch(int64_t count, const double *r2, double *actions)
{
    MAP_LANES(gauge_lanes(x));
}

static BMCI_NOINLINE TARGET void quark_batch(bmci_quark quark, int64_t count, const double *r2,
                                             double *actions)
{
    MAP_LANES(quark_lanes(&quark, x));
}

static TARGET bmc_status gauge(void *data, int64_t count, const double *r2, double *actions,
                               bmc_error *error)
{
    (void)data, (void)error;
    if (count >= LANES)
        gauge_batch(count, r2, actions);
    else
        for (int64_t i = 0; i < count; i++)
            actions[i] = bmci_gauge(r2[i]);
    return BMC_OK;
}

static TARGET bmc_status quark(void *data, int64_t count, const double *r2, double *actions,
                               bmc_error *error)
{
    const bmci_quark *parameters = data;
    (void)error;
    if (count >= LANES && parameters->t2 < INFINITY)
        quark_batch(*parameters, count, r2, actions);
    else
        for (int64_t i = 0; i < count; i++)
            actions[i] = bmci_quark_at(parameters, r2[i]);
    return BMC_OK;
}

static TARGET bmc_status entropic(void *data, int64_t count, const double *r2, double *actions,
                                  bmc_error *error)
{
    const double range2 = *(const double *)data;
    (void)error;
    if (count >= LANES && range2 > 0)
        MAP_LANES(entropic_lanes(range2, x));
    else
        for (int64_t i = 0; i < count; i++)
            actions[i] = bmci_entropic(range2, r2[i]);
    return BMC_OK;
}

const bmci_toy_kernels KERNELS = {.gauge = gauge, .quark = quark, .entropic = entropic};
