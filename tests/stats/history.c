/* What only stored series have: strides, and the end of warm-up. */
#include "signals.h"

enum {
    COUNT = 50000,
    RUNS = 20
};

static int64_t warm_up_of(int64_t count, const double *values)
{
    int64_t rows = -1;
    ASSERT_OK(bmc_history_warm_up_rows(count, values, 1, &rows, &error));
    return rows;
}

static double *relaxation(double height, double time)
{
    process source = decaying(5);
    double *values = draw_values(&source, COUNT);
    for (int i = 0; i < COUNT; i++)
        values[i] += height * exp(-i / time);
    return values;
}

/* Height and time: a plain start, an overlapping one, and a transient as faint as the noise. */
static const double transients[][2] = {{20, 300}, {1e30, 50}, {-1, 2000}, {0, 1}};

START_TEST(the_cut_removes_the_bias_and_little_else)
{
    const double height = transients[_i][0], time = transients[_i][1];
    const double noise = sqrt(2 * 5.0 / COUNT);
    const double enough = time * log(1 + fabs(height) / noise);
    double mean_bias = 0, mean_cut = 0;
    for (int run = 0; run < RUNS; run++) {
        double *values = relaxation(height, time);
        const double cut = (double)warm_up_of(COUNT, values);
        mean_bias += fabs(height) * time * exp(-cut / time) / fmax(COUNT - cut, 1) / RUNS;
        mean_cut += cut / RUNS;
        free(values);
    }
    ck_assert_double_lt(mean_bias, noise);
    ck_assert_double_lt(mean_cut, enough + 0.1 * COUNT);
}
END_TEST

START_TEST(an_unsettled_history_is_all_warm_up)
{
    double *values = relaxation(20, COUNT / 2.0);
    ck_assert_int_eq(warm_up_of(COUNT, values), COUNT);
    ck_assert_int_eq(warm_up_of(20, values), 20);
    ck_assert_int_eq(warm_up_of(1, values), 1);
    ck_assert_int_eq(warm_up_of(0, NULL), 0);
    free(values);
}
END_TEST

START_TEST(a_history_that_freezes_has_settled)
{
    double values[500];
    for (int i = 0; i < 500; i++)
        values[i] = fmin(i, 37) / 10;
    ck_assert_int_eq(warm_up_of(500, values), 37);
    ck_assert_int_eq(warm_up_of(400, values + 100), 0);
}
END_TEST

START_TEST(a_stride_picks_a_column)
{
    static double table[3 * COUNT];
    double *values = relaxation(20, 30);
    for (int i = 0; i < 3 * COUNT; i++)
        table[i] = i % 3 == 1 ? values[i / 3] : NAN;
    bmc_estimate strided = {.size = sizeof strided};
    int64_t rows = 0;
    ASSERT_OK(bmc_history_estimate(COUNT, table + 1, 3, &strided, &error));
    ASSERT_OK(bmc_history_warm_up_rows(COUNT, table + 1, 3, &rows, &error));
    const bmc_estimate plain = analyse(STORED, COUNT, values);
    ck_assert(strided.mean == plain.mean && strided.error == plain.error);
    ck_assert_int_eq(rows, warm_up_of(COUNT, values));
    free(values);
}
END_TEST

START_TEST(bad_arguments_are_named)
{
    const double good[] = {1, 2, 3}, bad[] = {1, 2, INFINITY};
    bmc_estimate out = {.size = sizeof out};
    ASSERT_FAILS(bmc_history_estimate(-1, good, 1, &out, &error), BMC_ERROR_ARGUMENT, "-1 rows");
    ASSERT_FAILS(bmc_history_estimate(3, good, 0, &out, &error), BMC_ERROR_ARGUMENT, "stride of 0");
    ASSERT_FAILS(bmc_history_estimate(3, NULL, 1, &out, &error), BMC_ERROR_ARGUMENT, "NULL");
    ASSERT_FAILS(bmc_history_estimate(3, good, 1, NULL, &error), BMC_ERROR_ARGUMENT, "NULL");
    ASSERT_FAILS(bmc_history_ratio(3, good, bad, 1, &out, &error), BMC_ERROR_ARGUMENT,
                 "row 2 of the denominators is inf");
    ASSERT_FAILS(bmc_history_warm_up_rows(3, good, 1, NULL, &error), BMC_ERROR_ARGUMENT,
                 "rows is NULL");
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, the_cut_removes_the_bias_and_little_else, 0, LENGTH(transients));
    tcase_add_test(cases, an_unsettled_history_is_all_warm_up);
    tcase_add_test(cases, a_history_that_freezes_has_settled);
    tcase_add_test(cases, a_stride_picks_a_column);
    tcase_add_test(cases, bad_arguments_are_named);
}
