/* The action, and its change in trials of any size, against all-pairs loops. */
#include "support/churn.h"

typedef enum {
    ONE_RADIAL,  /* the same for all species */
    PER_SPECIES, /* a strength and a cutoff for each pair of species, and none for some */
    GENERAL,     /* depends on attributes and direction, on top of a radial one */
    UNCUT,
    BUILT_IN, /* a square well with a core, plus a cut Lennard-Jones */
    MODELS
} model;

enum {
    SPECIES = 3
};

static model active;
static const double TAIL = -0.7, CORE = 0.02, SIGMA = 0.03;
static double strengths[SPECIES][SPECIES] = {{1, -2, 0}, {-2, 0.5, 3}, {0, 3, 0}};
static const double cutoffs[SPECIES][SPECIES] = {{1, 0.6, 0}, {0.6, 0.3, 0.9}, {0, 0.9, 0}};

/* Far from 0 at the cutoff, so that no missed pair goes unseen. */
static double soft(double r2)
{
    return 1 + 1 / (1 + r2);
}

static double oriented(double u, double v, const double *separation)
{
    return 1 + u * v +
           (u - v) * (separation[0] + 2 * separation[1] - separation[2] + separation[3]);
}

static double pair_action(const point *a, const point *b, const double *separation, double r2)
{
    const double cutoff = cutoffs[a->species][b->species];
    if (active == UNCUT)
        return soft(r2);
    if (r2 >= 1)
        return 0;
    if (active == PER_SPECIES)
        return r2 < cutoff * cutoff ? strengths[a->species][b->species] * soft(r2) : 0;
    if (active == GENERAL)
        return (r2 < 0.25 ? soft(r2) : 0) +
               (a->species == 1 || b->species == 1
                    ? oriented(a->attributes[0], b->attributes[0], separation)
                    : 0);
    if (active == BUILT_IN) {
        const double power = pow(SIGMA * SIGMA / r2, 3);
        return r2 < CORE * CORE ? INFINITY : -0.3 + (r2 < 0.64 ? 8 * power * (power - 1) : 0);
    }
    return soft(r2);
}

static double tail_of(const snapshot *state, double volume)
{
    double tail = 0;
    for (int a = 0; a < SPECIES && active == PER_SPECIES; a++)
        for (int b = 0; b < SPECIES; b++)
            tail += strengths[a][b] * TAIL * count_points(state, a) * count_points(state, b);
    return tail / (2 * volume);
}

static bmc_status radial(void *data, int64_t count, const double *r2, double *actions,
                         bmc_error *unused)
{
    (void)unused;
    for (int64_t i = 0; i < count; i++)
        actions[i] = (data ? *(double *)data : 1) * soft(r2[i]);
    return BMC_OK;
}

static double tail(void *data, int32_t dimension)
{
    (void)dimension;
    return *(double *)data * TAIL;
}

static bmc_status general(void *data, const bmc_particle *particle, int64_t count,
                          const bmc_particle *const *others, const double *separations,
                          double *actions, bmc_error *unused)
{
    (void)data, (void)unused;
    for (int64_t i = 0; i < count; i++)
        actions[i] =
            oriented(particle->attributes[0], others[i]->attributes[0], &separations[4 * i]);
    return BMC_OK;
}

static bmc_potential *make_potential(bmc_potential_vtable vtable, double *strength)
{
    bmc_potential *potential;
    vtable.size = sizeof vtable;
    vtable.truncated = 1;
    vtable.tail = strength ? tail : NULL;
    ASSERT_OK(bmc_potential_create(&vtable, strength, &potential, &error));
    return potential;
}

static bmc_potential *make_soft(double cutoff, double *strength)
{
    return make_potential((bmc_potential_vtable){.cutoff = cutoff, .radial = radial}, strength);
}

static bmc_potential *make_built_in(void)
{
    bmc_potential *whole, *summands[2] = {make_well(CORE, 1, 0.3)}, *sum;
    bmc_potential_create_lennard_jones(2, SIGMA, &whole, &error);
    bmc_potential_create_cut(whole, 0.8, 0, &summands[1], &error);
    ASSERT_OK(bmc_potential_create_sum(2, summands, &sum, &error));
    bmc_potential_destroy(whole);
    bmc_potential_destroy(summands[0]);
    bmc_potential_destroy(summands[1]);
    return sum;
}

