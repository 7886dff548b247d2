#ifndef BMCI_SAMPLER_H
#define BMCI_SAMPLER_H

#include "action/action.h"
#include "core/rng.h"
#include "region/bonds.h"
#include "sampler/tune.h"

#include <bmc/sampler.h>

enum {
    BMCI_BUILT_IN_OBSERVABLES = 4,
    BMCI_CHUNK = 256 /* the most trials between two looks at what else is due */
};

typedef struct {
    int64_t trials, accepted, empty;
    int64_t impossible; /* trials that the move gave no density, as rounding can at an edge */
} bmci_route_counts;

typedef struct {
    bmc_observable_vtable vtable;
    void *data;
    char *name;
} bmci_observable;

/* A caller's state is one that never observes, with an interval of 0. */
typedef struct {
    bmc_observer_vtable vtable;
    void *data;
    char *name;
} bmci_observer;

/* Whether it has a part in checkpoints, as a state or else as a true observer. */
static inline bool bmci_observer_persists(const bmci_observer *observer, bool as_state)
{
    return observer->vtable.persist && as_state == !observer->vtable.observe;
}

struct bmc_sampler {
    bmc_store *store;
    bmc_action *action;
    bmc_registry *registry;
    bmc_rng *rng;
    bmc_sampler_options options;

    /* The chain's own state, which a checkpoint holds */
    uint8_t *directions;       /* by move; always 0 unless it is lifted */
    bmci_route_counts *counts; /* by route: of warm-up until production begins */
    int64_t warm_up_trials, trials;
    int64_t until_review; /* trials until the grid is looked at again */
    bmci_tuner tuner;
    bmc_series *series;

    bmci_pick_notes *habits; /* by route: how it picked last time */

    /* The last trial */
    const bmci_route *route;
    bmci_odds odds;
    int64_t made;                             /* in this chunk */
    double latest[BMCI_BUILT_IN_OBSERVABLES]; /* in this chunk; the action leaves out the terms */
    bool watched;                             /* by the tuner, or through `step` */
    bool waiting;                             /* for bmc_sampler_settle() */
    bool running;                             /* inside a call that makes trials */
    bmc_step *step;                           /* where to describe it, or NULL */

    double *values; /* of the observables, as of the store's version `measured` */
    int64_t measured;
    double *rows; /* BMCI_CHUNK of them, on their way to the series */
    int64_t row_count;
    bmci_observable *observables; /* the caller's */
    bmci_observer *observers;
    int32_t observable_count, observer_count;
    int32_t observing; /* 1 more than the index of the observer that has control, or 0 */
    bmci_references references;
};

/* What a chunk of trials does beside moving the chain. */
typedef enum {
    BMCI_TUNING,
    BMCI_PLAIN,
    BMCI_MEASURING
} bmci_mode;

/* Rebuilds what a host's edits have outdated. BMC_ERROR_STATE inside a trial. */
bmc_status bmci_sampler_sync(bmc_sampler *sampler, bmc_error *error);

/* Makes up to BMCI_CHUNK trials of a synced sampler, and says in `made` how many count. */
bmc_status bmci_sampler_advance(bmc_sampler *sampler, bmci_mode mode, int64_t trials, int64_t *made,
                                bmc_error *error);

/* Draws and weighs a trial, which then has to be settled, also after a failure. */
bmc_status bmci_sampler_weigh(bmc_sampler *sampler, const bmci_route *route, bmc_error *error);
bmc_status bmci_sampler_settle(bmc_sampler *sampler, bool accept, bmc_error *error);

/* Describes the pending trial, as not accepted. */
void bmci_sampler_describe(const bmc_sampler *sampler, bmc_step *step);

/* Replaces the series by an empty one, and sizes `values` and `rows` to match. */
bmc_status bmci_sampler_set_columns(bmc_sampler *sampler, int32_t columns, bmc_error *error);

/* Brings `values` up to date. */
bmc_status bmci_sampler_measure(bmc_sampler *sampler, bmc_error *error);

/* N and Q². */
BMCI_INLINE void bmci_measure_particles(const bmc_store *store, double *values)
{
    double charge = 0;
    for (int32_t i = 0; i < store->species_count; i++)
        charge += store->species[i].charge * (double)store->population.members[i].count[BMCI_NOW];
    values[BMC_OBSERVABLE_N] = (double)store->population.count[BMCI_NOW];
    values[BMC_OBSERVABLE_Q2] = charge * charge;
}

BMCI_INLINE void bmci_measure_pairs(const bmc_store *store, double *values)
{
    int64_t pairs = 0;
    for (int32_t i = 0; i < store->bonds_count; i++)
        pairs += store->bonds[i]->pair_count[BMCI_NOW];
    values[BMC_OBSERVABLE_PAIRS] = (double)pairs;
}

#endif
