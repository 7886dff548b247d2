/* A radial potential, sampled finely enough to integrate its Boltzmann weight. */
#ifndef BMCI_PROFILE_H
#define BMCI_PROFILE_H

#include "core/base.h"

#include <bmc/potential.h>

/* The radii that a box can have. */
#define BMCI_SHORTEST_RADIUS 1e-30
#define BMCI_LONGEST_RADIUS 1e30

typedef struct bmci_profile_point {
    double radius, action;
} bmci_profile_point;

/* Start it zeroed but for `potential`, and free `points` afterwards, also on failure. */
typedef struct bmci_profile {
    const bmc_potential *potential;
    bool forgiving; /* where the potential fails, it counts as infinite */
    bmci_profile_point *points;
    int64_t count, capacity;
    double deepest; /* the lowest action */
} bmci_profile;

/* Replaces the points by ones from `inner` > 0 to `outer`, in rising order. They are at most 0.1%
 * apart, closer where the weight is large and changes fast, and a rounding error apart at steps. */
bmc_status bmci_profile_survey(bmci_profile *profile, double inner, double outer, bmc_error *error);

/* Chooses the radii of a shell that holds the well of `potential`. */
bmc_status bmci_find_well(const bmc_potential *potential, int32_t dimension, double *inner,
                          double *outer, bmc_error *error);

#endif
