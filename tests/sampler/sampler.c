/* Running a chain, and what it counts and measures. */
#include "support/rods.h"
#include "support/snapshot.h"

static fixture make_chain(int64_t measure_every)
{
    fixture f = make_rods(&WIDE_WELL, RODS_PLAIN, 60);
    add_paper_moves(&f, 0.5);
    ASSERT_OK(bmc_registry_lift(f.registry, 2, &error));
    create_sampler(&f, 0, measure_every);
    return f;
}

static double first_species(void *data, const bmc_view *view)
{
    if (data)
        ++*(int64_t *)data;
    return (double)bmc_view_count(view, 0);
}

START_TEST(a_sampler_lends_its_parts_and_names_its_observables)
{
    fixture f = make_chain(0);
    EXPECT(bmc_sampler_store(f.sampler) == f.store && bmc_sampler_action(f.sampler) == f.action);
    EXPECT(bmc_sampler_registry(f.sampler) == f.registry && bmc_sampler_rng(f.sampler) == f.rng);
    EXPECT_EQUAL(add_observable(&f, "own", first_species, NULL), 4);
    const char *const names[] = {"N", "Q2", "pairs", "action", "own"};
    for (int32_t i = 0; i < 5; i++)
        ck_assert_str_eq(bmc_sampler_observable_name(f.sampler, i), names[i]);
    EXPECT(bmc_sampler_observable_count(f.sampler) == 5 &&
           !bmc_sampler_observable_name(f.sampler, 5));
    EXPECT_EQUAL(bmc_series_column_count(bmc_sampler_series(f.sampler)), 5);
    add_bonds(&f, 0, 0, make_shell(1, 0, 3));
    ASSERT_OK(bmc_store_set_particles(f.store, 4, (int32_t[]){0, 1, 0, 0},
                                      (double[]){1, 2.2, 3.4, 9}, NULL, &error));
    const double values[] = {4, 4, 3, -6, 3};
    for (int32_t i = 0; i < 5; i++)
        EXPECT_EQUAL(value_of(f.sampler, i), values[i]);
    destroy_fixture(&f);
}
END_TEST

START_TEST(bad_arguments_are_refused)
{
    fixture f = make_chain(0), other = make_rods(&WIDE_WELL, RODS_PLAIN, 60);
    add_paper_moves(&other, 1);
    bmc_sampler *made;
    ASSERT_REFUSED(bmc_sampler_create(f.action, other.registry, f.rng, NULL, &made, &error),
                   "store");
    ASSERT_REFUSED(bmc_sampler_create(other.action, other.registry, NULL, NULL, &made, &error),
                   "NULL");
    const bmc_sampler_options bad[] = {{.size = sizeof *bad, .measure_every = -3},
                                       {.size = sizeof *bad, .verify_every = -3},
                                       {.size = sizeof *bad, .freeze = 64}};
    for (int i = 0; i < LENGTH(bad); i++)
        ASSERT_REFUSED(
            bmc_sampler_create(other.action, other.registry, f.rng, &bad[i], &made, &error),
            i < 2 ? "-3" : "freeze");
    double value;
    bmc_estimate estimate = {.size = sizeof estimate};
    bmc_counts counts = {.size = sizeof counts};
    bmc_step step = {.size = sizeof step};
    ASSERT_REFUSED(bmc_sampler_run(f.sampler, -5, &error), "-5");
    ASSERT_REFUSED(bmc_sampler_warm_up(f.sampler, -6, &error), "-6");
    ASSERT_REFUSED(bmc_sampler_step(f.sampler, &(bmc_step){0}, &error), "size");
    ASSERT_REFUSED(bmc_sampler_propose(f.sampler, 77, 0, &step, &error), "77");
    ASSERT_REFUSED(bmc_sampler_propose(f.sampler, 0, 9, &step, &error), "9");
    ASSERT_REFUSED(bmc_sampler_propose(f.sampler, 0, 0, &(bmc_step){0}, &error), "size");
    ASSERT_REFUSED(bmc_sampler_measure(f.sampler, 4, &value, &error), "4");
    ASSERT_REFUSED(bmc_sampler_estimate(f.sampler, -2, &estimate, &error), "-2");
    ASSERT_REFUSED(bmc_sampler_ratio(f.sampler, 0, 8, &estimate, &error), "8");
    ASSERT_REFUSED(bmc_sampler_counts(f.sampler, 66, BMC_ALL, &counts, &error), "66");
    ASSERT_REFUSED(bmc_sampler_counts(f.sampler, BMC_ALL, 0, &counts, &error), "");
    bmc_observable_vtable observable = {.size = sizeof observable, .name = "pairs"};
    ASSERT_REFUSED(bmc_sampler_add_observable(f.sampler, &observable, NULL, NULL, &error),
                   "measure");
    observable.measure = first_species;
    ASSERT_REFUSED(bmc_sampler_add_observable(f.sampler, &observable, NULL, NULL, &error), "pairs");
    const bmc_observer_vtable observer = {.size = sizeof observer};
    ASSERT_REFUSED(bmc_sampler_add_observer(f.sampler, &observer, NULL, &error), "observe");
    EXPECT(bmc_sampler_trials(f.sampler) == 0 && !bmc_sampler_trial(f.sampler));
    destroy_fixture(&f);
    destroy_fixture(&other);
}
END_TEST

