#include "support/fixture.h"
#include "support/formula.h"

enum {
    PROBES = 50000
};

static double stepped(double r)
{
    return r < 0.83 ? INFINITY : r < 1.1 ? -3 : r < 1.7 ? 0.5 * r : -1 / r;
}

static double kinked(double r)
{
    return 7 * fabs(r - 1.234) + 1e-3 * (r > 0.77);
}

static double pole(double r)
{
    return 1 / fabs(r - 1.3);
}

static double spiked(double r)
{
    return fabs(r - 1.5) < 2e-4 ? -5 : 0;
}

static double noisy(double r)
{
    return (float)lennard_jones_formula(r);
}

static double undefined_inside(double r)
{
    return r < 0.5 ? NAN : 1 / r;
}

static struct example {
    formula formula;
    double min_radius, max_radius, tolerance;
} examples[] = {
    {{.action = lennard_jones_formula, .cutoff = 3}, 0, 0, 0},
    {{.action = lennard_jones_formula, .cutoff = 2}, 0.7, 50, 1e-13},
    {{.action = lennard_jones_formula, .cutoff = 2.5, .unit = 3.4e-10}, 0, 0, 1e-3},
    {{.action = lennard_jones_formula, .unit = 1e25}, 0.8e25, 4e25, 1e-10},
    {{.action = lennard_jones_formula, .cutoff = 3}, 1.1, 1.1001, 0},
    {{.action = instanton_formula, .cutoff = 12}, 12e-6, 0, 0},
    {{.action = stepped, .cutoff = 2.1}, 0, 0, 0},
    {{.action = kinked, .cutoff = 2}, 0, 0, 1e-6},
    {{.action = pole, .cutoff = 2}, 0, 0, 1e-6},
    {{.action = spiked, .cutoff = 1.6}, 0, 0, 0.1},
    {{.action = noisy, .cutoff = 3}, 0, 0, 1e-6},
};

static bmc_potential *original, *table;

static void clean_up(void)
{
    bmc_potential_destroy(original);
    bmc_potential_destroy(table);
}

static bmc_status tabulate(struct example *example)
{
    bmc_potential_destroy(original);
    original = create_formula(&example->formula);
    return bmc_potential_create_tabulated(original, example->min_radius, example->max_radius,
                                          example->tolerance, &table, &error);
}

/* Compares random distances from `inner` to `outer`, in batches of every length up to 200.
 * Gives the share of them that the table handed on to the original. */
static double compare(struct example *example, double inner, double outer)
{
    const double tolerance = example->tolerance > 0 ? example->tolerance : 1e-8;
    bmc_rng *rng = make_rng(0);
    int64_t handed_on = 0, done = 0;
    for (int count = 0; done < PROBES; done += count, count = (count + 1) % 200) {
        double r2[200] = {0}, exact[200], found[200];
        for (int i = 0; i < count; i++)
            r2[i] = pow(inner + (outer - inner) * bmc_rng_uniform(rng), 2);
        ASSERT_OK(bmc_potential_evaluate(original, count, r2, exact, &error));
        example->formula.evaluations = 0;
        ASSERT_OK(bmc_potential_evaluate(table, count, r2, found, &error));
        handed_on += example->formula.evaluations;
        for (int i = 0; i < count; i++)
            if (found[i] != exact[i] &&
                !(fabs(found[i] - exact[i]) / fmax(1, fabs(exact[i])) <= tolerance))
                ck_abort_msg("%.17g and not %.17g at r = %.17g", found[i], exact[i], sqrt(r2[i]));
    }
    bmc_rng_destroy(rng);
    return (double)handed_on / (double)done;
}

START_TEST(the_table_meets_its_tolerance_and_does_the_work)
{
    struct example *example = &examples[_i];
    ASSERT_OK(tabulate(example));
    const double cutoff = bmc_potential_cutoff(original);
    const double outer = example->max_radius > 0 ? fmin(example->max_radius, cutoff) : cutoff;
    const double inner = example->min_radius > 0 ? example->min_radius : outer / 64;
    ck_assert(bmc_potential_cutoff(table) == cutoff);
    ck_assert_double_lt(compare(example, inner, outer), 0.003);
    ck_assert_double_eq(compare(example, 0, inner), 1);
    compare(example, 0, 2 * outer);
    compare(example, inner, 2 * inner);
    ck_assert(action_at(table, 0) == action_at(original, 0));
}
END_TEST

