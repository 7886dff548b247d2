/* The determinant as a term of the action. */
#ifndef BMCI_QUARK_TERM_H
#define BMCI_QUARK_TERM_H

#include "inverse.h"

struct bmc_quark {
    bmci_references references; /* the caller's and the action's */
    bmci_overlap overlap;

    const bmc_store *store; /* of the last reset; the action keeps it alive */
    bool ready;             /* the table and the inverses match the store */
    bool exact;             /* no value since the last rebuild had to be worked out afresh */
    bmci_table table;
    int64_t age; /* trials accepted since the last rebuild */
    bmc_quark_info info;

    bmci_place *steps; /* of the open trial */
    int64_t step_count, step_room;
    double change; /* of the open trial */
    bool afresh;   /* that change did not come from the inverses */

    int32_t mass_count;      /* distinct masses */
    bmci_inverse inverses[]; /* one for each, the lightest first */
};

/* Each takes a bmc_quark, and is a slot of bmc_term_vtable. */
bmc_status bmci_quark_total(void *data, const bmc_store *store, double *total, bmc_error *error);
bmc_status bmci_quark_propose(void *data, const bmc_trial *trial, double *change, bmc_error *error);
bmc_status bmci_quark_accept(void *data, const bmc_trial *trial, bmc_error *error);
bmc_status bmci_quark_reject(void *data, const bmc_trial *trial, bmc_error *error);
bmc_status bmci_quark_reset(void *data, const bmc_store *store, bmc_error *error);
bmc_status bmci_quark_persist(void *data, bmc_archive *archive, bmc_error *error);

/* The places that a side gets when it is laid out for `count` particles. */
static inline int64_t room_for(int64_t count)
{
    return count + count / 4 + 16;
}

/* Empties the running state, and leaves it not ready, with `room` places on each side. */
bmc_status bmci_quark_clear(bmc_quark *quark, const int64_t *room, bmc_error *error);

#endif
