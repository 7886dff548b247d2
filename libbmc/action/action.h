#ifndef BMCI_ACTION_H
#define BMCI_ACTION_H

#include "action/potential.h"
#include "store/store.h"

#include <bmc/action.h>

/* An action this large spoils the last digits of a running sum that it has passed through. Such a
 * sum is set to NaN, and is worked out afresh when it is next needed. */
#define BMCI_HUGE_ACTION 1e5

/* What acts between two species. */
typedef struct {
    bmc_status (*radial)(void *, int64_t, const double *, double *, bmc_error *); /* or NULL */
    void *data;
    double cutoff2;
    double tail;              /* over the volume */
    bmc_potential *potential; /* or NULL */
    bool named_in_this_order;
} bmci_pairing;

/* What a particle has with all that are in the store's reach of it. It saves a trial the search
 * around its befores; and with one neighbour, which `slots` then names, it saves that on acceptance
 * too. */
typedef struct {
    double action;
    int32_t count;
    int32_t slots; /* their exclusive or */
} bmci_tally;

typedef struct {
    bmc_term_vtable vtable;
    void *data;
    char *name;
    bool stale;
    double running;
    double change;                 /* in the pending trial */
    const bmc_field_vtable *field; /* if it is a one-body field, with `field_data` */
    void *field_data;
} bmci_term;

struct bmc_action {
    bmc_store *store;
    bmci_pairing *pairings; /* species by species */
    bmci_tally *tallies;    /* by slot */
    int64_t tally_capacity;
    double running; /* of the pairs and their tails */
    /* The pending trial */
    double change;     /* of `running` */
    double removed;    /* the pair action of its befores */
    bool searched_old; /* `old_hits` has all neighbours of all its befores */
    int32_t proposed;  /* terms that await accept or reject */
    bmci_hits old_hits;

    bmci_term *terms;
    int32_t term_count;
    bool terms_stale; /* all of them */
    bool some_stale;
    bool has_tail;
    int64_t max_neighbours;
    int64_t revision; /* of the store, when the tallies were built */
    bmci_references references;
};

/* A running sum of NaN is known to be spoilt, and will be worked out afresh. */
static inline bool bmci_has_drifted(double running, double fresh)
{
    return !isnan(running) && running != fresh &&
           !(fabs(running - fresh) <= 1e-7 * (1 + fmin(fabs(running), fabs(fresh))));
}

/* Works the pairs' sums out afresh, and marks the terms as stale. */
bmc_status bmci_action_rebuild(bmc_action *action, bmc_error *error);

/* Rebuilds what a host's edits have outdated. */
bmc_status bmci_action_sync(bmc_action *action, bmc_error *error);

/* The running total of a synced action. Spoilt sums are worked out afresh, and kept if `keep`. */
bmc_status bmci_action_running(bmc_action *action, bool keep, double *total, bmc_error *error);

/* Holds the running sums against fresh ones. */
bmc_status bmci_action_verify(bmc_action *action, bmc_error *error);

/* The action that `particle`, not in the store, would have with its particles and the fields. */
bmc_status bmci_action_probe(bmc_action *action, const bmc_particle *particle, double *value,
                             bmc_error *error);

/* The pair action, afresh. It fills in `tallies`, which start as zero, unless they are NULL. */
bmc_status bmci_action_sum_pairs(bmc_action *action, bmci_tally *tallies, double *sum,
                                 bmc_error *error);

/* Fills in the actions of the hits from run `first` on, and adds them to `sum`. */
bmc_status bmci_action_evaluate(const bmc_action *action, bmci_hits *hits, int32_t first,
                                double *sum, bmc_error *error);

/* The slow paths of weigh.h. */
bmc_status bmci_action_evaluate_run(const bmc_action *action, bmci_hits *hits, const bmci_run *run,
                                    bmc_error *error);
bmc_status bmci_action_blame(const bmc_action *action, const bmci_hits *hits, bmc_error *error);
bmc_status bmci_action_weigh_befores(bmc_action *action, bmc_error *error);
bmc_status bmci_action_search_old(bmc_action *action, const bmc_particle *before, double *sum,
                                  bmc_error *error);
bmc_status bmci_action_weigh_overlap(bmc_action *action, double *change, bmc_error *error);
void bmci_action_untally_old(bmc_action *action);
bmc_status bmci_action_check_crowding(const bmc_action *action, bmc_error *error);

/* Resets all terms, or those that are stale. */
bmc_status bmci_terms_reset(bmc_action *action, bool all, bmc_error *error);

/* Holds each term's running sum against its total. A relative `tolerance` of 0 allows
 * for rounding. */
bmc_status bmci_terms_verify(const bmc_action *action, double tolerance, bmc_error *error);

/* Shows the pending trial to the terms, and adds their changes to `change`. */
bmc_status bmci_terms_propose(bmc_action *action, double *change, bmc_error *error);

/* Tells each term that has seen the trial how it ended, even if another fails. */
bmc_status bmci_terms_settle(bmc_action *action, bool accepted, bmc_error *error);

bmc_status bmci_term_total(const bmc_action *action, const bmci_term *term, double *total,
                           bmc_error *error);

/* Adds a field's action for `particle`, which may be NULL, to `sum`. */
bmc_status bmci_field_add(const bmc_field_vtable *field, void *data, const bmc_particle *particle,
                          double *sum, bmc_error *error);

#endif