START_TEST(counts_and_means_are_those_of_the_steps)
{
    const int every = _i ? 7 : 1, trials = 7000;
    fixture f = make_chain(every);
    int64_t asked = 0, accepted = 0, empty = 0, of_route = 0;
    add_observable(&f, "own", first_species, &asked);
    ASSERT_OK(bmc_sampler_warm_up(f.sampler, 500, &error));
    double sums[5] = {0};
    for (int trial = 1; trial <= trials; trial++) {
        bmc_step step = {.size = sizeof step};
        ASSERT_OK(bmc_sampler_step(f.sampler, &step, &error));
        accepted += step.accepted;
        empty += step.edits == 0 && step.move == 5;
        of_route += step.move == 2 && step.route == 1;
        for (int32_t i = 0; i < 5 && trial % every == 0; i++)
            sums[i] += i < 4 ? value_of(f.sampler, i) : bmc_store_count(f.store, 0);
    }
    const bmc_counts all = counts_of(f.sampler, BMC_ALL, BMC_ALL);
    EXPECT(all.trials == trials && all.accepted == accepted);
    EXPECT(counts_of(f.sampler, 5, BMC_ALL).empty == empty && all.empty > empty);
    EXPECT(counts_of(f.sampler, 2, 1).trials == of_route &&
           counts_of(f.sampler, 2, BMC_ALL).trials > of_route);
    EXPECT(bmc_sampler_trials(f.sampler) == trials && bmc_sampler_warm_up_trials(f.sampler) == 500);
    EXPECT(asked <= accepted + 1);
    for (int32_t i = 0; i < 5; i++) {
        const bmc_estimate estimate = estimate_of(f.sampler, i);
        EXPECT_EQUAL(estimate.count * every, trials);
        EXPECT_NEAR(estimate.mean, sums[i] * every / trials, 1e-10);
    }
    bmc_estimate ratio = {.size = sizeof ratio}, in_rows = ratio;
    bmc_sampler_ratio(f.sampler, 3, 0, &ratio, &error);
    ASSERT_OK(bmc_series_ratio(bmc_sampler_series(f.sampler), 3, 0, &in_rows, &error));
    EXPECT_NEAR(ratio.mean, sums[3] / sums[0], 1e-12);
    EXPECT_NEAR(ratio.tau, every * in_rows.tau, every / 2.0);
    destroy_fixture(&f);
}
END_TEST

START_TEST(a_trial_is_accepted_with_the_probability_that_it_reports)
{
    fixture f = make_chain(0);
    double excess = 0, variance = 0;
    for (int trial = 0; trial < 100000; trial++) {
        bmc_step step = {.size = sizeof step};
        ASSERT_OK(bmc_sampler_step(f.sampler, &step, &error));
        const double chance = fmin(1, exp(step.log_ratio));
        EXPECT(step.accepted ? chance > 0 : chance < 1);
        excess += step.accepted - chance;
        variance += chance * (1 - chance);
    }
    EXPECT(variance > 2000);
    EXPECT_NEAR(excess, 0, 4 * sqrt(variance));
    destroy_fixture(&f);
}
END_TEST