static fixture make_model(model chosen, int32_t dimension, int box)
{
    active = chosen;
    bmc_store *store = make_box(dimension, churn_sides[box], SPECIES, 1);
    if (active == GENERAL)
        add_uniform_attribute(store, "u");
    fixture f = make_fixture(store);
    if (active == PER_SPECIES) {
        for (int a = 0; a < SPECIES; a++)
            for (int b = 0; b <= a; b++)
                if (cutoffs[a][b] > 0)
                    add_potential(&f, a, b, make_soft(cutoffs[a][b], &strengths[a][b]));
    } else if (active == GENERAL) {
        add_potential(&f, BMC_ALL, BMC_ALL, make_soft(0.5, NULL));
        for (int other = 0; other < SPECIES; other++)
            add_potential(
                &f, 1, other,
                make_potential((bmc_potential_vtable){.cutoff = 1, .general = general}, NULL));
    } else {
        add_potential(&f, BMC_ALL, BMC_ALL,
                      active == BUILT_IN ? make_built_in() : make_soft(active != UNCUT, NULL));
    }
    return f;
}

/* The action of the pairs that hold one of the particles on one side of a trial. */
static double touched_action(const snapshot *state, const bmc_trial *trial,
                             const bmc_particle *(*side)(const bmc_trial *, int32_t))
{
    const point *touched[64];
    int count = 0;
    for (int32_t edit = 0; edit < bmc_trial_count(trial); edit++)
        if (side(trial, edit))
            touched[count++] = find_point(state, side(trial, edit)->id);
    double sum = 0;
    for (int i = 0; i < count; i++) {
        sum += sum_around(state, pair_action, touched[i]);
        for (int j = 0; j < i && isfinite(sum); j++)
            sum -= of_pair(state, pair_action, touched[i], touched[j]);
    }
    return sum;
}

static void check_change(fixture *f, const bmc_step *step, const snapshot *origin,
                         const snapshot *outcome)
{
    const bmc_trial *trial = bmc_sampler_trial(f->sampler);
    const double volume = bmc_store_volume(f->store);
    const double before = touched_action(origin, trial, bmc_trial_before) + tail_of(origin, volume);
    const double after = touched_action(outcome, trial, bmc_trial_after) + tail_of(outcome, volume);
    const double tolerance = 1e-7 * (1 + fabs(before) + fabs(after));
    EXPECT_NEAR(step->action_change, after - before, tolerance);
    if (step->edits > 0)
        EXPECT_NEAR(step->log_ratio, before - after, tolerance);
}

static void check_totals(fixture *f)
{
    static snapshot state;
    take_snapshot(f->store, &state);
    const double pair = sum_pairs(&state, pair_action);
    const double tails = tail_of(&state, bmc_store_volume(f->store));
    const double tolerance = 1e-7 * (1 + fabs(pair) + fabs(tails));
    EXPECT_NEAR(value_of(f->sampler, BMC_OBSERVABLE_ACTION), pair + tails, tolerance);
    const bmc_action_sum sum = sum_of(f->action);
    EXPECT_NEAR(sum.pair, pair, tolerance);
    EXPECT_NEAR(sum.tail, tails, tolerance);
    EXPECT_NEAR(sum.total, pair + tails, tolerance);
}

START_TEST(changes_match_in_trials_of_any_size)
{
    for (int box = 0; box < CHURN_BOXES; box++) {
        fixture f = make_model(_i / 4, 1 + _i % 4, box);
        churn settings = {.range = 1};
        add_churn(&f, &settings);
        create_sampler(&f, 0, 0);
        run_churn(&f, &settings, box == _i % CHURN_BOXES ? 400 : 40, check_change);
        check_totals(&f);
        destroy_fixture(&f);
    }
}
END_TEST

/* A run may take short cuts that a single proposal does not. */
START_TEST(totals_match_as_a_run_fills_and_empties_the_box)
{
    for (int box = 0; box < CHURN_BOXES; box++) {
        const int32_t dimension = 1 + _i % 4;
        fixture f = make_model(_i / 4, dimension, box);
        add_bonds(&f, 0, 1, make_shell(dimension, 0.1, 0.7));
        add_paper_moves(&f, 0.4);
        create_sampler(&f, 0, 0);
        ASSERT_OK(bmc_store_set_activity(f.store, 2, 1e-30, &error));
        for (int round = 0; round < 12; round++) {
            const bool fill = round < 7 && bmc_store_count(f.store, BMC_ALL) < 150;
            for (int32_t species = 0; species < 2; species++)
                ASSERT_OK(bmc_store_set_activity(f.store, species, fill ? 1e200 : 1e-200, &error));
            ASSERT_OK(bmc_sampler_run(f.sampler, 100, &error));
            check_totals(&f);
        }
        destroy_fixture(&f);
    }
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, changes_match_in_trials_of_any_size, 0, 4 * MODELS);
    tcase_add_loop_test(cases, totals_match_as_a_run_fills_and_empties_the_box, 0, 4 * MODELS);
}
