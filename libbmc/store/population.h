/* Entering and removing particles. Nothing here can fail: the caller has reserved the room. */
#ifndef BMCI_POPULATION_H
#define BMCI_POPULATION_H

#include "store/store.h"

BMCI_INLINE bmci_bin *bmci_grid_bin(const bmc_store *store, const bmci_grid *grid,
                                    int32_t dimension, const bmc_particle *particle)
{
    const int64_t cell = bmci_grid_cell(grid, dimension, particle->position);
    return &grid->bins[cell * store->species_count + particle->species];
}

BMCI_INLINE void bmci_bin_write(const bmci_bin *bin, int32_t dimension,
                                const bmci_particle_record *record)
{
    double *entry = bmci_bin_entry(bin, dimension, record->link);
    for (int64_t axis = 0; axis < dimension; axis++)
        entry[BMCI_LANES * axis] = record->particle.position[axis];
    *bmci_bin_slot(bin, dimension, record->link) = record->particle.slot;
}

BMCI_INLINE void bmci_grid_enter(bmc_store *store, int32_t dimension, bmci_particle_record *record)
{
    const bmci_grid *grid = &store->population.grid;
    if (grid->bins) {
        bmci_bin *bin = bmci_grid_bin(store, grid, dimension, &record->particle);
        record->link = bin->count++;
        bmci_bin_write(bin, dimension, record);
    } else {
        int32_t *head = &grid->heads[bmci_grid_cell(grid, dimension, record->particle.position)];
        record->link = *head;
        *head = record->particle.slot;
    }
}

BMCI_INLINE void bmci_grid_leave(bmc_store *store, int32_t dimension,
                                 const bmci_particle_record *record)
{
    const bmci_grid *grid = &store->population.grid;
    bmci_particle_record *records = store->population.records;
    if (grid->bins) {
        bmci_bin *bin = bmci_grid_bin(store, grid, dimension, &record->particle);
        bmci_particle_record *last = &records[*bmci_bin_slot(bin, dimension, --bin->count)];
        last->link = record->link;
        bmci_bin_write(bin, dimension, last);
        *bmci_bin_entry(bin, dimension, bin->count) = NAN;
    } else {
        int32_t *link = &grid->heads[bmci_grid_cell(grid, dimension, record->particle.position)];
        while (*link != record->particle.slot)
            link = &records[*link].link;
        *link = record->link;
    }
}

/* The slot and id of the particle that will be born after `earlier` others. */
BMCI_INLINE void bmci_name_newborn(const bmc_store *store, int64_t earlier, bmc_particle *particle)
{
    const bmci_population *population = &store->population;
    const int64_t beyond = earlier - population->free_count;
    particle->slot =
        beyond < 0 ? population->free_slots[-beyond - 1] : (int32_t)(population->used + beyond);
    /* The top bit keeps an id from being 0 when the births wrap round. */
    particle->id = UINT64_C(1) << 63 | (store->births + (uint64_t)earlier) << BMCI_SLOT_BITS |
                   (uint64_t)particle->slot;
}

/* Takes the slots of the next `count` newborns. */
BMCI_INLINE void bmci_claim_slots(bmc_store *store, int64_t count)
{
    bmci_population *population = &store->population;
    const int64_t reused = BMCI_MIN(count, population->free_count);
    population->free_count -= reused;
    population->used += count - reused;
    store->births += (uint64_t)count;
}

BMCI_INLINE void bmci_copy_values(const bmc_store *store, int32_t dimension,
                                  bmci_particle_record *record, const bmc_particle *values)
{
    for (int32_t axis = 0; axis < dimension; axis++)
        record->particle.position[axis] = values->position[axis];
    if (BMCI_UNLIKELY(store->attribute_width))
        memmove(record->particle.attributes, values->attributes,
                store->attribute_width * sizeof *values->attributes);
}

BMCI_INLINE void bmci_population_add(bmc_store *store, int32_t dimension,
                                     const bmc_particle *newborn)
{
    bmci_population *population = &store->population;
    bmci_members *members = &population->members[newborn->species];
    bmci_particle_record *record = &population->records[newborn->slot];
    record->particle.id = newborn->id;
    record->particle.species = newborn->species;
    bmci_copy_values(store, dimension, record, newborn);
    population->ranks[newborn->slot] = (int32_t)members->count[BMCI_NOW];
    members->slots[members->count[BMCI_NOW]] = newborn->slot;
    members->count[BMCI_NEXT] = ++members->count[BMCI_NOW];
    population->count[BMCI_NEXT] = ++population->count[BMCI_NOW];
    bmci_grid_enter(store, dimension, record);
}

BMCI_INLINE void bmci_population_drop(bmc_store *store, int32_t dimension, int32_t slot)
{
    bmci_population *population = &store->population;
    bmci_particle_record *record = &population->records[slot];
    bmci_members *members = &population->members[record->particle.species];
    bmci_grid_leave(store, dimension, record);
    members->count[BMCI_NEXT] = --members->count[BMCI_NOW];
    population->count[BMCI_NEXT] = --population->count[BMCI_NOW];
    const int32_t last = members->slots[members->count[BMCI_NOW]];
    members->slots[population->ranks[slot]] = last;
    population->ranks[last] = population->ranks[slot];
    population->free_slots[population->free_count++] = slot;
    record->particle.species = BMCI_NONE;
}

BMCI_INLINE void bmci_population_update(bmc_store *store, int32_t dimension,
                                        const bmc_particle *values)
{
    const bmci_grid *grid = &store->population.grid;
    bmci_particle_record *record = &store->population.records[values->slot];
    const bool stays = bmci_grid_cell(grid, dimension, values->position) ==
                       bmci_grid_cell(grid, dimension, record->particle.position);
    if (!stays)
        bmci_grid_leave(store, dimension, record);
    bmci_copy_values(store, dimension, record, values);
    if (!stays)
        bmci_grid_enter(store, dimension, record);
    else if (grid->bins)
        bmci_bin_write(bmci_grid_bin(store, grid, dimension, values), dimension, record);
}

/* Plans the grid again if N has left the range that it was laid out for. */
BMCI_INLINE bmc_status bmci_grid_follow(bmc_store *store, bmc_error *error)
{
    const int64_t count = store->population.count[BMCI_NOW];
    const bmci_layout *layout = &store->population.grid.layout;
    if (BMCI_UNLIKELY(count < layout->low || count >= layout->high))
        return bmci_grid_plan(store, count, error);
    return BMC_OK;
}

#endif
