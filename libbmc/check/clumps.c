#include "check/clumps.h"

double bmci_cube_reach(const bmc_store *store, double reach)
{
    for (int32_t axis = 0; axis < bmc_store_dimension(store); axis++)
        if (!(reach > 1e-10 * bmc_store_side(store, axis)))
            return INFINITY;
    return reach;
}

void bmci_cube_sample(const bmc_store *store, double reach, const bmc_particle *centre,
                      bmc_rng *rng, bmc_particle *particle)
{
    for (int32_t axis = 0; axis < bmc_store_dimension(store); axis++) {
        const double side = bmc_store_side(store, axis);
        const double x =
            centre->position[axis] + BMCI_MIN(reach, side / 2) * (2 * bmc_rng_uniform(rng) - 1);
        particle->position[axis] = x - side * floor(x / side);
    }
}

double bmci_cube_density(const bmc_store *store, double reach, const bmc_particle *centre,
                         const bmc_particle *particle)
{
    double separation[BMC_MAX_DIMENSION], volume = 1;
    bmc_store_separation(store, centre, particle, separation);
    for (int32_t axis = 0; axis < bmc_store_dimension(store); axis++) {
        if (fabs(separation[axis]) > reach)
            return 0;
        volume *= BMCI_MIN(2 * reach, bmc_store_side(store, axis));
    }
    return 1 / volume;
}

static bool draws_attributes(const bmc_bonds *graph)
{
    bmc_region_info info = {.size = sizeof info};
    bmc_region_describe(bmc_bonds_region(graph), &info, NULL);
    return info.draws_attributes;
}

static int32_t suitable_graphs(const bmci_tether *tether, int32_t a, int32_t b, bool fresh,
                               const bmc_bonds **suitable)
{
    int32_t count = 0;
    for (int32_t i = 0; i < tether->graph_count; i++) {
        const bmc_bonds *graph = tether->graphs[i];
        const int32_t first = bmc_bonds_species(graph, 0), second = bmc_bonds_species(graph, 1);
        if (((first == a && second == b) || (first == b && second == a)) &&
            (fresh || !draws_attributes(graph)))
            suitable[count++] = graph;
    }
    return count;
}

bmc_status bmci_tether_sample(const bmci_tether *tether, const bmc_particle *anchor, bool fresh,
                              bmc_rng *rng, bmc_particle *particle, bmc_error *error)
{
    const bmc_bonds *graphs[BMCI_MAX_TETHER_GRAPHS];
    const int32_t count =
        suitable_graphs(tether, anchor->species, particle->species, fresh, graphs);
    if (count > 0 && bmc_rng_uniform(rng) >= tether->cube_share)
        return bmc_bonds_sample(graphs[bmc_rng_index(rng, count)], anchor, rng, particle, error);
    bmci_cube_sample(tether->store, tether->reach, anchor, rng, particle);
    return BMC_OK;
}

double bmci_tether_density(const bmci_tether *tether, const bmc_particle *anchor, bool fresh,
                           const bmc_particle *particle)
{
    const bmc_bonds *graphs[BMCI_MAX_TETHER_GRAPHS];
    const int32_t count =
        suitable_graphs(tether, anchor->species, particle->species, fresh, graphs);
    const double share = count > 0 ? tether->cube_share : 1;
    double sum =
        share > 0 ? share * bmci_cube_density(tether->store, tether->reach, anchor, particle) : 0;
    for (int32_t i = 0; i < count; i++)
        sum += (1 - share) / count * bmc_bonds_density(graphs[i], anchor, particle);
    return sum;
}

/* Gives a particle its species and attributes, and a place near `parent`, or anywhere. */
static bmc_status place(const bmci_clumps *clumps, const bmc_particle *parent, bmc_rng *rng,
                        bmc_particle *particle, bmc_error *error)
{
    const bmc_store *store = clumps->tether.store;
    particle->species = clumps->palette[bmc_rng_index(rng, clumps->palette_size)];
    BMCI_TRY(bmc_store_sample_attribute(store, BMC_ALL, rng, particle, error));
    if (parent)
        return bmci_tether_sample(&clumps->tether, parent, true, rng, particle, error);
    bmci_cube_sample(store, INFINITY, &(bmc_particle){0}, rng, particle);
    return BMC_OK;
}

