#include "store/near.h"

BMCI_NOINLINE bmc_status bmci_hits_grow(bmci_hits *hits, int64_t count, bmc_error *error)
{
    const int64_t capacity = BMCI_MAX(2 * count, 64);
    if (capacity > INT32_MAX)
        return bmci_fail(error, BMC_ERROR_LIMIT, "a trial has %" PRId64 " neighbours", count);
    BMCI_TRY(BMCI_RESIZE(hits->r2, capacity, error));
    BMCI_TRY(BMCI_RESIZE(hits->action, capacity, error));
    BMCI_TRY(BMCI_RESIZE(hits->slot, capacity, error));
    BMCI_TRY(BMCI_RESIZE(hits->runs, capacity, error));
    hits->capacity = capacity;
    return BMC_OK;
}

void bmci_hits_free(bmci_hits *hits)
{
    free(hits->r2);
    free(hits->action);
    free(hits->slot);
    free(hits->runs);
}

/* Lists the cells within reach of a position, each once. Gives their number. */
BMCI_INLINE int32_t list_cells_near(const bmci_grid *grid, int32_t dimension, const double *position,
                                    int32_t *cells)
{
    const int64_t width = 1 << BMCI_CELL_BITS;
    int64_t gaps[BMCI_MAX_CELLS_NEAR]; /* squared distance to each cell, in ticks of the reach */
    int32_t count = 1;
    cells[0] = bmci_grid_cell(grid, dimension, position);
    gaps[0] = 0;
    for (int32_t axis = 0; axis < dimension; axis++) {
        const int32_t along = (int32_t)grid->layout.cells[axis], mask = grid->mask[axis];
        const int64_t ticks = bmci_grid_ticks(grid, axis, position);
        const int32_t home = (int32_t)(ticks >> BMCI_CELL_BITS);
        const int32_t sides[2] = {home ? home - 1 : along - 1, home + 1 < along ? home + 1 : 0};
        int64_t distances[2] = {ticks & (width - 1), ~ticks & (width - 1)};
        if (along == 2) {
            distances[0] = BMCI_MIN(distances[0], distances[1]);
            distances[1] = INT64_MAX;
        }
        const int32_t before = count;
        for (int32_t side = 0; side < 2; side++) {
            if (distances[side] >= grid->margin[axis])
                continue;
            const int64_t gap = distances[side] * grid->per_margin[axis] >> BMCI_CELL_BITS;
            const int32_t offset = ((sides[side] & mask) - (home & mask)) * grid->stride[axis];
            for (int32_t i = 0; i < before; i++) {
                cells[count] = cells[i] + offset;
                gaps[count] = gaps[i] + gap * gap;
                count += gaps[count] < width * width;
            }
        }
    }
    return count;
}

/* Blanks, or writes back, the entries of the particles that the pending trial touches. */
BMCI_INLINE void hide_touched(const bmc_store *store, int32_t dimension, bool hidden)
{
    for (int32_t edit = 0; edit < store->pending.count; edit++) {
        const bmc_particle *before = store->pending.edits[edit].at[BMCI_NOW];
        if (before)
            *bmci_bin_entry(bmci_grid_bin(store, &store->population.grid, dimension, before),
                            dimension, store->population.records[before->slot].link) =
                hidden ? (double)NAN : before->position[0];
    }
}

BMCI_INLINE bmc_status search_bins(const bmc_store *store, const bmc_particle *centre,
                                   const int32_t *cells, int32_t count, bmci_hits *hits,
                                   bmc_error *error)
{
    for (int32_t species = 0; species < store->species_count; species++) {
        const double reach2 = bmci_reach2(store, centre->species)[species];
        if (reach2 == 0)
            continue;
        const bmci_bin *bins[BMCI_MAX_CELLS_NEAR];
        int64_t room = hits->count + BMCI_LANES;
        for (int32_t i = 0; i < count; i++) {
            bins[i] =
                &store->population.grid.bins[(int64_t)cells[i] * store->species_count + species];
            room += bins[i]->count;
            __builtin_prefetch(bins[i]->blocks);
        }
        if (room > hits->capacity)
            BMCI_TRY(bmci_hits_grow(hits, room, error));
        const int32_t begin = hits->count;
        store->sift(&store->box, centre->position, reach2, bins, count, hits);
        hits->runs[hits->run_count] = (bmci_run){centre, species, begin, hits->count, false};
        hits->run_count += hits->count > begin;
    }
    return BMC_OK;
}

BMCI_INLINE bmc_status search_cells_in(const bmc_store *store, int32_t dimension,
                                       const bmc_particle *centre, bool untouched, bmci_hits *hits,
                                       bmc_error *error)
{
    int32_t cells[BMCI_MAX_CELLS_NEAR];
    const bmci_grid *grid = &store->population.grid;
    const int32_t count = list_cells_near(grid, dimension, centre->position, cells);
    if (!grid->bins) {
        for (int32_t i = 0; i < count; i++)
            BMCI_TRY(bmci_search_list(store, dimension, centre, cells[i], untouched, hits, error));
        return BMC_OK;
    }
    if (untouched)
        hide_touched(store, dimension, true);
    const bmc_status status = search_bins(store, centre, cells, count, hits, error);
    if (untouched)
        hide_touched(store, dimension, false);
    return status;
}

BMCI_NOINLINE bmc_status bmci_search_cells(const bmc_store *store, const bmc_particle *centre,
                                           bool untouched, bmci_hits *hits, bmc_error *error)
{
    switch (store->box.dimension) {
    case 1:
        return search_cells_in(store, 1, centre, untouched, hits, error);
    case 2:
        return search_cells_in(store, 2, centre, untouched, hits, error);
    case 3:
        return search_cells_in(store, 3, centre, untouched, hits, error);
    default:
        return search_cells_in(store, 4, centre, untouched, hits, error);
    }
}

bmc_status bmci_search_store(const bmc_store *store, const bmc_particle *centre, int32_t above,
                             bmci_hits *hits, bmc_error *error)
{
    hits->count = hits->run_count = 0;
    BMCI_TRY(bmci_search_cells(store, centre, false, hits, error));
    const int32_t run_count = hits->run_count;
    hits->count = hits->run_count = 0;
    for (int32_t i = 0; i < run_count; i++) {
        bmci_run run = hits->runs[i];
        const int32_t begin = hits->count;
        for (int32_t hit = run.begin; hit < run.end; hit++) {
            hits->r2[hits->count] = hits->r2[hit];
            hits->slot[hits->count] = hits->slot[hit];
            hits->count += hits->slot[hit] > above;
        }
        run.begin = begin;
        run.end = hits->count;
        if (run.end > run.begin)
            hits->runs[hits->run_count++] = run;
    }
    return BMC_OK;
}
