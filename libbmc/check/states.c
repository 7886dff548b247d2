#include "check/states.h"

#define PICK(rng, array) (array)[bmc_rng_index(rng, sizeof(array) / sizeof *(array))]

enum {
    SMALLEST_PILE = 32,
    LARGEST_PILE = 64,
    PILE_ANCHORS = 2
};

bmc_status bmci_states_particle(bmci_check *check, int32_t species, double reach,
                                bmc_particle *particle, bmc_error *error)
{
    particle->species = species;
    bmci_cube_sample(check->store, reach, &(bmc_particle){0}, check->rng, particle);
    return bmc_store_sample_attribute(check->store, BMC_ALL, check->rng, particle, error);
}

void bmci_states_offset(const bmc_store *store, const bmc_particle *anchor,
                        const double *separation, bmc_particle *particle)
{
    for (int32_t axis = 0; axis < store->box.dimension; axis++)
        particle->position[axis] = anchor->position[axis] + separation[axis];
    bmci_wrap(&store->box, store->box.dimension, particle->position);
}

static int32_t any_species(bmci_check *check)
{
    return (int32_t)bmc_rng_index(check->rng, check->store->species_count);
}

/* The whole box, or about `length`, or about the range of a random pair's forces and bonds. */
static double choose_reach(bmci_check *check, double length)
{
    const bmc_store *store = check->store;
    const int32_t first = any_species(check), second = any_species(check);
    const double own = sqrt(store->reach2[first * store->species_count + second]);
    double range = own > 0 ? own : store->reach;
    if (isinf(range) && store->bonds_count > 0)
        range = sqrt(store->bonds[bmc_rng_index(check->rng, store->bonds_count)]->max_r2);
    const double lengths[] = {INFINITY, length, length, range, range};
    const double chosen = PICK(check->rng, lengths);
    return bmci_cube_reach(store, chosen * (0.4 + 1.4 * bmc_rng_uniform(check->rng)));
}

bmci_tether bmci_states_tether(bmci_check *check, double length)
{
    static const double cube_shares[] = {0, 0, 0.3, 0.3, 0.6, 1};
    const int32_t graphs = check->regions_sound ? check->store->bonds_count : 0;
    bmci_tether tether = {.store = check->store,
                          .graph_count = BMCI_MIN(graphs, BMCI_MAX_TETHER_GRAPHS)};
    tether.reach = choose_reach(check, length);
    tether.cube_share = PICK(check->rng, cube_shares);
    for (int32_t i = 0; i < tether.graph_count; i++)
        tether.graphs[i] =
            check->store
                ->bonds[graphs > tether.graph_count ? bmc_rng_index(check->rng, graphs) : i];
    return tether;
}

static void add_to_palette(bmci_clumps *clumps, int32_t species)
{
    if (!bmci_clumps_has_species(clumps, species))
        clumps->palette[clumps->palette_size++] = species;
}

/* All species if they are few; otherwise those of one graph, and some others. */
static void choose_palette(bmci_check *check, bmci_clumps *clumps)
{
    const int32_t count = check->store->species_count;
    const bmci_tether *tether = &clumps->tether;
    if (count > 2 && tether->graph_count > 0) {
        const bmc_bonds *graph = tether->graphs[bmc_rng_index(check->rng, tether->graph_count)];
        add_to_palette(clumps, bmc_bonds_species(graph, 0));
        add_to_palette(clumps, bmc_bonds_species(graph, 1));
        if (bmc_rng_index(check->rng, 2))
            return;
    }
    while (clumps->palette_size < BMCI_MIN(count, BMCI_MAX_PALETTE))
        add_to_palette(clumps, any_species(check));
}

static bmc_status load_particles(bmci_check *check, int32_t count, bmc_error *error)
{
    const int64_t dimension = check->store->box.dimension;
    bmci_state *state = &check->drawn;
    for (int64_t i = 0; i < count; i++) {
        state->species[i] = check->particles[i].species;
        memcpy(&state->positions[i * dimension], check->particles[i].position,
               dimension * sizeof(double));
    }
    state->count = count;
    return bmci_stage_load(&check->stage, state, error);
}

bmc_status bmci_states_load_small(bmci_check *check, double length, bmci_clumps *clumps,
                                  bmc_error *error)
{
    static const int32_t largest[] = {2, 3, 4, 4, 6, 6, 8, BMCI_MAX_CLUMP};
    static const double looseness[] = {0, 0.3, 0.3, 1, 1, 3};
    *clumps = (bmci_clumps){.tether = bmci_states_tether(check, length)};
    clumps->max_count = PICK(check->rng, largest);
    clumps->min_count = clumps->max_count > 4 ? 2 : 0;
    clumps->looseness = PICK(check->rng, looseness);
    choose_palette(check, clumps);
    int32_t count = 0;
    BMCI_TRY(bmci_clumps_sample(clumps, check->rng, check->particles, &count, error));
    return load_particles(check, count, error);
}

/* In a small box a gas is kept thin enough for a particle to have only several bonds. */
static int32_t largest_gas(const bmc_store *store)
{
    double count = BMCI_MAX_CROWD;
    for (int32_t i = 0; i < store->bonds_count; i++) {
        const bmc_region_vtable *region = &store->bonds[i]->region->vtable;
        double rooms = 1;
        for (int32_t axis = 0; axis < region->dimension; axis++)
            rooms *= store->box.side[axis] / (2 * region->reach[axis]);
        count = fmin(count, BMCI_MAX_CLUMP + 8 * rooms);
    }
    return (int32_t)count;
}

bmc_status bmci_states_load_crowd(bmci_check *check, double length, bmc_error *error)
{
    if (check->own.count > BMCI_MAX_CLUMP && bmc_rng_index(check->rng, 2))
        return bmci_stage_load(&check->stage, &check->own, error);
    const bool pile = bmc_rng_index(check->rng, 3) > 0;
    bmci_clumps gas = {.tether = bmci_states_tether(check, length),
                       .min_count = pile ? SMALLEST_PILE : BMCI_MAX_CLUMP,
                       .max_count = pile ? LARGEST_PILE : largest_gas(check->store)};
    /* Particles that no graph ties would otherwise leave the pile. */
    if (pile && isinf(gas.tether.reach) && gas.tether.graph_count > 0)
        gas.tether.reach = bmci_cube_reach(check->store, sqrt(gas.tether.graphs[0]->max_r2) / 2);
    choose_palette(check, &gas);
    int32_t count = 0;
    BMCI_TRY(bmci_clumps_sample(&gas, check->rng, check->particles, &count, error));
    for (int32_t i = 1; pile && i < count; i++) {
        const int64_t anchor = bmc_rng_index(check->rng, BMCI_MIN(i, PILE_ANCHORS));
        BMCI_TRY(bmci_tether_sample(&gas.tether, &check->particles[anchor], true, check->rng,
                                    &check->particles[i], error));
    }
    return load_particles(check, count, error);
}
