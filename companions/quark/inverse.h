/* The propagator G, for one mass: the inverse of the Hermitian matrix
 *
 *     H = |  1    T/m |
 *         | T^+/m  -1 |,       |det H| = det(1 + T T^+ / m^2).
 *
 * The condition number of H is only the square root of that of 1 + T T^+ / m^2, and no entry of G
 * exceeds 1. Particles leave and join one at a time, each adding an outer product to G. These wait
 * in a list, so that a rejection just cuts the list short, and are added up many at once.
 *
 * Rounding makes G the inverse of a slightly different matrix, by about 1e-16 (T/m)^2. Where that
 * matters a step is *checked*: G only guides the solution of H z = b, and the ratio of determinants
 * comes from T itself, between two bounds that differ by |b - H z|^2. */
#ifndef BMCI_QUARK_INVERSE_H
#define BMCI_QUARK_INVERSE_H

#include "table.h"

typedef struct {
    const bmci_table *table;
    double mass;
    double flavours; /* how many have this mass */

    int64_t stride;   /* of `lower`, and between vectors */
    double *lower;    /* G below its diagonal, by columns */
    double *diagonal; /* a vector, with the entry of G in each real of a number */

    double *vectors, *weights; /* G lacks weight * vector * vector^+ for each */
    int64_t room;              /* for these */
    int64_t kept;              /* how many belong to the present state */
    int64_t count;             /* with those of the open trial */

    bool strong;     /* the state has had large overlaps, so that every step is checked */
    bool worn;       /* G has become a poor guide */
    bool checking;   /* steps of the open trial are checked */
    bool hardened;   /* the open trial would make the state strong */
    bool deferred;   /* the last vector has only the half that its ratio needed */
    bmci_place last; /* of the latest step */

    double *source, *guess, *residual, *coefficients; /* scratch */
} bmci_inverse;

/* Sets G to that of an empty `table`. To be freed even on failure. */
bmc_status bmci_inverse_clear(bmci_inverse *inverse, const bmci_table *table, bmc_error *error);

void bmci_inverse_free(bmci_inverse *inverse);

/* Opens a trial of up to `steps` steps, which are checked at least if `audit` is set. */
bmc_status bmci_inverse_open(bmci_inverse *inverse, int64_t steps, bool audit, bmc_error *error);

/* Each step gives the factor by which the determinant changes, or NaN if a check cannot pin that
 * down. It comes before the table shows or hides the particle. */
double bmci_inverse_remove(bmci_inverse *inverse, bmci_place place);

/* For the particle that last entered the table. `final` says that no step follows in this trial. */
double bmci_inverse_insert(bmci_inverse *inverse, bmci_place place, bool final);

/* Keeps the open trial's steps. To drop them, just open the next trial. */
void bmci_inverse_accept(bmci_inverse *inverse);

/* Zeroes the rounding that is left at the holes from `first` to the end of the table's span. No
 * vector may be waiting. */
void bmci_inverse_trim(bmci_inverse *inverse, bmci_place first);

bmc_status bmci_inverse_persist(bmci_inverse *inverse, bmc_archive *archive, bmc_error *error);

#endif
