#include "by_hand.h"

#define UNUSED __attribute__((unused))
#define PROPOSE(name)                                                                              \
    static bmc_status name(UNUSED void *graph, UNUSED const bmc_view *view, bmc_rng *rng,          \
                           bmc_trial *trial, UNUSED bmc_error *failure)
#define DENSITY(name)                                                                              \
    static double name(UNUSED void *graph, UNUSED const bmc_view *view,                            \
                       UNUSED const bmc_trial *trial)

route_slip slip;

static const double STEP = 1.5;

static double volume_of(const bmc_view *view)
{
    return bmc_store_volume(bmc_view_store(view));
}

static void put_anywhere(const bmc_view *view, bmc_rng *rng, bmc_particle *draft)
{
    for (int32_t axis = 0; axis < 2; axis++)
        draft->position[axis] =
            bmc_rng_uniform(rng) *
            bmc_store_side(bmc_view_store(view), slip == FIRST_SIDE_FOR_ALL ? 0 : axis);
}

static int count_within_1(const bmc_store *store, const bmc_particle *particle)
{
    int count = 0;
    double separation[BMC_MAX_DIMENSION];
    for (int64_t i = 0; i < bmc_store_count(store, BMC_ALL); i++) {
        const bmc_particle *other = bmc_store_particle(store, BMC_ALL, i);
        count += other->id != particle->id &&
                 bmc_store_separation(store, particle, other, separation) < 1;
    }
    return count;
}

static void add_route(fixture *f, bmc_route_vtable vtable)
{
    vtable.size = sizeof vtable;
    ASSERT_OK(bmc_registry_add_route(f->registry, bmc_registry_move_count(f->registry) - 1, 1,
                                     &vtable, f->bonds, &error));
}

PROPOSE(propose_insertion)
{
    bmc_particle *draft = bmc_trial_insert(trial, 0);
    put_anywhere(view, rng, draft);
    for (int tries = 0; slip == REDRAWS_UNTIL_IT_FITS && tries < 10; tries++)
        if (count_within_1(bmc_view_store(view), draft) > 0)
            put_anywhere(view, rng, draft);
    if (slip == WRONG_COUNTS)
        put_anywhere(view, rng, bmc_trial_insert(trial, 1));
    return BMC_OK;
}

DENSITY(density_of_insertion)
{
    return bmc_trial_after(trial, 0)->species == 0 ? 1 / volume_of(view) : 0;
}

PROPOSE(propose_deletion)
{
    const bmc_particle *particle = bmc_view_pick(view, slip == DELETES_ANOTHER_SPECIES, rng);
    if (slip == NEVER_PICKS_THE_LAST)
        particle = bmc_store_particle(bmc_view_store(view), 0,
                                      bmc_rng_index(rng, bmc_view_count(view, 0) - 1));
    if (particle)
        bmc_trial_remove(trial, particle);
    return BMC_OK;
}

DENSITY(density_of_deletion)
{
    const int32_t species = slip == DELETES_ANOTHER_SPECIES;
    if (bmc_trial_before(trial, 0)->species != species)
        return 0;
    if (slip == N_FOR_N_PLUS_1)
        return 1 / fmax(1, bmc_store_count(bmc_view_store(view), 0));
    return 1.0 / (bmc_view_count(view, species) + (slip == N_PLUS_1_FOR_N));
}

static void add_deletion(fixture *f)
{
    add_route(f, (bmc_route_vtable){.name = "delete",
                                    .removes = 1,
                                    .propose = propose_deletion,
                                    .density = density_of_deletion});
}

void add_exchange_by_hand(fixture *f)
{
    add_move(f, "exchange", 1);
    add_route(f, (bmc_route_vtable){.name = "insert",
                                    .inserts = 1,
                                    .propose = propose_insertion,
                                    .density = density_of_insertion});
    if (slip != NO_DELETION)
        add_deletion(f);
}

void add_lifted_exchange_by_hand(fixture *f)
{
    add_exchange_by_hand(f);
    ASSERT_OK(bmc_registry_lift(f->registry, bmc_registry_move_count(f->registry) - 1, &error));
}

PROPOSE(propose_near)
{
    const bmc_particle *anchor = bmc_view_pick(view, BMC_ALL, rng);
    double x, y;
    do {
        x = 2 * bmc_rng_uniform(rng) - 1;
        y = 2 * bmc_rng_uniform(rng) - 1;
    } while (x * x + y * y >= 1);
    if (anchor) {
        bmc_particle *draft = bmc_trial_insert(trial, 0);
        draft->position[0] = anchor->position[0] + x;
        draft->position[1] = anchor->position[1] + y;
    }
    return BMC_OK;
}

DENSITY(density_of_near)
{
    const int anchors = count_within_1(bmc_view_store(view), bmc_trial_after(trial, 0));
    const double area = slip == NEAR_BY_A_CUBE ? 4 : M_PI;
    return anchors ? anchors / (area * bmc_view_count(view, BMC_ALL)) : 0;
}

void add_near_exchange_by_hand(fixture *f)
{
    add_move(f, "near exchange", 1);
    add_route(f, (bmc_route_vtable){.name = "insert near",
                                    .inserts = 1,
                                    .propose = propose_near,
                                    .density = density_of_near});
    add_deletion(f);
}

PROPOSE(propose_bond)
{
    const bmc_particle *particle = bmc_view_pick(view, 0, rng);
    const bmc_particle *target = bmc_view_pick(view, 1, rng);
    if (!particle || !target)
        return BMC_OK;
    return bmc_bonds_sample(graph, target, rng, bmc_trial_change(trial, particle), failure);
}

