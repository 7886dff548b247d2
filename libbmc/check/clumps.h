/* Small states that are drawn exactly from a known distribution, and are full of bonds however
 * dilute the box.
 *
 * A correct move keeps detailed balance with any weight, so the checker is free to choose one. It
 * draws N, then a random forest on N particles, and puts each root anywhere and each other particle
 * near its parent. The density of the set is a sum over all forests, which is a determinant by the
 * matrix-tree theorem. */
#ifndef BMCI_CLUMPS_H
#define BMCI_CLUMPS_H

#include "core/base.h"

#include <bmc/bonds.h>

enum {
    BMCI_MAX_CLUMP = 12, /* particles in a state, unless it is a gas */
    BMCI_MAX_PALETTE = 4,
    BMCI_MAX_TETHER_GRAPHS = 4
};

/* How one particle is put near another: in the region of any graph that suits their species, or
 * within a cube. Ties of both sorts let a trial break a bond and still be accepted. */
typedef struct {
    const bmc_store *store;
    const bmc_bonds *graphs[BMCI_MAX_TETHER_GRAPHS];
    int32_t graph_count;
    double reach;      /* half the side of the cube */
    double cube_share; /* where a graph suits */
} bmci_tether;

/* A distribution of states. Its N is uniform, and so is each species among the palette. */
typedef struct {
    bmci_tether tether;
    int32_t palette[BMCI_MAX_PALETTE];
    int32_t palette_size;
    int32_t min_count, max_count;
    double looseness; /* the weight of a root, against 1 for each possible parent; 0 for a gas */
} bmci_clumps;

/* Gives `reach`, or infinity if that is NaN or so short that rounding would show in a cube. */
double bmci_cube_reach(const bmc_store *store, double reach);

/* Puts `particle` uniformly within `reach` of `centre` along each axis, at most all over
 * the box. */
void bmci_cube_sample(const bmc_store *store, double reach, const bmc_particle *centre,
                      bmc_rng *rng, bmc_particle *particle);
double bmci_cube_density(const bmc_store *store, double reach, const bmc_particle *centre,
                         const bmc_particle *particle);

/* Puts `particle`, which has its species and attributes, near `anchor`. Only if the attributes are
 * a `fresh` draw from the prior are regions used that draw them again. */
bmc_status bmci_tether_sample(const bmci_tether *tether, const bmc_particle *anchor, bool fresh,
                              bmc_rng *rng, bmc_particle *particle, bmc_error *error);
double bmci_tether_density(const bmci_tether *tether, const bmc_particle *anchor, bool fresh,
                           const bmc_particle *particle);

bool bmci_clumps_has_species(const bmci_clumps *clumps, int32_t species);

/* Draws a state into `particles`, which have room for their attributes. */
bmc_status bmci_clumps_sample(const bmci_clumps *clumps, bmc_rng *rng, bmc_particle *particles,
                              int32_t *count, bmc_error *error);

/* The logarithm of the density of a set of particles, up to a constant. */
double bmci_clumps_log_density(const bmci_clumps *clumps, const bmc_particle *const *particles,
                               int32_t count);

#endif
