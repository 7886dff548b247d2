/* Estimates from the sums of one series, or of several independent ones. */
#include "stats/gamma.h"
#include "stats/series.h"

/* Series that are looked at together. */
typedef struct {
    const bmc_series *const *series;
    int32_t count;
    int64_t rows;
    int64_t width;             /* of the widest bins */
    const bmc_series *longest; /* its first row is the origin of pooled means */
} pool;

/* A column's mean over a pool, in two parts so that deviations from it keep their digits. */
typedef struct {
    int32_t column;
    double origin, excess;
} centre;

/* The sum of two columns' deviations from their means, with weights: a linearised ratio. */
typedef struct {
    const pool *all;
    centre centres[2];
    double weights[2];
} combination;

static bmc_status open_pool(int32_t count, const bmc_series *const *series, pool *all,
                            bmc_error *error)
{
    BMCI_REQUIRE(count >= 1, error, "at least one series is needed, not %d", count);
    *all = (pool){.series = series, .count = count, .longest = series[0]};
    for (int32_t i = 0; i < count; i++) {
        BMCI_REQUIRE(series[i], error, "series %d is NULL", i);
        BMCI_REQUIRE(series[i]->columns == series[0]->columns, error,
                     "series %d has %d columns, but series 0 has %d", i, series[i]->columns,
                     series[0]->columns);
        for (int32_t j = 0; j < i; j++)
            BMCI_REQUIRE(series[j] != series[i], error,
                         "series %d and %d are the same, and so not independent", j, i);
        if (__builtin_add_overflow(all->rows, series[i]->count, &all->rows))
            return bmci_fail(error, BMC_ERROR_LIMIT, "the series have over 2^63 rows together");
        if (series[i]->count > all->longest->count)
            all->longest = series[i];
    }
    all->width = all->longest->width;
    return BMC_OK;
}

static double column_sum(const bmc_series *series, int32_t column)
{
    return bmci_series_sum(series, column, 0, bmci_full_bins(series) + 1);
}

static bmc_status find_centre(const pool *all, int32_t column, centre *mean, bmc_error *error)
{
    BMCI_REQUIRE(column >= 0 && column < all->longest->columns, error,
                 "there is no column %d in a series of %d", column, all->longest->columns);
    double sum = 0;
    *mean = (centre){.column = column, .origin = all->longest->origin[column]};
    for (int32_t i = 0; i < all->count; i++) {
        const bmc_series *series = all->series[i];
        sum += column_sum(series, column) +
               (double)series->count * (series->origin[column] - mean->origin);
    }
    mean->excess = all->rows > 0 ? sum / (double)all->rows : NAN;
    return BMC_OK;
}

/* The pooled mean, as a difference from the first row of one series. */
static double offset(const bmc_series *series, const centre *mean)
{
    return (mean->origin - series->origin[mean->column]) + mean->excess;
}

/* The sum over all rows of the product of two columns' deviations. */
static double comoment(const pool *all, const centre *a, const centre *b)
{
    double sum = 0;
    for (int32_t i = 0; i < all->count; i++) {
        const bmc_series *series = all->series[i];
        const double offset_a = offset(series, a), offset_b = offset(series, b);
        sum += bmci_series_product(series, a->column, b->column) -
               offset_a * column_sum(series, b->column) - offset_b * column_sum(series, a->column) +
               (double)series->count * offset_a * offset_b;
    }
    return sum;
}

/* The sum of a combination's squares; 0 if only rounding is left, as for proportional columns. */
static double sum_squares(const combination *mix)
{
    const pool *all = mix->all;
    const centre *a = &mix->centres[0], *b = &mix->centres[1];
    const double *w = mix->weights;
    if (w[1] == 0)
        return fmax(w[0] * comoment(all, a, a) * w[0], 0);
    const double own = w[0] * comoment(all, a, a) * w[0] + w[1] * comoment(all, b, b) * w[1];
    return bmci_beyond_rounding(own + 2 * w[0] * comoment(all, a, b) * w[1], own);
}

static int64_t write_deviations(const void *data, int32_t index, double *values)
{
    const combination *mix = data;
    const bmc_series *series = mix->all->series[index];
    const int64_t width = mix->all->width;
    const int64_t length = series->count / width, merged = width / series->width;
    for (int part = 0; part < 2 && mix->weights[part] != 0; part++) {
        const centre *mean = &mix->centres[part];
        const double shift = offset(series, mean);
        for (int64_t i = 0; i < length; i++) {
            const double sum = bmci_series_sum(series, mean->column, i * merged, (i + 1) * merged);
            values[i] += mix->weights[part] * (sum / (double)width - shift);
        }
    }
    return length;
}

