/* Bond graphs, and the views on both sides of trials of any size, against all-pairs loops. */
#include "support/churn.h"
#include "support/regions.h"

static int32_t dimension;

static bool joins(const point *a, const point *b, int32_t first, int32_t second)
{
    return (a->species == first && b->species == second) ||
           (a->species == second && b->species == first);
}

/* Each gives the density of drawing `a` round the anchor `b`, and 0 if they are not bonded. */
static double flat_unlike(const point *a, const point *b, const double *separation, double r2)
{
    (void)separation;
    return r2 < 1 && r2 >= 0.04 && joins(a, b, 0, 1);
}

static double backward_tilt(const double *separation)
{
    return tilt((double[]){-separation[0]});
}

static double tilted_like(const point *a, const point *b, const double *separation, double r2)
{
    return r2 < 0.49 && joins(a, b, 1, 1) ? backward_tilt(separation) : 0;
}

static double sized_unlike(const point *a, const point *b, const double *separation, double r2)
{
    if (r2 >= 0.81 || !joins(a, b, 2, 1))
        return 0;
    const double share = (1 + a->attributes[0] + b->attributes[0]) / 3;
    return pow(r2 / 0.81, dimension / 2.0) < share ? backward_tilt(separation) / share : 0;
}

static double spin_unlike(const point *a, const point *b, const double *separation, double r2)
{
    return r2 < 0.64 && joins(a, b, 0, 1) && (a->attributes[0] < 0.5) != (b->attributes[0] < 0.5)
               ? 2 * backward_tilt(separation)
               : 0;
}

static const struct {
    pair_function *shape; /* the density, times the volume of the shell */
    double min_radius, max_radius;
} graphs[] = {
    {flat_unlike, 0.2, 1}, {tilted_like, 0, 0.7}, {sized_unlike, 0, 0.9}, {spin_unlike, 0, 0.8}};

static double shell_volume(int graph)
{
    return ball_volume(dimension, graphs[graph].max_radius) -
           ball_volume(dimension, graphs[graph].min_radius);
}

/* A particle as the state behind one side of the trial has it. */
static const bmc_particle *particle_in(const fixture *f, const bmc_view *view, bmc_id id)
{
    const bmc_trial *trial = bmc_sampler_trial(f->sampler);
    for (int32_t edit = 0; view != bmc_trial_origin(trial) && edit < bmc_trial_count(trial); edit++)
        if (bmc_trial_after(trial, edit) && bmc_trial_after(trial, edit)->id == id)
            return bmc_trial_after(trial, edit);
    return bmc_store_find(f->store, id);
}

/* Gives the number of partners. */
static int check_particle(const fixture *f, const bmc_view *view, const snapshot *state, int graph,
                          const point *p)
{
    const bmc_bonds *bonds = bmc_store_graph(f->store, graph);
    const bmc_particle *particle = particle_in(f, view, p->id);
    int count = 0;
    double shape = 0;
    bmc_id id_sum = 0;
    for (const point *other = state->points; other < state->points + state->count; other++) {
        const double term = other == p ? 0 : of_pair(state, graphs[graph].shape, p, other);
        if (term > 0 || other < state->points + 4)
            EXPECT_EQUAL(
                bmc_view_are_bonded(view, bonds, particle, particle_in(f, view, other->id)),
                term > 0);
        count += term > 0;
        shape += term;
        id_sum += term > 0 ? other->id * other->id : 0;
    }
    EXPECT_EQUAL(bmc_view_partner_count(view, bonds, particle), count);
    EXPECT_NEAR(bmc_view_partner_density(view, bonds, particle) * shell_volume(graph), shape, 1e-9);
    for (int i = 0; i < count; i++) {
        const bmc_particle *partner = bmc_view_partner(view, bonds, particle, i);
        EXPECT(partner);
        const point copy = point_of(partner, state->width);
        const double term = of_pair(state, graphs[graph].shape, p, &copy);
        EXPECT(term > 0);
        if (i == 0)
            EXPECT_NEAR(bmc_bonds_density(bonds, partner, particle) * shell_volume(graph), term,
                        1e-9);
        id_sum -= partner->id * partner->id;
    }
    EXPECT(id_sum == 0 && !bmc_view_partner(view, bonds, particle, count));
    return count;
}

