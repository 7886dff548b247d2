/* A route that throws every kind of trial at the library. It samples no distribution: a test drives
 * it with bmc_sampler_propose(), and holds each trial against all-pairs loops. */
#ifndef TESTS_CHURN_H
#define TESTS_CHURN_H

#include "snapshot.h"

typedef struct {
    int target;   /* the N that trials drift towards */
    double range; /* half of all new positions lie about this near to another particle */
} churn;

/* Sides of boxes in which a range of 1 gives 1, 2, 3, 4, some and very many cells per axis. */
enum {
    CHURN_BOXES = 8
};
extern const double churn_sides[CHURN_BOXES][BMC_MAX_DIMENSION];

/* Adds the route, as move 0. */
void add_churn(fixture *f, churn *settings);

/* Takes N from 0 up to `peak` and down again, with a host's edits now and then. Calls `check` on
 * each trial while it waits, and accepts most of them. */
void run_churn(fixture *f, churn *settings, int peak,
               void (*check)(fixture *f, const bmc_step *step, const snapshot *origin,
                             const snapshot *outcome));

#endif
