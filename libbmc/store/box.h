/* The geometry of a periodic box. Callers on the hot path give `dimension` as a constant. */
#ifndef BMCI_BOX_H
#define BMCI_BOX_H

#include "core/base.h"

typedef struct {
    double side[BMC_MAX_DIMENSION];
    double inverse_side[BMC_MAX_DIMENSION];
    double volume;
    int32_t dimension;
} bmci_box;

/* Compilers turn the plain expression into four instructions when it is squared. */
BMCI_INLINE double bmci_smaller(double a, double b)
{
#if defined(__x86_64__)
    __asm__("minsd %1, %0" : "+x"(a) : "x"(b));
    return a;
#else
    return a < b ? a : b;
#endif
}

/* Rounds without a branch or a call, which plain x86-64 would otherwise need. */
BMCI_INLINE double bmci_nearest_integer(double x)
{
    return (x + 0x1.8p52) - 0x1.8p52;
}

/* Wraps a position into [0, side), and zeroes its unused axes. False if it is not finite. */
BMCI_INLINE bool bmci_wrap(const bmci_box *box, int32_t dimension, double *position)
{
    for (int32_t axis = 0; axis < dimension; axis++) {
        const double side = box->side[axis];
        const double x = position[axis];
        double wrapped = x - side * bmci_nearest_integer(x * box->inverse_side[axis] - 0.5);
        if (BMCI_UNLIKELY(!(wrapped > 0 && wrapped < side))) {
            if (!isfinite(x))
                return false;
            wrapped = fmod(x, side);
            wrapped += wrapped < 0 ? side : 0;
            wrapped = wrapped < side ? fabs(wrapped) : 0;
        }
        position[axis] = wrapped;
    }
    for (int32_t axis = dimension; axis < BMC_MAX_DIMENSION; axis++)
        position[axis] = 0;
    return true;
}

/* The squared distance at the nearest image. The vector kernel repeats these very operations:
 * counts of neighbours rely on a pair getting the same bits in each kernel, and from either end. */
BMCI_INLINE double bmci_distance2(const bmci_box *box, int32_t dimension, const double *from,
                                  const double *to)
{
    double r2 = 0;
    for (int32_t axis = 0; axis < dimension; axis++) {
        const double direct = fabs(to[axis] - from[axis]);
        const double around = box->side[axis] - direct;
        const double nearest = bmci_smaller(direct, around);
        r2 = axis ? r2 + nearest * nearest : nearest * nearest;
    }
    return r2;
}

#endif
