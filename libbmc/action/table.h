/* A radial action as polynomials in r², in cells that are indexed by the leading bits of r². */
#ifndef BMCI_TABLE_H
#define BMCI_TABLE_H

#include "core/base.h"
#include "core/bits.h"

#include <bmc/potential.h>

/* With eight, a smooth action needs only a few kilobytes for the full precision of a double. */
enum {
    BMCI_TABLE_TERMS = 8
};

/* Coefficients, from the constant up. NaN marks a cell that the table does not cover. */
typedef struct bmci_polynomial {
    _Alignas(64) double terms[BMCI_TABLE_TERMS];
} bmci_polynomial;

typedef struct bmci_table {
    int32_t shift;  /* the trailing bits of r², which give the place within a cell */
    uint64_t first; /* the leading bits of cell 0 */
    uint64_t count; /* cells; one more, all NaN, stands for everything outside */
    double cutoff2; /* the action is 0 from here on */
    bmci_polynomial *cells;
    bmc_potential *original;
} bmci_table;

/* The variable of a cell's polynomial: the trailing bits of r², as a part of its mantissa. */
BMCI_INLINE double bmci_table_place(int32_t shift, double r2)
{
    const int64_t trailing = bmci_bits_of(r2) & ((INT64_C(1) << shift) - 1);
    return bmci_from_bits(trailing | bmci_bits_of(1)) - 1;
}

BMCI_INLINE double bmci_polynomial_at(const bmci_polynomial *polynomial, double place)
{
    const double *terms = polynomial->terms;
    const double square = place * place;
    return ((terms[0] + place * terms[1]) + square * (terms[2] + place * terms[3])) +
           square * square *
               ((terms[4] + place * terms[5]) + square * (terms[6] + place * terms[7]));
}

/* Asks the original for the actions that the table has left as NaN. */
bmc_status bmci_table_fill_misses(const bmci_table *table, int64_t count, const double *r2,
                                  double *actions, bmc_error *error);

/* A `radial` callback, whose data begins with a table. */
typedef bmc_status bmci_table_kernel(void *data, int64_t count, const double *r2, double *actions,
                                     bmc_error *error);

/* The kernel that suits this processor. */
bmci_table_kernel *bmci_choose_table_kernel(void);

/* As bmc_potential_create_tabulated() with the default radii, but content to ask `original`
 * wherever it is too rough. */
bmc_status bmci_tabulate_where_smooth(bmc_potential *original, const char *name, double tolerance,
                                      bmc_potential **potential, bmc_error *error);

#endif
