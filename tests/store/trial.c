/* Building trials, and reading them. Each test runs a script as a route's `propose`. */
#include "support/snapshot.h"

typedef void script(const bmc_view *view, bmc_rng *rng, bmc_trial *trial);

static script *active;
static fixture f;
static bmc_id ids[3];

static bmc_status run_script(void *data, const bmc_view *view, bmc_rng *rng, bmc_trial *trial,
                             bmc_error *unused)
{
    (void)data, (void)unused;
    active(view, rng, trial);
    return BMC_OK;
}

/* Counts particles on both sides, so that a trial and its inverse can be told apart. */
static double density(void *data, const bmc_view *view, const bmc_trial *trial)
{
    (void)data;
    double removed = 0;
    for (int32_t edit = 0; edit < bmc_trial_count(trial); edit++)
        removed += !bmc_trial_after(trial, edit);
    EXPECT(bmc_trial_origin(trial) == view && bmc_view_store(view) == f.store);
    return 100.0 * bmc_view_count(view, BMC_ALL) +
           10.0 * bmc_view_count(bmc_trial_outcome(trial), BMC_ALL) + removed;
}

static void set_up(script *chosen)
{
    const bmc_route_vtable route = {.size = sizeof route,
                                    .name = "script",
                                    .removes = BMC_ALL,
                                    .inserts = BMC_ALL,
                                    .changes = BMC_ALL,
                                    .propose = run_script,
                                    .density = density};
    active = chosen;
    bmc_store *store = make_cube(2, 10, 3, 1);
    add_uniform_attribute(store, "u");
    f = make_fixture(store);
    add_potential(&f, 0, 1, make_well(0, 1, 1));
    for (int i = 0; i < 3; i++)
        ids[i] = put(f.store, i > 0, 1 + 3 * i, 5);
    ASSERT_OK(bmc_registry_add_route(f.registry, add_move(&f, "move", 1), 1, &route, NULL, &error));
    create_sampler(&f, 0, 0);
}

static const bmc_particle *particle(int index)
{
    return bmc_store_find(f.store, ids[index]);
}

static void mixed_edits(const bmc_view *view, bmc_rng *rng, bmc_trial *trial)
{
    (void)view, (void)rng;
    bmc_particle *changed = bmc_trial_change(trial, particle(0));
    EXPECT(changed != particle(0) && changed->position[0] == 1 && changed->attributes[0] == 0.5);
    EXPECT(changed->attributes != particle(0)->attributes);
    bmc_trial_change(trial, particle(1))->position[0] = 7;
    bmc_trial_remove(trial, particle(1));
    EXPECT(!bmc_trial_draft(trial, bmc_trial_find(trial, particle(1))));
    for (int i = 0; i < 2; i++) {
        bmc_particle *inserted = bmc_trial_insert(trial, 2);
        EXPECT(inserted->species == 2 && inserted->attributes[0] > 0 &&
               inserted->attributes[0] < 1);
        EXPECT(bmc_trial_draft(trial, bmc_trial_find(trial, inserted)) == inserted);
        inserted->position[0] = -1 - i;
        inserted->position[1] = 23;
    }
    EXPECT(bmc_trial_change(trial, particle(0)) == changed);
    EXPECT(bmc_trial_draft(trial, bmc_trial_find(trial, particle(0))) == changed);
    changed->position[1] = 6;
    changed->attributes[0] = 0.75;
}

