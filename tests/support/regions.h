/* Regions with every awkward property that the interface allows. All draw more often towards +x, so
 * that the density changes when anchor and particle are swapped. */
#ifndef TESTS_REGIONS_H
#define TESTS_REGIONS_H

#include "fixture.h"

typedef enum {
    /* The whole shell. */
    TILTED,
    /* The inner share (1 + u + v) / 3 of the shell's volume, for first attributes u and v. */
    SIZED,
    /* The shell, for opposite spins only. It draws the spin. */
    SPIN_PAIRING
} region_shape;

bmc_region *make_test_region(region_shape shape, int32_t dimension, double min_radius,
                             double max_radius);

/* +1 or -1, from a first attribute that is uniform in [0, 1). */
int spin_of(const bmc_particle *particle);

/* The density of a draw over that of a flat one. */
double tilt(const double *separation);

#endif
