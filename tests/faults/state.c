/* Faults of growth and of the running action that other Monte Carlo codes have shipped. */
#include "support/snapshot.h"

/* In a small box the particles crowd, and in a large one they stay apart. */
START_TEST(growth_through_many_doublings_and_back)
{
    const double side = _i ? 1e4 : 25, most = _i ? 20000 : 3000;
    bmc_store *store = make_cube(2, side, 2, 1e30);
    add_uniform_attribute(store, "u");
    fixture f = make_fixture(store);
    add_potential(&f, BMC_ALL, BMC_ALL, make_well(0, 1.5, 0.01));
    add_bonds(&f, 0, 0, make_shell(2, 0, 0.5));
    add_bonds(&f, 0, 1, make_shell(2, 0, 1));
    bmc_registry_add_pair_exchange(f.registry, 1, f.bonds, 0.5, NULL, &error);
    bmc_registry_add_ub(f.registry, 0.2, 0, f.bonds, NULL, &error);
    create_sampler(&f, 0, 0);
    while (bmc_store_count(store, BMC_ALL) < most) {
        ASSERT_OK(bmc_sampler_run(f.sampler, 10 + bmc_store_count(store, BMC_ALL), &error));
        ASSERT_OK(bmc_sampler_verify(f.sampler, &error));
    }
    bmc_store_set_activity(store, 0, 1e-90, &error);
    ASSERT_OK(bmc_sampler_run(f.sampler, 5 * bmc_store_count(store, BMC_ALL), &error));
    EXPECT(bmc_store_count(store, BMC_ALL) == 0 && pairs_of(f.bonds) == 0);
    EXPECT_NEAR(value_of(f.sampler, BMC_OBSERVABLE_ACTION), 0, 1e-9);
    destroy_fixture(&f);
}
END_TEST

/* At r = 1e-3 the action is 4e36, and at 0 it is infinite. */
START_TEST(an_overlapping_start_does_not_ruin_the_running_action)
{
    const double distances[] = {1e-3, 0.1, 0};
    fixture f = make_fixture(make_cube(3, 6, 1, 1));
    add_potential(&f, 0, 0, make_lennard_jones(1, 3, BMC_CUT_TAIL));
    ASSERT_OK(bmc_registry_add_shift(f.registry, 1, 0, 0.3, NULL, &error));
    create_sampler(&f, FREEZE_ALL, 0);
    scatter(f.store, f.rng, 0, 30);
    put(f.store, 0, 1, 1);
    put(f.store, 0, 1 + distances[_i % 3], 1);
    const bool in_production = _i >= 3;
    ASSERT_OK((in_production ? bmc_sampler_run : bmc_sampler_warm_up)(f.sampler, 10000, &error));
    const double fresh = sum_of(f.action).total;
    EXPECT(fresh < 0);
    EXPECT_NEAR(value_of(f.sampler, BMC_OBSERVABLE_ACTION), fresh, 1e-9);
    destroy_fixture(&f);
}
END_TEST

START_TEST(hard_overlaps_are_relaxed_by_warm_up_and_refused_by_production)
{
    fixture f = make_fixture(make_cube(2, 10, 1, 0.3));
    add_potential(&f, 0, 0, make_well(1, 1.5, 1));
    ASSERT_OK(_i ? bmc_registry_add_exchange(f.registry, 1, 0, NULL, 0, NULL, &error)
                 : bmc_registry_add_shift(f.registry, 1, 0, 0.5, NULL, &error));
    create_sampler(&f, 0, 0);
    scatter(f.store, f.rng, 0, 30);
    for (int i = 0; i < 4; i++)
        put(f.store, 0, 1, 1 + 0.01 * i);
    EXPECT_EQUAL(value_of(f.sampler, BMC_OBSERVABLE_ACTION), INFINITY);
    ASSERT_FAILS(bmc_sampler_run(f.sampler, 1, &error), BMC_ERROR_STATE, "infinite");
    simulate(f.sampler, 2e5);
    EXPECT_NEAR(value_of(f.sampler, BMC_OBSERVABLE_ACTION), sum_of(f.action).total, 1e-9);
    destroy_fixture(&f);
}
END_TEST

static bmc_status bad_when_close(void *data, int64_t count, const double *r2, double *actions,
                                 bmc_error *unused)
{
    (void)unused;
    for (int64_t i = 0; i < count; i++)
        actions[i] = r2[i] < 0.01 ? *(double *)data : 0.01;
    return BMC_OK;
}

/* With or without a cutoff, with few neighbours or many, and alone or within a sum. */
START_TEST(nan_or_minus_infinity_stops_the_run_and_is_never_accepted)
{
    static snapshot before;
    double bad = _i & 1 ? NAN : -INFINITY;
    const bmc_potential_vtable vtable = {.size = sizeof vtable,
                                         .name = "singular",
                                         .cutoff = _i & 2 ? 2 : 0,
                                         .radial = bad_when_close,
                                         .truncated = 1};
    bmc_potential *potential;
    ASSERT_OK(bmc_potential_create(&vtable, &bad, &potential, &error));
    fixture f = make_fixture(make_cube(2, 10, 1, _i & 4 ? 3 : 0.1));
    add_potential(&f, 0, 0, potential);
    if (_i & 8)
        add_potential(&f, 0, 0, make_well(0, 1, 0.01));
    add_plain_exchanges(&f, 1);
    create_sampler(&f, 0, 0);
    for (int failures = 0; failures < 20;) {
        take_snapshot(f.store, &before);
        if (bmc_sampler_run(f.sampler, 1, &error) == BMC_OK)
            continue;
        ASSERT_FAILS(error.status, BMC_ERROR_CALLBACK, "singular");
        expect_store_holds(f.store, &before);
        failures++;
    }
    ASSERT_OK(bmc_sampler_verify(f.sampler, &error));
    destroy_fixture(&f);
}
END_TEST

START_TEST(a_collapse_ends_at_a_cap)
{
    fixture f = make_fixture(make_cube(2, 10, 1, 1));
    add_potential(&f, 0, 0, make_well(0, 2, 1));
    add_plain_exchanges(&f, 1);
    create_sampler(&f, 0, 0);
    ASSERT_OK(_i ? bmc_action_set_max_neighbours(f.action, 123, &error)
                 : bmc_store_set_max_particles(f.store, 123, &error));
    ASSERT_FAILS(bmc_sampler_run(f.sampler, 100000, &error), BMC_ERROR_LIMIT, "123");
    const int64_t n = bmc_store_count(f.store, 0);
    EXPECT(_i ? n < 2000 : n == 123);
    bmc_action_set_max_neighbours(f.action, 10000, &error);
    bmc_store_set_max_particles(f.store, 10000, &error);
    ASSERT_OK(bmc_sampler_run(f.sampler, 100, &error));
    ASSERT_OK(bmc_sampler_verify(f.sampler, &error));
    EXPECT(bmc_store_count(f.store, 0) > n);
    destroy_fixture(&f);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, growth_through_many_doublings_and_back, 0, 2);
    tcase_add_loop_test(cases, an_overlapping_start_does_not_ruin_the_running_action, 0, 5);
    tcase_add_loop_test(cases, hard_overlaps_are_relaxed_by_warm_up_and_refused_by_production, 0,
                        2);
    tcase_add_loop_test(cases, nan_or_minus_infinity_stops_the_run_and_is_never_accepted, 0, 16);
    tcase_add_loop_test(cases, a_collapse_ends_at_a_cap, 0, 2);
}
