/* Faults of balance, and of the empty box, that other Monte Carlo codes have shipped. */
#include "support/catalogue.h"
#include "support/regions.h"

static double has_n(void *data, const bmc_view *view)
{
    return bmc_view_count(view, BMC_ALL) == *(int *)data;
}

/* Most insertions fail. Drawing them again would favour large N. */
START_TEST(hard_rods_give_the_exact_distribution_of_n)
{
    const double length = 5.5, activity = 2;
    int counts[] = {0, 1, 2, 3, 4};
    const char *const names[] = {"0", "1", "2", "3", "4"};
    fixture f = make_fixture(make_cube(1, length, 1, activity));
    add_potential(&f, 0, 0, make_well(1, 1, 0));
    add_bonds(&f, 0, 0, make_shell(1, 0.5, 1.5));
    ASSERT_OK(bmc_registry_add_exchange(f.registry, 1, 0, f.bonds, _i ? 0.7 : 0, NULL, &error));
    if (_i == 2)
        ASSERT_OK(bmc_registry_lift(f.registry, 0, &error));
    create_sampler(&f, FREEZE_ALL, 4);
    double weights[6], total = 0;
    for (int n = 0; n < 6; n++) {
        weights[n] = pow(activity, n) * length * pow(length - n, n - 1) / tgamma(n + 1);
        total += weights[n];
        if (n < 5)
            add_observable(&f, names[n], has_n, &counts[n]);
    }
    simulate(f.sampler, 3e5);
    for (int n = 0; n < 5; n++)
        ASSERT_ESTIMATE(estimate_of(f.sampler, 4 + n), weights[n] / total, 0, 0.004);
    destroy_fixture(&f);
}
END_TEST

static void add_route(fixture *f, double weight, const bmc_pick_vtable *pick,
                      const bmc_place_vtable *place)
{
    const bmc_parts parts = {.size = sizeof parts, .pick = pick, .place = place, .bonds = f->bonds};
    ASSERT_OK(bmc_registry_add_parts(f->registry, 0, weight, &parts, &error));
}

/* The regions are as large as the box allows, so they overlap heavily. */
START_TEST(an_ideal_gas_stays_poisson_for_any_region_and_weights)
{
    const int32_t dimension = 1 + _i % 4;
    const double mean = 6, volume = pow(2, dimension);
    fixture f = make_fixture(make_cube(dimension, 2, 1, mean / volume));
    add_bonds(&f, 0, 0,
              _i < 4 ? make_shell(dimension, 0.4, 1) : make_test_region(TILTED, dimension, 0.4, 1));
    add_move(&f, "exchange", 1);
    add_route(&f, 1, bmc_pick_new(), bmc_place_anywhere());
    add_route(&f, 5, bmc_pick_new(), bmc_place_in_region());
    add_route(&f, 2, bmc_pick_any(), bmc_place_nowhere());
    add_route(&f, 1, bmc_pick_bonded(), bmc_place_nowhere());
    create_sampler(&f, FREEZE_ALL, 0);
    simulate(f.sampler, 1.5e5);
    const double filling = (ball_volume(dimension, 1) - ball_volume(dimension, 0.4)) / volume;
    ASSERT_ESTIMATE(estimate_of(f.sampler, BMC_OBSERVABLE_Q2), mean + mean * mean, 0, 1);
    ASSERT_ESTIMATE(estimate_of(f.sampler, BMC_OBSERVABLE_N), mean, 0, 0.08);
    ASSERT_ESTIMATE(estimate_of(f.sampler, BMC_OBSERVABLE_PAIRS), mean * mean * filling / 2, 0,
                    0.35);
    destroy_fixture(&f);
}
END_TEST

/* One particle with `_i` partners that ignore each other, in a well wider than the region. So the
 * action matters also while nothing is bonded. */
START_TEST(the_boltzmann_factor_counts_with_no_bonds)
{
    const double depth = 2, volume = 36, region = M_PI * 0.25, well = M_PI * 2.25;
    fixture f = make_fixture(make_cube(2, 6, 2, 1));
    add_potential(&f, 0, 1, make_well(0, 1.5, depth));
    add_bonds(&f, 0, 1, make_shell(2, 0, 0.5));
    bmc_registry_add_ub(f.registry, 1, 0, f.bonds, NULL, &error);
    bmc_registry_add_ub(f.registry, 1, 1, f.bonds, NULL, &error);
    bmc_registry_add_avb(f.registry, 1, 1, f.bonds, NULL, &error);
    create_sampler(&f, FREEZE_ALL, 0);
    ASSERT_OK(bmc_sampler_start_hot(f.sampler, (int64_t[]){1, _i}, &error));
    simulate(f.sampler, 2e5);
    const double density = _i * exp(depth) / (volume + well * (exp(depth) - 1));
    ASSERT_ESTIMATE(estimate_of(f.sampler, BMC_OBSERVABLE_PAIRS), density * region, 0, 0.004);
    ASSERT_ESTIMATE(estimate_of(f.sampler, BMC_OBSERVABLE_ACTION), -depth * density * well, 0,
                    0.04);
    destroy_fixture(&f);
}
END_TEST

