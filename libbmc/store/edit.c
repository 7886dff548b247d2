/* A host's edits, and whole configurations as arrays. */
#include "store/population.h"

static bmc_status begin_edit(bmc_store *store, bmc_error *error)
{
    BMCI_ENTER(store, error);
    BMCI_TRY(bmci_store_require_idle(store, error));
    return bmci_store_seal(store, error);
}

/* Takes over the values that are not NULL. The attributes are borrowed. */
static bmc_status take_values(const bmc_store *store, const double *position,
                              const double *attributes, bmc_particle *particle, bmc_error *error)
{
    for (int32_t axis = 0; position && axis < store->box.dimension; axis++) {
        BMCI_REQUIRE(isfinite(position[axis]), error, "coordinate %d of a position is %g", axis,
                     position[axis]);
        particle->position[axis] = position[axis];
    }
    bmci_wrap(&store->box, store->box.dimension, particle->position);
    for (int32_t i = 0; attributes && i < store->attribute_width; i++)
        BMCI_REQUIRE(isfinite(attributes[i]), error, "value %d of a particle's attributes is %g", i,
                     attributes[i]);
    if (attributes)
        particle->attributes = (double *)attributes;
    return BMC_OK;
}

static bmc_status insert_particle(bmc_store *store, int32_t species, const double *position,
                                  const double *attributes, bmc_id *id, bmc_error *error)
{
    BMCI_NOT_NULL(position, error);
    BMCI_REQUIRE(attributes || store->attribute_width == 0, error,
                 "attributes is NULL, but each particle has %d values", store->attribute_width);
    BMCI_TRY(bmci_store_require_species(store, species, error));
    bmc_particle newborn = {.species = species};
    BMCI_TRY(take_values(store, position, attributes, &newborn, error));
    /* The caller's attributes may be those of a particle, which growth would move. */
    if (attributes && store->attribute_width)
        newborn.attributes = memmove(store->pending.spare + 1, attributes,
                                     store->attribute_width * sizeof *attributes);
    BMCI_TRY(
        bmci_population_require_below_cap(store, store->population.count[BMCI_NOW] + 1, error));
    BMCI_TRY(bmci_grid_follow(store, error));
    BMCI_TRY(bmci_grid_reserve(store, &store->population.grid, &newborn, 1, error));
    BMCI_TRY(bmci_population_reserve(store, species, 1, error));
    bmci_name_newborn(store, 0, &newborn);
    bmci_claim_slots(store, 1);
    bmci_population_add(store, store->box.dimension, &newborn);
    if (id)
        *id = newborn.id;
    return BMC_OK;
}

bmc_status bmc_store_insert(bmc_store *store, int32_t species, const double *position,
                            const double *attributes, bmc_id *id, bmc_error *error)
{
    BMCI_TRY(begin_edit(store, error));
    BMCI_TRY(insert_particle(store, species, position, attributes, id, error));
    bmci_store_revise(store);
    return BMC_OK;
}

static bmc_status find_living(bmc_store *store, bmc_id id, bmc_particle *particle, bmc_error *error)
{
    BMCI_TRY(begin_edit(store, error));
    const bmc_particle *found = bmc_store_find(store, id);
    if (!found)
        return bmci_fail(error, BMC_ERROR_STALE, "id %#" PRIx64 " is stale: no particle has it",
                         id);
    *particle = *found;
    return BMC_OK;
}

bmc_status bmc_store_remove(bmc_store *store, bmc_id id, bmc_error *error)
{
    bmc_particle particle;
    BMCI_TRY(find_living(store, id, &particle, error));
    bmci_population_drop(store, store->box.dimension, particle.slot);
    bmci_store_revise(store);
    return BMC_OK;
}

bmc_status bmc_store_change(bmc_store *store, bmc_id id, const double *position,
                            const double *attributes, bmc_error *error)
{
    bmc_particle particle;
    BMCI_TRY(find_living(store, id, &particle, error));
    BMCI_TRY(take_values(store, position, attributes, &particle, error));
    BMCI_TRY(bmci_grid_reserve(store, &store->population.grid, &particle, 1, error));
    bmci_population_update(store, store->box.dimension, &particle);
    bmci_store_revise(store);
    return BMC_OK;
}

static bmc_status insert_all(bmc_store *store, int64_t count, const int32_t *species,
                             const double *positions, const double *attributes, bmc_error *error)
{
    for (int64_t i = 0; i < count; i++) {
        bmc_error cause;
        bmc_error_clear(&cause);
        const double *own = attributes ? attributes + i * store->attribute_width : NULL;
        if (insert_particle(store, species ? species[i] : 0, positions + i * store->box.dimension,
                            own, NULL, &cause) != BMC_OK)
            return bmci_fail(error, cause.status, "particle %" PRId64 ": %s", i, cause.message);
    }
    return bmci_grid_review(store, error);
}

bmc_status bmc_store_set_particles(bmc_store *store, int64_t count, const int32_t *species,
                                   const double *positions, const double *attributes,
                                   bmc_error *error)
{
    BMCI_TRY(begin_edit(store, error));
    BMCI_REQUIRE(count >= 0, error, "cannot load a count of %" PRId64 " particles", count);
    BMCI_REQUIRE(positions || count == 0, error, "%s: positions is NULL", __func__);
    bmci_population old;
    BMCI_TRY(bmci_population_set_aside(store, count, &old, error));
    return bmci_population_settle(store, &old,
                                  insert_all(store, count, species, positions, attributes, error));
}

bmc_status bmc_store_get_particles(const bmc_store *store, int64_t capacity, int32_t *species,
                                   double *positions, double *attributes, bmc_id *ids,
                                   bmc_error *error)
{
    BMCI_ENTER(store, error);
    const bmci_population *population = &store->population;
    BMCI_REQUIRE(capacity >= population->count[BMCI_NOW], error,
                 "a capacity of %" PRId64 " is too small for %" PRId64 " particles", capacity,
                 population->count[BMCI_NOW]);
    const int64_t dimension = store->box.dimension, width = store->attribute_width;
    for (int64_t slot = 0, i = 0; slot < population->used; slot++) {
        const bmc_particle *particle = &population->records[slot].particle;
        if (particle->species == BMCI_NONE)
            continue;
        if (species)
            species[i] = particle->species;
        if (positions)
            memcpy(positions + i * dimension, particle->position, dimension * sizeof *positions);
        if (attributes && width)
            memcpy(attributes + i * width, particle->attributes, width * sizeof *attributes);
        if (ids)
            ids[i] = particle->id;
        i++;
    }
    return BMC_OK;
}
