/* Uniform points in a spherical shell, with no logarithm or power. */
#ifndef BMCI_DRAW_H
#define BMCI_DRAW_H

#include "core/base.h"

#include <bmc/rng.h>

/* Factorised, so that a thin shell loses no digits. */
static inline double bmci_shell_volume(int32_t dimension, double inner, double outer)
{
    double sum = 1, inner_power = 1;
    for (int32_t i = 1; i < dimension; i++) {
        inner_power *= inner;
        sum = sum * outer + inner_power;
    }
    return bmci_unit_ball(dimension) * (outer - inner) * sum;
}

/* A point of the unit disc has a uniform squared length, whatever its direction. */
BMCI_INLINE void bmci_draw_in_annulus(bmc_rng *rng, double inner, double outer, double *point)
{
    double x, y, share;
    do {
        x = 2 * bmc_rng_uniform(rng) - 1;
        y = 2 * bmc_rng_uniform(rng) - 1;
        share = x * x + y * y;
    } while (BMCI_UNLIKELY(share >= 1 || share == 0));
    const double stretch = sqrt(inner * inner / share + (outer - inner) * (outer + inner));
    point[0] = stretch * x;
    point[1] = stretch * y;
}

/* Fills in the first `dimension` reals of `point`. */
BMCI_INLINE void bmci_draw_in_shell(bmc_rng *rng, int32_t dimension, double inner, double outer,
                                    double *point)
{
    if (dimension == 2) {
        bmci_draw_in_annulus(rng, inner, outer, point);
        return;
    }
    if (dimension == 1) {
        const double share = 2 * bmc_rng_uniform(rng) - 1;
        point[0] = copysign(inner, share) + share * (outer - inner);
        return;
    }
    double radius;
    if (dimension == 3) {
        /* Rejection keeps a third of the draws at worst, and nearly all in a thin shell. */
        do
            radius = inner + (outer - inner) * bmc_rng_uniform(rng);
        while (bmc_rng_uniform(rng) * outer * outer > radius * radius);
    } else {
        const double low = inner * inner * inner * inner, high = outer * outer * outer * outer;
        radius = sqrt(sqrt(low + (high - low) * bmc_rng_uniform(rng)));
    }
    bmc_rng_direction(rng, dimension, point);
    for (int32_t axis = 0; axis < dimension; axis++)
        point[axis] *= radius;
}

#endif
