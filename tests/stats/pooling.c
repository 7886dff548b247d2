/* Several independent series taken together, and split R-hat. */
#include "signals.h"

enum {
    CHAINS = 4
};

typedef struct {
    bmc_series *series[CHAINS];
    const bmc_series *views[CHAINS];
} chains;

/* Column 1 has mean 10, and column 0 has mean 30. The last chain is moved by `shift`. */
static chains make_chains(const int64_t *lengths, double shift)
{
    chains made;
    for (int chain = 0; chain < CHAINS; chain++) {
        process common = decaying(4), own = decaying(2);
        made.views[chain] = made.series[chain] = series_of(2, 0, NULL);
        for (int64_t i = 0; i < lengths[chain]; i++) {
            const double x = 10 + next_value(&common) + (chain == CHAINS - 1 ? shift : 0);
            const double row[] = {3 * x + next_value(&own), x};
            ASSERT_OK(bmc_series_add(made.series[chain], 1, row, &error));
        }
    }
    return made;
}

static void free_chains(chains *all)
{
    for (int chain = 0; chain < CHAINS; chain++)
        bmc_series_destroy(all->series[chain]);
}

static bmc_estimate pooled(const chains *all)
{
    bmc_estimate estimate = {.size = sizeof estimate};
    ASSERT_OK(bmc_series_pooled_estimate(CHAINS, all->views, 1, &estimate, &error));
    return estimate;
}

static double r_hat_of(int32_t count, const bmc_series *const *series, int32_t column)
{
    double r_hat = 0;
    ASSERT_OK(bmc_series_r_hat(count, series, column, &r_hat, &error));
    return r_hat;
}

START_TEST(pooled_errors_cover_the_truth)
{
    enum {
        RUNS = 500
    };
    int mean_hits = 0, ratio_hits = 0;
    for (int run = 0; run < RUNS; run++) {
        chains all = make_chains((int64_t[]){1500, 300, 1000, 1200}, 0);
        const bmc_estimate mean = pooled(&all);
        bmc_estimate ratio = {.size = sizeof ratio};
        ASSERT_OK(bmc_series_pooled_ratio(CHAINS, all.views, 0, 1, &ratio, &error));
        mean_hits += mean.reliable && fabs(mean.mean - 10) < mean.error;
        ratio_hits += ratio.reliable && fabs(ratio.mean - 3) < ratio.error;
        free_chains(&all);
    }
    assert_one_sigma_coverage(mean_hits, RUNS);
    assert_one_sigma_coverage(ratio_hits, RUNS);
}
END_TEST

START_TEST(chains_count_by_their_length)
{
    const int64_t lengths[] = {0, 100000, 3, 19997};
    chains all = make_chains(lengths, 0);
    const bmc_estimate estimate = pooled(&all);
    double mean = 0;
    for (int chain = 1; chain < CHAINS; chain++)
        mean += column_estimate(all.series[chain], 1).mean * (double)lengths[chain] / 120000;
    ck_assert_int_eq(estimate.count, 120000);
    ck_assert_double_eq_tol(estimate.mean, mean, 1e-12);
    ASSERT_ESTIMATE(estimate, 10, 0, 1.4 * sqrt(8.0 / 120000));
    ck_assert_double_eq_tol(estimate.tau, 4, 4 * estimate.tau_error);
    ck_assert(isnan(r_hat_of(CHAINS, all.views, 1)));
    free_chains(&all);
}
END_TEST

START_TEST(a_stray_chain_is_flagged_and_widens_the_error)
{
    const int64_t lengths[] = {20000, 20000, 20000, 20000};
    chains agreeing = make_chains(lengths, 0), stray = make_chains(lengths, 0.6);
    ck_assert(pooled(&agreeing).reliable);
    ck_assert_double_lt(r_hat_of(CHAINS, agreeing.views, 1), 1.003);
    ck_assert(!pooled(&stray).reliable);
    ck_assert_double_eq_tol(pooled(&stray).error, 0.6 / CHAINS, 0.03);
    ck_assert_double_gt(r_hat_of(CHAINS, stray.views, 1), 1.02);
    free_chains(&agreeing);
    free_chains(&stray);
}
END_TEST

