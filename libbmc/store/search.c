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
    BMCI_TRY(BMCI_RESIZE(hits->blocks, capacity, error));
    hits->capacity = capacity;
    return BMC_OK;
}

void bmci_hits_free(bmci_hits *hits)
{
    free(hits->r2);
    free(hits->action);
    free(hits->slot);
    free(hits->runs);
    free(hits->blocks);
}

/* The three cells around a position along one axis. */
typedef struct {
    int32_t offsets[3];
    int64_t gaps[3]; /* squared distance, as a share of the reach in ticks; TOO_FAR if not wanted */
} cell_row;

#define TOO_FAR (INT64_C(1) << 2 * BMCI_CELL_BITS)

BMCI_INLINE cell_row find_row(const bmci_grid *grid, int32_t axis, const double *position)
{
    const int32_t along = (int32_t)grid->layout.cells[axis];
    const int64_t ticks = bmci_grid_ticks(grid, axis, position), last = (1 << BMCI_CELL_BITS) - 1;
    const int32_t home = (int32_t)(ticks >> BMCI_CELL_BITS);
    const int32_t cells[3] = {home, home ? home - 1 : along - 1, home + 1 < along ? home + 1 : 0};
    int64_t distances[3] = {0, ticks & last, ~ticks & last};
    if (along == 2) {
        distances[1] = BMCI_MIN(distances[1], distances[2]);
        distances[2] = grid->margin[axis];
    }
    cell_row row;
    for (int i = 0; i < 3; i++) {
        const int64_t gap =
            BMCI_MIN(distances[i], grid->margin[axis]) * grid->per_margin[axis] >> BMCI_CELL_BITS;
        row.offsets[i] = (cells[i] & grid->mask[axis]) * grid->stride[axis];
        row.gaps[i] =
            gap * gap | (TOO_FAR & -(int64_t)(i > 0 && distances[i] >= grid->margin[axis]));
    }
    return row;
}

/* Lists the cells within reach of a position, each once. Gives their number. */
BMCI_INLINE int32_t list_cells_near(const bmci_grid *grid, int32_t dimension,
                                    const double *position, int32_t *cells)
{
    cell_row rows[BMC_MAX_DIMENSION] = {0};
    for (int32_t axis = 0; axis < dimension; axis++)
        rows[axis] = find_row(grid, axis, position);
    int32_t count = 0;
    for (int w = 0; w < (dimension > 3 ? 3 : 1); w++)
        for (int z = 0; z < (dimension > 2 ? 3 : 1); z++)
            for (int y = 0; y < (dimension > 1 ? 3 : 1); y++)
                for (int x = 0; x < 3; x++) {
                    cells[count] = rows[3].offsets[w] + rows[2].offsets[z] + rows[1].offsets[y] +
                                   rows[0].offsets[x];
                    count += rows[3].gaps[w] + rows[2].gaps[z] + rows[1].gaps[y] + rows[0].gaps[x] <
                             TOO_FAR;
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
                                   bmci_sieve *sieve, bmci_hits *hits, bmc_error *error)
{
    const bmci_grid *grid = &store->population.grid;
    const int64_t most = (int64_t)sieve->cell_count * grid->largest_bin + BMCI_BLOCKS_AT_A_TIME;
    for (int32_t species = 0; species < store->species_count; species++) {
        sieve->bins = grid->bins + species;
        sieve->reach2 = bmci_reach2(store, centre->species)[species];
        if (sieve->reach2 == 0)
            continue;
        const int32_t begin = hits->count;
        if (BMCI_UNLIKELY(begin + most > hits->capacity))
            BMCI_TRY(bmci_hits_grow(hits, begin + most, error));
        store->sift(sieve, hits);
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
    cells[0] = 0;
    const int32_t count = grid->bins && grid->list_count == store->species_count
                              ? 1
                              : list_cells_near(grid, dimension, centre->position, cells);
    if (!grid->bins) {
        for (int32_t i = 0; i < count; i++)
            BMCI_TRY(bmci_search_list(store, dimension, centre, cells[i], untouched, hits, error));
        return BMC_OK;
    }
    if (untouched)
        hide_touched(store, dimension, true);
    bmci_sieve sieve = {.box = &store->box,
                        .position = centre->position,
                        .cells = cells,
                        .cell_count = count,
                        .species_count = store->species_count};
    for (int32_t axis = 0; axis < dimension; axis++)
        sieve.wraps |=
            bmci_smaller(centre->position[axis], store->box.side[axis] - centre->position[axis]) <=
            store->reach * (1 + 1e-9);
    const bmc_status status = search_bins(store, centre, &sieve, hits, error);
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