static fixture make_dense_chain(void)
{
    fixture f = make_fixture(make_cube(3, 6, 2, 0.05));
    add_potential(&f, BMC_ALL, BMC_ALL, make_lennard_jones(0.7, 2.5, BMC_CUT_TAIL));
    add_bonds(&f, 0, 1, make_shell(3, 0.9, 1.4));
    add_paper_moves(&f, 0.5);
    create_sampler(&f, 0, 3);
    return f;
}

static void look_at(fixture *f)
{
    sum_of(f->action);
    pairs_of(f->bonds);
    value_of(f->sampler, BMC_OBSERVABLE_ACTION);
    ASSERT_OK(bmc_sampler_verify(f->sampler, &error));
}

START_TEST(neither_splitting_nor_looking_disturbs_a_chain)
{
    static snapshot expected;
    fixture whole = _i ? make_dense_chain() : make_chain(0);
    fixture split = _i ? make_dense_chain() : make_chain(0);
    const int pieces = 200, trials = pieces * (pieces + 1) / 2;
    bmc_sampler_warm_up(whole.sampler, trials, &error);
    ASSERT_OK(bmc_sampler_run(whole.sampler, trials, &error));
    for (int piece = 0; piece <= pieces; piece++) {
        ASSERT_OK(bmc_sampler_warm_up(split.sampler, piece, &error));
        look_at(&split);
    }
    for (int piece = 1; piece <= pieces; piece++) {
        ASSERT_OK(bmc_sampler_run(split.sampler, piece - 1, &error));
        ASSERT_OK(bmc_sampler_step(split.sampler, &(bmc_step){.size = sizeof(bmc_step)}, &error));
        look_at(&split);
    }
    take_snapshot(whole.store, &expected);
    expect_store_holds(split.store, &expected);
    for (int32_t i = 0; i < 4; i++) {
        EXPECT_EQUAL(estimate_of(split.sampler, i).mean, estimate_of(whole.sampler, i).mean);
        EXPECT_EQUAL(estimate_of(split.sampler, i).variance,
                     estimate_of(whole.sampler, i).variance);
    }
    destroy_fixture(&whole);
    destroy_fixture(&split);
}
END_TEST

START_TEST(clearing_keeps_the_particles_and_the_tuning)
{
    static snapshot before;
    fixture f = make_chain(0);
    const bmc_observable_vtable own = {.size = sizeof own, .name = "own", .measure = first_species};
    simulate(f.sampler, 1e5);
    const double scale = route_info_of(f.registry, 0, 0).scale;
    ASSERT_FAILS(bmc_sampler_warm_up(f.sampler, 1, &error), BMC_ERROR_STATE, "");
    ASSERT_FAILS(bmc_sampler_add_observable(f.sampler, &own, NULL, NULL, &error), BMC_ERROR_STATE,
                 "");
    take_snapshot(f.store, &before);
    ASSERT_OK(bmc_sampler_clear(f.sampler, &error));
    expect_store_holds(f.store, &before);
    EXPECT(bmc_sampler_trials(f.sampler) == 0 &&
           counts_of(f.sampler, BMC_ALL, BMC_ALL).trials == 0);
    EXPECT(estimate_of(f.sampler, 0).count == 0 && !estimate_of(f.sampler, 0).reliable);
    EXPECT(scale != 1 && route_info_of(f.registry, 0, 0).scale == scale);
    bmc_sampler_add_observable(f.sampler, &own, NULL, NULL, &error);
    simulate(f.sampler, 100);
    EXPECT_EQUAL(estimate_of(f.sampler, 4).count, 100);
    destroy_fixture(&f);
}
END_TEST

START_TEST(a_waiting_trial_holds_everything_up)
{
    fixture f = make_chain(0);
    bmc_step step = {.size = sizeof step};
    ASSERT_FAILS(bmc_sampler_settle(f.sampler, 1, &error), BMC_ERROR_STATE, "");
    EXPECT_EQUAL(propose(f.sampler, 2, 0).edits, 1);
    ASSERT_FAILS(bmc_store_insert(f.store, 0, (double[]){1}, NULL, NULL, &error), BMC_ERROR_STATE,
                 "");
    ASSERT_FAILS(bmc_sampler_run(f.sampler, 1, &error), BMC_ERROR_STATE, "");
    ASSERT_FAILS(bmc_sampler_propose(f.sampler, 2, 0, &step, &error), BMC_ERROR_STATE, "");
    ASSERT_FAILS(bmc_sampler_start_hot(f.sampler, NULL, &error), BMC_ERROR_STATE, "");
    ASSERT_FAILS(bmc_action_refresh(f.action, BMC_ALL, &error), BMC_ERROR_STATE, "");
    ASSERT_OK(bmc_sampler_settle(f.sampler, 1, &error));
    EXPECT(!bmc_sampler_trial(f.sampler) && value_of(f.sampler, BMC_OBSERVABLE_N) == 1);
    EXPECT(bmc_sampler_trials(f.sampler) == 0 &&
           counts_of(f.sampler, BMC_ALL, BMC_ALL).trials == 0);
    propose(f.sampler, 2, 0);
    bmc_sampler_destroy(f.sampler);
    f.sampler = NULL;
    put(f.store, 1, 3, 0);
    destroy_fixture(&f);
}
END_TEST

