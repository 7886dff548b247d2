/* Each move's acceptance ratio, trial by trial, against formulas written out by hand. Those between
 * two species are from section 3 of O. Wantz, arXiv:0907.4133. */
#include "support/snapshot.h"

static const double SIDE = 5, V = 25, BOND_VOLUME = M_PI * (1.2 * 1.2 - 0.2 * 0.2);
static const double ACTIVITIES[] = {0.2, 0.3}, P_B = 0.3, P_B_PAIR = 0.8;

/* The species that moves, and the one that it bonds to. */
static int32_t own, other;

static double bonded(const point *a, const point *b, const double *separation, double r2)
{
    (void)separation;
    const bool joined =
        (a->species == own && b->species == other) || (a->species == other && b->species == own);
    return joined && r2 >= 0.2 * 0.2 && r2 < 1.2 * 1.2;
}

static double pair_action(const point *a, const point *b, const double *separation, double r2)
{
    (void)separation;
    return a->species == b->species ? 0.4 * (r2 < 0.81) : -0.3 * (r2 < 1);
}

static double log_weight(const snapshot *x)
{
    return count_points(x, 0) * log(ACTIVITIES[0]) + count_points(x, 1) * log(ACTIVITIES[1]) -
           sum_pairs(x, pair_action);
}

/* One side of a trial: a state, and those of its particles that the trial touches. */
typedef struct {
    snapshot state;
    int count;
    const point *touched[64];
} side;

static double n_of(const side *x, int32_t species)
{
    return count_points(&x->state, species);
}

static double n_pairs(const side *x)
{
    return sum_pairs(&x->state, bonded);
}

static double partners(const side *x)
{
    return sum_around(&x->state, bonded, x->touched[0]);
}

/* The chance of picking the touched particle among the bonded ones. */
static double pick_bonded(const side *x)
{
    return partners(x) > 0 ? 1.0 / count_bonded(&x->state, bonded, own) : 0;
}

/* The density of landing where the touched particle is, round any of the possible anchors. */
static double into_region(const side *y)
{
    const double anchors = n_of(y, other) - (own == other);
    return partners(y) > 0 ? partners(y) / (anchors * BOND_VOLUME) : 0;
}

static double is_pair(const side *x)
{
    return of_pair(&x->state, bonded, x->touched[0], x->touched[1]);
}

/* Each of these is the density of proposing y from x, up to a factor that is the same both ways. */
static double shift(const side *x, const side *y)
{
    (void)y;
    return 1 / n_of(x, BMC_ALL);
}

static double ub(const side *x, const side *y)
{
    return into_region(y) / n_of(x, own) + pick_bonded(x) / V;
}

static double exchange(const side *x, const side *y)
{
    return y->count ? P_B * into_region(y) + (1 - P_B) / V
                    : P_B * pick_bonded(x) + (1 - P_B) / n_of(x, own);
}

static double pair_shift(const side *x, const side *y)
{
    return is_pair(x) * is_pair(y) / n_pairs(x);
}

/* Any pair of the moved particle that survives can have been picked, and so can on the way back. */
static double internal_shift(const side *x, const side *y)
{
    int survivors = 0;
    for (const point *p = x->state.points; p < x->state.points + x->state.count; p++)
        survivors += p != x->touched[0] && of_pair(&x->state, bonded, p, x->touched[0]) &&
                     of_pair(&x->state, bonded, p, y->touched[0]);
    EXPECT(survivors > 0);
    return survivors / n_pairs(x);
}

/* Two particles of one species can be drawn in either order. */
static double pair_exchange(const side *x, const side *y)
{
    const double orderings = own == other ? 2 : 1;
    if (y->count)
        return orderings * (P_B_PAIR * is_pair(y) / (V * BOND_VOLUME) + (1 - P_B_PAIR) / (V * V));
    return (is_pair(x) ? P_B_PAIR / n_pairs(x) : 0) +
           (1 - P_B_PAIR) * orderings / (n_of(x, own) * (n_of(x, other) - (own == other)));
}

/* There is a way to y only if the moved particles are a whole cluster in x. */
static double cluster_shift(const side *x, const side *y)
{
    (void)y;
    double outward_bonds = 0;
    for (int i = 0; i < x->count; i++) {
        outward_bonds += sum_around(&x->state, bonded, x->touched[i]);
        for (int j = 0; j < x->count; j++)
            outward_bonds -= of_pair(&x->state, bonded, x->touched[i], x->touched[j]);
    }
    return outward_bonds == 0;
}

static double swap(const side *x, const side *y)
{
    (void)y;
    return 1 / n_of(x, x->touched[0]->species);
}

/* In the order in which add_moves() adds them. */
static double (*const densities[])(const side *, const side *) = {
    shift, ub, exchange, pair_shift, internal_shift, pair_exchange, cluster_shift, swap};

static void add_moves(fixture *f)
{
    bmc_registry_add_shift(f->registry, 1, BMC_ALL, 0.8, NULL, &error);
    bmc_registry_add_ub(f->registry, 2, own, f->bonds, NULL, &error);
    bmc_registry_add_exchange(f->registry, 3, own, f->bonds, P_B, NULL, &error);
    bmc_registry_add_pair_shift(f->registry, 1, f->bonds, 0.8, NULL, &error);
    bmc_registry_add_internal_shift(f->registry, 1, f->bonds, 0.5, NULL, &error);
    bmc_registry_add_pair_exchange(f->registry, 2, f->bonds, P_B_PAIR, NULL, &error);
    bmc_registry_add_cluster_shift(f->registry, 1, f->bonds, 0.5, NULL, &error);
    ASSERT_OK(bmc_registry_add_swap(f->registry, 1, 0, 1, NULL, &error));
}

