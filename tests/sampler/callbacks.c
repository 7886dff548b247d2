/* The life of a caller's data, and callbacks that fail or stop. */
#include "support/rig.h"

static void expect_destroyed(int times)
{
    for (int i = 0; i < OWNERS; i++)
        if (rig.destroyed[i] != times)
            ck_abort_msg("the data of owner %d was destroyed %d times", i, rig.destroyed[i]);
}

START_TEST(handles_can_be_destroyed_in_any_order)
{
    bmc_rng *shuffle = make_rng(0);
    int order[RIG_HANDLES] = {0};
    for (int round = 0; round < 100; round++) {
        for (int i = 0; i < RIG_HANDLES; i++) {
            const int64_t j = bmc_rng_index(shuffle, i + 1);
            order[i] = order[j];
            order[j] = i;
        }
        build_rig(-1);
        bool has_sampler = true, has_action = true, has_bonds = true;
        for (int i = 0; i < RIG_HANDLES; i++) {
            if (has_sampler) {
                ASSERT_OK(bmc_sampler_run(rig.f.sampler, 20, &error));
                expect_destroyed(0);
            }
            EXPECT(!has_action || isfinite(sum_of(rig.f.action).total));
            EXPECT(!has_bonds || pairs_of(rig.f.bonds) >= 0);
            destroy_rig_handle(order[i]);
            has_sampler &= order[i] != 0;
            has_bonds &= order[i] != 2;
            has_action &= order[i] != 3;
        }
        expect_destroyed(1);
    }
    bmc_rng_destroy(shuffle);
}
END_TEST

START_TEST(a_run_of_calls_needs_one_check_and_leaks_nothing)
{
    const int calls = build_rig(-1);
    destroy_rig();
    for (int spoiled = 0; spoiled < calls; spoiled++) {
        build_rig(spoiled);
        EXPECT(!rig.f.store || bmc_store_count(rig.f.store, BMC_ALL) == 0);
        ASSERT_FAILS(bmc_sampler_run(rig.f.sampler, 1, &error), BMC_ERROR_IO, "an earlier failure");
        destroy_rig();
        expect_destroyed(1);
    }
}
END_TEST

/* Runs with a host's edit now and then, which brings in the callbacks of a rebuild. */
static bmc_status run_until_it_strikes(void)
{
    bmc_status status = BMC_OK;
    for (int round = 0; round < 1000 && status == BMC_OK && rig.countdown > 0; round++) {
        put(rig.f.store, round % 2, 1, 0.37 * round);
        status = bmc_sampler_run(rig.f.sampler, 50, &error);
    }
    EXPECT_EQUAL(rig.countdown, 0);
    return status;
}

static void expect_whole(void)
{
    ASSERT_OK(bmc_sampler_verify(rig.f.sampler, &error));
    ASSERT_OK(bmc_sampler_run(rig.f.sampler, 50, &error));
    EXPECT_NEAR(value_of(rig.f.sampler, BMC_OBSERVABLE_ACTION), sum_of(rig.f.action).total, 1e-9);
    EXPECT_EQUAL(counts_of(rig.f.sampler, BMC_ALL, BMC_ALL).trials,
                 bmc_sampler_trials(rig.f.sampler));
}

START_TEST(a_failure_is_reported_by_name_and_leaves_the_state_whole)
{
    build_rig(-1);
    rig.victim = _i;
    rig.status = BMC_ERROR_IO;
    for (int delay = 1; delay < 200; delay += 1 + delay / 3) {
        rig.countdown = delay;
        rig.value = delay % 2 || _i == OBSERVABLE_VALUE || _i == REGION_DENSITY ? NAN : -INFINITY;
        ASSERT_FAILS(run_until_it_strikes(), BMC_ERROR_CALLBACK, callback_owners[_i]);
        expect_whole();
    }
    destroy_rig();
}
END_TEST