static double wall(void *data, const bmc_particle *particle)
{
    (void)data;
    return particle->position[0] < 10 ? INFINITY : 0;
}

START_TEST(a_start_is_clear_of_overlaps_and_walls)
{
    static snapshot before;
    fixture f = make_chain(0), other = make_chain(0);
    const bmc_field_vtable field = {.size = sizeof field, .action = wall};
    ASSERT_OK(bmc_action_add_field(f.action, &field, NULL, NULL, &error));
    ASSERT_OK(bmc_sampler_start_hot(f.sampler, NULL, &error));
    EXPECT(bmc_store_count(f.store, 0) == 3 && bmc_store_count(f.store, 1) == 3);
    ASSERT_OK(bmc_sampler_start_hot(f.sampler, (int64_t[]){20, 5}, &error));
    EXPECT(bmc_store_count(f.store, 0) == 20 && bmc_store_count(f.store, 1) == 5);
    EXPECT(isfinite(sum_of(f.action).total));
    ASSERT_OK(bmc_sampler_start_cold(f.sampler, f.bonds, 8, &error));
    EXPECT(bmc_store_count(f.store, BMC_ALL) == 16 && pairs_of(f.bonds) >= 8);
    EXPECT_EQUAL(value_of(f.sampler, BMC_OBSERVABLE_ACTION), -3 * pairs_of(f.bonds));
    take_snapshot(f.store, &before);
    ASSERT_FAILS(bmc_sampler_start_hot(f.sampler, (int64_t[]){30, 30}, &error), BMC_ERROR_LIMIT,
                 "");
    ASSERT_FAILS(bmc_sampler_start_cold(f.sampler, f.bonds, 30, &error), BMC_ERROR_LIMIT, "");
    ASSERT_FAILS(bmc_sampler_start_hot(f.sampler, (int64_t[]){INT64_MAX, INT64_MAX}, &error),
                 BMC_ERROR_LIMIT, "");
    ASSERT_REFUSED(bmc_sampler_start_hot(f.sampler, (int64_t[]){1, -4}, &error), "-4");
    ASSERT_REFUSED(bmc_sampler_start_cold(f.sampler, f.bonds, -7, &error), "-7");
    ASSERT_REFUSED(bmc_sampler_start_cold(f.sampler, other.bonds, 1, &error), "store");
    EXPECT_EQUAL(bmc_store_count(f.store, BMC_ALL), 16);
    for (int i = 0; i < 16; i++) {
        const bmc_particle *particle = bmc_store_particle(f.store, BMC_ALL, i);
        int matches = 0;
        for (const point *p = before.points; p < before.points + 16; p++)
            matches += p->species == particle->species && p->position[0] == particle->position[0];
        EXPECT_EQUAL(matches, 1);
    }
    simulate(f.sampler, 100);
    destroy_fixture(&f);
    destroy_fixture(&other);
}
END_TEST

typedef struct {
    int calls, stop_at;
    int64_t every;
} watcher;

static bmc_status watch(void *data, bmc_sampler *sampler, bmc_error *unused)
{
    (void)unused;
    watcher *w = data;
    EXPECT_EQUAL(bmc_sampler_trials(sampler), ++w->calls * w->every);
    EXPECT_EQUAL(bmc_series_row_count(bmc_sampler_series(sampler)), bmc_sampler_trials(sampler));
    EXPECT_EQUAL(bmc_sampler_run(sampler, 1, NULL), BMC_ERROR_STATE);
    return w->calls == w->stop_at ? BMC_STOP : BMC_OK;
}

