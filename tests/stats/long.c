/* A series of more than 2^32 rows. */
#include "signals.h"

/* Each value is held for a run of rows, so that tau is exactly half a run. */
START_TEST(counts_and_errors_hold_past_32_bits)
{
    enum {
        RUN = 2500
    };
    const int64_t runs = (INT64_C(1) << 32) / RUN + 1000;
    const double offset = 1e6;
    static double rows[RUN];
    bmc_series *series = series_of(1, 0, NULL), *copy = series_of(1, 0, NULL);
    process source = decaying(0.5);
    double sum = 0;
    for (int64_t run = 0; run < runs; run++) {
        const double value = next_value(&source);
        for (int i = 0; i < RUN; i++)
            rows[i] = offset + value;
        sum += value;
        ASSERT_OK(bmc_series_add(series, RUN, rows, &error));
    }
    bmc_archive saved = {0};
    ASSERT_OK(bmc_series_persist(series, &saved, &error));
    bmc_archive reader = reader_of(&saved);
    ASSERT_OK(bmc_series_persist(copy, &reader, &error));
    const bmc_estimate estimate = column_estimate(copy, 0);
    ck_assert_int_eq(estimate.count, runs * RUN);
    ck_assert_double_eq_tol(estimate.mean - offset, sum / (double)runs, 1e-9);
    ASSERT_ESTIMATE(estimate, offset, 0, 1.2 / sqrt((double)runs));
    ck_assert_double_eq_tol(estimate.variance, 1, 0.003);
    ck_assert_double_le(estimate.tau_error, 0.1 * estimate.tau);
    ck_assert_double_eq_tol(estimate.tau, RUN / 2.0, 4 * estimate.tau_error);
    free(saved.output);
    bmc_series_destroy(series);
    bmc_series_destroy(copy);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, counts_and_errors_hold_past_32_bits);
}
