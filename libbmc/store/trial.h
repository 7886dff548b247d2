/* The trial that a store has pending. */
#ifndef BMCI_TRIAL_H
#define BMCI_TRIAL_H

#include "store/search.h"

#include <bmc/trial.h>

/* Counts come in pairs, indexed by these: as the store is, and as the pending trial would leave it.
 * The two are equal between trials. */
enum {
    BMCI_NOW = 0,
    BMCI_NEXT = 1
};

struct bmc_view {
    bmc_store *store;
    int64_t when;
};

struct bmc_trial {
    bmc_store *store;
    int64_t from; /* BMCI_NOW for the trial itself, BMCI_NEXT for its inverse */
};

typedef struct {
    bmc_particle *at[2]; /* before and after; NULL where there is none */
    bmc_particle *draft; /* kept between trials, with its attributes behind it */
    int32_t slot;
} bmci_edit;

struct bmc_bonds;

/* A uniform pick: among the particles of a species; with a graph, among those that are bonded, or
 * among its pairs for BMC_ALL. */
typedef struct {
    const struct bmc_bonds *bonds;
    int32_t species;
    int32_t number; /* where the generator stood */
} bmci_pick_note;

/* The first picks since `count` was last cleared. The sampler prefetches by them. */
typedef struct {
    bmci_pick_note notes[2];
    int32_t count;
} bmci_pick_notes;

typedef struct {
    bmci_edit *edits;
    int32_t count, removes, inserts;
    bool open;   /* a route is still adding edits */
    bool vacant; /* it found nothing to pick, and did not just cancel what it had */

    int64_t capacity;
    bmc_rng *rng;
    bmci_hits hits; /* around the afters */
    bmc_view views[2];
    bmc_trial trials[2];
    bmc_particle *spare; /* handed out in place of a draft after a mistake */
    bmci_pick_notes picks;
    bmc_error mistake;
} bmci_pending;

/* What is known of a trial at compile time. The stages of a trial are inlined for the common
 * outlines, which unrolls their loops and settles their tests. */
typedef struct {
    int32_t dimension;
    int32_t count; /* of edits, which are all alike; 0 for any trial */
    bool has_before, has_after;
} bmci_outline;

BMCI_INLINE int32_t bmci_edit_count(bmci_outline outline, const bmci_pending *pending)
{
    return outline.count ? outline.count : pending->count;
}

BMCI_INLINE bool bmci_has_before(bmci_outline outline, const bmci_edit *edit)
{
    return outline.count ? outline.has_before : edit->at[BMCI_NOW] != NULL;
}

BMCI_INLINE bool bmci_has_after(bmci_outline outline, const bmci_edit *edit)
{
    return outline.count ? outline.has_after : edit->at[BMCI_NEXT] != NULL;
}

BMCI_INLINE int32_t bmci_insert_count(bmci_outline outline, const bmci_pending *pending)
{
    return outline.count ? outline.count * !outline.has_before : pending->inserts;
}

BMCI_INLINE int32_t bmci_remove_count(bmci_outline outline, const bmci_pending *pending)
{
    return outline.count ? outline.count * !outline.has_after : pending->removes;
}

/* Whether particles come or go. */
BMCI_INLINE bool bmci_exchanges(bmci_outline outline, const bmci_pending *pending)
{
    return bmci_insert_count(outline, pending) | bmci_remove_count(outline, pending);
}

/* 1 for an insertion, -1 for a removal and 0 for a change. */
BMCI_INLINE int32_t bmci_edit_sign(bmci_outline outline, const bmci_edit *edit)
{
    return bmci_has_after(outline, edit) - bmci_has_before(outline, edit);
}

BMCI_INLINE int32_t bmci_edit_species(bmci_outline outline, const bmci_edit *edit)
{
    return (bmci_has_before(outline, edit) ? edit->at[BMCI_NOW] : edit->draft)->species;
}

/* Sets up and frees a store's pending trial. */
bmc_status bmci_trial_create(bmc_store *store, bmc_error *error);
void bmci_trial_free(bmci_pending *pending);

/* Makes room for the trial's insertions. It can move the records. */
bmc_status bmci_trial_reserve(bmc_store *store, bmc_error *error);

/* Says what is wrong with a draft that bmci_trial_close() has refused. */
bmc_status bmci_trial_refuse(const bmc_store *store, const bmci_edit *edit, bmc_error *error);

#endif
