/* Kern-Frenkel spheres of diameter 1 with four tetrahedral patches, made of libbmc's public parts.
 * Two spheres attract when they are within range and each has a patch that faces the other. */
#ifndef PATCHY_MODEL_H
#define PATCHY_MODEL_H

#include <bmc/bmc.h>

typedef struct {
    int64_t count;      /* spheres */
    double density;     /* spheres per unit volume */
    double temperature; /* in units of the depth of the well */
    double range;       /* of the attraction, from centre to centre */
    double cos_width;   /* the cosine of a patch's half-angle: above 0.58, so that none overlap */
    double shift;       /* the largest step along an axis */
    double turn;        /* the largest rotation in a step, in radians */
} patchy_parameters;

/* 1000 spheres at density 0.2 and temperature 0.2, with range 1.119 and cosine 0.92. */
patchy_parameters patchy_defaults(void);

/* Creates a canonical sampler with its spheres at random places. Half of its trials are
 * aggregation-volume-bias moves, and half are shifts with a rotation. `options` may be NULL. */
bmc_status patchy_create_sampler(const patchy_parameters *parameters, uint64_t seed,
                                 const bmc_sampler_options *options, bmc_sampler **sampler,
                                 bmc_error *error);

/* Warms up for a quarter of `trials`, runs them, and estimates the energy per sphere in units of
 * the depth of the well. */
bmc_status patchy_measure_energy(bmc_sampler *sampler, const patchy_parameters *parameters,
                                 int64_t trials, bmc_estimate *energy, bmc_error *error);

#endif
