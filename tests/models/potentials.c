/* The toy model's potentials against long-double formulas, singly and in batches. */
#include "models/formulas.h"

#include <float.h>

enum {
    POINTS = 4000
};

static double r2[POINTS], actions[POINTS];

/* Squared distances spread evenly in the logarithm, in an order that mixes the lanes. */
static void spread(double min, double max)
{
    for (int i = 0; i < POINTS; i++)
        r2[i] = exp(log(min) + (log(max) - log(min)) * ((i * 1237) % POINTS) / POINTS);
}

static void evaluate(const bmc_potential *potential, int batch)
{
    for (int i = 0; i < POINTS; i += batch) {
        const int count = POINTS - i < batch ? POINTS - i : batch;
        ASSERT_OK(bmc_potential_evaluate(potential, count, r2 + i, actions + i, &error));
    }
}

static void assert_close(int i, long double exact, double relative, double absolute)
{
    if (!(fabsl(actions[i] - exact) <= relative * fabsl(exact) + absolute))
        ck_abort_msg("at r2 = %.17g: %.17g, not %.17Lg", r2[i], actions[i], exact);
}

static const int batches[] = {1, 2, 3, 4, 5, 7, 8, 63};

START_TEST(gauge_keeps_its_relative_accuracy)
{
    const double ranges[][2] = {{1e-300, 1e100}, {1e-2, 1e3}};
    bmc_potential *potential;
    ASSERT_OK(bmc_potential_create_toy_gauge(&potential, &error));
    for (int range = 0; range < 2; range++) {
        spread(ranges[range][0], ranges[range][1]);
        evaluate(potential, batches[_i]);
        for (int i = 0; i < POINTS; i++)
            assert_close(i, gauge(r2[i]), 20 * DBL_EPSILON, 0);
    }
    bmc_potential_destroy(potential);
}
END_TEST

START_TEST(quark_is_as_accurate_as_its_exponent)
{
    const double ts[] = {1e-3, 1.0001, 100, 500, 1e12, 9e99, 1e200, DBL_MAX};
    for (int which = 0; which < 8; which++) {
        const int flavours = 1 + which % 3;
        bmc_potential *potential;
        ASSERT_OK(bmc_potential_create_toy_quark(ts[which], flavours, &potential, &error));
        spread(1e-12, 1e6);
        evaluate(potential, batches[_i]);
        for (int i = 0; i < POINTS; i++) {
            const long double exact = quark(ts[which], flavours, r2[i]);
            /* Rounding R, or the exponent, moves the result by this many units in the
             * last place. */
            const double conditioning = 4 + 4 * M_PI * sqrt(r2[i]);
            assert_close(i, exact, conditioning * DBL_EPSILON, actions[i] == 0 ? 1e-17 : 0);
        }
        bmc_potential_destroy(potential);
    }
}
END_TEST

START_TEST(entropic_is_an_eighth_power)
{
    bmc_potential *potential;
    ASSERT_OK(bmc_potential_create_toy_entropic(3.9, &potential, &error));
    spread(1e-60, 1e60);
    evaluate(potential, batches[_i]);
    for (int i = 0; i < POINTS; i++)
        assert_close(i, entropic(3.9, r2[i]), 8 * DBL_EPSILON, 0);
    bmc_potential_destroy(potential);
}
END_TEST

/* Evaluation fails on NaN, so every value here is also checked for that. */
static void assert_limits(bmc_potential *potential, double at_zero)
{
    const double extremes[] = {0, DBL_TRUE_MIN, DBL_MIN, 1, 1e200, DBL_MAX};
    double values[6];
    for (int batch = 1; batch <= 6; batch += 5) {
        for (int i = 0; i < 6; i += batch)
            ASSERT_OK(bmc_potential_evaluate(potential, batch, extremes + i, values + i, &error));
        ck_assert(values[0] == at_zero);
        ck_assert(values[4] == 0 && values[5] == 0);
    }
    bmc_potential_destroy(potential);
}

START_TEST(extreme_distances_give_the_limits)
{
    bmc_potential *potential;
    ASSERT_OK(bmc_potential_create_toy_gauge(&potential, &error));
    assert_limits(potential, INFINITY);
    ASSERT_OK(bmc_potential_create_toy_entropic(2, &potential, &error));
    assert_limits(potential, INFINITY);
    ASSERT_OK(bmc_potential_create_toy_entropic(0, &potential, &error));
    assert_limits(potential, 0);
    ASSERT_OK(bmc_potential_create_toy_quark(500, 2, &potential, &error));
    assert_limits(potential, 0);
    ASSERT_OK(bmc_potential_create_toy_quark(DBL_MAX, 2, &potential, &error));
    assert_limits(potential, 0);
    ASSERT_OK(bmc_potential_create_toy_quark(500, 0, &potential, &error));
    assert_limits(potential, 0);
}
END_TEST

START_TEST(bad_parameters_are_refused)
{
    bmc_potential *potential;
    ASSERT_FAILS(bmc_potential_create_toy_gauge(NULL, &error), BMC_ERROR_ARGUMENT, "NULL");
    ASSERT_FAILS(bmc_potential_create_toy_quark(NAN, 2, &potential, &error), BMC_ERROR_ARGUMENT,
                 "nan");
    ASSERT_FAILS(bmc_potential_create_toy_quark(2, -1, &potential, &error), BMC_ERROR_ARGUMENT,
                 "-1");
    ASSERT_FAILS(bmc_potential_create_toy_entropic(-2, &potential, &error), BMC_ERROR_ARGUMENT,
                 "-2");
    ck_assert_ptr_null(potential);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, gauge_keeps_its_relative_accuracy, 0, 8);
    tcase_add_loop_test(cases, quark_is_as_accurate_as_its_exponent, 0, 8);
    tcase_add_loop_test(cases, entropic_is_an_eighth_power, 0, 8);
    tcase_add_test(cases, extreme_distances_give_the_limits);
    tcase_add_test(cases, bad_parameters_are_refused);
}