/* Fills in all of an estimate but its mean. */
static bmc_status estimate_spread(const combination *mix, bmc_estimate *estimate, bmc_error *error)
{
    const pool *all = mix->all;
    *estimate = bmci_unknown_estimate(all->rows);
    if (all->rows > 1)
        estimate->variance = sum_squares(mix) / (double)(all->rows - 1);
    return bmci_gamma_method_on(write_deviations, mix, all->count, all->width, estimate, error);
}

static bmc_status estimate_column(const pool *all, const centre *mean, bmc_estimate *estimate,
                                  bmc_error *error)
{
    BMCI_TRY(estimate_spread(&(combination){all, {*mean, *mean}, {1, 0}}, estimate, error));
    estimate->mean = mean->origin + mean->excess;
    return BMC_OK;
}

bmc_status bmc_series_pooled_estimate(int32_t count, const bmc_series *const *series,
                                      int32_t column, bmc_estimate *estimate, bmc_error *error)
{
    pool all;
    centre mean;
    bmc_estimate result;
    BMCI_ENTER(series, error);
    BMCI_TRY(open_pool(count, series, &all, error));
    BMCI_TRY(find_centre(&all, column, &mean, error));
    BMCI_TRY(estimate_column(&all, &mean, &result, error));
    return BMCI_COPY_OUT(estimate, &result, error);
}

bmc_status bmc_series_pooled_ratio(int32_t count, const bmc_series *const *series,
                                   int32_t numerator, int32_t denominator, bmc_estimate *estimate,
                                   bmc_error *error)
{
    pool all;
    centre above, below;
    bmc_estimate divisor;
    BMCI_ENTER(series, error);
    BMCI_TRY(open_pool(count, series, &all, error));
    BMCI_TRY(find_centre(&all, numerator, &above, error));
    BMCI_TRY(find_centre(&all, denominator, &below, error));
    BMCI_TRY(estimate_column(&all, &below, &divisor, error));
    const double ratio = (above.origin + above.excess) / divisor.mean;
    bmc_estimate result = bmci_unknown_estimate(all.rows);
    if (isfinite(ratio)) {
        const combination mix = {&all, {above, below}, {1 / divisor.mean, -ratio / divisor.mean}};
        BMCI_TRY(estimate_spread(&mix, &result, error));
        result.mean = ratio;
        result.reliable = result.reliable && bmci_can_divide_by(&divisor);
    }
    return BMCI_COPY_OUT(estimate, &result, error);
}

bmc_status bmc_series_estimate(const bmc_series *series, int32_t column, bmc_estimate *estimate,
                               bmc_error *error)
{
    BMCI_ENTER(series, error);
    return bmc_series_pooled_estimate(1, &series, column, estimate, error);
}

bmc_status bmc_series_ratio(const bmc_series *series, int32_t numerator, int32_t denominator,
                            bmc_estimate *estimate, bmc_error *error)
{
    BMCI_ENTER(series, error);
    return bmc_series_pooled_ratio(1, &series, numerator, denominator, estimate, error);
}

/* The part of the sum of squares that lies between the means of a series' halves and the pool's. */
static double between_halves(const bmc_series *series, const centre *mean)
{
    const int64_t bins = bmci_full_bins(series), first_rows = bins / 2 * series->width;
    const double rows[] = {(double)first_rows, (double)(series->count - first_rows)};
    const double sums[] = {bmci_series_sum(series, mean->column, 0, bins / 2),
                           bmci_series_sum(series, mean->column, bins / 2, bins + 1)};
    return rows[0] * pow(sums[0] / rows[0] - offset(series, mean), 2) +
           rows[1] * pow(sums[1] / rows[1] - offset(series, mean), 2);
}

bmc_status bmc_series_r_hat(int32_t count, const bmc_series *const *series, int32_t column,
                            double *r_hat, bmc_error *error)
{
    pool all;
    centre mean;
    BMCI_ENTER(series, error);
    BMCI_NOT_NULL(r_hat, error);
    BMCI_TRY(open_pool(count, series, &all, error));
    BMCI_TRY(find_centre(&all, column, &mean, error));
    *r_hat = NAN;
    double between = 0;
    for (int32_t i = 0; i < count; i++) {
        if (series[i]->count < 4)
            return BMC_OK;
        between += between_halves(series[i], &mean);
    }
    const double total = comoment(&all, &mean, &mean);
    const double halves = 2.0 * count, rows = (double)all.rows, length = rows / halves;
    const double within = (total - between) / (rows - halves);
    if (bmci_beyond_rounding(total - between, total) > 0)
        *r_hat = sqrt((length - 1 + between / (halves - 1) / within) / length);
    else if (total > 0)
        *r_hat = INFINITY;
    return BMC_OK;
}
