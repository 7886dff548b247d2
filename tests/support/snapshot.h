/* A plain copy of a state, with all-pairs loops that share no code with the library. */
#ifndef TESTS_SNAPSHOT_H
#define TESTS_SNAPSHOT_H

#include "fixture.h"

enum {
    SNAPSHOT_CAPACITY = 1024,
    SNAPSHOT_WIDTH = 2
};

typedef struct {
    bmc_id id;
    int32_t species;
    double position[BMC_MAX_DIMENSION];
    double attributes[SNAPSHOT_WIDTH];
} point;

typedef struct {
    int32_t dimension, width;
    double sides[BMC_MAX_DIMENSION];
    int count;
    point points[SNAPSHOT_CAPACITY];
} snapshot;

/* The action of a pair, or whether it is bonded. `separation` points from `a` to `b`. */
typedef double pair_function(const point *a, const point *b, const double *separation, double r2);

point point_of(const bmc_particle *particle, int32_t width);

void take_snapshot(const bmc_store *store, snapshot *state);

/* Fills `outcome` with `origin` after the edits of `trial`. */
void apply_trial(const snapshot *origin, const bmc_trial *trial, snapshot *outcome);

/* Fails the test unless the store holds exactly the particles of `state`. */
void expect_store_holds(const bmc_store *store, const snapshot *state);

/* NULL if there is no such particle. */
const point *find_point(const snapshot *state, bmc_id id);

/* The number of particles of a species, or of BMC_ALL. */
int count_points(const snapshot *state, int32_t species);

/* `function` of two particles at their nearest image. */
double of_pair(const snapshot *state, pair_function *function, const point *a, const point *b);

/* The sum of `function` over the pairs that hold `particle`. */
double sum_around(const snapshot *state, pair_function *function, const point *particle);

/* The sum of `function` over all pairs. */
double sum_pairs(const snapshot *state, pair_function *function);

/* The number of particles of a species for which sum_around() is not 0. */
int count_bonded(const snapshot *state, pair_function *bonded, int32_t species);

#endif
