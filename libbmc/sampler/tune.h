/* Tuning in warm-up: steps by their acceptance, routes for the acceptance of their move, and moves
 * for the autocorrelation times of a few coordinates. All its state is doubles, in one array. */
#ifndef BMCI_TUNE_H
#define BMCI_TUNE_H

#include "move/acceptance.h"

enum {
    BMCI_COORDINATES = 4, /* N, Q, pairs and the action */
    BMCI_TUNE_EVERY = 256 /* trials */
};

typedef double bmci_matrix[BMCI_COORDINATES][BMCI_COORDINATES];

typedef struct {
    /* Since its step last changed: all trials, and those of particles that a well holds. */
    double trials[2], accepted[2];
    double updates; /* of its step */
    double credit;  /* its part in the accepted trials of its move */
} bmci_route_tuning;

typedef struct {
    double accepted; /* since its routes' weights last changed */
    double updates;  /* of those weights */
    double trials;
    double travel[BMCI_COORDINATES]; /* since a lifted move last turned */
    bmci_matrix spread;              /* the sum of squared jumps, or of half the squared travels */
} bmci_move_tuning;

/* Sums fade, so that the start of warm-up is forgotten. */
typedef struct {
    double position[BMCI_COORDINATES]; /* the sum of all jumps */
    double mean[BMCI_COORDINATES];
    bmci_matrix scatter;
    double samples;
    double next_weighing; /* the count of warm-up trials at which the moves are weighed again */
} bmci_chain_tuning;

typedef struct {
    double *state; /* holds the three below */
    int64_t state_size;
    bmci_chain_tuning *chain;
    bmci_move_tuning *moves;
    bmci_route_tuning *routes;
    uint64_t freeze;
} bmci_tuner;

bmc_status bmci_tuner_create(const bmc_registry *registry, uint64_t freeze, bmci_tuner *tuner,
                             bmc_error *error);

/* Forgets all that it has learnt. */
void bmci_tuner_clear(bmci_tuner *tuner);

/* Learns from the pending trial, before it is settled. `held` says that a well holds
 * its particles. */
void bmci_tuner_note(bmci_tuner *tuner, const bmc_registry *registry, const bmci_route *route,
                     const bmci_odds *odds, bool held, bool accepted);

/* Acts on what it has learnt. Call it every BMCI_TUNE_EVERY `trials` of warm-up. */
void bmci_tuner_adjust(bmci_tuner *tuner, bmc_registry *registry, int64_t trials);

/* Sets the moves' weights for the shortest autocorrelation times that the sums predict. */
void bmci_tuner_weigh_moves(const bmci_tuner *tuner, bmc_registry *registry);

#endif
