/* What the checker's tests share. Each adds its findings to the report, and fails only for lack of
 * memory. */
#ifndef BMCI_CHECK_H
#define BMCI_CHECK_H

#include "check/clumps.h"
#include "check/contrast.h"
#include "check/report.h"
#include "check/stage.h"

enum {
    BMCI_MAX_CROWD = 256,      /* particles in the largest state that the checker draws */
    BMCI_MAX_OWN_STATE = 4096, /* the caller's particles are used up to this number */
    /* Rounding can put a draw just outside its bounds, so it takes this many to make a fault. */
    BMCI_RARE = 3
};

typedef struct {
    bmc_store *store;
    bmc_action *action;     /* or NULL */
    bmc_registry *registry; /* or NULL */
    bmc_rng *rng;
    bmc_report *report;
    double effort;
    double risk; /* of a false alarm, for each contrast */
    bool priors_sound, regions_sound, routes_sound;
    bmc_particle particles[BMCI_MAX_CROWD]; /* scratch; their attributes are those of `drawn` */
    bmci_state own, drawn;
    bmci_stage stage;
} bmci_check;

/* The number of draws for a test that takes `usual` at an effort of 1. */
static inline int64_t bmci_check_draws(const bmci_check *check, double usual)
{
    return (int64_t)ceil(usual * check->effort);
}

/* Whether two results of the same calculation agree, rounding aside. */
static inline bool bmci_check_agree(double a, double b, double tolerance)
{
    return a == b || (isfinite(a) && isfinite(b) && fabs(a - b) <= tolerance);
}

bmc_status bmci_check_priors(bmci_check *check, bmc_error *error);
bmc_status bmci_check_regions(bmci_check *check, bmc_error *error);
bmc_status bmci_check_potentials(bmci_check *check, bmc_error *error);
bmc_status bmci_check_moves(bmci_check *check, bmc_error *error);
bmc_status bmci_check_terms(bmci_check *check, bmc_error *error);

/* The number of distinct priors that a store has. */
int32_t bmci_check_count_priors(const bmc_store *store);

#endif
