/* Adding rows to a series. Every sum takes its rows one at a time and in order, and no multiply-add
 * is fused, so the bits depend neither on the batches nor on the kernel. */
#include "stats/series.h"

enum {
    MAX_COLUMNS = 1024,
    LEADING = 4,
    /* Few enough to stay in the cache from one pass to the next. */
    ROWS_PER_PASS = 256
};

typedef double lanes __attribute__((vector_size(LEADING * sizeof(double))));

bmc_status bmc_series_create(int32_t columns, bmc_series **series, bmc_error *error)
{
    BMCI_ENTER_CREATE(series, error);
    BMCI_REQUIRE(columns >= 1 && columns <= MAX_COLUMNS, error,
                 "a series has 1 to %d columns, not %d", MAX_COLUMNS, columns);
    const int64_t products = bmci_triangle(0, columns);
    bmc_series made = {.columns = columns, .avx2 = bmci_use_avx2(), .width = 1};
    made.origin = bmci_calloc(2 * products + (int64_t)(BMCI_BINS + 1) * columns, sizeof(double));
    if (!made.origin)
        return bmci_out_of_memory(error, "a series");
    made.products = made.origin + columns;
    made.open_products = made.products + products;
    made.bins = made.open_products + products;
    *series = bmci_duplicate(&made, sizeof made);
    if (*series)
        return BMC_OK;
    free(made.origin);
    return bmci_out_of_memory(error, "a series");
}

void bmc_series_destroy(bmc_series *series)
{
    if (series)
        free(series->origin);
    free(series);
}

void bmc_series_clear(bmc_series *series)
{
    if (!series)
        return;
    memset(series->origin, 0, (series->bins + series->columns - series->origin) * sizeof(double));
    series->count = 0;
    series->width = 1;
}

int32_t bmc_series_column_count(const bmc_series *series)
{
    return series ? series->columns : 0;
}

int64_t bmc_series_row_count(const bmc_series *series)
{
    return series ? series->count : 0;
}

double bmci_series_sum(const bmc_series *series, int32_t column, int64_t first, int64_t end)
{
    double sum = 0;
    for (int64_t bin = first; bin < end; bin++)
        sum += series->bins[bin * series->columns + column];
    return sum;
}

double bmci_series_product(const bmc_series *series, int32_t a, int32_t b)
{
    const int64_t place = bmci_triangle(BMCI_MIN(a, b), BMCI_MAX(a, b));
    return series->products[place] + series->open_products[place];
}

/* Magnitudes order as their bits do, with NaN last, so a subtraction's sign tells. No branch keeps
 * the loop from being vectorised. */
BMCI_INLINE bool all_in_range(const double *values, int64_t count)
{
    const double largest = BMCI_LARGEST_VALUE;
    int64_t limit = 0, signs = 0;
    memcpy(&limit, &largest, sizeof limit);
#pragma GCC unroll 4
    for (int64_t i = 0; i < count; i++) {
        int64_t bits = 0;
        memcpy(&bits, values + i, sizeof bits);
        signs |= limit - (bits & INT64_MAX);
    }
    return signs >= 0;
}

/* With AVX2, the four columns that every sampler has take a single pass. */
BMCI_INLINE void sum_leading_columns(bmc_series *series, int64_t rows, const double *values,
                                     double *bin)
{
    double *p = series->open_products;
    lanes origin, sums;
    memcpy(&origin, series->origin, sizeof origin);
    memcpy(&sums, bin, sizeof sums);
    lanes squares = {p[0], p[2], p[5], p[9]};
    lanes near = {p[1], p[4], p[8], p[6]};
    lanes far = {p[3], p[7], p[3], p[7]};
    for (int64_t row = 0; row < rows; row++, values += series->columns) {
        lanes d;
        memcpy(&d, values, sizeof d);
        d -= origin;
        sums += d;
        squares += d * d;
        near += d * (lanes){d[1], d[2], d[3], d[0]};
        far += d * (lanes){d[2], d[3], d[0], d[1]};
    }
    const double triangle[] = {squares[0], near[0], squares[1], far[0],  near[1],
                               squares[2], near[3], far[1],     near[2], squares[3]};
    memcpy(bin, &sums, sizeof sums);
    memcpy(p, triangle, sizeof triangle);
}

/* One pass for the products of column `high` with `count` columns from `low`, at most four. The
 * pass that starts at column 0 also keeps the sum of column `high` itself. */