DENSITY(density_of_bond)
{
    const bmc_particle *after = bmc_trial_after(trial, 0);
    const bmc_view *outcome = bmc_trial_outcome(trial);
    const int64_t most = slip == ONLY_THE_CHOSEN_PARTNER ? 1
                         : slip == AT_MOST_SIX_PARTNERS  ? 6
                                                         : 1000;
    double sum = 0;
    for (int64_t i = 0; i < bmc_view_partner_count(outcome, graph, after) && i < most; i++)
        sum += bmc_bonds_density(graph, bmc_view_partner(outcome, graph, after, i), after);
    return sum > 0 ? sum / (bmc_view_count(view, 0) * bmc_view_count(view, 1)) : 0;
}

PROPOSE(propose_unbond)
{
    const bmc_particle *particle = bmc_view_pick_bonded(view, graph, 0, rng);
    if (particle)
        put_anywhere(view, rng, bmc_trial_change(trial, particle));
    return BMC_OK;
}

DENSITY(density_of_unbond)
{
    if (bmc_view_partner_count(view, graph, bmc_trial_before(trial, 0)) == 0)
        return 0;
    int64_t choices = bmc_view_bonded_count(view, graph, 0);
    if (slip == BONDED_FROM_THE_WRONG_STATE)
        choices = bmc_view_bonded_count(bmc_trial_outcome(trial), graph, 0);
    /* Picking any particle until one is bonded is a pick among the bonded. */
    if (slip == REDRAWS_UNTIL_BONDED)
        choices = bmc_view_count(view, 0);
    return 1 / (fmax(1, choices) * volume_of(view));
}

void add_ub_by_hand(fixture *f)
{
    add_move(f, "UB", 1);
    add_route(
        f, (bmc_route_vtable){
               .name = "bond", .changes = 1, .propose = propose_bond, .density = density_of_bond});
    add_route(f, (bmc_route_vtable){.name = "unbond",
                                    .changes = 1,
                                    .propose = propose_unbond,
                                    .density = density_of_unbond});
}

PROPOSE(propose_pair_shift)
{
    const bmc_particle *pair[2];
    if (!bmc_view_pick_pair(view, graph, rng, pair))
        return BMC_OK;
    for (int32_t axis = 0; axis < 2; axis++) {
        const double shift = STEP * (2 * bmc_rng_uniform(rng) - (slip == DRIFTS ? 0.85 : 1));
        bmc_trial_change(trial, pair[0])->position[axis] += shift;
        bmc_trial_change(trial, pair[1])->position[axis] += slip == NOT_RIGID ? -shift : shift;
    }
    return BMC_OK;
}

DENSITY(density_of_pair_shift)
{
    const bmc_particle *first = bmc_trial_before(trial, 0);
    double shift[BMC_MAX_DIMENSION];
    if (slip == NO_PAIR_COUNT_ALONE)
        return 1;
    if (slip == DRIFTS)
        return 1.0 / bmc_view_pair_count(view, graph);
    bmc_store_separation(bmc_view_store(view), first, bmc_trial_after(trial, 0), shift);
    if (fmax(fabs(shift[0]), fabs(shift[1])) > STEP ||
        !bmc_view_are_bonded(view, graph, first, bmc_trial_before(trial, 1)))
        return 0;
    return 1 / (4 * STEP * STEP * (slip == NO_PAIR_COUNT ? 1 : bmc_view_pair_count(view, graph)));
}

void add_pair_shift_by_hand(fixture *f)
{
    const bool alone = slip == NO_PAIR_COUNT_ALONE || slip == DRIFTS;
    add_move(f, "pair shift", 1);
    add_route(f, (bmc_route_vtable){.name = "shift pair",
                                    .changes = 2,
                                    .kind = alone ? BMC_KIND_ALONE : BMC_KIND_RIGID,
                                    .propose = propose_pair_shift,
                                    .density = density_of_pair_shift});
}

PROPOSE(propose_pair_insertion)
{
    bmc_particle *first = bmc_trial_insert(trial, 0);
    put_anywhere(view, rng, first);
    return bmc_bonds_sample(graph, first, rng, bmc_trial_insert(trial, bmc_bonds_species(graph, 1)),
                            failure);
}

DENSITY(density_of_pair_insertion)
{
    const bmc_particle *a = bmc_trial_after(trial, 0), *b = bmc_trial_after(trial, 1);
    const double density = bmc_bonds_density(graph, a, b) / volume_of(view);
    if (slip == TRUSTS_THE_ORDER && a->species != 0)
        return 0;
    return a->species == b->species && slip != NO_FACTOR_2 ? 2 * density : density;
}

PROPOSE(propose_pair_deletion)
{
    const bmc_particle *pair[2];
    if (bmc_view_pick_pair(view, graph, rng, pair)) {
        bmc_trial_remove(trial, pair[0]);
        bmc_trial_remove(trial, pair[1]);
    }
    return BMC_OK;
}

DENSITY(density_of_pair_deletion)
{
    if (!bmc_view_are_bonded(view, graph, bmc_trial_before(trial, 0), bmc_trial_before(trial, 1)))
        return 0;
    return 1.0 / bmc_view_pair_count(view, graph);
}

void add_pair_exchange_by_hand(fixture *f)
{
    add_move(f, "pair exchange", 1);
    add_route(f, (bmc_route_vtable){.name = "insert pair",
                                    .inserts = 2,
                                    .propose = propose_pair_insertion,
                                    .density = density_of_pair_insertion});
    add_route(f, (bmc_route_vtable){.name = "delete pair",
                                    .removes = 2,
                                    .propose = propose_pair_deletion,
                                    .density = density_of_pair_deletion});
}
