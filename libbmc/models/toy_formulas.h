/* The toy model's three potentials at one distance, written for a short chain of
 * dependent steps. */
#ifndef BMCI_TOY_FORMULAS_H
#define BMCI_TOY_FORMULAS_H

#include "core/base.h"

#include <float.h>

/* (atanh(s) - s) / s^3 from z = s^2, to double precision for |s| <= 0.201. A macro, so that it
 * serves for vectors too. */
#define BMCI_ATANH_REST(z, z2, z4)                                                                 \
    ((1. / 3 + (z) * (1. / 5) + (z2) * (1. / 7 + (z) * (1. / 9))) +                                \
     (z4) * (1. / 11 + (z) * (1. / 13) + (z2) * (1. / 15 + (z) * (1. / 17)) +                      \
             (z4) * (1. / 19 + (z) * (1. / 21))))

typedef struct bmci_quark {
    double flavours;
    double log_t2;
    double t2;     /* infinite where products with it might overflow */
    double far_r2; /* from here on the attraction is below 1e-17, and taken as 0 */
} bmci_quark;

bmci_quark bmci_quark_make(double t, int32_t flavours);

/* 2 atanh(s) - 2 s. */
BMCI_INLINE double bmci_atanh_excess(double s)
{
    const double z = s * s, z2 = z * z, z4 = z2 * z2;
    return 2 * s * z * BMCI_ATANH_REST(z, z2, z4);
}

/* With s = 1 / (1 + 2 r2) the logarithm is 2 atanh(s), whose first term cancels analytically. That
 * keeps the relative accuracy at long range. */
BMCI_INLINE double bmci_gauge(double r2)
{
    const double w = 1 / (1 + r2);
    if (r2 < 2)
        return r2 < DBL_MIN ? INFINITY : log((1 + r2) / r2) - w;
    const double s = 1 / (1 + 2 * r2);
    return s * w + bmci_atanh_excess(s);
}

/* The quark attraction by logarithms alone, for a t so large that t^2 nears overflow. */
double bmci_quark_by_logarithms(const bmci_quark *quark, double r2);

BMCI_INLINE double bmci_quark_at(const bmci_quark *quark, double r2)
{
    if (r2 >= quark->far_r2)
        return 0;
    if (BMCI_UNLIKELY(quark->t2 == INFINITY))
        return bmci_quark_by_logarithms(quark, r2);
    const double overlap = quark->t2 * r2 * exp(-2 * M_PI * sqrt(r2));
    if (overlap > 0.5)
        return -quark->flavours * log(1 + overlap);
    const double s = overlap / (2 + overlap);
    return -quark->flavours * (2 * s + bmci_atanh_excess(s));
}

BMCI_INLINE double bmci_entropic(double range2, double r2)
{
    const double ratio = range2 > 0 ? range2 / r2 : 0, squared = ratio * ratio;
    return squared * squared;
}

/* The `radial` callbacks for one instruction set. Their data is nothing, a bmci_quark, and the
 * squared range. */
typedef bmc_status bmci_toy_kernel(void *data, int64_t count, const double *r2, double *actions,
                                   bmc_error *error);

typedef struct bmci_toy_kernels {
    bmci_toy_kernel *gauge, *quark, *entropic;
} bmci_toy_kernels;

extern const bmci_toy_kernels bmci_toy_portable;
#if BMCI_HAVE_AVX2
extern const bmci_toy_kernels bmci_toy_avx2;
#endif

#endif