/* Wilson's algorithm: random walks, with their loops erased, until they meet the forest or
 * a root. */
static bmc_status grow_forest(const bmci_clumps *clumps, bmc_rng *rng, bmc_particle *particles,
                              int32_t count, bmc_error *error)
{
    int32_t parents[BMCI_MAX_CLUMP] = {0}, path[BMCI_MAX_CLUMP];
    bool placed[BMCI_MAX_CLUMP] = {false};
    for (int32_t start = 0; start < count; start++) {
        for (int32_t i = start; i >= 0 && !placed[i]; i = parents[i]) {
            const double draw = bmc_rng_uniform(rng) * (count + clumps->looseness);
            parents[i] = draw < count ? (int32_t)draw : -1;
        }
        int32_t length = 0;
        for (int32_t i = start; i >= 0 && !placed[i]; i = parents[i]) {
            placed[i] = true;
            path[length++] = i;
        }
        while (length-- > 0) {
            const int32_t parent = parents[path[length]];
            BMCI_TRY(place(clumps, parent < 0 ? NULL : &particles[parent], rng,
                           &particles[path[length]], error));
        }
    }
    return BMC_OK;
}

bmc_status bmci_clumps_sample(const bmci_clumps *clumps, bmc_rng *rng, bmc_particle *particles,
                              int32_t *count, bmc_error *error)
{
    *count =
        clumps->min_count + (int32_t)bmc_rng_index(rng, clumps->max_count - clumps->min_count + 1);
    if (clumps->looseness > 0)
        return grow_forest(clumps, rng, particles, *count, error);
    for (int32_t i = 0; i < *count; i++)
        BMCI_TRY(place(clumps, NULL, rng, &particles[i], error));
    return BMC_OK;
}

/* The logarithm of the mean, over the forests that grow_forest() draws, of the density of the
 * places over that in a gas. Gaussian elimination is arranged to need no subtraction, since the
 * entries can differ by a factor of 1e40. */
static double log_clumping(const bmci_clumps *clumps, const bmc_particle *const *particles,
                           int32_t count)
{
    const double volume = bmc_store_volume(clumps->tether.store), looseness = clumps->looseness;
    double roots[BMCI_MAX_CLUMP], links[BMCI_MAX_CLUMP][BMCI_MAX_CLUMP]; /* [child][parent] */
    for (int32_t i = 0; i < count; i++) {
        roots[i] = looseness;
        for (int32_t j = 0; j < count; j++)
            links[i][j] = i == j ? 0
                                 : volume * bmci_tether_density(&clumps->tether, particles[j], true,
                                                                particles[i]);
    }
    double sum = -log(looseness) - (count - 1) * log(looseness + count);
    for (int32_t k = count - 1; k >= 0; k--) {
        double pivot = roots[k];
        for (int32_t j = 0; j < k; j++)
            pivot += links[k][j];
        sum += log(pivot);
        for (int32_t i = 0; i < k; i++) {
            const double share = links[i][k] / pivot;
            roots[i] += share * roots[k];
            for (int32_t j = 0; j < k; j++)
                links[i][j] += share * links[k][j];
        }
    }
    return sum;
}

bool bmci_clumps_has_species(const bmci_clumps *clumps, int32_t species)
{
    for (int32_t i = 0; i < clumps->palette_size; i++)
        if (clumps->palette[i] == species)
            return true;
    return false;
}

double bmci_clumps_log_density(const bmci_clumps *clumps, const bmc_particle *const *particles,
                               int32_t count)
{
    if (count < clumps->min_count || count > clumps->max_count)
        return -INFINITY;
    double sum = -count * log(clumps->palette_size * bmc_store_volume(clumps->tether.store));
    double orderings = 1;
    for (int32_t i = 0; i < count; i++) {
        if (!bmci_clumps_has_species(clumps, particles[i]->species))
            return -INFINITY;
        orderings *= i + 1;
    }
    sum += log(orderings);
    return clumps->looseness > 0 ? sum + log_clumping(clumps, particles, count) : sum;
}
