/* The mix of states in which the checker tests. */
#ifndef BMCI_STATES_H
#define BMCI_STATES_H

#include "check/check.h"

/* Makes a particle of `species` with attributes from its prior, within `reach` of the corner of the
 * box, so that its neighbours often lie across the boundary. */
bmc_status bmci_states_particle(bmci_check *check, int32_t species, double reach,
                                bmc_particle *particle, bmc_error *error);

/* Puts `particle` at `separation` from `anchor`, inside the box. */
void bmci_states_offset(const bmc_store *store, const bmc_particle *anchor,
                        const double *separation, bmc_particle *particle);

/* A random way to tie one particle to another. `length`, unless it is NaN, is one that matters to
 * the moves. */
bmci_tether bmci_states_tether(bmci_check *check, double length);

/* Chooses a distribution of small states at random, and loads a state from it. */
bmc_status bmci_states_load_small(bmci_check *check, double length, bmci_clumps *clumps,
                                  bmc_error *error);

/* Loads a state of many particles: the caller's own, a gas, or a pile with very many bonds. */
bmc_status bmci_states_load_crowd(bmci_check *check, double length, bmc_error *error);

#endif
