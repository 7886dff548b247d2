/* A shell whose draws follow a pair's Boltzmann weight.
 *
 * The shell is cut into cells by the bits of r², and each cell into two bins, at a step of the
 * potential if it has one. A draw picks a bin by Walker's alias method, and a uniform point in it.
 * Bins hold whole numbers of tickets, so the density is that of the draws however well or badly the
 * bins follow the weight. */
#ifndef BMCI_BOLTZMANN_H
#define BMCI_BOLTZMANN_H

#include <bmc/region.h>

enum {
    BMCI_SHELL_CELLS = 128,
    BMCI_SHELL_BINS = 2 * BMCI_SHELL_CELLS,
    BMCI_COLUMN_BITS = 23 /* the alias table has a column for each bin */
};

#define BMCI_COLUMN_TICKETS (INT64_C(1) << BMCI_COLUMN_BITS)
#define BMCI_ALL_TICKETS (BMCI_SHELL_BINS * BMCI_COLUMN_TICKETS)

typedef struct bmci_alias_column {
    int32_t own_tickets; /* go to the bin of the same number, and the rest to `alias` */
    int32_t alias;
} bmci_alias_column;

typedef struct bmci_boltzmann {
    int32_t dimension;
    int32_t shift;  /* a cell is 1 << shift wide, in the bits of r² */
    int64_t origin; /* the bits where cell 0 would start if it did not reach to the inner radius */
    int64_t last_cell;
    double splits[BMCI_SHELL_CELLS]; /* the r² between each cell's bins */
    double densities[BMCI_SHELL_BINS];
    double edges[BMCI_SHELL_BINS + 1];
    bmci_alias_column columns[BMCI_SHELL_BINS];
} bmci_boltzmann;

/* The region's callbacks, whose `data` is a bmci_boltzmann. */
bmc_status bmci_boltzmann_sample(void *data, const bmc_particle *anchor, bmc_rng *rng,
                                 bmc_particle *particle, double *separation, bmc_error *error);
double bmci_boltzmann_density(void *data, const bmc_particle *anchor, const bmc_particle *particle,
                              const double *separation);

#endif
