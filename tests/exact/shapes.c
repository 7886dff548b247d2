/* The built-in priors, the general shell and a tabulated potential inside a running chain. */
#include "support/fixture.h"
#include "support/formula.h"

static double sum_of_sizes(void *data, const bmc_view *view)
{
    (void)data;
    const bmc_store *store = bmc_view_store(view);
    double sum = 0;
    for (int64_t i = 0; i < bmc_store_count(store, BMC_ALL); i++)
        sum += bmc_store_particle(store, BMC_ALL, i)->attributes[0];
    return sum;
}

/* The mean of size^`n`, for a density that goes as size^-2 from 0.4 to 1.2. */
static double size_moment(int n)
{
    return (n == 1 ? log(3) : (pow(1.2, n - 1) - pow(0.4, n - 1)) / (n - 1)) / (1 / 0.4 - 1 / 1.2);
}

START_TEST(an_ideal_gas_stays_ideal_with_sizes_and_a_short_axis)
{
    const double volume = 5 * 5 * 5 * 0.4, activity = 0.08, n = 2 * activity * volume;
    bmc_store *store = make_box(4, (double[]){5, 5, 5, 0.4}, 2, activity);
    bmc_prior *size = NULL, *orientation = NULL;
    bmc_region *region = NULL;
    bmc_prior_create_size(0.4, 1.2, -2, &size, &error);
    bmc_prior_create_quaternion(&orientation, &error);
    bmc_store_add_attribute(store, "rho", size, NULL, &error);
    bmc_store_add_attribute(store, "colour", orientation, NULL, &error);
    const bmc_shell_options options = {sizeof options, 0.5, 2, 8, BMC_SCALE_ARITHMETIC, 0, 1.2};
    ASSERT_OK(bmc_region_create_general_shell(store, &options, &region, &error));
    bmc_prior_destroy(size);
    bmc_prior_destroy(orientation);

    fixture f = make_fixture(store);
    add_bonds(&f, 0, 1, region);
    add_paper_moves(&f, 0.15);
    ASSERT_OK(bmc_registry_add_perturbation(f.registry, 1, BMC_ALL, 0.5, NULL, &error));
    create_sampler(&f, FREEZE_ALL, 10);
    const int32_t sizes = add_observable(&f, "sizes", sum_of_sizes, NULL);
    simulate(f.sampler, 6e6);

    const double mean_cube = (size_moment(3) + 3 * size_moment(2) * size_moment(1)) / 4;
    const double shell = 0.4 * (ball_volume(3, 2) - ball_volume(3, 0.5)) * mean_cube;
    ASSERT_ESTIMATE(estimate_of(f.sampler, BMC_OBSERVABLE_N), n, 0, 0.025);
    ASSERT_ESTIMATE(estimate_of(f.sampler, sizes), n * size_moment(1), 0, 0.02);
    ASSERT_ESTIMATE(estimate_of(f.sampler, BMC_OBSERVABLE_PAIRS),
                    activity * activity * volume * shell, 0, 0.01);
    destroy_fixture(&f);
}
END_TEST

/* Insertions probe the core, below the table, as well. */
START_TEST(a_tabulated_fluid_has_the_action_of_the_original)
{
    formula slow = {.action = lennard_jones_formula};
    bmc_potential *whole = create_formula(&slow), *cut = NULL, *table = NULL;
    bmc_potential_create_cut(whole, 3, BMC_CUT_TAIL, &cut, &error);
    ASSERT_OK(bmc_potential_create_tabulated(cut, 0.9, 0, 1e-10, &table, &error));
    bmc_potential_destroy(whole);
    bmc_potential_destroy(cut);

    fixture f = make_fixture(make_cube(3, 6.5, 1, 0.2));
    add_potential(&f, 0, 0, table);
    add_plain_exchanges(&f, 1);
    ASSERT_OK(bmc_registry_add_shift(f.registry, 1, 0, 0.2, NULL, &error));
    create_sampler(&f, FREEZE_ALL, 1);
    simulate(f.sampler, 1e5);
    const double running = value_of(f.sampler, BMC_OBSERVABLE_ACTION);

    bmc_action *exact = NULL;
    bmc_potential *built_in = make_lennard_jones(1, 3, BMC_CUT_TAIL);
    bmc_action_create(f.store, &exact, &error);
    ASSERT_OK(bmc_action_add_potential(exact, 0, 0, built_in, &error));
    ck_assert_double_lt(running, -500);
    ck_assert_double_eq_tol(running, sum_of(exact).total, 1e-6);
    bmc_potential_destroy(built_in);
    bmc_action_destroy(exact);
    destroy_fixture(&f);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, an_ideal_gas_stays_ideal_with_sizes_and_a_short_axis);
    tcase_add_test(cases, a_tabulated_fluid_has_the_action_of_the_original);
}
