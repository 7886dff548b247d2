/* The checker's one statistical test: do two weighted distributions agree?
 *
 * A sample is a pair of points, one from each side, each with a weight in [0, 1] and a few real
 * traits. For any set B of points, let X be the first point's weight if it lies in B, less the
 * second's if that does. The sides agree if every such X has mean zero, given all earlier samples.
 * Then, for 0 < l < 1, exp(l sum X + (l + ln(1 - l)) sum X^2) is a supermartingale (Fan, Grama and
 * Liu's inequality), and ever passes 1/p with probability at most p. That needs no large-sample
 * limit, and lets the checker adapt its draws and stop when it likes. The sets are all intervals of
 * each trait, between quantiles of the first samples. */
#ifndef BMCI_CONTRAST_H
#define BMCI_CONTRAST_H

#include "core/base.h"

enum {
    BMCI_MAX_TRAITS = 50,
    BMCI_WHERE_SIZE = 200
};

typedef struct bmci_contrast bmci_contrast;

/* A trait that does not apply is NaN. Single precision hides the rounding errors in a trait, which
 * need not be alike on the two sides. The traits of a point without weight are not read. */
typedef struct {
    double weight;
    float traits[BMCI_MAX_TRAITS];
} bmci_point;

/* Where the sides differ most surely. */
typedef struct {
    double ratio;                /* the first side's weight there, over the second's */
    char where[BMCI_WHERE_SIZE]; /* empty for everywhere, or " where ..." */
} bmci_difference;

/* A test with one static name per trait, which raises a false alarm with probability `risk`. */
bmc_status bmci_contrast_create(int32_t trait_count, const char *const *names, double risk,
                                bmci_contrast **contrast, bmc_error *error);
void bmci_contrast_destroy(bmci_contrast *contrast);

void bmci_contrast_add(bmci_contrast *contrast, const bmci_point *first, const bmci_point *second);

/* True if the sides differ, and then it fills in `difference`. */
bool bmci_contrast_differs(const bmci_contrast *contrast, bmci_difference *difference);

/* The relative error in one side's total weight that would just be found. */
double bmci_contrast_resolution(const bmci_contrast *contrast);

/* The same for the flow one way, where samples pair a change with its inverse and weigh `flow`. */
double bmci_contrast_flow_resolution(const bmci_contrast *contrast, double flow);

/* Weighs a draw from one of two densities so that both sides have the same distribution: `own` is
 * the density that it was drawn from, and `other` is the other side's. */
static inline double bmci_bridge(double own, double other)
{
    return other > 0 ? other / (own + other) : 0;
}

/* `to` - `from`, or 0 where that is only the rounding error of numbers of size `scale`. */
static inline float bmci_trait_change(double from, double to, double scale)
{
    return fabs(to - from) > 1e-12 * scale ? (float)(to - from) : 0;
}

#endif