START_TEST(steps_stay_where_they_are)
{
    ASSERT_OK(tabulate(&examples[6]));
    const double step = (double[]){0.83, 1.1, 1.7, 2.1}[_i];
    compare(&examples[6], step * (1 - 1e-15), step * (1 + 1e-15));
    compare(&examples[6], step * (1 - 1e-3), step * (1 + 1e-3));
}
END_TEST

START_TEST(the_tail_is_kept_and_the_original_may_go)
{
    bmc_potential *whole = NULL, *cut = NULL;
    bmc_potential_create_lennard_jones(1, 1, &whole, &error);
    bmc_potential_create_cut(whole, 3, BMC_CUT_TAIL, &cut, &error);
    ASSERT_OK(bmc_potential_create_tabulated(cut, 0, 0, 0, &table, &error));
    bmc_potential_destroy(whole);
    bmc_potential_destroy(cut);
    ck_assert_double_eq_tol(bmc_potential_tail(table, 3),
                            16 * M_PI * (pow(3, -9) / 9 - pow(3, -3) / 3), 1e-8);
    ck_assert_double_eq_tol(action_at(table, 0.01) / lennard_jones_formula(0.01), 1, 1e-13);
}
END_TEST

START_TEST(the_original_fails_only_where_it_is_asked)
{
    struct example example = {{.action = undefined_inside, .cutoff = 2}, 0, 0, 0};
    ASSERT_FAILS(tabulate(&example), BMC_ERROR_CALLBACK, "formula");
    example.min_radius = 0.5;
    ASSERT_OK(tabulate(&example));
    double action;
    ASSERT_FAILS(bmc_potential_evaluate(table, 1, (double[]){0.2}, &action, &error),
                 BMC_ERROR_CALLBACK, "formula");
}
END_TEST

static bmc_status try_noisy(double cutoff, double min_radius, double max_radius, double tolerance)
{
    static struct example example;
    example =
        (struct example){{.action = noisy, .cutoff = cutoff}, min_radius, max_radius, tolerance};
    return tabulate(&example);
}

START_TEST(bad_input_is_refused)
{
    ASSERT_FAILS(try_noisy(3, 0, 0, 1e-11), BMC_ERROR_LIMIT, "tolerance of 1e-11");
    ASSERT_FAILS(try_noisy(0, 0, 0, 0), BMC_ERROR_ARGUMENT, "no cutoff");
    ASSERT_FAILS(try_noisy(0, 0, INFINITY, 0), BMC_ERROR_ARGUMENT, "not inf");
    ASSERT_FAILS(try_noisy(3, 0, -1, 0), BMC_ERROR_ARGUMENT, "not -1");
    ASSERT_FAILS(try_noisy(3, 4, 5, 0), BMC_ERROR_ARGUMENT, "not 4");
    ASSERT_FAILS(try_noisy(3, 1e-9, 0, 0), BMC_ERROR_ARGUMENT, "not 1e-09");
    ASSERT_FAILS(try_noisy(3, NAN, 0, 0), BMC_ERROR_ARGUMENT, "nan");
    ASSERT_FAILS(try_noisy(3, 0, 0, 1e-14), BMC_ERROR_ARGUMENT, "not 1e-14");
    ASSERT_FAILS(try_noisy(3, 0, 0, 0.5), BMC_ERROR_ARGUMENT, "not 0.5");
    ASSERT_FAILS(bmc_potential_create_tabulated(NULL, 0, 0, 0, &table, &error), BMC_ERROR_ARGUMENT,
                 "NULL");
    ck_assert_ptr_null(table);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_checked_fixture(cases, NULL, clean_up);
    tcase_add_loop_test(cases, the_table_meets_its_tolerance_and_does_the_work, 0,
                        sizeof examples / sizeof *examples);
    tcase_add_loop_test(cases, steps_stay_where_they_are, 0, 4);
    tcase_add_test(cases, the_tail_is_kept_and_the_original_may_go);
    tcase_add_test(cases, the_original_fails_only_where_it_is_asked);
    tcase_add_test(cases, bad_input_is_refused);
}
