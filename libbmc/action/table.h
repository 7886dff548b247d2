/* A radial action as cubics in r², in cells that are indexed by the leading bits of r². */
#ifndef BMCI_TABLE_H
#define BMCI_TABLE_H

#include "core/base.h"
#include "core/bits.h"

#include <bmc/potential.h>

/* Coefficients, from the constant up. NaN marks a cell that the table does not cover. */
typedef struct bmci_cubic {
    _Alignas(32) double terms[4];
} bmci_cubic;

typedef struct bmci_table {
    int32_t shift;  /* the trailing bits of r², which give the place within a cell */
    uint64_t first; /* the leading bits of cell 0 */
    uint64_t count; /* cells; one more, all NaN, stands for everything outside */
    double cutoff2; /* the action is 0 from here on */
    bmci_cubic *cells;
} bmci_table;

/* The variable of a cell's cubic: the trailing bits of r², as a part of its mantissa. */
BMCI_INLINE double bmci_table_place(int32_t shift, double r2)
{
    const int64_t trailing = bmci_bits_of(r2) & ((INT64_C(1) << shift) - 1);
    return bmci_from_bits(trailing | bmci_bits_of(1)) - 1;
}

BMCI_INLINE double bmci_cubic_at(const bmci_cubic *cubic, double place)
{
    const double *terms = cubic->terms;
    return terms[0] + place * (terms[1] + place * (terms[2] + place * terms[3]));
}

/* Fills in `actions`, with NaN where the table does not cover r². Gives whether it covered all. */
typedef bool bmci_table_kernel(const bmci_table *table, int64_t count, const double *r2,
                               double *actions);

/* The kernel that suits this processor. */
bmci_table_kernel *bmci_choose_table_kernel(void);

/* As bmc_potential_create_tabulated() with the default radii, but content to ask `original`
 * wherever it is too rough. */
bmc_status bmci_tabulate_where_smooth(bmc_potential *original, const char *name, double tolerance,
                                      bmc_potential **potential, bmc_error *error);

#endif