START_TEST(each_change_of_action_is_the_difference_of_two_full_sums)
{
    fixture f = make_fixture(make_cube(3, 5, 2, 0.05));
    add_potential(&f, BMC_ALL, BMC_ALL, make_lennard_jones(0.5, 2, BMC_CUT_TAIL));
    add_potential(&f, 0, 1, make_lennard_jones(0.2, 2.5, BMC_CUT_TAIL));
    add_bonds(&f, 0, 1, make_shell(3, 0.9, 1.5));
    add_paper_moves(&f, 0.3);
    ASSERT_OK(bmc_registry_add_swap(f.registry, 1, 0, 1, NULL, &error));
    create_sampler(&f, 0, 0);
    double before = 0;
    for (int trial = 0; trial < 5000; trial++) {
        bmc_step step = {.size = sizeof step};
        ASSERT_OK(bmc_sampler_step(f.sampler, &step, &error));
        const double after = sum_of(f.action).total;
        EXPECT_NEAR(after - before, step.accepted ? step.action_change : 0, 1e-10);
        before = after;
    }
    EXPECT(counts_of(f.sampler, BMC_ALL, BMC_ALL).accepted > 500 && sum_of(f.action).tail < 0);
    destroy_fixture(&f);
}
END_TEST

START_TEST(a_gas_of_mean_one_half_is_often_empty)
{
    int none = 0;
    fixture f = make_fixture(make_cube(2, 2, 2, 0.25 / 4));
    add_bonds(&f, 0, 1, make_shell(2, 0, 1));
    add_paper_moves(&f, 0.5);
    create_sampler(&f, _i ? 0 : FREEZE_ALL, 0);
    const int32_t empty = add_observable(&f, "empty", has_n, &none);
    simulate(f.sampler, 6e5);
    ASSERT_ESTIMATE(estimate_of(f.sampler, empty), exp(-0.5), 0, 0.008);
    destroy_fixture(&f);
}
END_TEST

static void try_every_route(fixture *f, int first, int second, double spacing)
{
    for (int32_t move = 0; move < bmc_registry_move_count(f->registry); move++)
        for (int32_t route = 0; route < move_info_of(f->registry, move).route_count; route++) {
            ASSERT_OK(bmc_store_set_particles(f->store, 0, NULL, NULL, NULL, &error));
            for (int i = 0; i < first + second; i++)
                put(f->store, i >= first, i * spacing, 0);
            const bmc_step step = propose(f->sampler, move, route);
            EXPECT(step.edits > 0 ? step.forward > 0 && step.log_ratio < INFINITY
                                  : step.log_ratio == -INFINITY);
            ASSERT_OK(bmc_sampler_settle(f->sampler, 1, &error));
            ASSERT_OK(bmc_sampler_verify(f->sampler, &error));
        }
}

START_TEST(every_route_runs_with_up_to_two_particles)
{
    bmc_store *store = make_cube(2, 5, 2, 0.1);
    add_uniform_attribute(store, "u");
    fixture f = make_fixture(store);
    add_potential(&f, BMC_ALL, BMC_ALL, make_well(0, 1, 1));
    add_bonds(&f, 0, _i % 2,
              _i < 2 ? make_shell(2, 0, 1) : make_test_region(SPIN_PAIRING, 2, 0, 1));
    for (int index = 0; index < move_case_count(); index++)
        if (move_case_suits(index, f.bonds))
            add_move_case(&f, index, 0.5);
    create_sampler(&f, 0, 0);
    for (int first = 0; first <= 2; first++)
        for (int second = 0; first + second <= 2; second++) {
            try_every_route(&f, first, second, 0.5);
            try_every_route(&f, first, second, 2);
        }
    destroy_fixture(&f);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, hard_rods_give_the_exact_distribution_of_n, 0, 3);
    tcase_add_loop_test(cases, an_ideal_gas_stays_poisson_for_any_region_and_weights, 0, 8);
    tcase_add_loop_test(cases, the_boltzmann_factor_counts_with_no_bonds, 1, 3);
    tcase_add_test(cases, each_change_of_action_is_the_difference_of_two_full_sums);
    tcase_add_loop_test(cases, a_gas_of_mean_one_half_is_often_empty, 0, 2);
    tcase_add_loop_test(cases, every_route_runs_with_up_to_two_particles, 0, 4);
}
