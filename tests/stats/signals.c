#include "signals.h"

bmc_rng *test_rng(void)
{
    static bmc_rng *rng;
    if (!rng)
        rng = make_rng(0);
    return rng;
}

/* The Yule-Walker equations give the variance, and the spectrum at zero gives tau. */
static process autoregressive(double a1, double a2)
{
    const double rho = a1 / (1 - a2);
    const double noise2 = (1 - a2 * a2) * (1 - rho * rho);
    const double before = bmc_rng_normal(test_rng());
    return (process){.a1 = a1,
                     .a2 = a2,
                     .noise = sqrt(noise2),
                     .tau = noise2 / (2 * pow(1 - a1 - a2, 2)),
                     .last = rho * before + sqrt(1 - rho * rho) * bmc_rng_normal(test_rng()),
                     .before = before};
}

process decaying(double tau)
{
    return autoregressive((2 * tau - 1) / (2 * tau + 1), 0);
}

process oscillating(double decay, double period)
{
    return autoregressive(2 * exp(-1 / decay) * cos(2 * M_PI / period), -exp(-2 / decay));
}

double next_value(process *source)
{
    /* Uniform noise is quicker than normal, and has the same second moments. */
    const double kick = sqrt(12) * (bmc_rng_uniform(test_rng()) - 0.5);
    const double value =
        source->a1 * source->last + source->a2 * source->before + source->noise * kick;
    source->before = source->last;
    source->last = value;
    return value;
}

double *draw_values(process *source, int64_t count)
{
    double *values = calloc(count + 1, sizeof *values);
    if (!values)
        abort();
    for (int64_t i = 0; i < count; i++)
        values[i] = next_value(source);
    return values;
}

bmc_series *series_of(int32_t columns, int64_t rows, const double *values)
{
    bmc_series *series = NULL;
    ASSERT_OK(bmc_series_create(columns, &series, &error));
    ASSERT_OK(bmc_series_add(series, rows, values, &error));
    return series;
}

bmc_estimate column_estimate(const bmc_series *series, int32_t column)
{
    bmc_estimate estimate = {.size = sizeof estimate};
    ASSERT_OK(bmc_series_estimate(series, column, &estimate, &error));
    return estimate;
}

bmc_estimate analyse(int way, int64_t count, const double *values)
{
    bmc_estimate estimate = {.size = sizeof estimate};
    if (way == STORED) {
        ASSERT_OK(bmc_history_estimate(count, values, 1, &estimate, &error));
        return estimate;
    }
    bmc_series *series = series_of(1, count, values);
    estimate = column_estimate(series, 0);
    bmc_series_destroy(series);
    return estimate;
}

bmc_estimate analyse_ratio(int way, int64_t count, const double *table)
{
    bmc_estimate estimate = {.size = sizeof estimate};
    if (way == STORED) {
        ASSERT_OK(bmc_history_ratio(count, table, table + 1, 2, &estimate, &error));
        return estimate;
    }
    bmc_series *series = series_of(2, count, table);
    ASSERT_OK(bmc_series_ratio(series, 0, 1, &estimate, &error));
    bmc_series_destroy(series);
    return estimate;
}

bmc_archive reader_of(const bmc_archive *saved)
{
    return (bmc_archive){.input = saved->output, .end = saved->position};
}

void overwrite_integer(bmc_archive *saved, int64_t word, int64_t value)
{
    bmc_archive cursor = {.output = saved->output, .position = 8 * word, .end = saved->position};
    ck_assert_int_lt(cursor.position, cursor.end);
    ASSERT_OK(bmc_archive_integers(&cursor, 1, &value, &error));
}

void overwrite_real(bmc_archive *saved, int64_t word, double value)
{
    int64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    overwrite_integer(saved, word, bits);
}

void assert_same_bytes(const bmc_archive *a, const bmc_archive *b)
{
    ck_assert_int_eq(a->position, b->position);
    ck_assert(memcmp(a->output, b->output, a->position) == 0);
}

void assert_one_sigma_coverage(int hits, int trials)
{
    const double expected = erf(M_SQRT1_2);
    ck_assert_double_eq_tol((double)hits / trials, expected,
                            4 * sqrt(expected * (1 - expected) / trials));
}
