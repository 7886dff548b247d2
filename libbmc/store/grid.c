/* Choosing a grid's layout, and its memory. */
#include "store/population.h"

enum {
    SPARSE_CELLS_PER_PARTICLE = 8,
    SMALLEST_SPARSE_COUNT = 512, /* small systems get the cells of this many particles */
    PARTICLES_PER_BIN = 4,
    MAX_LISTS = 1 << 30,
    CROWDED = 8 /* particles that the average particle shares a sparse list with */
};

/* Particles in the cube that a search covers, above which the dense layout is the faster. */
static const double dense_from = 0.7;

/* Absorbs the rounding of a position's cell, in units of a cell. */
static const double cell_slack = 1e-5;

/* Cuts the box into at most `target` cells, as near to cubes as the reach allows. */
static void divide_box(const bmc_store *store, double target, int64_t *cells)
{
    const bmci_box *box = &store->box;
    bool done[BMC_MAX_DIMENSION] = {false};
    double volume = box->volume;
    /* Short axes go first, so that the long ones make up for what they cannot take. */
    for (int32_t left = box->dimension; left > 0; left--) {
        int32_t axis = BMCI_NONE;
        for (int32_t other = 0; other < box->dimension; other++)
            if (!done[other] && (axis == BMCI_NONE || box->side[other] < box->side[axis]))
                axis = other;
        const double width =
            fmax(pow(volume / target, 1.0 / left), store->reach * (1 + 10 * cell_slack));
        const double count = floor(box->side[axis] / width);
        /* A search would visit all of three cells, or nearly. */
        const bool pointless = count < 4 && 3 * store->reach * count > 2 * box->side[axis];
        cells[axis] = count < 1 || pointless ? 1 : (int64_t)fmin(count, MAX_LISTS / 2.0);
        target = fmax(1, target / (double)cells[axis]);
        volume /= box->side[axis];
        done[axis] = true;
    }
}

static bmci_layout choose_layout(const bmc_store *store, int64_t count)
{
    bmci_layout layout = {.cells = {1, 1, 1, 1}, .low = count / 3, .high = count + count / 2 + 8};
    double expected = (double)count;
    for (int32_t axis = 0; axis < store->box.dimension; axis++)
        expected *= fmin(1, 2 * store->reach / store->box.side[axis]);
    layout.dense = expected > dense_from;
    const double target =
        layout.dense ? (double)count / (PARTICLES_PER_BIN * store->species_count)
                     : SPARSE_CELLS_PER_PARTICLE * (double)BMCI_MAX(count, SMALLEST_SPARSE_COUNT);
    divide_box(store, fmin(fmax(target, 1), MAX_LISTS / 2.0), layout.cells);
    return layout;
}

/* Makes the cells of a sparse layout as small as the reach allows, with no more lists
 * than before. */
static void fold_layout(const bmc_store *store, bmci_layout *layout)
{
    for (int32_t axis = 0; axis < store->box.dimension; axis++) {
        int64_t period = 4;
        while (2 * period <= layout->cells[axis])
            period *= 2;
        const double finest = fmin(store->box.side[axis] / (2 * store->reach), MAX_LISTS / 2.0);
        const int64_t repeats = (int64_t)(finest / (double)period);
        if (repeats * period > layout->cells[axis]) {
            layout->period[axis] = period;
            layout->cells[axis] = repeats * period;
        }
    }
}

static bool is_folded(const bmci_layout *layout)
{
    return layout->period[0] || layout->period[1] || layout->period[2] || layout->period[3];
}

bool bmci_layout_suits(const bmc_store *store, const bmci_layout *layout)
{
    const double most = 64 * ((double)store->population.used + 1024);
    double lists = layout->dense ? store->species_count : 1;
    for (int32_t axis = 0; axis < store->box.dimension; axis++) {
        const int64_t cells = layout->cells[axis], period = layout->period[axis];
        if (cells < 1 || cells > MAX_LISTS / 2 ||
            (cells > 1 &&
             (double)cells * store->reach * (1 + 5 * cell_slack) > store->box.side[axis]))
            return false;
        if (period && (layout->dense || period < 4 || (period & (period - 1)) || cells % period))
            return false;
        lists *= (double)(period ? period : cells);
    }
    return lists <= fmin(most, MAX_LISTS) && (double)layout->high <= most;
}

bmc_status bmci_grid_create(const bmc_store *store, const bmci_layout *layout, bmci_grid *grid,
                            bmc_error *error)
{
    *grid = (bmci_grid){.layout = *layout, .list_count = 1};
    for (int32_t axis = 0; axis < store->box.dimension; axis++) {
        const int64_t cells = layout->cells[axis];
        const int64_t period = layout->period[axis];
        /* Slightly short, so that a position just under the side stays in the last cell. */
        grid->scale[axis] =
            (double)cells / store->box.side[axis] * (1 << BMCI_CELL_BITS) * (1 - 0x1p-50);
        if (cells > 1)
            grid->margin[axis] =
                (int64_t)(store->reach * grid->scale[axis] + cell_slack * (1 << BMCI_CELL_BITS));
        grid->per_margin[axis] =
            (INT64_C(1) << 2 * BMCI_CELL_BITS) / BMCI_MAX(grid->margin[axis], 1);
        grid->mask[axis] = (int32_t)period - 1;
        grid->stride[axis] = (int32_t)grid->list_count;
        grid->list_count *= period ? period : cells;
    }
    if (layout->dense) {
        grid->list_count *= store->species_count;
        return bmci_extend_table(&grid->bins, 0, grid->list_count, sizeof(bmci_bin), error);
    }
    BMCI_TRY(bmci_extend_table(&grid->heads, 0, grid->list_count, sizeof(int32_t), error));
    for (int64_t cell = 0; cell < grid->list_count; cell++)
        grid->heads[cell] = BMCI_NONE;
    return BMC_OK;
}

