/* Neighbour searches. One search serves both the action and the bonds. */
#ifndef BMCI_SEARCH_H
#define BMCI_SEARCH_H

#include "store/grid.h"

/* Consecutive hits of one species around one particle. */
typedef struct {
    const bmc_particle *centre;
    int32_t species;
    int32_t begin, end;
    bool inside; /* the hits are drafts of the trial, not particles of the store */
} bmci_run;

/* Particles within the store's reach of some others. */
typedef struct {
    double *r2;
    double *action;
    int32_t *slot;
    bmci_run *runs;
    uintptr_t *blocks; /* addresses of those that a dense search has to sift */
    int32_t count, run_count;
    int64_t capacity; /* of each array */
} bmci_hits;

bmc_status bmci_hits_grow(bmci_hits *hits, int64_t count, bmc_error *error);
void bmci_hits_free(bmci_hits *hits);

/* Replaces the hits by the particles near `centre` whose slot is above `above`. The pending trial
 * makes no difference. */
bmc_status bmci_search_store(const bmc_store *store, const bmc_particle *centre, int32_t above,
                             bmci_hits *hits, bmc_error *error);

/* One species' part of a dense search. */
typedef struct {
    const bmci_box *box;
    const double *position;
    const bmci_bin *bins; /* that of cell c is at c * species_count */
    const int32_t *cells;
    int32_t cell_count, species_count;
    double reach2;
    bool wraps; /* the reach crosses a side of the box */
} bmci_sieve;

enum {
    BMCI_BLOCKS_AT_A_TIME = 8
};

/* Appends the entries in reach. The hits have room for all entries, and
 * BMCI_BLOCKS_AT_A_TIME more. */
typedef void bmci_sift(const bmci_sieve *sieve, bmci_hits *hits);

bmci_sift *bmci_choose_sift(int32_t dimension);

#endif
