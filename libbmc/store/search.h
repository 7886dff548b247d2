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
    int32_t count, run_count;
    int64_t capacity; /* of each array */
} bmci_hits;

bmc_status bmci_hits_grow(bmci_hits *hits, int64_t count, bmc_error *error);
void bmci_hits_free(bmci_hits *hits);

/* Replaces the hits by the particles near `centre` whose slot is above `above`. The pending trial
 * makes no difference. */
bmc_status bmci_search_store(const bmc_store *store, const bmc_particle *centre, int32_t above,
                             bmci_hits *hits, bmc_error *error);

/* Appends the entries of `count` bins that are closer than sqrt(`reach2`) to `position`. The hits
 * have room for them all, and for a block more. */
typedef void bmci_sift(const bmci_box *box, const double *position, double reach2,
                       const bmci_bin *const *bins, int32_t count, bmci_hits *hits);

bmci_sift *bmci_choose_sift(int32_t dimension);

#endif
