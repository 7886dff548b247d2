/* The inline part of a neighbour search: a dilute box seldom needs more. */
#ifndef BMCI_NEAR_H
#define BMCI_NEAR_H

#include "store/population.h"

/* Appends the hits around `centre` in any layout. With `untouched` it leaves out the particles of
 * the pending trial. */
bmc_status bmci_search_cells(const bmc_store *store, const bmc_particle *centre, bool untouched,
                             bmci_hits *hits, bmc_error *error);

/* Appends a hit if `wanted`. That is hard to predict, so it is written either way. */
BMCI_INLINE bmc_status bmci_hits_add(bmci_hits *hits, const bmc_particle *centre,
                                     const bmc_particle *other, double r2, bool inside, bool wanted,
                                     bmc_error *error)
{
    if (BMCI_UNLIKELY(hits->count == hits->capacity))
        BMCI_TRY(bmci_hits_grow(hits, hits->count + 1, error));
    const int32_t hit = hits->count, run = hits->run_count;
    hits->r2[hit] = r2;
    hits->slot[hit] = other->slot;
    hits->runs[run] = (bmci_run){centre, other->species, hit, hit + 1, inside};
    hits->count = hit + wanted;
    hits->run_count = run + wanted;
    return BMC_OK;
}

BMCI_INLINE const double *bmci_reach2(const bmc_store *store, int32_t species)
{
    return store->reach2 + (int64_t)species * store->species_count;
}

/* Appends the hits in one list of a sparse grid. */
BMCI_INLINE bmc_status bmci_search_list(const bmc_store *store, int32_t dimension,
                                        const bmc_particle *centre, int32_t cell, bool untouched,
                                        bmci_hits *hits, bmc_error *error)
{
    const bmci_particle_record *records = store->population.records;
    for (int32_t slot = store->population.grid.heads[cell]; slot != BMCI_NONE;
         slot = records[slot].link) {
        const bmc_particle *other = &records[slot].particle;
        const double r2 = bmci_distance2(&store->box, dimension, centre->position, other->position);
        const bool skipped = untouched & (records[slot].edit != BMCI_NONE);
        const bool near = r2 < bmci_reach2(store, centre->species)[other->species];
        BMCI_TRY(bmci_hits_add(hits, centre, other, r2, false, near & !skipped, error));
    }
    return BMC_OK;
}

/* Appends the hits around `centre` that the pending trial does not touch. */
BMCI_INLINE bmc_status bmci_search_untouched(const bmc_store *store, int32_t dimension,
                                             const bmc_particle *centre, bmci_hits *hits,
                                             bmc_error *error)
{
    const bmci_grid *grid = &store->population.grid;
    int64_t differing = 0; /* bits, between the two ends of the reach */
    for (int32_t axis = 0; axis < dimension; axis++) {
        const int64_t ticks = bmci_grid_ticks(grid, axis, centre->position);
        differing |= (ticks - grid->margin[axis]) ^ (ticks + grid->margin[axis]);
    }
    if (BMCI_UNLIKELY(grid->bins || differing >> BMCI_CELL_BITS))
        return bmci_search_cells(store, centre, true, hits, error);
    return bmci_search_list(store, dimension, centre,
                            bmci_grid_cell(grid, dimension, centre->position), true, hits, error);
}

/* The particle behind a hit. */
BMCI_INLINE const bmc_particle *bmci_hit_particle(const bmc_store *store, const bmci_run *run,
                                                  int32_t slot)
{
    const bmci_particle_record *record = &store->population.records[slot];
    return run->inside ? store->pending.edits[record->edit].draft : &record->particle;
}

#endif
