/* Pearson's test of counts against their expected shares. */
#ifndef TESTS_HISTOGRAM_H
#define TESTS_HISTOGRAM_H

#include "support.h"

enum {
    UNIFORM_BINS = 20
};

/* Chi-squared in standard deviations, after Wilson and Hilferty. Sparse bins are merged. */
static inline double chi_squared_sigmas(int bins, const double *counts, const double *shares)
{
    double total = 0, chi2 = 0, seen = 0, expected = 0, used = 0, groups = 0;
    for (int i = 0; i < bins; i++)
        total += counts[i];
    for (int i = 0; i < bins; i++) {
        seen += counts[i];
        expected += total * shares[i];
        if (i + 1 == bins || (expected >= 50 && total - used - expected >= 50)) {
            chi2 += (seen - expected) * (seen - expected) / expected;
            used += expected;
            groups++;
            seen = expected = 0;
        }
    }
    if (groups < 2)
        return 0; /* nearly all the weight is in one bin, so there is nothing to compare */
    const double variance = 2 / (9 * (groups - 1));
    return (cbrt(chi2 / (groups - 1)) - 1 + variance) / sqrt(variance);
}

/* Counts of a number that should be uniform from 0 to 1. */
typedef struct uniform_counts {
    double counts[UNIFORM_BINS];
} uniform_counts;

static inline void count_uniform(uniform_counts *histogram, double value)
{
    if (!(value > -1e-6 && value < 1 + 1e-6))
        ck_abort_msg("%.17g is not from 0 to 1", value);
    histogram->counts[(int)fmin(value * UNIFORM_BINS, UNIFORM_BINS - 1)]++;
}

static inline double uniform_sigmas(const uniform_counts *histogram)
{
    double shares[UNIFORM_BINS];
    for (int i = 0; i < UNIFORM_BINS; i++)
        shares[i] = 1.0 / UNIFORM_BINS;
    return chi_squared_sigmas(UNIFORM_BINS, histogram->counts, shares);
}

/* A little over four standard deviations, since a program makes dozens of these tests. */
#define MOST_SIGMAS 4.3
#define ASSERT_UNIFORM(histogram) ck_assert_double_lt(uniform_sigmas(&(histogram)), MOST_SIGMAS)

/* The distribution function of one component of a uniform unit vector of 2 to 4 components. */
static inline double component_quantile(int width, double x)
{
    x = fmax(-1, fmin(x, 1));
    if (width == 3)
        return (x + 1) / 2;
    return 0.5 + (asin(x) + (width == 4 ? x * sqrt(1 - x * x) : 0)) / M_PI;
}

#endif
