/* Hot and cold starts. */
#include "sampler/sampler.h"

enum {
    CHOOSY_ATTEMPTS = 200,
    ATTEMPTS = 20000
};

/* While choosy, a start passes over places where a particle would have more than this action. */
static const double comfortable_action = 20;

/* Draws a place in the box, or in the region of `anchor`, and inserts a particle there if
 * it fits. */
static bmc_status try_insertion(bmc_sampler *sampler, bmc_particle *particle,
                                const bmc_bonds *bonds, const bmc_particle *anchor, int attempt,
                                bool *inserted, bmc_error *error)
{
    bmc_store *store = sampler->store;
    BMCI_TRY(bmc_store_sample_attribute(store, BMC_ALL, sampler->rng, particle, error));
    for (int32_t axis = 0; !anchor && axis < store->box.dimension; axis++)
        particle->position[axis] = store->box.side[axis] * bmc_rng_uniform(sampler->rng);
    if (anchor)
        BMCI_TRY(bmc_bonds_sample(bonds, anchor, sampler->rng, particle, error));
    BMCI_TRY(bmci_rng_check(sampler->rng, error));
    double action = INFINITY;
    if (bmci_wrap(&store->box, store->box.dimension, particle->position))
        BMCI_TRY(bmci_action_probe(sampler->action, particle, &action, error));
    *inserted = action < (attempt < CHOOSY_ATTEMPTS ? comfortable_action : (double)INFINITY);
    return *inserted ? bmc_store_insert(store, particle->species, particle->position,
                                        particle->attributes, &particle->id, error)
                     : BMC_OK;
}

/* Adds a particle of `species`, with a partner if `bonds` is not NULL. */
static bmc_status add_unit(bmc_sampler *sampler, int32_t species, const bmc_bonds *bonds,
                           double *attributes, bmc_error *error)
{
    bmc_store *store = sampler->store;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        bmc_particle first = {.attributes = attributes, .species = species, .slot = BMCI_NONE};
        bool inserted = false;
        BMCI_TRY(try_insertion(sampler, &first, NULL, NULL, attempt, &inserted, error));
        if (inserted && bonds) {
            bmc_particle second = {
                .attributes = attributes, .species = bonds->species[1], .slot = BMCI_NONE};
            BMCI_TRY(try_insertion(sampler, &second, bonds, bmc_store_find(store, first.id),
                                   attempt, &inserted, error));
            if (!inserted)
                BMCI_TRY(bmc_store_remove(store, first.id, error));
        }
        if (inserted)
            return BMC_OK;
    }
    return bmci_fail(error, BMC_ERROR_LIMIT,
                     "no room at random for more than %" PRId64
                     " particles: ask for fewer, or load a lattice",
                     bmc_store_count(store, BMC_ALL));
}

/* What to start with: `counts` particles of each species or, with a graph, `pairs` pairs. */
typedef struct {
    const int64_t *counts;
    const bmc_bonds *bonds;
    int64_t pairs;
} start_plan;

static int64_t units_of(const bmc_store *store, const start_plan *plan, int32_t species)
{
    if (plan->bonds)
        return species == plan->bonds->species[0] ? plan->pairs : 0;
    if (plan->counts)
        return plan->counts[species];
    return (int64_t)fmin(round(store->species[species].activity * store->box.volume), 1e15);
}

static bmc_status fill_store(bmc_sampler *sampler, const start_plan *plan, bmc_error *error)
{
    bmc_store *store = sampler->store;
    double *attributes = NULL;
    if (store->attribute_width)
        BMCI_TRY(BMCI_RESIZE(attributes, store->attribute_width, error));
    bmc_status status = BMC_OK;
    for (int32_t species = 0; species < store->species_count; species++)
        for (int64_t i = units_of(store, plan, species); i > 0 && status == BMC_OK; i--)
            status = add_unit(sampler, species, plan->bonds, attributes, error);
    free(attributes);
    return status == BMC_OK ? bmci_grid_review(store, error) : status;
}

static bmc_status start(bmc_sampler *sampler, const start_plan *plan, bmc_error *error)
{
    bmc_store *store = sampler->store;
    BMCI_TRY(bmci_store_require_idle(store, error));
    int64_t count = 0;
    for (int32_t species = 0; species < store->species_count; species++) {
        const int64_t units = units_of(store, plan, species);
        BMCI_REQUIRE(units >= 0, error, "cannot start with a count of %" PRId64, units);
        BMCI_TRY(bmci_population_require_below_cap(store, units, error));
        count += plan->bonds ? 2 * units : units;
    }
    bmci_population old;
    BMCI_TRY(bmci_population_set_aside(store, count, &old, error));
    return bmci_population_settle(store, &old, fill_store(sampler, plan, error));
}

bmc_status bmc_sampler_start_hot(bmc_sampler *sampler, const int64_t *counts, bmc_error *error)
{
    BMCI_ENTER(sampler, error);
    return start(sampler, &(start_plan){.counts = counts}, error);
}

bmc_status bmc_sampler_start_cold(bmc_sampler *sampler, const bmc_bonds *bonds, int64_t pairs,
                                  bmc_error *error)
{
    BMCI_ENTER(sampler, error);
    BMCI_NOT_NULL(bonds, error);
    BMCI_REQUIRE(bonds->store == sampler->store, error, "the bonds belong to another store");
    return start(sampler, &(start_plan){.bonds = bonds, .pairs = pairs}, error);
}
