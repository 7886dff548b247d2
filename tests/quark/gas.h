/* A gas with the determinant as its only action, and an independent value for that action. */
#ifndef TESTS_QUARK_GAS_H
#define TESTS_QUARK_GAS_H

#include "support/fixture.h"

#include <bmc/quark.h>

/* The bystanders come first, so that a species is never the index of its side. */
enum {
    BYSTANDER,
    ANTI_INSTANTON,
    INSTANTON,
    SPECIES_COUNT,
    MAX_FLAVOURS = 4
};

typedef struct {
    double side; /* of a square; overlaps have a range near 1 and a size up to 1 */
    int32_t flavours;
    double masses[MAX_FLAVOURS];
    int32_t is_complex;
    int32_t rough;      /* overlaps vary so fast with the attributes that T looks random */
    int32_t max_edits;  /* in a trial */
    int32_t population; /* the count of each species that trials stay near */
} gas_model;

typedef struct {
    gas_model model;
    fixture f;
    bmc_quark *quark;
    double strength; /* a factor in all overlaps */
    /* Runs after the overlaps are filled in, and may spoil them. */
    bmc_status (*mischief)(double *overlaps, bmc_error *error);
} gas;

/* An empty box, whose one route mixes insertions, removals and changes of all species. Its density
 * is not a true one: the chain wanders through hard cases, and samples nothing in particular. */
gas *gas_create(gas_model model);

void gas_destroy(gas *self);

/* Replaces the particles by ones at random places. */
void gas_fill(gas *self, int64_t instantons, int64_t anti_instantons);

/* Proposes a trial, settles it, and gives the change of action that it was said to have. */
double gas_trial(gas *self, int32_t accept);

/* The singular values, from overlaps taken pair by pair and a complex SVD. The caller
 * frees them. */
double *gas_singular_values(const gas *self, int64_t *count);

/* The action from those. */
double gas_exact_action(const gas *self);

bmc_quark_info gas_info(const gas *self);

/* Makes `trials` trials, and accepts three in four. Gives the largest error of an
 * accepted change. */
double gas_worst_change(gas *self, int trials);

#endif
