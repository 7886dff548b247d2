#include "support/formula.h"

static bmc_potential *potential;

static void clean_up(void)
{
    bmc_potential_destroy(potential);
}

static bmc_status create(int64_t count, const double *radii, const double *actions)
{
    return bmc_potential_create_from_points(count, radii, actions, &potential, &error);
}

START_TEST(many_points_give_the_function_back)
{
    double radii[2000], actions[2000], worst = 0;
    for (int i = 0; i < 2000; i++) {
        radii[i] = 0.7 * pow(3 / 0.7, i / 1999.0);
        actions[i] = lennard_jones_formula(radii[i]);
    }
    ASSERT_OK(create(2000, radii, actions));
    for (int i = 0; i < 23000; i++) {
        const double r = 0.7 + 1e-4 * i, exact = lennard_jones_formula(r);
        worst = fmax(worst, fabs(action_at(potential, r) - exact) / fmax(1, fabs(exact)));
    }
    ck_assert_double_lt(worst, 1e-5);
    ck_assert(action_at(potential, nextafter(0.7, 0)) == INFINITY);
    ck_assert_double_eq(bmc_potential_cutoff(potential), radii[1999]);
    ck_assert_double_eq(bmc_potential_tail(potential, 3), 0);
}
END_TEST

START_TEST(a_parabola_is_exact_on_an_uneven_grid)
{
    const double radii[] = {0, 0.3, 1, 1.2, 2.5}, actions[] = {1, 1.69, 4, 4.84, 12.25};
    ASSERT_OK(create(5, radii, actions));
    for (int i = 0; i < 250; i++)
        ck_assert_double_eq_tol(action_at(potential, 0.01 * i) / pow(1 + 0.01 * i, 2), 1, 1e-6);
}
END_TEST

START_TEST(the_curve_meets_the_points_and_never_overshoots)
{
    const double radii[] = {0.5, 0.6, 0.9, 1, 1.5, 1.51, 2, 3};
    const double actions[] = {1e9, 1e3, 0, -2, -2, 1, 0.2, 0};
    ASSERT_OK(create(8, radii, actions));
    for (int i = 0; i < 7; i++) {
        ck_assert_double_eq_tol(action_at(potential, radii[i]), actions[i],
                                1e-6 * fmax(1, fabs(actions[i])));
        for (int j = 1; j < 100; j++) {
            const double action =
                action_at(potential, radii[i] + (radii[i + 1] - radii[i]) * j / 100);
            ck_assert_double_ge(action, fmin(actions[i], actions[i + 1]) - 2e-6);
            ck_assert_double_le(action, fmax(actions[i], actions[i + 1]) + 2e-6);
        }
    }
}
END_TEST

START_TEST(infinities_make_a_core_and_repeats_make_steps)
{
    const double radii[] = {0, 0.5, 1, 1.5, 1.5, 2, 2};
    const double actions[] = {INFINITY, INFINITY, -3, -3, 1, 0.5, 0};
    ASSERT_OK(create(7, radii, actions));
    ck_assert(action_at(potential, 0) == INFINITY);
    ck_assert(action_at(potential, nextafter(1, 0)) == INFINITY);
    ck_assert_double_eq_tol(action_at(potential, 1), -3, 3e-6);
    ck_assert_double_eq_tol(action_at(potential, nextafter(1.5, 0)), -3, 3e-6);
    ck_assert_double_eq_tol(action_at(potential, 1.5), 1, 1e-6);
    ck_assert_double_eq_tol(action_at(potential, 1.7), 0.8, 1e-6);
    ck_assert_double_eq(action_at(potential, 2), 0);
}
END_TEST

START_TEST(bad_points_are_refused)
{
    const double rising[] = {1, 2, 3};
    ASSERT_FAILS(create(1, rising, rising), BMC_ERROR_ARGUMENT, "not 1");
    ASSERT_FAILS(create(3, NULL, rising), BMC_ERROR_ARGUMENT, "radii is NULL");
    ASSERT_FAILS(create(3, rising, NULL), BMC_ERROR_ARGUMENT, "actions is NULL");
    ASSERT_FAILS(create(3, (double[]){-1, 2, 3}, rising), BMC_ERROR_ARGUMENT, "radii[0] is -1");
    ASSERT_FAILS(create(3, (double[]){1, NAN, 3}, rising), BMC_ERROR_ARGUMENT, "radii[1] is nan");
    ASSERT_FAILS(create(3, (double[]){1, 3, 2}, rising), BMC_ERROR_ARGUMENT, "radii[2] is 2");
    ASSERT_FAILS(create(3, (double[]){1, 1, 1}, rising), BMC_ERROR_ARGUMENT, "third time");
    ASSERT_FAILS(create(2, (double[]){1, 1}, rising), BMC_ERROR_ARGUMENT, "two different radii");
    ASSERT_FAILS(create(3, rising, (double[]){1, INFINITY, 0}), BMC_ERROR_ARGUMENT, "actions[1]");
    ASSERT_FAILS(create(3, rising, (double[]){-INFINITY, 1, 0}), BMC_ERROR_ARGUMENT, "actions[0]");
    ASSERT_FAILS(create(2, rising, (double[]){INFINITY, INFINITY}), BMC_ERROR_ARGUMENT, "finite");
    ck_assert_ptr_null(potential);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_checked_fixture(cases, NULL, clean_up);
    tcase_add_test(cases, many_points_give_the_function_back);
    tcase_add_test(cases, a_parabola_is_exact_on_an_uneven_grid);
    tcase_add_test(cases, the_curve_meets_the_points_and_never_overshoots);
    tcase_add_test(cases, infinities_make_a_core_and_repeats_make_steps);
    tcase_add_test(cases, bad_points_are_refused);
}
