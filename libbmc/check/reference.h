/* The checker's own route, whose density is known to be right. It draws trials of the same kind and
 * species as a route under test, so that the two can be compared in any state. */
#ifndef BMCI_REFERENCE_H
#define BMCI_REFERENCE_H

#include "check/clumps.h"

#include <bmc/registry.h>

enum {
    BMCI_MAX_SHAPE_EDITS = 3,
    BMCI_MAX_SHAPES = 16
};

/* A particle is put anywhere, near another or, if it is changed, near where it was. */
enum {
    BMCI_ANYWHERE,
    BMCI_NEAR_OTHER,
    BMCI_NEAR_ITSELF,
    BMCI_WAYS
};

/* How well each way to place has matched the route so far. */
typedef struct {
    double weights[BMCI_WAYS], tries[BMCI_WAYS];
    int32_t last; /* the way taken in the last trial, or -1 */
} bmci_placing;

/* The species that a trial removes, changes and inserts, as sorted codes. */
typedef struct {
    int32_t count;
    int32_t codes[BMCI_MAX_SHAPE_EDITS];
} bmci_shape;

typedef struct {
    uint32_t kind;
    bmci_shape shapes[BMCI_MAX_SHAPES];
    int32_t shape_count;
    bmci_tether tether;                          /* to put a particle near another */
    double step;                                 /* to put it near where it was */
    bmci_placing placings[BMCI_MAX_SHAPE_EDITS]; /* in the order of placing */
} bmci_reference;

/* Takes up the shape of a trial, if the reference can draw trials like it. */
void bmci_reference_learn(bmci_reference *reference, const bmc_trial *trial);

/* Takes in the weight of its last trial, so as to draw more like those that the route draws. */
void bmci_reference_reward(bmci_reference *reference, double weight);

/* Its data is a bmci_reference with at least one shape. */
extern const bmc_route_vtable bmci_reference_route;

#endif