void bmci_grid_free(bmci_grid *grid)
{
    for (int64_t bin = 0; grid->bins && bin < grid->list_count; bin++)
        free(grid->bins[bin].blocks);
    free(grid->bins);
    free(grid->heads);
}

static BMCI_NOINLINE bmc_status grow_bin(bmci_grid *grid, bmci_bin *bin, int32_t dimension,
                                         int32_t count, bmc_error *error)
{
    const int64_t blocks = (count + count / 4) / BMCI_LANES + 1;
    const int64_t kept = bin->capacity / BMCI_LANES * bmci_block_size(dimension);
    const int64_t size = blocks * bmci_block_size(dimension);
    BMCI_TRY(bmci_extend_table(&bin->blocks, kept, size, sizeof *bin->blocks, error));
    for (int32_t index = bin->capacity; index < blocks * BMCI_LANES; index++)
        *bmci_bin_entry(bin, dimension, index) = NAN;
    bin->capacity = (int32_t)blocks * BMCI_LANES;
    grid->largest_bin = BMCI_MAX(grid->largest_bin, bin->capacity);
    return BMC_OK;
}

bmc_status bmci_grid_reserve(const bmc_store *store, bmci_grid *grid, const bmc_particle *particle,
                             int32_t extra, bmc_error *error)
{
    if (!grid->bins)
        return BMC_OK;
    bmci_bin *bin = bmci_grid_bin(store, grid, store->box.dimension, particle);
    const int32_t count = bin->count + extra;
    return count > bin->capacity ? grow_bin(grid, bin, store->box.dimension, count, error) : BMC_OK;
}

/* Sizes the bins of a new grid, so that entering the particles cannot fail. */
static bmc_status size_bins(const bmc_store *store, bmci_grid *grid, bmc_error *error)
{
    const bmci_population *population = &store->population;
    for (int64_t slot = 0; slot < population->used; slot++)
        if (population->records[slot].particle.species != BMCI_NONE)
            bmci_grid_bin(store, grid, store->box.dimension, &population->records[slot].particle)
                ->count++;
    for (int64_t index = 0; index < grid->list_count; index++) {
        bmci_bin *bin = &grid->bins[index];
        if (bin->count)
            BMCI_TRY(grow_bin(grid, bin, store->box.dimension, bin->count, error));
        bin->count = 0;
    }
    return BMC_OK;
}

static bmc_status lay_out(bmc_store *store, const bmci_layout *layout, bmc_error *error)
{
    bmci_population *population = &store->population;
    bmci_grid grid;
    bmc_status status = bmci_grid_create(store, layout, &grid, error);
    if (status == BMC_OK && grid.bins)
        status = size_bins(store, &grid, error);
    if (status != BMC_OK) {
        bmci_grid_free(&grid);
        return status;
    }
    bmci_grid_free(&population->grid);
    population->grid = grid;
    for (int64_t slot = 0; slot < population->used; slot++)
        if (population->records[slot].particle.species != BMCI_NONE)
            bmci_grid_enter(store, store->box.dimension, &population->records[slot]);
    return BMC_OK;
}

/* Whether the particles would crowd the lists of a sparse layout that is not folded. A short table
 * of counts stands in for the lists: sharing its entries adds less than one to the answer. */
static bmc_status is_crowded(const bmc_store *store, const bmci_layout *layout, bool *crowded,
                             bmc_error *error)
{
    const bmci_population *population = &store->population;
    const uint64_t count = (uint64_t)population->count[BMCI_NOW];
    *crowded = false;
    if (layout->dense || store->reach == 0 || count <= CROWDED)
        return BMC_OK;
    uint32_t *occupants = calloc(count, sizeof *occupants);
    if (!occupants)
        return bmci_out_of_memory(error, "the grid");
    uint64_t meetings = 0;
    for (int64_t slot = 0; slot < population->used; slot++) {
        const bmc_particle *particle = &population->records[slot].particle;
        uint64_t cell = 0;
        for (int32_t axis = 0; axis < store->box.dimension; axis++)
            cell = cell * (uint64_t)layout->cells[axis] +
                   (uint64_t)(particle->position[axis] * store->box.inverse_side[axis] *
                              (double)layout->cells[axis]);
        if (particle->species != BMCI_NONE)
            meetings += occupants[cell % count]++;
    }
    free(occupants);
    *crowded = 2 * meetings > CROWDED * count;
    return BMC_OK;
}

static bmc_status suit_layout(const bmc_store *store, int64_t count, bmci_layout *layout,
                              bmc_error *error)
{
    bool crowded = false;
    *layout = choose_layout(store, count);
    BMCI_TRY(is_crowded(store, layout, &crowded, error));
    if (crowded)
        fold_layout(store, layout);
    return BMC_OK;
}

bmc_status bmci_grid_plan(bmc_store *store, int64_t count, bmc_error *error)
{
    bmci_layout layout;
    BMCI_TRY(suit_layout(store, count, &layout, error));
    return lay_out(store, &layout, error);
}

bmc_status bmci_grid_review(bmc_store *store, bmc_error *error)
{
    const bmci_layout *present = &store->population.grid.layout;
    bmci_layout layout;
    BMCI_TRY(suit_layout(store, store->population.count[BMCI_NOW], &layout, error));
    /* Filling an emptied store leaves `low` at 0, which only a new plan mends. */
    if (is_folded(&layout) == is_folded(present) && (present->low > 0 || layout.low == 0))
        return BMC_OK;
    return lay_out(store, &layout, error);
}
