/* The Gamma method: the error of a mean, from the autocorrelation summed over a window. */
#ifndef BMCI_GAMMA_H
#define BMCI_GAMMA_H

#include "core/base.h"

#include <bmc/series.h>

enum {
    /* Shorter series show too little of their distribution, even without correlation. */
    BMCI_MIN_ROWS = 100
};

/* The deviations from one common mean of one or more independent chains. */
typedef struct {
    double *values; /* chain after chain, each followed by one spare place */
    const int64_t *lengths;
    int32_t chains;
    int64_t width; /* the rows that each value is the mean of */
} bmci_deviations;

/* An estimate of which nothing is known yet. */
bmc_estimate bmci_unknown_estimate(int64_t count);

/* Completes an estimate that has its `count` and a positive `variance`. Overwrites the deviations,
 * and takes O(n log n). */
void bmci_gamma_method(const bmci_deviations *deviations, bmc_estimate *estimate);

/* Adds the deviations of one chain to zeroed `values`, and gives their number. */
typedef int64_t bmci_deviation_writer(const void *data, int32_t chain, double *values);

/* The same, for chains that `write` lays out in bins of `width` rows. It leaves the error unknown
 * unless the variance is positive. */
bmc_status bmci_gamma_method_on(bmci_deviation_writer *write, const void *data, int32_t chains,
                                int64_t width, bmc_estimate *estimate, bmc_error *error);

/* A sum of squares that came from terms as large as `scale`; 0 if only their rounding is left. */
static inline double bmci_beyond_rounding(double squares, double scale)
{
    return isfinite(scale) && squares <= 1e-11 * scale ? 0 : squares;
}

/* Whether a mean is far enough from 0 for a ratio over it to be linearised. */
static inline bool bmci_can_divide_by(const bmc_estimate *denominator)
{
    return !(fabs(denominator->mean) < 5 * denominator->error);
}

#endif
