/* The sums that a series keeps in place of its rows. */
#ifndef BMCI_SERIES_H
#define BMCI_SERIES_H

#include "core/base.h"

#include <bmc/series.h>

/* Squares of differences of such values can be summed 2^63 times without overflow. */
#define BMCI_LARGEST_VALUE 1e140
#define BMCI_MAX_ROWS ((INT64_C(1) << 62) - 1)

enum {
    /* When this many bins are full, neighbours merge. Half as many still give tau to 4%. */
    BMCI_BINS = 8192
};

/* All sums are of differences from the first row, so that a large offset costs no digits. The rows
 * fall into `count / width` full bins and an open one, which follows them in `bins`. */
struct bmc_series {
    int32_t columns;
    bool avx2;
    int64_t count;
    int64_t width;         /* rows in a bin: a power of two */
    double *origin;        /* the first row; the start of the one allocation */
    double *products;      /* of each two columns over the full bins, at bmci_triangle() */
    double *open_products; /* the same over the open bin, kept apart to limit rounding */
    double *bins;          /* a sum for each column of each bin */
};

/* The place of the product of columns `low` <= `high`. */
static inline int64_t bmci_triangle(int64_t low, int64_t high)
{
    return high * (high + 1) / 2 + low;
}

static inline int64_t bmci_full_bins(const bmc_series *series)
{
    return series->count / series->width;
}

/* The sum of a column's differences over bins `first` to `end` - 1. */
double bmci_series_sum(const bmc_series *series, int32_t column, int64_t first, int64_t end);

/* The sum over all rows of the product of two columns' differences. */
double bmci_series_product(const bmc_series *series, int32_t a, int32_t b);

#endif
