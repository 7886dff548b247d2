/* The arithmetic of a trial. BLAS is not used for it: at these sizes OpenBLAS wakes its threads for
 * calls of a few microseconds, its results depend on their number, and only the host may set that.
 *
 * A complex number is two reals in a row. Lengths and strides count reals. */
#ifndef BMCI_QUARK_KERNELS_H
#define BMCI_QUARK_KERNELS_H

#include "common.h"

/* Part of a matrix, stored by columns. */
typedef struct {
    double *values;
    int64_t stride;
    int64_t length; /* of a column: a multiple of GRAIN */
    int64_t columns;
    bool triangular; /* zero on and above the diagonal */
} bmci_block;

/* Two products with one pass over a block M. Either `x` or `v` may be NULL. */
typedef struct {
    const double *x;
    double *y; /* gains M x */
    const double *v;
    double *w; /* gains M^+ v */
} bmci_products;

/* The sum of `count` matrices weight * left * right^+. */
typedef struct {
    const double *left, *right;
    int64_t stride; /* from one vector to the next */
    const double *weights;
    int64_t count;
} bmci_outer_sum;

typedef struct {
    int32_t width; /* reals in a number */
    void (*multiply)(const bmci_block *block, const bmci_products *products);
    /* Needs a multiple of 4 columns. */
    void (*add)(const bmci_block *block, const bmci_outer_sum *sum);
    /* The real part of x^+ y. */
    double (*dot)(int64_t length, const double *x, const double *y);
    /* Sets y to scale * x * mask, real by real. */
    void (*filter)(int64_t length, double scale, const double *x, const double *mask, double *y);
    /* The separations from each of `from` to its `to`, at the nearest image. */
    void (*separate)(int64_t count, const bmc_particle *const *from, const bmc_particle *const *to,
                     const double *sides, double *separations);
} bmci_kernels;

/* The kernels that bmc_kernel() names. */
bmci_kernels bmci_quark_kernels(bool is_complex);

/* A stride for columns of `length` reals that does not map them all to the same cache sets. */
static inline int64_t padded_stride(int64_t length)
{
    return length % 16 == 0 ? length + GRAIN : length;
}

#endif