BMCI_INLINE void sum_products(bmc_series *series, int64_t rows, const double *values, double *bin,
                              int32_t high, int32_t low, int32_t count)
{
    double *place = series->open_products + bmci_triangle(low, high);
    const double *origin = series->origin;
    double products[LEADING], sum = bin[high];
    memcpy(products, place, count * sizeof *place);
    for (int64_t row = 0; row < rows; row++, values += series->columns) {
        const double difference = values[high] - origin[high];
        sum += difference;
        for (int32_t i = 0; i < count; i++)
            products[i] += (values[low + i] - origin[low + i]) * difference;
    }
    memcpy(place, products, count * sizeof *place);
    if (low == 0)
        bin[high] = sum;
}

BMCI_INLINE double *open_bin(const bmc_series *series)
{
    return series->bins + (series->count >> __builtin_ctzll(series->width)) * series->columns;
}

BMCI_INLINE void sum_rows(bmc_series *series, int64_t rows, const double *values, bool avx2)
{
    double *bin = open_bin(series);
    const int32_t leading = avx2 && series->columns >= LEADING ? LEADING : 0;
    if (leading)
        sum_leading_columns(series, rows, values, bin);
    for (int32_t high = leading; high < series->columns; high++)
        for (int32_t low = 0; low <= high; low += LEADING) {
            /* A constant count keeps the products in registers. */
            if (high == low)
                sum_products(series, rows, values, bin, high, low, 1);
            else if (high == low + 1)
                sum_products(series, rows, values, bin, high, low, 2);
            else if (high == low + 2)
                sum_products(series, rows, values, bin, high, low, 3);
            else
                sum_products(series, rows, values, bin, high, low, LEADING);
        }
}

static void merge_bins(bmc_series *series)
{
    const int64_t columns = series->columns;
    double *bins = series->bins;
    for (int64_t bin = 0; bin < BMCI_BINS / 2; bin++)
        for (int64_t i = 0; i < columns; i++)
            bins[bin * columns + i] =
                bins[2 * bin * columns + i] + bins[(2 * bin + 1) * columns + i];
    series->width *= 2;
}

BMCI_INLINE void close_bin(bmc_series *series)
{
    const int64_t products = bmci_triangle(0, series->columns);
    for (int64_t i = 0; i < products; i++) {
        series->products[i] += series->open_products[i];
        series->open_products[i] = 0;
    }
    if (series->count == series->width * BMCI_BINS)
        merge_bins(series);
    memset(open_bin(series), 0, series->columns * sizeof(double));
}

BMCI_INLINE bool add_rows(bmc_series *series, int64_t rows, const double *values, bool avx2)
{
    const int32_t columns = series->columns;
    if (!all_in_range(values, rows * columns))
        return false;
    if (series->count == 0)
        memcpy(series->origin, values, columns * sizeof(double));
    while (rows > 0) {
        const int64_t room = series->width - (series->count & (series->width - 1));
        const int64_t taken = BMCI_MIN(BMCI_MIN(rows, room), ROWS_PER_PASS);
        sum_rows(series, taken, values, avx2);
        series->count += taken;
        values += taken * columns;
        rows -= taken;
        if (taken == room)
            close_bin(series);
    }
    return true;
}

#if BMCI_HAVE_AVX2
__attribute__((target("avx2")))
#endif
static bool
add_rows_avx2(bmc_series *series, int64_t rows, const double *values)
{
    return add_rows(series, rows, values, true);
}

bmc_status bmc_series_add(bmc_series *series, int64_t rows, const double *values, bmc_error *error)
{
    BMCI_ENTER(series, error);
    BMCI_REQUIRE(rows >= 0 && rows <= INT64_MAX / MAX_COLUMNS / 8, error,
                 "cannot add %" PRId64 " rows to a series", rows);
    if (rows == 0)
        return BMC_OK;
    BMCI_NOT_NULL(values, error);
    if (rows > BMCI_MAX_ROWS - series->count)
        return bmci_fail(error, BMC_ERROR_LIMIT, "a series holds at most 2^62 rows");
    if (series->avx2 ? add_rows_avx2(series, rows, values) : add_rows(series, rows, values, false))
        return BMC_OK;
    int64_t bad = 0;
    while (fabs(values[bad]) <= BMCI_LARGEST_VALUE)
        bad++;
    return bmci_fail(error, BMC_ERROR_ARGUMENT,
                     "column %" PRId64 " of row %" PRId64
                     " is %g: a series takes finite values up to %g",
                     bad % series->columns, series->count + bad / series->columns, values[bad],
                     BMCI_LARGEST_VALUE);
}
