/* The cell grid, in one of two layouts. Its memory goes with N in both.
 *
 * Sparse: several cells per particle, each the head of a linked list. Cells are far wider than the
 * reach, so that a search mostly looks at one empty cell.
 * Dense: a bin per cell and species, with positions in blocks for the vector kernels. */
#ifndef BMCI_GRID_H
#define BMCI_GRID_H

#include "store/box.h"

#include <bmc/store.h>

enum {
    BMCI_NONE = -1,          /* no slot, no edit, no edge */
    BMCI_CELL_BITS = 24,     /* of a position within its cell */
    BMCI_LANES = 4,          /* particles in a block */
    BMCI_MAX_CELLS_NEAR = 81 /* three along each axis */
};

/* A block is one row of BMCI_LANES doubles per axis, then a row that starts with the slots. Unused
 * lanes hold NaN, which is in range of nothing. */
typedef struct {
    double *blocks;
    int32_t count, capacity;
} bmci_bin;

/* All that a checkpoint needs to lay the same grid out again. */
typedef struct {
    int64_t dense;
    int64_t cells[BMC_MAX_DIMENSION];
    /* Sparse only: cells this many apart share a list, so that a droplet in a huge box gets small
     * cells without a huge table. 0 for no sharing; else a power of two that divides `cells`. */
    int64_t period[BMC_MAX_DIMENSION];
    int64_t low, high; /* the layout is chosen again when N is not in [low, high) */
} bmci_layout;

typedef struct {
    double scale[BMC_MAX_DIMENSION];   /* ticks per unit length; a cell has 1 << BMCI_CELL_BITS */
    int64_t margin[BMC_MAX_DIMENSION]; /* the reach, in ticks; 0 along an axis with one cell */
    int64_t per_margin[BMC_MAX_DIMENSION]; /* a cell's squared ticks over `margin` */
    int32_t mask[BMC_MAX_DIMENSION];
    int32_t stride[BMC_MAX_DIMENSION];
    int32_t *heads;
    bmci_bin *bins;
    int64_t largest_bin; /* by capacity */
    int64_t list_count;  /* of heads or bins */
    bmci_layout layout;
} bmci_grid;

BMCI_INLINE int64_t bmci_grid_ticks(const bmci_grid *grid, int32_t axis, const double *position)
{
    return (int64_t)(position[axis] * grid->scale[axis]);
}

BMCI_INLINE int32_t bmci_grid_cell(const bmci_grid *grid, int32_t dimension, const double *position)
{
    int32_t cell = 0;
    for (int32_t axis = 0; axis < dimension; axis++)
        cell += ((int32_t)(bmci_grid_ticks(grid, axis, position) >> BMCI_CELL_BITS) &
                 grid->mask[axis]) *
                grid->stride[axis];
    return cell;
}

BMCI_INLINE int64_t bmci_block_size(int32_t dimension)
{
    return (int64_t)BMCI_LANES * (dimension + 1);
}

/* The first coordinate of entry `index`; the others follow at steps of BMCI_LANES. */
BMCI_INLINE double *bmci_bin_entry(const bmci_bin *bin, int32_t dimension, int32_t index)
{
    return bin->blocks + (index / BMCI_LANES) * bmci_block_size(dimension) + index % BMCI_LANES;
}

BMCI_INLINE int32_t *bmci_block_slots(const double *block, int32_t dimension)
{
    return (int32_t *)(block + (int64_t)BMCI_LANES * dimension);
}

BMCI_INLINE int32_t *bmci_bin_slot(const bmci_bin *bin, int32_t dimension, int32_t index)
{
    const double *block = bin->blocks + (index / BMCI_LANES) * bmci_block_size(dimension);
    return bmci_block_slots(block, dimension) + index % BMCI_LANES;
}

/* Chooses a layout for `count` particles and enters those that the store has, in the order of their
 * slots. On failure the old grid stays. */
bmc_status bmci_grid_plan(bmc_store *store, int64_t count, bmc_error *error);

/* Plans again if the particles crowd into few cells, or have stopped doing so. O(N). */
bmc_status bmci_grid_review(bmc_store *store, bmc_error *error);

/* Whether a layout from outside is safe for the store, and of a size that its slots account for. */
bool bmci_layout_suits(const bmc_store *store, const bmci_layout *layout);

/* Makes an empty grid. */
bmc_status bmci_grid_create(const bmc_store *store, const bmci_layout *layout, bmci_grid *grid,
                            bmc_error *error);
void bmci_grid_free(bmci_grid *grid);

/* Makes sure that `extra` particles can be entered where `particle` is. */
bmc_status bmci_grid_reserve(const bmc_store *store, bmci_grid *grid, const bmc_particle *particle,
                             int32_t extra, bmc_error *error);

#endif
