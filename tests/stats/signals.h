/* Random series whose statistics are known exactly. */
#ifndef TESTS_STATS_SIGNALS_H
#define TESTS_STATS_SIGNALS_H

#include "support/fixture.h"

#include "core/archive.h"

/* The stationary process x[t] = a1 x[t - 1] + a2 x[t - 2] + noise, of mean 0 and variance 1. */
typedef struct {
    double a1, a2, noise;
    double tau;
    double last, before;
} process;

/* The generator that all processes draw from, with a fixed seed. */
bmc_rng *test_rng(void);

/* AR(1), with a given tau. */
process decaying(double tau);

/* AR(2), whose autocorrelation oscillates with `period` under the envelope exp(-t / `decay`). */
process oscillating(double decay, double period);

double next_value(process *source);

/* The next `count` values, for the caller to free. */
double *draw_values(process *source, int64_t count);

bmc_series *series_of(int32_t columns, int64_t rows, const double *values);
bmc_estimate column_estimate(const bmc_series *series, int32_t column);

/* The two ways to analyse an array: 0 streams it through a series, and 1 takes it as a history. */
enum {
    STREAMED,
    STORED,
    WAYS
};
bmc_estimate analyse(int way, int64_t count, const double *values);

/* The same for the ratio of a table's two columns. */
bmc_estimate analyse_ratio(int way, int64_t count, const double *table);

/* An archive that loads what `saved` holds. */
bmc_archive reader_of(const bmc_archive *saved);

/* Overwrites one word of a saved archive. */
void overwrite_integer(bmc_archive *saved, int64_t word, int64_t value);
void overwrite_real(bmc_archive *saved, int64_t word, double value);

void assert_same_bytes(const bmc_archive *a, const bmc_archive *b);

/* Fails unless `hits` of `trials` is within four standard errors of the 68.3% of one sigma. */
void assert_one_sigma_coverage(int hits, int trials);

#endif
