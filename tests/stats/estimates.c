/* Streamed and stored estimates of awkward series. Each test runs both ways. */
#include "signals.h"

START_TEST(offset_and_scale_cost_no_digits)
{
    process source = decaying(5);
    double *values = draw_values(&source, 50000);
    const bmc_estimate plain = analyse(_i, 50000, values);
    for (int i = 0; i < 50000; i++)
        values[i] = (values[i] + 1e12) * 0x1p400;
    const bmc_estimate moved = analyse(_i, 50000, values);
    ck_assert(moved.reliable);
    ck_assert_double_eq_tol(moved.mean / 0x1p400 - 1e12, plain.mean, 2e-4);
    ck_assert_double_eq_tol(moved.error / 0x1p400 / plain.error, 1, 1e-4);
    ck_assert_double_eq_tol(moved.tau / plain.tau, 1, 1e-4);
    free(values);
}
END_TEST

static void assert_doubted(bmc_estimate estimate)
{
    if (estimate.reliable || estimate.error <= 0 || isinf(estimate.error))
        ck_abort_msg("%g +- %g from %g rows, with reliable = %d", estimate.mean, estimate.error,
                     (double)estimate.count, (int)estimate.reliable);
}

START_TEST(short_series_are_doubted)
{
    process white = decaying(0.5), slow = decaying(200);
    double *noise = draw_values(&white, 100);
    ck_assert(isnan(analyse(_i, 0, NULL).mean));
    ck_assert(analyse(_i, 1, noise).mean == noise[0] && isnan(analyse(_i, 1, noise).error));
    for (int count = 0; count < 100; count++)
        assert_doubted(analyse(_i, count, noise));
    ck_assert_double_gt(analyse(_i, 2, noise).error, 0);
    for (int run = 0; run < 50; run++) {
        double *values = draw_values(&slow, 2000);
        assert_doubted(analyse(_i, 2000, values));
        free(values);
    }
    free(noise);
}
END_TEST

enum {
    CONSTANT,
    ONE_JUMP,
    FEW_JUMPS,
    SPIKES,
    LAST_ROW,
    ALTERNATION,
    FAINT_DRIFT,
    WALK,
    SHAPES
};

static double shape_at(int shape, int i, int count, double last)
{
    switch (shape) {
    case CONSTANT:
        return 0.1;
    case ONE_JUMP:
        return i > count / 50;
    case FEW_JUMPS:
        return floor(fmod(i * 6.0 / count, 2));
    case SPIKES:
        return i % (count / 4) == 77;
    case LAST_ROW:
        return i == count - 1;
    case ALTERNATION:
        return i % 2;
    case FAINT_DRIFT:
        return bmc_rng_normal(test_rng()) + 0.3 * i / count;
    default:
        return last + bmc_rng_normal(test_rng());
    }
}

START_TEST(series_that_do_not_mix_are_doubted)
{
    enum {
        COUNT = 50001
    };
    static double values[COUNT];
    for (int i = 0; i < COUNT; i++)
        values[i] = shape_at(_i, i, COUNT, i ? values[i - 1] : 0);
    for (int way = 0; way < WAYS; way++) {
        const bmc_estimate estimate = analyse(way, COUNT, values);
        assert_doubted(estimate);
        if (_i == CONSTANT)
            ck_assert(estimate.mean == 0.1 && estimate.variance == 0 && isnan(estimate.error));
    }
}
END_TEST

START_TEST(degenerate_ratios_are_doubted)
{
    enum {
        COUNT = 20000
    };
    static double table[2 * COUNT];
    process source = decaying(2);
    for (int64_t i = 0; i < COUNT; i++) {
        table[2 * i + 1] = 7 + next_value(&source);
        table[2 * i] = 0.1 * table[2 * i + 1];
    }
    const bmc_estimate proportional = analyse_ratio(_i, COUNT, table);
    assert_doubted(proportional);
    ck_assert_double_eq_tol(proportional.mean, 0.1, 1e-14);
    for (int64_t i = 0; i < COUNT; i++)
        table[2 * i + 1] = next_value(&source);
    assert_doubted(analyse_ratio(_i, COUNT, table));
    for (int64_t i = 0; i < COUNT; i++)
        table[2 * i + 1] = 0;
    ck_assert(isnan(analyse_ratio(_i, COUNT, table).mean));
    for (int64_t i = 0; i < COUNT; i++)
        table[2 * i + 1] = 2;
    ASSERT_ESTIMATE(analyse_ratio(_i, COUNT, table), 0.35, 0, 1e-3);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, offset_and_scale_cost_no_digits, 0, WAYS);
    tcase_add_loop_test(cases, short_series_are_doubted, 0, WAYS);
    tcase_add_loop_test(cases, series_that_do_not_mix_are_doubted, 0, SHAPES);
    tcase_add_loop_test(cases, degenerate_ratios_are_doubted, 0, WAYS);
}
