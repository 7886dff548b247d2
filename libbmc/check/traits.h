/* The numbers by which trials are compared. None depends on the order of a trial's edits. */
#ifndef BMCI_TRAITS_H
#define BMCI_TRAITS_H

#include "check/contrast.h"

#include <bmc/bonds.h>

enum {
    BMCI_TRIAL_TRAITS = 50
};

extern const char *const bmci_trial_trait_names[BMCI_TRIAL_TRAITS];

/* Fills in the traits of a finished trial, in O(N) for each edit. */
void bmci_traits_measure(const bmc_trial *trial, bmci_point *point);

/* Gives `inverse` the traits of the inverse trial. Those that it cannot have are dropped
 * from both. */
void bmci_traits_invert(bmci_point *point, bmci_point *inverse);

/* The distance from a measured trial's afters to their nearest neighbour; NaN if there is none. */
double bmci_traits_closest(const bmci_point *point);

/* The longest displacement along an axis in a measured trial; NaN if no particle is changed. */
double bmci_traits_step(const bmci_point *point);

/* Fills in the components of a separation's direction, and then how near that is to an axis. */
enum {
    BMCI_DIRECTION_TRAITS = BMC_MAX_DIMENSION + 1
};
void bmci_traits_direction(int32_t dimension, const double *separation, float *traits);

#endif