START_TEST(a_trial_lists_its_edits_and_leaves_the_store_alone)
{
    static snapshot origin, outcome;
    set_up(mixed_edits);
    take_snapshot(f.store, &origin);
    const bmc_step step = propose(f.sampler, 0, 0);
    const bmc_trial *trial = bmc_sampler_trial(f.sampler);
    EXPECT(step.edits == 4 && bmc_trial_count(trial) == 4);
    EXPECT(step.forward == 341 && step.reverse == 432);
    expect_store_holds(f.store, &origin);
    EXPECT_EQUAL(bmc_trial_find(trial, particle(2)), -1);
    EXPECT(!bmc_trial_before(trial, 4) && !bmc_trial_after(trial, 4));
    EXPECT(!bmc_trial_before(trial, -1) && !bmc_trial_after(trial, -1));
    const bmc_view *after = bmc_trial_outcome(trial);
    EXPECT(bmc_view_count(after, 1) == 1 && bmc_view_count(after, 2) == 2);
    EXPECT_EQUAL(bmc_view_count(after, 3), 0);
    bmc_particle kept[4] = {0};
    for (int32_t edit = 0; edit < 4; edit++)
        if (bmc_trial_after(trial, edit)) {
            kept[edit] = *bmc_trial_after(trial, edit);
            EXPECT_EQUAL(bmc_trial_find(trial, bmc_trial_after(trial, edit)), edit);
            EXPECT_EQUAL(kept[edit].position[1], kept[edit].species == 2 ? 3 : 6);
        }
    apply_trial(&origin, trial, &outcome);
    ASSERT_OK(bmc_sampler_settle(f.sampler, _i, &error));
    expect_store_holds(f.store, _i ? &outcome : &origin);
    for (int32_t edit = 0; _i && edit < 4; edit++)
        EXPECT(!kept[edit].id || bmc_store_find(f.store, kept[edit].id)->slot == kept[edit].slot);
    destroy_fixture(&f);
}
END_TEST

/* Drafts must stay where they are while the trial grows. */
static void many_insertions(const bmc_view *view, bmc_rng *rng, bmc_trial *trial)
{
    (void)view, (void)rng;
    bmc_particle *drafts[500];
    for (int i = 0; i < 500; i++)
        drafts[i] = bmc_trial_insert(trial, 2);
    for (int i = 0; i < 500; i++)
        drafts[i]->attributes[0] = drafts[i]->position[0] = i / 512.0;
    bmc_trial_change(trial, particle(0))->position[0] = 2;
}

START_TEST(a_trial_can_have_hundreds_of_edits)
{
    set_up(many_insertions);
    EXPECT_EQUAL(propose(f.sampler, 0, 0).edits, 501);
    ASSERT_OK(bmc_sampler_settle(f.sampler, 1, &error));
    double sum = 0;
    for (int i = 0; i < 500; i++) {
        const bmc_particle *inserted = bmc_store_particle(f.store, 2, i);
        EXPECT_EQUAL(inserted->attributes[0], inserted->position[0]);
        sum += 512 * inserted->position[0];
    }
    EXPECT(sum == 500 * 499 / 2.0 && particle(0)->position[0] == 2);
    destroy_fixture(&f);
}
END_TEST

static void second_thoughts(const bmc_view *view, bmc_rng *rng, bmc_trial *trial)
{
    mixed_edits(view, rng, trial);
    bmc_trial_cancel(trial);
    EXPECT(bmc_trial_count(trial) == 0 && bmc_trial_find(trial, particle(0)) == -1);
    EXPECT(!bmc_trial_draft(trial, 0));
}

START_TEST(a_cancelled_trial_counts_as_rejected_but_not_as_empty)
{
    set_up(second_thoughts);
    ASSERT_OK(bmc_sampler_run(f.sampler, 10, &error));
    const bmc_counts counts = counts_of(f.sampler, 0, 0);
    EXPECT(counts.trials == 10 && counts.empty == 0 && counts.accepted == 0);
    EXPECT_EQUAL(estimate_of(f.sampler, BMC_OBSERVABLE_N).count, 10);
    destroy_fixture(&f);
}
END_TEST

static void tally_picks(const bmc_view *view, bmc_rng *rng, bmc_trial *trial)
{
    (void)trial;
    const int draws = 30000;
    int of_all = 0, of_species = 0;
    for (int i = 0; i < draws; i++) {
        of_all += bmc_view_pick(view, BMC_ALL, rng) == particle(2);
        of_species += bmc_view_pick(view, 1, rng) == particle(2);
    }
    EXPECT_NEAR(of_all, draws / 3.0, 4 * sqrt(draws * 2 / 9.0));
    EXPECT_NEAR(of_species, draws / 2.0, 4 * sqrt(draws / 4.0));
    EXPECT(!bmc_view_pick(view, 2, rng) && !bmc_view_pick(view, 3, rng));
}

