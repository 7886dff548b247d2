/* Guards against the mistakes of a first program. */
#include "support/fixture.h"

START_TEST(queries_may_follow_a_failed_call)
{
    bmc_sampler *none = NULL;
    const bmc_store *store = bmc_sampler_store(none);
    EXPECT(!store && !bmc_sampler_action(none) && !bmc_sampler_series(none) &&
           !bmc_sampler_trial(none));
    EXPECT(!bmc_sampler_trials(none) && !bmc_sampler_observable_name(none, 0));
    EXPECT(!bmc_store_count(store, 0) && !bmc_store_particle(store, 0, 0) &&
           !bmc_store_find(store, 1));
    EXPECT(isnan(bmc_store_volume(store)) && isnan(bmc_store_side(store, 0)));
    EXPECT(!bmc_bonds_region(bmc_store_graph(store, 0)) && isnan(bmc_potential_cutoff(NULL)));
    EXPECT(!bmc_registry_move_count(bmc_sampler_registry(none)));
}
END_TEST

static bmc_sampler *make_toy(void)
{
    bmc_sampler *sampler;
    ASSERT_OK(bmc_toy_create(NULL, &sampler, &error));
    return sampler;
}

START_TEST(mistakes_that_would_bias_a_run_are_refused)
{
    bmc_sampler *sampler = make_toy(), *second;
    bmc_action *action = bmc_sampler_action(sampler);
    bmc_potential *well;
    ASSERT_OK(bmc_potential_create_square_well(0, 1, 1, &well, &error));
    ASSERT_OK(bmc_action_add_potential(action, 0, 1, well, &error));
    ASSERT_FAILS(bmc_action_add_potential(action, 1, 0, well, &error), BMC_ERROR_ARGUMENT,
                 "both ways");
    ASSERT_FAILS(bmc_sampler_create(action, bmc_sampler_registry(sampler), bmc_sampler_rng(sampler),
                                    NULL, &second, &error),
                 BMC_ERROR_STATE, "has a sampler already");
    const bmc_toy_options no_flavours = {
        .size = sizeof no_flavours, .t = 500, .d = 1e-7, .volume = 1e8};
    ASSERT_FAILS(bmc_toy_create(&no_flavours, &second, &error), BMC_ERROR_ARGUMENT,
                 "bmc_toy_defaults");
    bmc_potential_destroy(well);
    bmc_sampler_destroy(sampler);
}
END_TEST

typedef struct {
    double value;
    int totals;
} constant;

static bmc_status constant_total(void *data, const bmc_store *store, double *total,
                                 bmc_error *failure)
{
    (void)store, (void)failure;
    ((constant *)data)->totals++;
    *total = ((constant *)data)->value;
    return BMC_OK;
}

static bmc_status no_change(void *data, const bmc_trial *trial, double *change, bmc_error *failure)
{
    (void)data, (void)trial, (void)failure;
    *change = 0;
    return BMC_OK;
}

START_TEST(one_term_is_refreshed_and_a_forgotten_refresh_is_found)
{
    bmc_sampler *sampler = make_toy();
    bmc_action *action = bmc_sampler_action(sampler);
    const bmc_term_vtable vtable = {sizeof vtable, "constant", constant_total, no_change,
                                    .reset = NULL};
    constant terms[2] = {{1, 0}, {2, 0}};
    int32_t index = 0;
    for (int i = 0; i < 2; i++)
        ASSERT_OK(bmc_action_add_term(action, &vtable, &terms[i], &index, &error));
    ASSERT_OK(bmc_sampler_run(sampler, 10, &error));
    terms[1].value = 3;
    ASSERT_OK(bmc_action_refresh(action, index, &error));
    ASSERT_OK(bmc_sampler_run(sampler, 10, &error));
    EXPECT(index == 1 && terms[0].totals == 1 && terms[1].totals == 2);
    ASSERT_OK(bmc_sampler_run(sampler, 3000, &error));
    terms[0].value = 5;
    ASSERT_FAILS(bmc_sampler_run(sampler, 3000, &error), BMC_ERROR_CHECK, "bmc_action_refresh");
    ASSERT_FAILS(bmc_action_refresh(action, 2, &error), BMC_ERROR_ARGUMENT, "no term 2");
    bmc_sampler_destroy(sampler);
}
END_TEST

START_TEST(a_stores_view_follows_a_hosts_edit)
{
    bmc_sampler *sampler = make_toy();
    bmc_store *store = bmc_sampler_store(sampler);
    const bmc_view *view;
    ASSERT_OK(bmc_store_set_particles(store, 2, (int32_t[]){0, 1}, (double[]){5, 5, 5.5, 5}, NULL,
                                      &error));
    ASSERT_OK(bmc_store_view(store, &view, &error));
    EXPECT(bmc_view_partner(view, bmc_store_graph(store, 0), bmc_store_particle(store, 0, 0), 0) ==
           bmc_store_particle(store, 1, 0));
    bmc_sampler_destroy(sampler);
}
END_TEST

START_TEST(a_range_that_positions_cannot_resolve_is_refused)
{
    fixture f = make_fixture(make_box(2, (double[]){10, 1e15}, 1, 1e-16));
    bmc_potential *well = make_well(1, 1.1, 30);
    bmc_region *shell = make_shell(2, 1, 1.1);
    ASSERT_REFUSED(bmc_action_add_potential(f.action, 0, 0, well, &error), "1e+15");
    ASSERT_REFUSED(bmc_bonds_create(f.store, 0, 0, shell, &f.bonds, &error), "too coarse");
    bmc_potential_destroy(well);
    bmc_region_destroy(shell);
    destroy_fixture(&f);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, a_range_that_positions_cannot_resolve_is_refused);
    tcase_add_test(cases, queries_may_follow_a_failed_call);
    tcase_add_test(cases, mistakes_that_would_bias_a_run_are_refused);
    tcase_add_test(cases, one_term_is_refreshed_and_a_forgotten_refresh_is_found);
    tcase_add_test(cases, a_stores_view_follows_a_hosts_edit);
}