START_TEST(observers_run_when_due_and_can_stop_the_run)
{
    fixture f = make_chain(0);
    watcher watchers[] = {{.every = 6, .stop_at = 5}, {.every = 10}, {.every = 1}};
    for (int i = 0; i < 3; i++) {
        const bmc_observer_vtable vtable = {
            .size = sizeof vtable, .every = i < 2 ? watchers[i].every : 0, .observe = watch};
        ASSERT_OK(bmc_sampler_add_observer(f.sampler, &vtable, &watchers[i], &error));
    }
    ASSERT_OK(bmc_sampler_warm_up(f.sampler, 100, &error));
    ASSERT_OK(bmc_sampler_run(f.sampler, 7, &error));
    EXPECT(bmc_sampler_run(f.sampler, 100, &error) == BMC_STOP && error.status == BMC_OK);
    EXPECT(bmc_sampler_trials(f.sampler) == 30 && watchers[1].calls == 3 &&
           watchers[2].calls == 30);
    ASSERT_OK(bmc_sampler_run(f.sampler, 31, &error));
    EXPECT(watchers[0].calls == 10 && watchers[1].calls == 6);
    destroy_fixture(&f);
}
END_TEST

static bmc_status empty_the_box(void *data, bmc_sampler *sampler, bmc_error *failure)
{
    (void)data;
    return bmc_store_set_particles(bmc_sampler_store(sampler), 0, NULL, NULL, NULL, failure);
}

/* Each trial starts from an empty box, so N is what that one trial has inserted. */
START_TEST(an_observer_can_edit_the_store)
{
    fixture f = make_chain(0);
    const bmc_observer_vtable vtable = {.size = sizeof vtable, .observe = empty_the_box};
    bmc_sampler_add_observer(f.sampler, &vtable, NULL, &error);
    simulate(f.sampler, 9);
    ASSERT_OK(bmc_sampler_run(f.sampler, 991, &error));
    const int64_t pairs = counts_of(f.sampler, 7, BMC_ALL).accepted;
    const int64_t inserted = counts_of(f.sampler, BMC_ALL, BMC_ALL).accepted + pairs;
    EXPECT(pairs > 0);
    EXPECT_NEAR(estimate_of(f.sampler, BMC_OBSERVABLE_N).mean * 1000, inserted, 1e-9);
    destroy_fixture(&f);
}
END_TEST

START_TEST(two_samplers_can_take_turns_on_one_store)
{
    fixture f = make_chain(0), second = {.store = f.store, .rng = f.rng};
    bmc_action_create(f.store, &second.action, &error);
    ASSERT_OK(bmc_registry_create(f.store, &second.registry, &error));
    add_potential(&second, BMC_ALL, BMC_ALL, make_well(1, 4, 0.1));
    add_plain_exchanges(&second, 1);
    create_sampler(&second, 0, 0);
    for (int turn = 0; turn < 40; turn++) {
        ASSERT_OK(bmc_sampler_run(turn % 2 ? f.sampler : second.sampler, 50, &error));
        EXPECT_NEAR(value_of(f.sampler, BMC_OBSERVABLE_ACTION), -3.0 * pairs_of(f.bonds), 1e-10);
        EXPECT_NEAR(value_of(second.sampler, BMC_OBSERVABLE_ACTION), sum_of(second.action).total,
                    1e-10);
    }
    second.store = NULL;
    second.rng = NULL;
    destroy_fixture(&second);
    destroy_fixture(&f);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_test(cases, a_sampler_lends_its_parts_and_names_its_observables);
    tcase_add_test(cases, bad_arguments_are_refused);
    tcase_add_loop_test(cases, counts_and_means_are_those_of_the_steps, 0, 2);
    tcase_add_test(cases, a_trial_is_accepted_with_the_probability_that_it_reports);
    tcase_add_loop_test(cases, neither_splitting_nor_looking_disturbs_a_chain, 0, 2);
    tcase_add_test(cases, clearing_keeps_the_particles_and_the_tuning);
    tcase_add_test(cases, a_waiting_trial_holds_everything_up);
    tcase_add_test(cases, a_start_is_clear_of_overlaps_and_walls);
    tcase_add_test(cases, observers_run_when_due_and_can_stop_the_run);
    tcase_add_test(cases, an_observer_can_edit_the_store);
    tcase_add_test(cases, two_samplers_can_take_turns_on_one_store);
}