static void find_touched(side *x, const bmc_trial *trial,
                         const bmc_particle *(*particle)(const bmc_trial *, int32_t))
{
    x->count = 0;
    for (int32_t edit = 0; edit < bmc_trial_count(trial); edit++)
        if (particle(trial, edit))
            x->touched[x->count++] = find_point(&x->state, particle(trial, edit)->id);
}

/* Gives 1 if there was a trial to check. */
static int check_one_trial(fixture *f, int32_t move, int32_t route)
{
    static side x, y;
    take_snapshot(f->store, &x.state);
    const bmc_step step = propose(f->sampler, move, route);
    if (step.edits > 0) {
        const bmc_trial *trial = bmc_sampler_trial(f->sampler);
        apply_trial(&x.state, trial, &y.state);
        find_touched(&x, trial, bmc_trial_before);
        find_touched(&y, trial, bmc_trial_after);
        const double forward = densities[move](&x, &y), reverse = densities[move](&y, &x);
        EXPECT(forward > 0);
        EXPECT_NEAR(step.log_ratio,
                    log_weight(&y.state) - log_weight(&x.state) + log(reverse / forward), 1e-10);
        /* In these moves each direction has half the trials, and no factor is left out. */
        if (densities[move] == ub || densities[move] == exchange ||
            densities[move] == pair_exchange) {
            EXPECT_NEAR(step.forward, forward / 2, 1e-12 * forward);
            EXPECT_NEAR(step.reverse, reverse / 2, 1e-12 * reverse);
        }
    }
    ASSERT_OK(bmc_sampler_settle(f->sampler, 0, &error));
    return step.edits > 0;
}

START_TEST(ratio_is_the_one_derived_by_hand)
{
    const int32_t move = _i / 3;
    own = _i % 3 > 0;
    other = _i % 3 != 1;
    fixture f = make_fixture(make_cube(2, SIDE, 2, ACTIVITIES[0]));
    ASSERT_OK(bmc_store_set_activity(f.store, 1, ACTIVITIES[1], &error));
    add_potential(&f, 0, 1, make_well(0, 1, 0.3));
    add_potential(&f, 0, 0, make_well(0, 0.9, -0.4));
    add_potential(&f, 1, 1, make_well(0, 0.9, -0.4));
    add_bonds(&f, own == other, 1, make_shell(2, 0.2, 1.2));
    add_moves(&f);
    create_sampler(&f, FREEZE_ALL, 0);
    for (int32_t route = 0; route < move_info_of(f.registry, move).route_count; route++) {
        int checked = 0;
        for (int round = 0; round < 2000; round++) {
            ASSERT_OK(bmc_sampler_run(f.sampler, 10, &error));
            checked += check_one_trial(&f, move, route);
        }
        EXPECT(checked > 500);
    }
    destroy_fixture(&f);
}
END_TEST

/* A well of depth 600 in a volume of 1e20, where 1 / V^2 is 1e-40. */
START_TEST(ratio_holds_at_extreme_scales)
{
    const double volume = 1e20, activity = 1e-140, depth = 600, well = ball_volume(4, 1);
    fixture f = make_fixture(make_cube(4, 1e5, 2, activity));
    add_potential(&f, 0, 1, make_well(0, 1, depth));
    add_bonds(&f, 0, 1, make_shell(4, 0, 1));
    ASSERT_OK(bmc_registry_add_pair_exchange(f.registry, 1, f.bonds, 0.5, NULL, &error));
    create_sampler(&f, FREEZE_ALL, 0);
    const double apart = 2 * log(activity * volume);
    const double together =
        2 * log(activity) + depth + log(2 / (1 / (volume * well) + 1 / (volume * volume)));
    const double expected[] = {apart, -apart, together, -together};
    for (int32_t route = 0; route < 4; route++) {
        EXPECT_NEAR(propose(f.sampler, 0, route).log_ratio, expected[route], 1e-10);
        ASSERT_OK(bmc_sampler_settle(f.sampler, 1, &error));
    }
    destroy_fixture(&f);
}
END_TEST

/* There the pairs are an ideal gas of their own, with a mean of 5. */
START_TEST(a_run_holds_at_extreme_scales)
{
    const double depth = _i ? 1200 : 600, volume = 1e20;
    const double activity = exp(-depth / 2) * sqrt(5 / (volume * ball_volume(4, 1)));
    fixture f = make_fixture(make_cube(4, 1e5, 2, activity));
    add_potential(&f, 0, 1, make_well(0, 1, depth));
    add_potential(&f, 0, 0, make_well(2, 2, 0));
    add_potential(&f, 1, 1, make_well(2, 2, 0));
    add_bonds(&f, 0, 1, make_shell(4, 0, 1));
    add_paper_moves(&f, 0.3);
    create_sampler(&f, FREEZE_ALL, 0);
    simulate(f.sampler, 1e6);
    ASSERT_ESTIMATE(estimate_of(f.sampler, BMC_OBSERVABLE_PAIRS), 5, 0, 0.06);
    EXPECT_EQUAL(estimate_of(f.sampler, BMC_OBSERVABLE_Q2).mean, 0);
    destroy_fixture(&f);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_loop_test(cases, ratio_is_the_one_derived_by_hand, 0, 3 * LENGTH(densities));
    tcase_add_test(cases, ratio_holds_at_extreme_scales);
    tcase_add_loop_test(cases, a_run_holds_at_extreme_scales, 0, 2);
}
