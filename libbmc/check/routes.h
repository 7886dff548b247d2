/* The tests of one route. The checker copies a move into a registry of its own, with each route
 * wrapped, so that trials are drawn and weighed just as a sampler would, lifted or not. */
#ifndef BMCI_ROUTES_H
#define BMCI_ROUTES_H

#include "check/check.h"
#include "check/reference.h"

/* Faults such as N for N + 1 show among few particles, and would be lost in a sum with many. */
enum {
    BMCI_FEW,
    BMCI_MANY,
    BMCI_REGIMES
};

typedef struct {
    bmci_check *check;
    const bmci_route *own; /* the caller's */
    bmci_subject subject;
    bmci_reference reference;
    bmci_contrast *contrasts[BMCI_REGIMES]; /* of its draws with its density */
    double densities[2]; /* of the last trial weighed and of its inverse; NaN if it was not asked */
    double closest, step; /* the lengths that its last trials had; NaN if unknown */
    double flow;          /* its accepted trials, in the test of its move's balance */
    int64_t draws, fired, impossible, reversible, inconsistent;
} bmci_route_test;

/* Sets up a zeroed test, and adds its wrapped route to move 0 of `copy`. */
bmc_status bmci_route_test_start(bmci_check *check, int32_t move, int32_t route, bmc_registry *copy,
                                 bmci_route_test *test, bmc_error *error);
void bmci_route_test_free(bmci_route_test *test);

/* Draws a trial from a wrapped route of `tests` in the present state, and compares it with one from
 * the reference. The route's trial is left pending, and `point` has its traits if it is not empty.
 */
bmc_status bmci_route_test_draw(bmci_route_test *tests, int32_t count, const bmci_route *wrapped,
                                int32_t regime, bmci_point *point, bmc_error *error);

/* Applies the pending trial. Each route's density for the way back must then be what it was in the
 * view of the outcome, with the edits in either order. */
bmc_status bmci_route_test_views(bmci_route_test *tests, int32_t count, bmc_error *error);

/* Reports any fault that the draws add up to. */
void bmci_route_test_judge(bmci_route_test *test);

/* How well a route has been tested so far. `balance` is the test of its move. */
double bmci_route_test_resolution(const bmci_route_test *test, const bmci_contrast *balance);

/* Reports that, for a route without a fault. */
void bmci_route_test_conclude(bmci_route_test *test, const bmci_contrast *balance);

#endif