static void check_view(const fixture *f, const bmc_view *view, const snapshot *state, int graph)
{
    const bmc_bonds *bonds = bmc_store_graph(f->store, graph);
    int ends = 0, bonded[3] = {0};
    for (const point *p = state->points; p < state->points + state->count; p++) {
        const int partners = check_particle(f, view, state, graph, p);
        ends += partners;
        bonded[p->species] += partners > 0;
    }
    EXPECT_EQUAL(2 * bmc_view_pair_count(view, bonds), ends);
    for (int32_t species = 0; species < 3; species++) {
        EXPECT_EQUAL(bmc_view_bonded_count(view, bonds, species), bonded[species]);
        EXPECT_EQUAL(bmc_view_count(view, species), count_points(state, species));
    }
    EXPECT_EQUAL(bmc_view_count(view, BMC_ALL), state->count);
}

static void check_picks(const fixture *f, const bmc_view *view, const snapshot *state, int graph)
{
    const bmc_bonds *bonds = bmc_store_graph(f->store, graph);
    const bmc_particle *pair[2];
    const int32_t found = bmc_view_pick_pair(view, bonds, f->rng, pair);
    EXPECT_EQUAL(found, bmc_view_pair_count(view, bonds) > 0);
    for (int32_t end = 0; end < 2; end++) {
        const int32_t species = bmc_bonds_species(bonds, end);
        const bmc_particle *bonded = bmc_view_pick_bonded(view, bonds, species, f->rng);
        EXPECT_EQUAL(bonded != NULL, found);
        if (!bonded)
            continue;
        EXPECT(bonded->species == species && pair[end]->species == species);
        EXPECT(sum_around(state, graphs[graph].shape, find_point(state, bonded->id)) > 0);
        EXPECT(of_pair(state, graphs[graph].shape, find_point(state, pair[0]->id),
                       find_point(state, pair[1]->id)) > 0);
    }
}

/* The origin of each trial is what the ones before left behind, so this covers accepting too. */
static void check_trial(fixture *f, const bmc_step *step, const snapshot *origin,
                        const snapshot *outcome)
{
    const bmc_trial *trial = bmc_sampler_trial(f->sampler);
    const int graph = (int)bmc_rng_index(f->rng, bmc_store_graph_count(f->store));
    /* A check costs N squared, so large states get fewer. */
    if (step->edits == 0 || bmc_rng_uniform(f->rng) * origin->count * origin->count > 400)
        return;
    check_view(f, bmc_trial_origin(trial), origin, graph);
    check_view(f, bmc_trial_outcome(trial), outcome, graph);
    check_picks(f, bmc_trial_origin(trial), origin, graph);
    EXPECT(!bmc_view_pick(bmc_trial_outcome(trial), BMC_ALL, f->rng));
}

enum {
    ONE_GRAPH,       /* a flat shell, and nothing else */
    FOUR_GRAPHS,     /* with attributes, in an ideal gas */
    SHORT_POTENTIAL, /* the regions reach further than it */
    LONG_POTENTIAL,  /* it has no cutoff */
    VARIANTS
};

START_TEST(views_match_in_trials_of_any_size)
{
    const int variant = _i / 4;
    dimension = 1 + _i % 4;
    for (int box = 0; box < CHURN_BOXES; box++) {
        bmc_store *store = make_box(dimension, churn_sides[box], 3, 1);
        if (variant != ONE_GRAPH)
            add_uniform_attribute(store, "u");
        fixture f = make_fixture(store);
        add_bonds(&f, 0, 1, make_shell(dimension, 0.2, 1));
        if (variant != ONE_GRAPH) {
            add_bonds(&f, 1, 1, make_test_region(TILTED, dimension, 0, 0.7));
            add_bonds(&f, 2, 1, make_test_region(SIZED, dimension, 0, 0.9));
            add_bonds(&f, 1, 0, make_test_region(SPIN_PAIRING, dimension, 0, 0.8));
        }
        bmc_potential *potential = NULL;
        if (variant == SHORT_POTENTIAL)
            potential = make_well(0, 0.3, 0.1);
        if (variant == LONG_POTENTIAL)
            ASSERT_OK(bmc_potential_create_lennard_jones(1, 1e-9, &potential, &error));
        if (potential)
            add_potential(&f, 0, 2, potential);
        churn settings = {.range = 1};
        add_churn(&f, &settings);
        create_sampler(&f, 0, 0);
        run_churn(&f, &settings, box == (_i + variant) % CHURN_BOXES ? 300 : 30, check_trial);
        destroy_fixture(&f);
    }
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, views_match_in_trials_of_any_size, 0, 4 * VARIANTS);
}
