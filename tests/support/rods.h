/* Sticky rods: two species of hard length 1 on a ring, whose unlike neighbours attract. */
#ifndef TESTS_RODS_H
#define TESTS_RODS_H

#include "fixture.h"

typedef struct {
    double activity, depth, width;
    double n, q2, bonds; /* per unit length, from the transfer matrix */
} rod_state;

extern const rod_state WIDE_WELL, NARROW_WELL;

/* Ways to set up the same fluid. */
typedef enum {
    /* Two species, and a flat shell on the well. */
    RODS_PLAIN,
    /* The same with the Boltzmann region. */
    RODS_BOLTZMANN,
    /* One species with twice the activity and the mean Boltzmann factor of like and unlike rods.
     * Summing over the species of each rod shows that N is the same. */
    RODS_DIMERISING,
    /* One species whose attribute is the charge, a general potential, and a region that
     * draws it. */
    RODS_SPINS,
    ROD_FORMS
} rod_form;

extern const char *const rod_form_names[ROD_FORMS];

/* Rods with their graph, but no moves. */
fixture make_rods(const rod_state *state, rod_form form, double length);

/* The mean number of bonded pairs per unit length. */
double rod_pairs(const rod_state *state, rod_form form);

#endif