START_TEST(a_callbacks_own_error_is_passed_up)
{
    build_rig(-1);
    rig.victim = _i;
    rig.status = BMC_ERROR_IO;
    rig.message = "the disk is full";
    rig.countdown = 30;
    ASSERT_FAILS(run_until_it_strikes(), BMC_ERROR_IO, "the disk is full");
    expect_whole();
    destroy_rig();
}
END_TEST

START_TEST(a_callback_can_stop_the_run)
{
    build_rig(-1);
    rig.victim = _i;
    rig.status = BMC_STOP;
    for (int delay = 1; delay < 200; delay *= 3) {
        rig.countdown = delay;
        EXPECT_EQUAL(run_until_it_strikes(), BMC_STOP);
        EXPECT_EQUAL(error.status, BMC_OK);
        expect_whole();
    }
    destroy_rig();
}
END_TEST

START_TEST(a_failure_during_a_start_puts_the_old_particles_back)
{
    const callback victims[] = {PRIOR_SAMPLE, POTENTIAL_RADIAL, REGION_SAMPLE, FIELD_VALUE,
                                GENERATOR_VALUE};
    build_rig(-1);
    const double action = sum_of(rig.f.action).total;
    rig.victim = victims[_i];
    rig.status = BMC_ERROR_IO;
    rig.value = NAN;
    rig.countdown = 10;
    ASSERT_FAILS(bmc_sampler_start_cold(rig.f.sampler, rig.f.bonds, 30, &error), BMC_ERROR_CALLBACK,
                 callback_owners[rig.victim]);
    EXPECT_NEAR(sum_of(rig.f.action).total, action, 1e-12);
    expect_whole();
    destroy_rig();
}
END_TEST

START_TEST(the_paranoid_switch_finds_a_wrong_change)
{
    build_rig(-1);
    const bmc_sampler_options options = {.size = sizeof options, .verify_every = 10};
    fixture *f = &rig.f;
    bmc_sampler_destroy(f->sampler);
    ASSERT_OK(bmc_sampler_create(f->action, f->registry, f->rng, &options, &f->sampler, &error));
    ASSERT_OK(bmc_sampler_warm_up(f->sampler, 500, &error));
    rig.victim = _i % 2 ? TERM_CHANGE_VALUE : RADIAL_VALUE;
    rig.value = -50;
    bmc_status status = BMC_OK;
    for (int round = 0; round < 100 && status == BMC_OK; round++) {
        rig.countdown = 1;
        status = (_i < 2 ? bmc_sampler_run : bmc_sampler_warm_up)(f->sampler, 10, &error);
    }
    ASSERT_FAILS(status, BMC_ERROR_CHECK, _i % 2 ? "my term" : "action");
    destroy_rig();
}
END_TEST

START_TEST(verifying_finds_a_bond_that_should_not_be)
{
    build_rig(-1);
    ASSERT_OK(bmc_store_set_particles(rig.f.store, 2, (int32_t[]){0, 1}, (double[]){1, 1, 1.2, 1},
                                      (double[]){0, 0}, &error));
    ASSERT_OK(bmc_sampler_verify(rig.f.sampler, &error));
    rig.region_is_empty = true;
    ASSERT_FAILS(bmc_sampler_verify(rig.f.sampler, &error), BMC_ERROR_CHECK, "bond");
    destroy_rig();
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, handles_can_be_destroyed_in_any_order);
    tcase_add_test(cases, a_run_of_calls_needs_one_check_and_leaks_nothing);
    tcase_add_loop_test(cases, a_failure_is_reported_by_name_and_leaves_the_state_whole, 0,
                        CALLBACKS);
    tcase_add_loop_test(cases, a_callbacks_own_error_is_passed_up, 0, STATUS_CALLBACKS);
    tcase_add_loop_test(cases, a_callback_can_stop_the_run, 0, STATUS_CALLBACKS);
    tcase_add_loop_test(cases, a_failure_during_a_start_puts_the_old_particles_back, 0, 5);
    tcase_add_loop_test(cases, the_paranoid_switch_finds_a_wrong_change, 0, 4);
    tcase_add_test(cases, verifying_finds_a_bond_that_should_not_be);
}