/* Gelman and Rubin's formula, on the rows themselves. */
START_TEST(r_hat_follows_its_definition)
{
    enum {
        HALF = 10000,
        HALVES = 2 * CHAINS
    };
    double means[HALVES] = {0}, mean = 0, within = 0, between = 0;
    chains all;
    for (int64_t chain = 0; chain < CHAINS; chain++) {
        process source = decaying(2000);
        double *values = draw_values(&source, (int64_t)2 * HALF);
        for (int i = 0; i < 2 * HALF; i++)
            means[2 * chain + i / HALF] += values[i] / HALF;
        for (int i = 0; i < 2 * HALF; i++)
            within += pow(values[i] - means[2 * chain + i / HALF], 2) / (HALF - 1) / HALVES;
        all.views[chain] = all.series[chain] = series_of(1, (int64_t)2 * HALF, values);
        free(values);
    }
    for (int half = 0; half < HALVES; half++)
        mean += means[half] / HALVES;
    for (int half = 0; half < HALVES; half++)
        between += pow(means[half] - mean, 2) / (HALVES - 1);
    const double expected = sqrt((HALF - 1.0) / HALF + between / within);
    ck_assert_double_gt(expected, 1.01);
    ck_assert_double_eq_tol(r_hat_of(CHAINS, all.views, 0), expected, 1e-10);
    free_chains(&all);
}
END_TEST

START_TEST(frozen_chains_never_seem_to_agree)
{
    bmc_series *a = series_of(1, 4, (double[]){1, 1, 1, 1});
    bmc_series *b = series_of(1, 5, (double[]){3, 3, 3, 3, 3});
    const bmc_series *both[] = {a, b};
    bmc_estimate estimate = {.size = sizeof estimate};
    ck_assert(isnan(r_hat_of(1, both, 0)));
    ck_assert(isinf(r_hat_of(2, both, 0)));
    ASSERT_OK(bmc_series_pooled_estimate(2, both, 0, &estimate, &error));
    ck_assert(!estimate.reliable);
    ck_assert_double_eq_tol(estimate.error, 1, 0.05);
    bmc_series_destroy(a);
    bmc_series_destroy(b);
}
END_TEST

START_TEST(unlike_series_are_refused)
{
    bmc_series *one = series_of(1, 0, NULL), *two = series_of(2, 0, NULL);
    const bmc_series *list[] = {two, one, one, NULL};
    double r_hat = 0;
    ASSERT_FAILS(bmc_series_r_hat(0, list, 0, &r_hat, &error), BMC_ERROR_ARGUMENT, "not 0");
    ASSERT_FAILS(bmc_series_r_hat(2, list, 0, &r_hat, &error), BMC_ERROR_ARGUMENT, "1 columns");
    ASSERT_FAILS(bmc_series_r_hat(2, list + 1, 0, &r_hat, &error), BMC_ERROR_ARGUMENT, "the same");
    ASSERT_FAILS(bmc_series_r_hat(2, list + 2, 0, &r_hat, &error), BMC_ERROR_ARGUMENT, "1 is NULL");
    ASSERT_FAILS(bmc_series_r_hat(1, list, 0, NULL, &error), BMC_ERROR_ARGUMENT, "r_hat is NULL");
    bmc_series_destroy(one);
    bmc_series_destroy(two);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, pooled_errors_cover_the_truth);
    tcase_add_test(cases, chains_count_by_their_length);
    tcase_add_test(cases, a_stray_chain_is_flagged_and_widens_the_error);
    tcase_add_test(cases, r_hat_follows_its_definition);
    tcase_add_test(cases, frozen_chains_never_seem_to_agree);
    tcase_add_test(cases, unlike_series_are_refused);
}
