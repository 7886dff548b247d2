/* The memory of a population. */
#include "store/population.h"

void bmci_population_free(const bmc_store *store, bmci_population *population)
{
    for (int32_t species = 0; population->members && species < store->species_count; species++)
        free(population->members[species].slots);
    free(population->members);
    free(population->records);
    free(population->ranks);
    free(population->free_slots);
    free(population->attributes);
    bmci_grid_free(&population->grid);
}

bmc_status bmci_population_extend(const bmc_store *store, void *array, int64_t *capacity,
                                  size_t item_size, bmc_error *error)
{
    if (*capacity >= store->population.capacity)
        return BMC_OK;
    BMCI_TRY(bmci_extend_table(array, *capacity, store->population.capacity, item_size, error));
    *capacity = store->population.capacity;
    return BMC_OK;
}

static void point_at_attributes(const bmc_store *store)
{
    const bmci_population *population = &store->population;
    for (int64_t slot = 0; store->attribute_width && slot < population->capacity; slot++)
        population->records[slot].particle.attributes =
            population->attributes + slot * store->attribute_width;
}

static bmc_status grow_slots(bmc_store *store, int64_t wanted, bmc_error *error)
{
    bmci_population *population = &store->population;
    const int64_t old = population->capacity;
    const int64_t capacity = BMCI_MIN(BMCI_MAX(wanted, old + old / 2 + 16), 1 << BMCI_SLOT_BITS);
    BMCI_TRY(bmci_extend_table(&population->ranks, old, capacity, sizeof(int32_t), error));
    BMCI_TRY(BMCI_RESIZE(population->free_slots, capacity, error));
    if (store->attribute_width) {
        BMCI_TRY(BMCI_RESIZE(population->attributes, capacity * store->attribute_width, error));
        point_at_attributes(store);
    }
    BMCI_TRY(bmci_extend_table(&population->records, old, capacity, sizeof(bmci_particle_record),
                               error));
    for (int64_t slot = old; slot < capacity; slot++)
        population->records[slot] = (bmci_particle_record){
            .particle = {.species = BMCI_NONE, .slot = (int32_t)slot}, .edit = BMCI_NONE};
    population->capacity = capacity;
    point_at_attributes(store);
    return BMC_OK;
}

bmc_status bmci_population_require_below_cap(const bmc_store *store, int64_t count,
                                             bmc_error *error)
{
    if (count > store->max_particles)
        return bmci_fail(error, BMC_ERROR_LIMIT,
                         "%" PRId64 " particles are more than the cap on N of %" PRId64
                         ", which bmc_store_set_max_particles() raises",
                         count, store->max_particles);
    return BMC_OK;
}

bmc_status bmci_population_reserve(bmc_store *store, int32_t species, int64_t extra,
                                   bmc_error *error)
{
    bmci_population *population = &store->population;
    bmci_members *members = &population->members[species];
    const int64_t count = population->count[BMCI_NOW] + extra;
    BMCI_TRY(
        BMCI_RESERVE(members->slots, members->capacity, members->count[BMCI_NOW] + extra, error));
    return count > population->capacity ? grow_slots(store, count, error) : BMC_OK;
}

static bmc_status start_population(bmc_store *store, int64_t count, bmc_error *error)
{
    store->population.members = bmci_calloc(store->species_count, sizeof(bmci_members));
    if (!store->population.members)
        return bmci_out_of_memory(error, "the species' lists");
    BMCI_TRY(grow_slots(store, count, error));
    return bmci_grid_plan(store, count, error);
}

bmc_status bmci_population_set_aside(bmc_store *store, int64_t count, bmci_population *old,
                                     bmc_error *error)
{
    BMCI_TRY(bmci_population_require_below_cap(store, count, error));
    *old = store->population;
    store->population = (bmci_population){0};
    const bmc_status status = start_population(store, count, error);
    if (status != BMC_OK)
        return bmci_population_settle(store, old, status);
    /* The grid is laid out for the final count, and stays while the particles come in. */
    store->population.grid.layout.low = 0;
    return BMC_OK;
}

bmc_status bmci_population_settle(bmc_store *store, bmci_population *old, bmc_status status)
{
    if (status == BMC_OK) {
        bmci_population_free(store, old);
        bmci_store_revise(store);
    } else {
        bmci_population_free(store, &store->population);
        store->population = *old;
    }
    return status;
}