START_TEST(picks_are_uniform)
{
    set_up(tally_picks);
    ASSERT_OK(bmc_sampler_run(f.sampler, 1, &error));
    destroy_fixture(&f);
}
END_TEST

static void edit_the_store(const bmc_view *view, bmc_rng *rng, bmc_trial *trial)
{
    (void)view, (void)rng, (void)trial;
    const double values[] = {0.5, 0.5};
    bmc_error own = {0};
    EXPECT_EQUAL(bmc_store_insert(f.store, 0, values, values, NULL, NULL), BMC_ERROR_STATE);
    EXPECT_EQUAL(bmc_store_remove(f.store, ids[0], NULL), BMC_ERROR_STATE);
    EXPECT_EQUAL(bmc_store_change(f.store, ids[0], values, NULL, NULL), BMC_ERROR_STATE);
    EXPECT_EQUAL(bmc_store_set_particles(f.store, 0, NULL, NULL, NULL, NULL), BMC_ERROR_STATE);
    EXPECT_EQUAL(bmc_store_set_activity(f.store, 0, 2, NULL), BMC_ERROR_STATE);
    EXPECT_EQUAL(bmc_sampler_run(f.sampler, 1, &own), BMC_ERROR_STATE);
}

START_TEST(a_route_cannot_edit_the_store)
{
    set_up(edit_the_store);
    ASSERT_OK(bmc_sampler_run(f.sampler, 2, &error));
    EXPECT_EQUAL(bmc_store_count(f.store, BMC_ALL), 3);
    destroy_fixture(&f);
}
END_TEST

static int mistake;

static void make_mistake(const bmc_view *view, bmc_rng *rng, bmc_trial *trial)
{
    (void)view, (void)rng;
    const bmc_particle stranger = {.id = 123456789, .slot = 1000};
    switch (mistake) {
    case 0:
        bmc_trial_insert(trial, 3)->attributes[0] = 1;
        break;
    case 1:
        bmc_trial_change(trial, NULL)->attributes[0] = 1;
        break;
    case 2:
        bmc_trial_remove(trial, NULL);
        break;
    case 3:
        bmc_trial_change(trial, &stranger)->position[0] = 1;
        break;
    case 4:
        bmc_trial_remove(trial, &stranger);
        break;
    case 5:
        bmc_trial_insert(trial, 0)->position[1] = NAN;
        break;
    case 6:
        bmc_trial_change(trial, particle(0))->position[0] = INFINITY;
        break;
    case 7:
        bmc_trial_change(trial, particle(0))->attributes[0] = NAN;
        break;
    default:
        bmc_trial_change(trial, particle(0))->species = 1;
    }
}

START_TEST(a_mistake_in_a_route_fails_the_step_and_changes_nothing)
{
    static snapshot origin;
    mistake = _i;
    set_up(make_mistake);
    take_snapshot(f.store, &origin);
    ASSERT_FAILS(bmc_sampler_run(f.sampler, 1, &error), BMC_ERROR_CALLBACK, "script");
    expect_store_holds(f.store, &origin);
    active = mixed_edits;
    ASSERT_OK(bmc_sampler_run(f.sampler, 1, &error));
    ASSERT_OK(bmc_sampler_verify(f.sampler, &error));
    destroy_fixture(&f);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, a_trial_lists_its_edits_and_leaves_the_store_alone, 0, 2);
    tcase_add_test(cases, a_trial_can_have_hundreds_of_edits);
    tcase_add_test(cases, a_cancelled_trial_counts_as_rejected_but_not_as_empty);
    tcase_add_test(cases, picks_are_uniform);
    tcase_add_test(cases, a_route_cannot_edit_the_store);
    tcase_add_loop_test(cases, a_mistake_in_a_route_fails_the_step_and_changes_nothing, 0, 9);
}
